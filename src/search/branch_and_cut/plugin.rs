//! The callbacks through which a model takes part in the search.

use std::sync::Arc;

use super::{Cuts, Tuning};
use crate::base::Effort;
use crate::lp::Row;

/// A solved node. Every solution of the node is worth at least `bound`, plus the size of each
/// column's reduced cost times its distance from the bound that the sign points to.
pub struct Proof<'a> {
    pub bound: f64,
    pub reduced_costs: &'a [f64],
    pub point: &'a [f64],
    pub is_root: bool,
}

/// One family of valid rows.
pub trait Separator {
    /// Adds rows that `point` violates. A family that the model needs must find one whenever a
    /// whole point violates any.
    fn separate(&mut self, point: &[f64], cuts: &mut Cuts);

    /// Adds rows that follow from the program's own `rows` and integrality. All of those are globally valid.
    fn derive(&mut self, _rows: &[Arc<Row>], _point: &[f64], _cuts: &mut Cuts) {}
}

/// Makes separators that do what the plugin's does, for nodes that are solved side by side.
pub type Separators<'a> = &'a (dyn Fn() -> Box<dyn Separator + 'a> + Sync);

/// What a model adds to the search: separation, solutions, and a say in branching.
pub trait Plugin: Separator + Send {
    /// Looks for a solution near `point`. If the point is whole and violates no row, the plugin
    /// must record the solution that it stands for.
    /// The simplex `iterations` so far tell how much effort is in proportion.
    fn improve(&mut self, point: &[f64], iterations: usize);

    /// Whether [`improve`](Self::improve) did all that it must for this whole point. If not, its node cannot be closed.
    fn has_evaluated(&self, _point: &[f64]) -> bool {
        true
    }

    /// Nodes with a bound of at least this hold nothing of interest. It never rises.
    fn cutoff(&self) -> f64;

    /// Whether to end the search, given the bound on all that is still open.
    fn is_satisfied(&mut self, bound: f64) -> bool;

    fn tuning(&self) -> Tuning {
        Tuning::default()
    }

    /// Gives a racing method its turn after each node, and says whether that has ended the work.
    fn is_overtaken(&mut self, _effort: &Effort) -> bool {
        false
    }

    /// Integer columns that are at their lower bound in every solution of the node below the cutoff. The root's proof
    /// comes again whenever the cutoff has fallen.
    fn review(&mut self, _proof: &Proof) -> Vec<usize> {
        Vec::new()
    }
}
