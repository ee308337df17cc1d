//! The link between the kernel and the search over boxes.

use super::Formulation;
use crate::gamma::{Priced, Region, Scenario};
use crate::model::Tree;
use crate::search::SearchContext;
use crate::steiner::{IncumbentCallback, ReducedGraph};

/// Prices the trees of the kernel robustly, and reports them and its bounds to the search.
pub struct RobustCallback<'a, 'b> {
    pub formulation: &'a Formulation,
    pub context: &'a mut SearchContext<'b, Priced<Tree>>,
}

impl RobustCallback<'_, '_> {
    /// `None` if that ends the work on the box.
    pub fn narrow(&mut self, reduced: &ReducedGraph, region: &Region) -> Option<Region> {
        let narrowed = self
            .formulation
            .grid
            .narrow(region, |axis| self.formulation.exposures(reduced, axis))
            .or_else(|| self.close())?;
        (!self.is_done(self.formulation.prior_bound(&narrowed))).then_some(narrowed)
    }

    /// Records that the box holds nothing below the cutoff.
    pub fn close<Anything>(&mut self) -> Option<Anything> {
        self.context.raise(f64::INFINITY);
        None
    }

    pub fn scenario(&self, reduced: &ReducedGraph, region: &Region) -> Scenario {
        self.formulation
            .grid
            .scenario(region, &self.context.known_solutions(), |axis| self.formulation.exposures(reduced, axis))
    }

    /// Halves the box of a scenario that the latest tree has refuted.
    pub fn split(&self, reduced: &ReducedGraph, scenario: &Scenario) -> [Region; 2] {
        self.formulation.grid.split(scenario, self.context.latest(), |axis| self.formulation.exposures(reduced, axis))
    }

    /// Raises the box's bound, and says whether the work on the box is over.
    pub fn is_done(&mut self, bound: f64) -> bool {
        self.context.raise(bound) || self.context.goal.clock.expired()
    }
}

impl IncumbentCallback for RobustCallback<'_, '_> {
    fn cutoff(&self) -> f64 {
        self.context.cutoff()
    }

    fn submit(&mut self, tree: Tree) {
        self.context.record(self.formulation.candidate(tree));
    }

    fn raise_bound(&mut self, bound: f64) -> bool {
        self.context.raise(bound)
    }
}
