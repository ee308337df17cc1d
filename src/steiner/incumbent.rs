//! How the kernel hands trees to the search above it, and learns its cutoff.

use super::{Knapsack, ReducedGraph, Round, Weights, granularity};
use crate::base::costly_assert;
use crate::base::tolerances::{FINEST_STEP, LATTICE_MARGIN};
use crate::model::Tree;

/// The kernel's view of the search above it, which alone knows what a tree is really worth.
pub trait IncumbentCallback: Send {
    /// Trees worth at least this are of no interest. It never rises.
    fn cutoff(&self) -> f64;

    /// Takes a tree of the network, which may lower the cutoff.
    fn submit(&mut self, tree: Tree);

    /// Takes the bound reached so far, and says whether it meets the gap that was asked for.
    fn raise_bound(&mut self, bound: f64) -> bool;
}

/// The callback of an ordinary problem.
pub struct NominalCallback<'a> {
    pub value: &'a (dyn Fn(&Tree) -> f64 + Sync),
    pub best: (f64, Option<Tree>),
    /// Trees within this share of the best count as ties.
    pub tie: f64,
}

impl IncumbentCallback for NominalCallback<'_> {
    fn cutoff(&self) -> f64 {
        self.best.0 * (1.0 - self.tie)
    }

    fn submit(&mut self, tree: Tree) {
        let value = (self.value)(&tree);
        if value < self.best.0 {
            self.best = (value, Some(tree));
        }
    }

    fn raise_bound(&mut self, bound: f64) -> bool {
        bound >= self.cutoff()
    }
}

/// Passes the trees of one scenario to the callback, and notices when one refutes the scenario: it
/// stays below the cutoff although the callback has seen it, so no proof is possible here.
pub struct ScenarioIncumbent<'a> {
    pub reduced: &'a ReducedGraph,
    pub weights: &'a Weights,
    pub knapsack: Option<&'a Knapsack>,
    pub callback: &'a mut dyn IncumbentCallback,
    /// The least value of the admissible trees seen.
    pub best_value: f64,
    /// The common step of the weights, once there is a cutoff to size it by.
    step: Option<Option<f64>>,
}

impl<'a> ScenarioIncumbent<'a> {
    pub fn new(
        reduced: &'a ReducedGraph,
        weights: &'a Weights,
        knapsack: Option<&'a Knapsack>,
        callback: &'a mut dyn IncumbentCallback,
    ) -> Self {
        let mut incumbent = Self { reduced, weights, knapsack, callback, best_value: f64::INFINITY, step: None };
        incumbent.find_step();
        incumbent
    }

    /// Takes a tree of the reduced graph.
    pub fn offer(&mut self, tree: &Tree) {
        costly_assert!(self.reduced.graph.is_tree(tree));
        let value = self.weights.value(tree);
        if value < self.best_value && self.knapsack.is_none_or(|knapsack| knapsack.admits(tree)) {
            self.best_value = value;
            if value < self.callback.cutoff() {
                self.callback.submit(self.reduced.lift(tree));
                self.find_step();
            }
        }
    }

    pub fn is_refuted(&self) -> bool {
        self.best_value < self.callback.cutoff()
    }

    /// A bound of at least this shows that no tree is below the callback's cutoff.
    pub fn cutoff(&self) -> f64 {
        let cutoff = self.callback.cutoff();
        self.step().map_or(cutoff, |step| lattice_cutoff(cutoff, self.weights.offset, step))
    }

    /// What a lower bound on this scenario amounts to.
    pub fn conclude(&self, bound: f64) -> Round {
        let is_refuted = self.is_refuted();
        if bound >= self.cutoff() && !is_refuted {
            Round::CLOSED
        } else {
            Round { bound: bound.min(self.best_value), is_refuted }
        }
    }

    pub fn step(&self) -> Option<f64> {
        self.step.flatten()
    }

    fn find_step(&mut self) {
        let scale = self.callback.cutoff();
        if self.step.is_none() && scale.is_finite() && scale > 0.0 {
            // No tree below the cutoff pays a weight above it.
            let weights =
                self.weights.cost.iter().chain(&self.weights.prize).copied().filter(|weight| weight.abs() <= scale);
            self.step = Some(granularity(weights, FINEST_STEP * scale, scale));
        }
    }
}

/// If all values are `offset` plus a multiple of `step`, a bound clearly above the last such value
/// below `cutoff` is as good as the cutoff itself.
pub fn lattice_cutoff(cutoff: f64, offset: f64, step: f64) -> f64 {
    cutoff.min(offset + step * (((cutoff - offset) / step).ceil() - 1.0 + LATTICE_MARGIN))
}
