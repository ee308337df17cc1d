//! Two-level network design as a [`Family`], with tables of its own.

use super::describe::describe;
use super::{Plan, Upgrades, solve, tables};
use crate::base::Options;
use crate::families::description::Description;
use crate::families::interface::{Facts, Family, Metadata, Request, check_objective};
use crate::io::ReadError;
use crate::io::input::Input;
use crate::model::{Network, SolveError};
use crate::search::Outcome;

pub struct TwoLevel;

impl Family for TwoLevel {
    const METADATA: Metadata = Metadata {
        name: "two-level",
        about: "A network, and which part to upgrade before it is known who needs the better technology",
        scope: "--model two-level, whose tables hold all its data",
        variants: &["two-level"],
        shared_flags: &[],
        parameters: &[],
        formats: &["json", "csv", "xlsx", "geojson", "gpkg"],
    };
    const TABLES: &'static [&'static str] = &["edges", "nodes"];

    type Data = (Network, Upgrades);
    type Problem = ();
    type Solution = Outcome<Plan>;

    fn read(input: &mut Input) -> Result<Self::Data, ReadError> {
        tables::read(input)
    }

    fn network((network, _): &Self::Data) -> &Network {
        network
    }

    fn pose(_: &Self::Data, _: &Request) -> Result<(), String> {
        Ok(())
    }

    fn solve((network, upgrades): &Self::Data, (): &(), options: &Options) -> Result<Outcome<Plan>, SolveError> {
        solve(network, upgrades, options)
    }

    fn audit((network, upgrades): &Self::Data, (): &(), outcome: &Outcome<Plan>) -> Result<(), String> {
        outcome.plan.as_ref().map_or(Ok(()), |plan| check_objective(outcome.objective, plan.audit(network, upgrades)?))
    }

    fn describe<'a>((network, upgrades): &'a Self::Data, (): &'a (), outcome: &'a Outcome<Plan>) -> Description<'a> {
        describe(Self::METADATA.name, network, upgrades, outcome)
    }

    fn facts((network, upgrades): &Self::Data, (): &()) -> Facts {
        let title = match network.required_nodes().count() == network.node_count() {
            true => "recoverable robust two-level spanning tree",
            false => "recoverable robust two-level Steiner tree",
        };
        Facts { title, sizes: vec![("scenarios", upgrades.late.len().into())] }
    }
}
