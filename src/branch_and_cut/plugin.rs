use super::Cuts;

/// A solved node. Every solution of the node is worth at least `bound`, plus the reduced cost of
/// each column that is not at the end that its sign points to.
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
}

/// What a model adds to the search: separation, solutions, and a say in branching.
pub trait Plugin: Separator {
    /// Looks for a solution near `point`. If the point is whole and violates no row, the plugin
    /// must record the solution that it stands for.
    fn improve(&mut self, point: &[f64]);

    /// Nodes with a bound of at least this hold nothing of interest. It never rises.
    fn cutoff(&self) -> f64;

    /// Whether to end the search, given the bound on all that is still open.
    fn is_satisfied(&mut self, bound: f64) -> bool;

    /// Binary columns that are 0 in every solution of the node below the cutoff. The root's proof
    /// comes again whenever the cutoff has fallen.
    fn review(&mut self, _proof: &Proof) -> Vec<usize> {
        Vec::new()
    }

    /// A fractional column to branch on, in place of the choice by priority and pseudo-cost.
    fn branch(&mut self, _point: &[f64]) -> Option<usize> {
        None
    }
}
