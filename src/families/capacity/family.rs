//! Robust capacity design as a [`Family`], from the tables `edges` and `nodes`.

use super::balances::check_scenario;
use super::describe::describe;
use super::{Plan, solve};
use crate::base::Options;
use crate::families::description::Description;
use crate::families::interface::{Facts, Family, Metadata, Request, check_objective};
use crate::io::ReadError;
use crate::io::input::Input;
use crate::io::table::named::{Column, Field, Form, network_of};
use crate::model::{Network, SolveError};
use crate::search::Outcome;

const EDGES: Form = Form::new("edges", &[Field::SOURCE, Field::TARGET, Field::number("cost")]);
const NODES: Form = Form::new("nodes", &[Field::NODE, Field::X, Field::Y, Field::number("balance").by_scenario()]);

pub struct Capacity;

pub struct Data {
    pub network: Network,
    /// By scenario and node.
    pub balances: Vec<Vec<i64>>,
}

impl Family for Capacity {
    const METADATA: Metadata = Metadata {
        name: "capacity",
        about: "How much capacity to lay, so that every scenario of supplies can flow",
        scope: "--model capacity",
        variants: &["capacity"],
        shared_flags: &[],
        parameters: &[],
        formats: &["json", "csv", "xlsx", "geojson", "gpkg", "graphml", "dot", "gv"],
    };
    const TABLES: &'static [&'static str] = &["edges", "nodes"];

    type Data = Data;
    type Problem = ();
    type Solution = Outcome<Plan>;

    fn read(input: &mut Input) -> Result<Data, ReadError> {
        let [edges, nodes] = input.tables([EDGES, NODES])?;
        let (network, balances) =
            (network_of(&nodes, &edges, "cost")?, nodes.by_scenario("balance", Column::whole_numbers)?);
        for (index, balances) in balances.iter().enumerate() {
            check_scenario(index, balances).map_err(|cause| nodes.fault(None, cause))?;
        }
        Ok(Data { network, balances })
    }

    fn network(data: &Data) -> &Network {
        &data.network
    }

    fn pose(_: &Data, _: &Request) -> Result<(), String> {
        Ok(())
    }

    fn solve(data: &Data, (): &(), options: &Options) -> Result<Outcome<Plan>, SolveError> {
        solve(&data.network, &data.balances, options)
    }

    fn audit(data: &Data, (): &(), outcome: &Outcome<Plan>) -> Result<(), String> {
        let Some(plan) = &outcome.plan else { return Ok(()) };
        check_objective(outcome.objective, plan.audit(&data.network, &data.balances)?)
    }

    fn describe<'a>(data: &'a Data, (): &'a (), outcome: &'a Outcome<Plan>) -> Description<'a> {
        describe(Self::METADATA.name, data, outcome)
    }

    fn facts(data: &Data, (): &()) -> Facts {
        Facts {
            title: "single-commodity robust network design",
            sizes: vec![("scenarios", data.balances.len().into())],
        }
    }
}
