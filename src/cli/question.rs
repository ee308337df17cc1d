//! The three kinds of problem behind one interface, for solve, batch and compare.

use std::io::{self, Write};
use std::time::Duration;

use clap::Args;

use super::settings::ProblemArguments;
use super::values::{BudgetArgument, list_item, period_budget};
use super::{Failure, summary};
use crate::io::answer::{Answer, Source};
use crate::io::tree_formats::Export;
use crate::multi_period::{self, Horizon};
use crate::report::drawing::Drawing;
use crate::{Instance, Options, Outcome, Problem, Solution, SolveError, Variant, solve, stochastic};

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Periods")]
pub struct PeriodArguments {
    /// Plan the build over this many periods; a prize is earned in each, once connected
    #[arg(long, value_name = "T")]
    pub periods: Option<usize>,
    /// The most length built in a period: one value, or one for each period
    #[arg(long, value_name = "L", requires = "periods", value_delimiter = ',', value_parser = list_item, allow_negative_numbers = true)]
    length_limit: Vec<f64>,
    /// The most spent in each period (37), or over a range of them (1-4:37); may be repeated
    #[arg(long, value_name = "B", requires = "periods", value_parser = period_budget, allow_negative_numbers = true)]
    period_budget: Vec<BudgetArgument>,
}

impl PeriodArguments {
    /// The flags as they could be typed.
    pub fn flags(&self) -> Vec<(&'static str, Option<String>)> {
        let limits: Vec<_> = self.length_limit.iter().map(f64::to_string).collect();
        let budget = |(range, value): &BudgetArgument| {
            range.as_ref().map(|range| format!("{}-{}:", range.start(), range.end())).unwrap_or_default()
                + &value.to_string()
        };
        let single = [
            ("periods", self.periods.map(|periods| periods.to_string())),
            ("length-limit", (!limits.is_empty()).then(|| limits.join(","))),
        ];
        single
            .into_iter()
            .chain(self.period_budget.iter().map(|entry| ("period-budget", Some(budget(entry)))))
            .collect()
    }

    fn horizon(&self, periods: usize, instance: &Instance) -> Horizon {
        let horizon =
            Horizon::new(periods).with_length_limits(self.length_limit.clone()).with_data(instance.period_data.clone());
        let each = |(range, budget): &BudgetArgument| {
            range.clone().map_or_else(
                || (1..=periods.min(multi_period::MOST_PERIODS)).map(|period| (period..=period, *budget)).collect(),
                |range| vec![(range, *budget)],
            )
        };
        self.period_budget
            .iter()
            .flat_map(each)
            .fold(horizon, |horizon, (range, budget)| horizon.with_budget(range, budget))
    }
}

pub enum Question {
    Robust(Problem),
    Stochastic,
    MultiPeriod(Horizon),
}

pub enum Reply<'a> {
    Robust(&'a Problem, Solution),
    Stochastic(Outcome<stochastic::Plan>),
    MultiPeriod(&'a Horizon, Outcome<multi_period::Plan>),
}

impl Question {
    /// Refuses the flags that make no sense for the kind of problem.
    pub fn new(
        instance: &Instance,
        source: &Source,
        setting: &ProblemArguments,
        periods: &PeriodArguments,
    ) -> Result<Self, Failure> {
        let has_scenarios = !instance.scenarios.is_empty();
        if !has_scenarios && periods.periods.is_none() {
            return setting.problem(instance).map(Self::Robust);
        }
        let misfits = [
            ("--gamma-edges", setting.gamma_edges > 0.0),
            ("--gamma-nodes", setting.gamma_nodes > 0.0),
            ("--objective", setting.objective.is_some()),
            ("--budget", setting.budget.is_some()),
            ("--quota", setting.quota.is_some()),
            ("--alpha", source.alpha.is_some()),
            ("--beta", source.beta.is_some()),
            ("--prize-scale", has_scenarios && source.prize_scale.is_some()),
            ("--periods", has_scenarios && periods.periods.is_some()),
            ("a file of node weights", instance.variant == Variant::NetWorth),
        ];
        let why = if has_scenarios {
            "a file with scenarios, whose only objective is the expected cost"
        } else {
            "--periods, which plans with certain values under --period-budget and --length-limit"
        };
        if let Some((misfit, _)) = misfits.into_iter().find(|misfit| misfit.1) {
            return Err(Failure::Input(format!("{}: {misfit} cannot be combined with {why}", source.instance)));
        }
        let Some(count) = periods.periods else { return Ok(Self::Stochastic) };
        let horizon = periods.horizon(count, instance);
        horizon.check(&instance.network).map_err(|error| Failure::Input(format!("{}: {error}", source.instance)))?;
        Ok(Self::MultiPeriod(horizon))
    }

    pub fn ask(&self, instance: &Instance, options: &Options) -> Result<Reply<'_>, SolveError> {
        Ok(match self {
            Self::Robust(problem) => Reply::Robust(problem, solve(&instance.network, problem, options)?),
            Self::Stochastic => Reply::Stochastic(stochastic::solve(&instance.network, &instance.scenarios, options)?),
            Self::MultiPeriod(horizon) => {
                Reply::MultiPeriod(horizon, multi_period::solve(&instance.network, horizon, options)?)
            }
        })
    }
}

impl Reply<'_> {
    pub fn set_elapsed(&mut self, elapsed: Duration) {
        *match self {
            Self::Robust(_, solution) => &mut solution.elapsed,
            Self::Stochastic(outcome) => &mut outcome.elapsed,
            Self::MultiPeriod(_, outcome) => &mut outcome.elapsed,
        } = elapsed;
    }

    pub fn answer<'a>(&'a self, source: &'a Source, instance: &'a Instance) -> Answer<'a> {
        match self {
            Self::Robust(problem, solution) => Answer::new(source, &instance.network, problem, solution),
            Self::Stochastic(outcome) => Answer::stochastic(source, instance, outcome),
            Self::MultiPeriod(horizon, outcome) => Answer::multi_period(source, &instance.network, horizon, outcome),
        }
    }

    /// `format` is an extension of `solve`'s output files; anything else gives the summary.
    pub fn write(
        &self,
        format: &str,
        source: &Source,
        instance: &Instance,
        threads: usize,
        output: &mut dyn Write,
    ) -> io::Result<()> {
        let (name, network) = (source.instance.as_str(), &instance.network);
        match (format, self) {
            ("json", _) => self.answer(source, instance).write(output),
            ("svg", Self::Robust(problem, solution)) => Drawing::robust(name, network, problem, solution).write(output),
            ("svg", Self::Stochastic(outcome)) => Drawing::stochastic(name, instance, outcome).write(output),
            ("svg", Self::MultiPeriod(_, outcome)) => Drawing::multi_period(name, network, outcome).write(output),
            ("text", Self::Robust(problem, solution)) => summary::robust(output, network, problem, solution),
            ("text", Self::Stochastic(outcome)) => summary::stochastic(output, instance, outcome),
            ("text", Self::MultiPeriod(_, outcome)) => summary::multi_period(output, network, outcome),
            (_, Self::Robust(problem, solution)) => {
                Export::new(name, network, problem, solution, threads).write(format, output)
            }
            _ => Err(io::Error::other("a plan can be saved as JSON only")),
        }
    }
}
