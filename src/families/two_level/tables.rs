//! Reads `edges` and `nodes`.

use super::Upgrades;
use crate::base::tolerances::LIMIT;
use crate::io::ReadError;
use crate::io::input::Input;
use crate::io::table::named::{Column, Field, Form, NamedTable, network_of};
use crate::model::{Network, NodeId};

const EDGES: Form = Form::new(
    "edges",
    &[
        Field::SOURCE,
        Field::TARGET,
        Field::number("secondary"),
        Field::number("primary"),
        Field::number("late").by_scenario(),
    ],
);
const NODES: Form = Form::new(
    "nodes",
    &[
        Field::NODE,
        Field::X,
        Field::Y,
        Field::flag("root"),
        Field::flag("required").optional(),
        Field::flag("primary").by_scenario(),
    ],
);

pub fn read(input: &mut Input) -> Result<(Network, Upgrades), ReadError> {
    let [edges, nodes] = input.tables([EDGES, NODES])?;
    let mut network = network_of(&nodes, &edges, "secondary")?;
    let marked = |column: &Column| -> Result<Vec<_>, _> {
        Ok(column.flags()?.into_iter().enumerate().filter(|entry| entry.1).map(|entry| NodeId::new(entry.0)).collect())
    };
    let root = match marked(&nodes.column("root"))?[..] {
        [root] => root,
        [] => return Err(nodes.fault(None, "no node is the root")),
        [first, second, ..] => {
            return Err(nodes.fault(Some(second.index()), format!("{} is the root already", network.label(first))));
        }
    };
    let (primary, required) = (nodes.by_scenario("primary", marked)?, nodes.column("required"));
    let required = if required.is_present() { marked(&required)? } else { network.nodes().collect() };
    let all = required.iter().chain(primary.iter().flatten()).try_for_each(|&node| network.require(node));
    all.and_then(|()| network.add_root(root)).map_err(|error| nodes.fault(None, error))?;
    let late = edges.by_scenario("late", Column::amounts)?;
    let early = early_costs(&edges, &network, &late)?;
    Ok((network, Upgrades { early, primary, late }))
}

fn early_costs(edges: &NamedTable, network: &Network, late: &[Vec<f64>]) -> Result<Vec<f64>, ReadError> {
    let early = |(edge, primary): (_, f64)| {
        let (secondary, fault) = (network.cost(edge).low, |cause| Err(edges.fault(Some(edge.index()), cause)));
        if primary < secondary {
            return fault(format!("the primary cost {primary} is below the secondary cost {secondary}"));
        }
        // The difference of two decimals is inexact, and a late cost may equal it.
        match late.iter().position(|late| secondary + late[edge] < primary * (1.0 - LIMIT)) {
            Some(scenario) => fault(format!(
                "late_{} is {}, which is below the cost of upgrading now, {primary} - {secondary}",
                scenario + 1,
                late[scenario][edge]
            )),
            None => Ok(late.iter().map(|late| late[edge]).fold(primary - secondary, f64::min)),
        }
    };
    network.edges().zip(edges.column("primary").amounts()?).map(early).collect()
}
