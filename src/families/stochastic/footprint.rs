//! Estimates of the memory that each phase takes, so that one which cannot fit is not started.

use super::Scenario;
use super::stages::Stages;
use crate::base::{Method, memory};
use crate::model::Network;

/// For each scenario: its reduced graph, multipliers and cuts.
const BYTES_PER_SCENARIO: u64 = 1000;
const BYTES_PER_NODE: u64 = 40;
const BYTES_PER_EDGE: u64 = 110;
/// For the first-order method: a flow with its anchor, and its share of the potentials, as the regions grow.
const BYTES_PER_FLOW: u64 = 60;
/// For linear programs: an instance of HiGHS, and each column with its share of the rows.
const BYTES_PER_PROGRAM: u64 = 100_000;
const BYTES_PER_COLUMN: u64 = 1000;

pub fn check_presolve(network: &Network, scenarios: &[Scenario]) -> Result<(), String> {
    let (nodes, edges, count) = (network.node_count() as u64, network.edge_count() as u64, scenarios.len() as u64);
    let each = BYTES_PER_SCENARIO + BYTES_PER_NODE * nodes + BYTES_PER_EDGE * edges;
    memory::check(format_args!("{count} scenarios on {nodes} nodes and {edges} edges"), count.saturating_mul(each))
}

pub fn has_room_for_flows(flows: usize) -> bool {
    memory::check("the flows", flows as u64 * BYTES_PER_FLOW).is_ok()
}

pub fn check_programs(stages: &Stages, method: Method) -> Result<(), String> {
    let programs = if method == Method::Extensive { 1 } else { stages.scenarios.len() };
    let columns = stages.reduced_graphs.iter().map(|reduced| reduced.graph.node_count() + reduced.graph.arc_count());
    let columns = columns.sum::<usize>() + stages.scenarios.len() * stages.open_count();
    memory::check(
        "the linear programs that could close the gap",
        programs as u64 * BYTES_PER_PROGRAM + columns as u64 * BYTES_PER_COLUMN,
    )
}
