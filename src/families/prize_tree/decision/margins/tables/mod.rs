//! All margins at once, on a graph of small width and without a limit.
//!
//! The kernel's tables drop each state that some best tree can do without, so they cannot tell what happens once an item
//! is reversed. These tables drop none, and so do not depend on the weights:
//!
//! 1. `join_tree.rs` and `annealing.rs` find a cheap order in which to join the graph's pieces.
//! 2. `states.rs` lists every way in which a solution can meet each piece's boundary, as a `circuit.rs` whose leaves
//!    are `changes.rs` to the best tree.
//! 3. One pass inward and one outward price the best solution with any one item reversed. `boxes.rs` repeats that over
//!    boxes of cells, on what is left of the circuit, for the Gammas.

mod annealing;
mod boundary;
mod boxes;
mod changes;
mod circuit;
mod join_tree;
mod labels;
mod states;

use super::{Ledger, Optimum};
use crate::base::{Phase, memory};
use changes::Changes;
use join_tree::JoinTree;

/// A solve takes about as long as trying this many pairs of states for each node and edge.
const PAIRS_PER_SOLVED_ITEM: f64 = 30.0;
const MOST_PAIRS: f64 = 6e7;
/// So few take no time worth saving.
const FEW_PAIRS: f64 = 1e5;
/// The estimate is for planar graphs. Tables are given up once they pass the allowance by this factor.
const OVERRUN: f64 = 2.0;
const BYTES_PER_PAIR: f64 = 32.0;

/// False if the problem or the graph does not suit the tables, or a solve for each item would be quicker.
pub fn narrow(optimum: &Optimum, ledger: &mut Ledger) -> bool {
    let Optimum { network, problem, clock, .. } = optimum;
    let is_counted = problem.shape.most_nodes().is_some() || problem.shape.trees.is_some();
    if problem.variant.limit().is_some() || is_counted || network.has_arcs() || !optimum.options.settings.dp_finish {
        return false;
    }
    let solves = ledger.open().count() as f64 * (network.node_count() + network.edge_count()) as f64;
    let allowance = (PAIRS_PER_SOLVED_ITEM * solves).clamp(FEW_PAIRS, MOST_PAIRS);
    let phase = Phase::start("order of joins");
    let Some(join_tree) = JoinTree::new(network, allowance, clock) else { return false };
    phase.end(format_args!("about {:.0} pairs of states", join_tree.pairs()));
    let room = memory::available().map_or(f64::INFINITY, |bytes| bytes as f64 / BYTES_PER_PAIR);
    let (phase, changes) = (Phase::start("tables of all states"), Changes::new(optimum));
    let most_pairs = (OVERRUN * allowance).min(room) as usize;
    let Some(circuit) = states::compile(optimum, &changes, &join_tree, most_pairs) else { return false };
    phase.end(format_args!("{} ways", circuit.way_count()));
    boxes::narrow(&changes, circuit, ledger, clock);
    true
}
