//! The result of a robust solve: the tree, its worst case, the bound, and the work that it took.

use std::time::Duration;

use crate::base::{Effort, Status, relative_gap};
use crate::model::{Network, Problem, Tree, Valuation};

/// The answer of [`solve`](crate::solve).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// How the solve ended.
    pub status: Status,
    /// The best tree found, checked against the network.
    pub tree: Option<Tree>,
    /// The tree's worst case, priced afresh from the network.
    pub valuation: Option<Valuation>,
    /// No tree is better than this: a lower bound, or an upper one for net worth. It equals the
    /// objective when the status is optimal.
    pub bound: Option<f64>,
    /// The budget or quota as an absolute value.
    pub limit: Option<f64>,
    /// Why the problem is infeasible, or why a gap is left that was not asked for.
    pub reason: Option<String>,
    /// The name of the method that ran.
    pub method: &'static str,
    /// The number of cells in the decomposition.
    pub cells: u64,
    /// The number of ordinary problems that were started.
    pub subproblems: usize,
    /// The work of branch-and-cut.
    pub effort: Effort,
    /// How many cores the search could have kept busy: its work over its critical path.
    pub parallelism: f64,
    /// Wall time.
    pub elapsed: Duration,
}

impl Solution {
    pub(crate) fn empty(network: &Network, problem: &Problem, method: &'static str) -> Self {
        Self {
            status: Status::Infeasible,
            tree: None,
            valuation: None,
            bound: None,
            limit: problem.variant.absolute_limit(),
            reason: None,
            method,
            cells: problem.cell_count(network),
            subproblems: 0,
            effort: Effort::default(),
            parallelism: 1.0,
            elapsed: Duration::ZERO,
        }
    }

    /// With the cost that every tree has, which the methods do not see.
    pub(super) fn with_fixed_cost(mut self, network: &Network) -> Self {
        if let Some(valuation) = &mut self.valuation {
            valuation.nominal_cost += network.fixed_cost();
            valuation.objective += network.fixed_cost();
        }
        Self { bound: self.bound.map(|bound| bound + network.fixed_cost()), ..self }
    }

    /// The worst-case objective of the tree.
    pub fn objective(&self) -> Option<f64> {
        self.valuation.as_ref().map(|valuation| valuation.objective)
    }

    /// The distance between objective and bound, as a share of the objective.
    pub fn gap(&self) -> Option<f64> {
        relative_gap(self.objective(), self.bound)
    }
}
