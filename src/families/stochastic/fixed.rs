//! The first-stage edges that are decided, and the Lagrangian bound that decides more.

use super::lagrangian::OptimalityCut;
use super::stages::Stages;
use crate::base::tolerances::ROUNDING;
use crate::model::EdgeId;

/// By edge: whether it may be bought now, and whether it must be.
#[derive(Clone)]
pub struct Fixed {
    pub is_open: Vec<bool>,
    pub is_forced: Vec<bool>,
}

impl Fixed {
    pub fn new(stages: &Stages) -> Self {
        Self { is_open: stages.is_open.clone(), is_forced: vec![false; stages.is_open.len()] }
    }

    pub fn decide(&mut self, edge: EdgeId, is_bought: bool) {
        (self.is_open[edge], self.is_forced[edge]) = (is_bought, is_bought);
    }

    pub fn open_count(&self) -> usize {
        self.is_open.iter().filter(|&&is_open| is_open).count()
    }

    pub fn free(&self) -> impl Iterator<Item = EdgeId> {
        (0..self.is_open.len()).map(EdgeId::new).filter(|&edge| self.is_open[edge] && !self.is_forced[edge])
    }

    pub fn forced(&self) -> Vec<EdgeId> {
        (0..self.is_open.len()).map(EdgeId::new).filter(|&edge| self.is_forced[edge]).collect()
    }

    /// The bound of one cut for each scenario, and what buying each edge now would add to it. Decides the edges whose
    /// reduced cost would lift it to the cutoff.
    pub fn tighten(&mut self, stages: &Stages, cuts: &[OptimalityCut], cutoff: f64) -> (f64, Vec<f64>) {
        let mut margins: Vec<_> = stages.network.edges().map(|edge| stages.network.cost(edge).low).collect();
        let mut constant = 0.0;
        for (scenario, cut) in stages.scenarios.iter().zip(cuts) {
            constant += scenario.probability * cut.constant;
            margins.iter_mut().zip(&cut.slopes).for_each(|(margin, slope)| *margin -= scenario.probability * slope);
        }
        let forced: f64 = self.forced().into_iter().map(|edge| std::mem::take(&mut margins[edge])).sum();
        let free: f64 = self.free().map(|edge| margins[edge].min(0.0)).sum();
        let bound = constant + forced + free - ROUNDING * constant.abs().max(cutoff);
        for edge in self.free().filter(|&edge| bound + margins[edge].abs() >= cutoff).collect::<Vec<_>>() {
            self.decide(edge, margins[edge] < 0.0);
        }
        (bound, margins)
    }
}
