//! Fixing columns by reduced costs.

use super::{Plugin, Proof};
use crate::lp::{Column, Relaxation};

/// The columns' bounds in the whole tree. The root's proof fixes more whenever the cutoff falls.
pub(super) struct GlobalBounds {
    /// They reach the program with the next node, so that every root proof holds for the original ones.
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
    pub fn learn(&mut self, root: &Relaxation) {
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
            for (column, up) in fixed(&self.columns, &proof, self.cutoff, ruled_out) {
                if self.bounds[column][0] < self.bounds[column][1] {
                    self.bounds[column] = [f64::from(up); 2];
                }
            }
        }
    }
}

/// The free binary columns that cannot leave their cheaper end below `cutoff`, with that end, and
/// those that the plugin has `ruled_out`.
pub(super) fn fixed(
    columns: &[Column],
    proof: &Proof,
    cutoff: f64,
    ruled_out: Vec<usize>,
) -> impl Iterator<Item = (usize, bool)> {
    let is_forced = move |&(index, cost): &(usize, &f64)| {
        *cost != 0.0 && cost.abs() >= cutoff - proof.bound && columns[index].priority.is_some()
    };
    let forced = proof.reduced_costs.iter().enumerate().filter(is_forced).map(|(index, &cost)| (index, cost < 0.0));
    forced
        .chain(ruled_out.into_iter().map(|column| (column, false)))
        .filter(|&(index, _)| columns[index].lower < columns[index].upper)
}
