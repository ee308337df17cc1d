//! Recoverable robust facility location as a [`Family`].

use super::describe::describe;
use super::{Instance, Plan, reading, solve};
use crate::base::Options;
use crate::families::description::Description;
use crate::families::interface::{Facts, Family, Metadata, Request, check_objective};
use crate::io::ReadError;
use crate::io::input::Input;
use crate::model::{Network, SolveError};
use crate::search::Outcome;

pub struct Facility;

impl Family for Facility {
    const METADATA: Metadata = Metadata {
        name: "facility",
        about: "Which sites to open now, so that repairing the plan in the worst scenario costs least",
        scope: "--model facility",
        variants: &["facility"],
        shared_flags: &[],
        parameters: &[],
        formats: &["json", "csv", "xlsx", "geojson", "gpkg"],
    };
    const TABLES: &'static [&'static str] = &["links", "sites", "customers"];

    type Data = Instance;
    type Problem = ();
    type Solution = Outcome<Plan>;

    fn read(input: &mut Input) -> Result<Instance, ReadError> {
        reading::read(input)
    }

    fn network(instance: &Instance) -> &Network {
        instance.network()
    }

    fn pose(_: &Instance, _: &Request) -> Result<(), String> {
        Ok(())
    }

    fn solve(instance: &Instance, (): &(), options: &Options) -> Result<Outcome<Plan>, SolveError> {
        solve(instance, options)
    }

    fn audit(instance: &Instance, (): &(), outcome: &Outcome<Plan>) -> Result<(), String> {
        outcome.plan.as_ref().map_or(Ok(()), |plan| check_objective(outcome.objective, plan.audit(instance)?))
    }

    fn describe<'a>(instance: &'a Instance, (): &'a (), outcome: &'a Outcome<Plan>) -> Description<'a> {
        describe(Self::METADATA.name, instance, outcome)
    }

    fn facts(instance: &Instance, (): &()) -> Facts {
        let sizes = [
            ("sites", instance.sites.len()),
            ("customers", instance.customers.len()),
            ("scenarios", instance.scenario_count),
        ];
        Facts {
            title: "recoverable robust facility location",
            sizes: sizes.map(|(name, size)| (name, size.into())).into(),
        }
    }
}
