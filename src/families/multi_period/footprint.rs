//! Estimates of the memory that each phase takes, so that one which cannot fit is not started.

use super::Horizon;
use super::flat_problem::FlatProblem;
use crate::base::memory;
use crate::model::Network;

/// For each node and edge: the graph, and the heuristics' copies of it.
const BYTES_PER_ITEM: u64 = 200;
/// For each arc and copy of the time-expanded graph, with the subproblems that hold it.
const BYTES_PER_ARC: u64 = 200;
/// For each column of the linear program, with its share of the rows.
const BYTES_PER_COLUMN: u64 = 1000;

/// For the costs, prizes and earnings by period, and the heuristics.
pub fn check_tables(network: &Network, horizon: &Horizon) -> Result<(), String> {
    let (nodes, edges, periods) = (network.node_count() as u64, network.edge_count() as u64, horizon.periods as u64);
    let needed = periods * (3 * nodes + edges) * size_of::<f64>() as u64 + BYTES_PER_ITEM * (nodes + edges);
    memory::check(format_args!("{periods} periods on {nodes} nodes and {edges} edges"), needed)
}

pub fn check_expansion(problem: &FlatProblem) -> Result<(), String> {
    let items = problem.periods * (2 * problem.graph.node_count() + problem.graph.arc_count());
    memory::check("the time-expanded graph", items as u64 * BYTES_PER_ARC)
}

pub fn check_program(problem: &FlatProblem) -> Result<(), String> {
    let columns = problem.periods * (problem.graph.node_count() + problem.graph.arc_count());
    memory::check("the linear programs that could close the gap", columns as u64 * BYTES_PER_COLUMN)
}
