//! An exact method for a Steiner tree on few required nodes: Dreyfus and Wagner's recurrence, pruned.
//!
//! A *label* is the cheapest tree that joins a set of terminals to a node. Labels grow along edges by
//! Dijkstra's algorithm and merge at nodes, set by set in order of size. Every tree has a node that splits
//! it into three parts with at most half of the terminals each, so larger sets are not needed. A label is
//! dropped if the dual's bound on the rest reaches the cutoff, or if no rest can avoid the nodes from which
//! the set would be joined more cheaply.
//!
//! Sources: Hougardy, Silvanus and Vygen, *Dijkstra meets Steiner* (2017); Iwata and Shigemura,
//! *Separator-based pruned dynamic programming for Steiner tree* (2019).

mod flows;
mod future_cost;
mod growth;
mod labels;
mod potentials;
mod program;
mod separation;
mod steps;
#[cfg(test)]
mod tests;

use potentials::Potentials;
use program::FewTerminals;
pub use steps::{Allowance, RacingLabels};

/// A set of terminals, by their positions.
type Terminals = u128;

pub const MOST_TERMINALS: usize = Terminals::BITS as usize;

fn members(mut set: Terminals) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let member = (set != 0).then_some(set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(member)
    })
}
