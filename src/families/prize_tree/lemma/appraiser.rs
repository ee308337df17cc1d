use super::Formulation;
use crate::gamma::{Priced, Region, Scenario};
use crate::model::Tree;
use crate::search::Scout;
use crate::steiner::{Judge, Remnant};

/// Prices the trees of the kernel robustly, and reports them and its bounds to the search.
pub struct Appraiser<'a, 'b> {
    pub formulation: &'a Formulation,
    pub scout: &'a mut Scout<'b, Priced<Tree>>,
}

impl Appraiser<'_, '_> {
    /// `None` if that ends the work on the box.
    pub fn narrow(&mut self, remnant: &Remnant, region: &Region) -> Option<Region> {
        let narrowed = self
            .formulation
            .grid
            .narrow(region, |axis| self.formulation.exposures(remnant, axis))
            .or_else(|| self.close())?;
        (!self.is_done(self.formulation.prior_bound(&narrowed))).then_some(narrowed)
    }

    /// Records that the box holds nothing below the cutoff.
    pub fn close<Anything>(&mut self) -> Option<Anything> {
        self.scout.raise(f64::INFINITY);
        None
    }

    pub fn scenario(&self, remnant: &Remnant, region: &Region) -> Scenario {
        self.formulation.grid.scenario(region, &self.scout.guides(), |axis| self.formulation.exposures(remnant, axis))
    }

    /// Halves the box of a scenario that the latest tree has refuted.
    pub fn split(&self, remnant: &Remnant, scenario: &Scenario) -> [Region; 2] {
        self.formulation.grid.split(scenario, self.scout.latest(), |axis| self.formulation.exposures(remnant, axis))
    }

    /// Raises the box's bound, and says whether the work on the box is over.
    pub fn is_done(&mut self, bound: f64) -> bool {
        self.scout.raise(bound) || self.scout.goal.clock.expired()
    }
}

impl Judge for Appraiser<'_, '_> {
    fn cutoff(&self) -> f64 {
        self.scout.cutoff()
    }

    fn submit(&mut self, tree: Tree) {
        self.scout.record(self.formulation.candidate(tree));
    }

    fn is_content(&mut self, bound: f64) -> bool {
        self.scout.raise(bound)
    }
}
