//! The two-stage stochastic Steiner tree as a [`Family`]. A file with scenarios is recognised as one.

use super::describe::describe;
use super::{Plan, Scenario, solve};
use crate::base::Options;
use crate::families::description::Description;
use crate::families::interface::{Facts, Family, Metadata, Parameters, Request, SharedFlag, check_objective};
use crate::io::input::Input;
use crate::io::{Instance, ReadError};
use crate::model::{Network, SolveError, Subnetwork, Variant};
use crate::search::Outcome;

pub struct Stochastic;

impl Family for Stochastic {
    const METADATA: Metadata = Metadata {
        name: "stochastic",
        about: "What to build now, and what once a scenario has come true; for a file or tables with scenarios",
        scope: "a file with scenarios, whose only objective is the expected cost",
        variants: &["stochastic"],
        shared_flags: &[SharedFlag::Root],
        parameters: &[],
        formats: &["json", "csv", "xlsx", "geojson", "gpkg"],
    };

    const TABLES: &'static [&'static str] = &["edges", "nodes", "scenarios"];

    type Data = Instance;
    type Problem = ();
    type Solution = Outcome<Plan>;

    fn recognises(instance: &Instance, _: &Parameters) -> bool {
        !instance.scenarios.is_empty()
    }

    fn read(input: &mut Input) -> Result<Instance, ReadError> {
        Some(input.take_instance_with_scenario_tables()?)
            .filter(|instance| !instance.scenarios.is_empty())
            .ok_or_else(|| input.fault(None, "--model stochastic needs a file with scenarios, but this has none"))
    }

    fn network(instance: &Instance) -> &Network {
        &instance.network
    }

    fn pose(instance: &Instance, request: &Request) -> Result<(), String> {
        if instance.variant == Variant::NetWorth {
            return Err(request.misfit("a file of node weights", &Self::METADATA));
        }
        Ok(())
    }

    fn solve(instance: &Instance, (): &(), options: &Options) -> Result<Outcome<Plan>, SolveError> {
        solve(&instance.network, &instance.scenarios, options)
    }

    fn audit(instance: &Instance, (): &(), outcome: &Outcome<Plan>) -> Result<(), String> {
        let Some(plan) = &outcome.plan else { return Ok(()) };
        let audit = |network: &Network, scenarios: &[Scenario]| {
            plan.audit(network, scenarios, *network.roots().first().ok_or("there is a plan, but no root")?)
        };
        // The audit takes a pass over the nodes for each scenario, so unused nodes go first.
        let Instance { network, scenarios, .. } = instance;
        let terminals = scenarios.iter().flat_map(|scenario| scenario.terminals.iter().copied());
        let expected_cost = match Subnetwork::new(network, terminals).map_err(|error| error.to_string())? {
            Some(part) => audit(&part.network, &scenarios.iter().map(|one| one.within(&part)).collect::<Vec<_>>()),
            None => audit(network, scenarios),
        };
        check_objective(outcome.objective, expected_cost?)
    }

    fn describe<'a>(instance: &'a Instance, (): &'a (), outcome: &'a Outcome<Plan>) -> Description<'a> {
        describe(Self::METADATA.name, &instance.network, &instance.scenarios, outcome)
    }

    fn facts(instance: &Instance, (): &()) -> Facts {
        Facts {
            title: "two-stage stochastic Steiner tree",
            sizes: vec![("scenarios", instance.scenarios.len().into())],
        }
    }
}
