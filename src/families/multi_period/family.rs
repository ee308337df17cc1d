//! The multi-period prize-collecting Steiner tree as a [`Family`]. It is recognised by `--periods`.

use super::describe::describe;
use super::parameters::{self, DISCOUNT_RATE, LENGTH_LIMIT, PERIOD_BUDGET, PERIODS};
use super::{Horizon, Plan, solve};
use crate::base::Options;
use crate::families::description::Description;
use crate::families::interface::{Facts, Family, Metadata, Parameters, Request, SharedFlag, check_objective};
use crate::io::input::Input;
use crate::io::{Instance, ReadError};
use crate::model::{Network, SolveError, Subnetwork, Variant};
use crate::search::Outcome;

pub struct MultiPeriod;

impl Family for MultiPeriod {
    const METADATA: Metadata = Metadata {
        name: "multi-period",
        about: "What to build in each period, within limits on spending and length; with --periods",
        scope: "--periods, which plans with certain prizes under --period-budget and --length-limit",
        variants: &["multi-period"],
        shared_flags: &[SharedFlag::GammaEdges, SharedFlag::Alpha, SharedFlag::PrizeScale, SharedFlag::Root],
        parameters: &[PERIODS, LENGTH_LIMIT, PERIOD_BUDGET, DISCOUNT_RATE],
        formats: &["json", "csv", "xlsx", "geojson", "gpkg"],
    };

    type Data = Instance;
    type Problem = Horizon;
    type Solution = Outcome<Plan>;

    fn recognises(instance: &Instance, parameters: &Parameters) -> bool {
        instance.scenarios.is_empty() && parameters.has(&PERIODS)
    }

    fn read(input: &mut Input) -> Result<Instance, ReadError> {
        let mut instance = input.take_instance_without_scenarios(Self::METADATA.name)?;
        instance.network.root_at_map_sources().map_err(|error| input.fault(None, error))?;
        Ok(instance)
    }

    fn network(instance: &Instance) -> &Network {
        &instance.network
    }

    fn pose(instance: &Instance, request: &Request) -> Result<Horizon, String> {
        if instance.variant == Variant::NetWorth {
            return Err(request.misfit("a file of node weights", &Self::METADATA));
        }
        let horizon = parameters::horizon(request.parameters)?.ok_or("--model multi-period needs --periods")?;
        let horizon = horizon.with_data(instance.period_data.clone()).with_gamma(request.setting.gamma_edges);
        horizon.check(&instance.network).map_err(|error| request.refusal(error))?;
        Ok(horizon)
    }

    fn solve(instance: &Instance, horizon: &Horizon, options: &Options) -> Result<Outcome<Plan>, SolveError> {
        solve(&instance.network, horizon, options)
    }

    fn audit(instance: &Instance, horizon: &Horizon, outcome: &Outcome<Plan>) -> Result<(), String> {
        let Some(plan) = &outcome.plan else { return Ok(()) };
        // The audit takes a pass over the nodes for each period, so unused nodes go first.
        let used =
            horizon.nodes_with_prizes().chain(plan.periods.iter().flat_map(|period| period.nodes.iter().copied()));
        let objective = match Subnetwork::new(&instance.network, used).map_err(|error| error.to_string())? {
            Some(part) => {
                let mut plan = plan.clone();
                let nodes = plan.periods.iter_mut().flat_map(|period| &mut period.nodes);
                nodes.for_each(|node| *node = part.node_for(*node));
                plan.audit(&part.network, &horizon.within(&part))
            }
            None => plan.audit(&instance.network, horizon),
        };
        check_objective(outcome.objective, objective?)
    }

    fn describe<'a>(instance: &'a Instance, horizon: &'a Horizon, outcome: &'a Outcome<Plan>) -> Description<'a> {
        describe(Self::METADATA.name, &instance.network, horizon, outcome)
    }

    fn facts(_: &Instance, horizon: &Horizon) -> Facts {
        Facts { title: "multi-period prize-collecting Steiner tree", sizes: vec![("periods", horizon.periods.into())] }
    }
}
