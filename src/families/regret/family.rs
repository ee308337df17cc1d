//! The minmax regret tree as a [`Family`], on any input that the main problem reads.

use super::describe::describe;
use super::{Plan, evaluate, posed, solve};
use crate::base::Options;
use crate::families::description::Description;
use crate::families::interface::{Facts, Family, Metadata, Request, SharedFlag, check_objective};
use crate::io::ReadError;
use crate::io::input::Input;
use crate::model::{Network, SolveError, Tree};
use crate::search::Outcome;

pub struct Regret;

impl Family for Regret {
    const METADATA: Metadata = Metadata {
        name: "regret",
        about: "The tree that one would regret least, whatever the values in the intervals turn out to be",
        scope: "--model regret, which weighs one undirected tree against all values in the intervals",
        variants: &["regret"],
        shared_flags: &[SharedFlag::Alpha, SharedFlag::Beta, SharedFlag::PrizeScale, SharedFlag::Root],
        parameters: &[],
        formats: &["json", "csv", "xlsx", "geojson", "gpkg", "graphml", "dot", "gv"],
    };
    const TABLES: &'static [&'static str] = &["edges", "nodes"];

    type Data = Network;
    type Problem = ();
    type Solution = Outcome<Plan>;

    fn read(input: &mut Input) -> Result<Network, ReadError> {
        input.allow_edges_alone()?;
        let network = input.take_instance_without_scenarios(Self::METADATA.name)?.network;
        input.accept_no_prizes();
        if !network.has_uncertain_costs() && !network.has_uncertain_prizes() {
            let cause =
                "no cost or prize is an interval, so the best tree has no regret; --alpha and --beta add intervals";
            input.warnings.push(input.fault(None, cause).to_string());
        }
        if network.customer_count() == 0 && network.required_nodes().count() == 1 && network.node_count() > 1 {
            let cause = "one node is required and none has a prize, so that node alone is the best tree; without it the tree spans the network";
            input.warnings.push(input.fault(None, cause).to_string());
        }
        posed(&network).map(|network| network.into_owned()).map_err(|error| input.fault(None, error))
    }

    fn network(network: &Network) -> &Network {
        network
    }

    fn pose(_: &Network, _: &Request) -> Result<(), String> {
        Ok(())
    }

    fn solve(network: &Network, (): &(), options: &Options) -> Result<Outcome<Plan>, SolveError> {
        solve(network, options)
    }

    fn evaluate(network: &Network, (): &(), plan: &Tree, options: &Options) -> Result<Outcome<Plan>, SolveError> {
        evaluate(network, plan, options)
    }

    fn audit(network: &Network, (): &(), outcome: &Outcome<Plan>) -> Result<(), String> {
        let Some(plan) = &outcome.plan else { return Ok(()) };
        let regret = plan.audit(network)?;
        if plan.is_exact() { check_objective(outcome.objective, regret) } else { Ok(()) }
    }

    fn describe<'a>(network: &'a Network, (): &'a (), outcome: &'a Outcome<Plan>) -> Description<'a> {
        describe(Self::METADATA.name, network, outcome)
    }

    fn facts(network: &Network, (): &()) -> Facts {
        let title = match () {
            () if network.required_nodes().count() == network.node_count() => "minmax regret spanning tree",
            () if network.customer_count() == 0 => "minmax regret Steiner tree",
            () => "minmax regret prize-collecting Steiner tree",
        };
        Facts { title, sizes: Vec::new() }
    }
}
