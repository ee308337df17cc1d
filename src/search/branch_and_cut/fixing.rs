//! Reduced-cost fixing: an integer column can move only as many steps as the gap to the cutoff pays for.
//!
//! Source: Crowder, Johnson and Padberg (1983).

use super::node::BoundChange;
use super::{Plugin, Proof};
use crate::lp::{Column, Relaxation};

/// The columns' bounds in the whole tree. The root's proof fixes more whenever the cutoff falls.
pub(super) struct GlobalBounds {
    /// They apply only below the root, so the root's reduced costs always refer to the original bounds.
    pub bounds: Vec<[f64; 2]>,
    columns: Vec<Column>,
    bound: f64,
    reduced_costs: Vec<f64>,
    point: Vec<f64>,
    /// The cutoff that the proof was last used with.
    cutoff: f64,
}

impl GlobalBounds {
    pub fn new(columns: &[Column]) -> Self {
        Self {
            bounds: columns.iter().map(|column| [column.lower, column.upper]).collect(),
            columns: columns.to_vec(),
            bound: f64::NEG_INFINITY,
            reduced_costs: Vec::new(),
            point: Vec::new(),
            cutoff: f64::NEG_INFINITY,
        }
    }

    /// Takes the proof of a root that has just been solved.
    pub fn take_root_proof(&mut self, root: &Relaxation) {
        self.reduced_costs.clone_from(&root.reduced_costs);
        self.point.clone_from(&root.point);
        (self.bound, self.cutoff) = (root.bound, f64::INFINITY);
    }

    /// Applies the proof, if it or the cutoff is new.
    pub fn tighten(&mut self, plugin: &mut dyn Plugin) {
        if plugin.cutoff() < self.cutoff {
            self.cutoff = plugin.cutoff();
            let proof =
                Proof { bound: self.bound, reduced_costs: &self.reduced_costs, point: &self.point, is_root: true };
            let ruled_out = plugin.review(&proof);
            for change in implied_bounds(&self.columns, &proof, self.cutoff, ruled_out) {
                // A contradiction means that nothing is below the cutoff, and then any bounds will do.
                change.apply(&mut self.bounds);
            }
        }
    }
}

/// The tighter bounds that integer columns have below `cutoff`, and those that the plugin has `ruled_out`.
pub(super) fn implied_bounds(
    columns: &[Column],
    proof: &Proof,
    cutoff: f64,
    ruled_out: Vec<usize>,
) -> impl Iterator<Item = BoundChange> {
    let gap = cutoff - proof.bound;
    let by_cost = move |(index, (column, &cost)): (usize, (&Column, &f64))| {
        let range = column.upper - column.lower;
        let is_limited = column.priority.is_some() && range > 0.0 && cost != 0.0 && cost.abs() * range >= gap;
        is_limited.then(|| {
            let steps = ((gap / cost.abs()).ceil() - 1.0).max(0.0);
            match cost > 0.0 {
                true => BoundChange::at_most(index, column.lower + steps),
                false => BoundChange::at_least(index, column.upper - steps),
            }
        })
    };
    let free = ruled_out.into_iter().filter(|&index| columns[index].lower < columns[index].upper);
    let at_lower = free.map(|index| BoundChange::at_most(index, columns[index].lower));
    columns.iter().zip(proof.reduced_costs).enumerate().filter_map(by_cost).chain(at_lower)
}
