//! The options that say what a sweep ranges over, and the instances and settings that they come to.

use std::sync::Arc;

use clap::Args;

use super::Failure;
use super::decision::{SamplingArguments, probability};
use super::reading::{InstanceArguments, PrizeScale};
use super::settings::{ListArguments, check_count, robust_problem};
use super::values::{List, list, non_negative};
use crate::families::interface::Setting;
use crate::io::input::{Input, Source};
use crate::study::sweep::{Row, Solver, Study};
use crate::{Instance, ReadError};

#[derive(Args, Clone, Default)]
pub struct PrizeScales {
    /// Multiply all prizes by each of these; larger values give larger trees
    #[arg(long, value_name = "LIST", value_parser = |text: &str| list(text, non_negative), allow_hyphen_values = true)]
    prize_scale: Option<List<f64>>,
}

impl PrizeScale for PrizeScales {
    /// The instance is read once, and scaled afterwards.
    fn factor(&self) -> Option<f64> {
        None
    }
}

#[derive(Args, Clone)]
pub struct SweepArguments {
    #[command(flatten)]
    lists: ListArguments,
    #[command(flatten)]
    sampling: SamplingArguments,
    /// Name the least protection whose promise is broken at most this often, as 5%; without lists of Gammas, search for it
    #[arg(long, value_name = "SHARE", value_parser = probability, allow_hyphen_values = true, help_heading = "Simulation")]
    risk: Option<f64>,
    #[command(flatten)]
    pub instance: InstanceArguments<PrizeScales>,
}

/// The instance at one scale of its prizes.
pub type Scaled = (Source, Instance);

impl SweepArguments {
    pub fn study(&self) -> Study {
        let sampling = self.sampling.sampling().or(self.risk.map(|_| Default::default()));
        Study { sampling, risk: self.risk, is_search: self.risk.is_some() && !self.lists.has_gammas() }
    }

    /// Those of one scale.
    pub fn settings(&self) -> Result<Vec<Setting>, Failure> {
        let (mut settings, sampling) = (self.lists.settings()?, self.study().sampling);
        settings.iter_mut().for_each(|setting| setting.sampling = sampling);
        check_count(settings.len() * self.scales().len()).map(|()| settings)
    }

    pub fn scales(&self) -> Vec<Option<f64>> {
        List::or_none(&self.instance.scale.prize_scale)
    }

    /// A reader that can go to another thread.
    pub fn reader(&self) -> impl FnOnce(&mut Input) -> Result<Vec<Scaled>, ReadError> + Send + use<> {
        let scales = self.scales();
        move |input| input.take_at_scales(&scales)
    }

    /// By scale, and then as the settings come.
    pub fn solve(&self, instances: Vec<Scaled>, solver: &Solver) -> Result<Vec<Row>, Failure> {
        let (settings, mut rows) = (self.settings()?, Vec::new());
        for (source, instance) in instances {
            let problems = settings.iter().map(|setting| robust_problem(setting, &instance));
            let problems = problems.collect::<Result<Vec<_>, _>>()?;
            rows.extend(self.study().rows(&Arc::new((source, instance.network)), &problems, solver)?);
        }
        Ok(rows)
    }
}
