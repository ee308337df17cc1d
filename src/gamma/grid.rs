//! The grid of cells: pricing a solution on it, and narrowing and splitting its boxes.

use std::sync::Arc;

use super::{Axis, Exposure, Scenario};
use crate::model::Interval;
use crate::search::{Candidate, Task};

/// A box of cells: one span of thresholds for each axis.
pub type Region = Vec<Interval>;

/// A box to be bounded, with what its ancestors have learnt.
pub type BoxTask<State> = Task<(Region, State)>;

/// The uncertain part of a problem.
#[derive(Clone, Debug)]
pub struct Grid {
    pub axes: Vec<Axis>,
    /// The capacity of each knapsack row, tolerance included.
    pub limits: Vec<f64>,
}

/// A solution with what it takes to price it in any cell.
#[derive(Debug)]
pub struct Priced<Solution> {
    pub choice: Solution,
    /// The objective and each row with nothing going wrong.
    nominal: Vec<f64>,
    /// For each axis, the items that the adversary may spoil, and the threshold that suits them best.
    exposed: Vec<Vec<u32>>,
    thresholds: Vec<f64>,
}

impl<Solution> Priced<Solution> {
    pub fn nominal_objective(&self) -> f64 {
        self.nominal[0]
    }

    /// The first limit's sum.
    pub fn nominal_load(&self) -> f64 {
        self.nominal[1]
    }

    /// The cell in which it is at its best.
    pub fn own_cell(&self) -> Scenario {
        Scenario::cell(&self.thresholds)
    }

    pub fn exposed(&self, axis: usize) -> &[u32] {
        &self.exposed[axis]
    }
}

impl Grid {
    pub fn whole_region(&self) -> Region {
        self.axes.iter().map(Axis::whole_span).collect()
    }

    /// `nominal` has the objective and each row; `exposed` has each axis's [`Axis::at_risk`].
    pub fn price<Solution>(
        &self,
        choice: Solution,
        nominal: Vec<f64>,
        exposed: Vec<Vec<u32>>,
    ) -> Candidate<Priced<Solution>> {
        let thresholds = self.axes.iter().zip(&exposed).map(|(axis, exposed)| axis.best_threshold(exposed)).collect();
        let solution = Priced { choice, nominal, exposed, thresholds };
        let (excess, objective) = self.standing(&solution, None);
        Candidate { solution, value: if excess > 0.0 { f64::INFINITY } else { objective } }
    }

    /// The scenario of a box that is worst for the best of the `known` solutions there.
    pub fn scenario<Solution, Items: Iterator<Item = Exposure>>(
        &self,
        region: &Region,
        known: &[Arc<Candidate<Priced<Solution>>>],
        exposures: impl Fn(usize) -> Items,
    ) -> Scenario {
        if is_cell(region) {
            return Scenario { region: region.clone(), surcharges: vec![Vec::new(); region.len()] };
        }
        let mut ranked: Vec<_> = known
            .iter()
            .map(|candidate| (self.standing(&candidate.solution, Some(region)), &candidate.solution))
            .collect();
        ranked.sort_by(|(first, _), (second, _)| first.0.total_cmp(&second.0).then(first.1.total_cmp(&second.1)));
        let surcharges = self.axes.iter().enumerate().map(|(index, axis)| {
            let exposed: Vec<_> = ranked.iter().map(|(_, candidate)| candidate.exposed[index].as_slice()).collect();
            axis.surcharges(region[index], exposures(index), &exposed)
        });
        Scenario { region: region.clone(), surcharges: surcharges.collect() }
    }

    /// See [`Axis::narrow`].
    pub fn narrow<Items: Iterator<Item = Exposure>>(
        &self,
        region: &Region,
        exposures: impl Fn(usize) -> Items,
    ) -> Option<Region> {
        self.axes.iter().enumerate().map(|(index, axis)| axis.narrow(region[index], exposures(index))).collect()
    }

    /// Halves a box that is not a cell, along the axis on which `scenario` underprices `witness` most.
    /// Without a witness, that is the axis with the greatest Gamma times width.
    pub fn split<Solution, Items: Iterator<Item = Exposure>>(
        &self,
        scenario: &Scenario,
        witness: Option<&Priced<Solution>>,
        exposures: impl Fn(usize) -> Items,
    ) -> [Region; 2] {
        let region = &scenario.region;
        let underpricing = |index: usize| {
            let (axis, span) = (&self.axes[index], region[index]);
            let shortfall = witness.map_or(0.0, |witness| {
                let exposed = &witness.exposed[index];
                let extras = scenario.extras(self, index);
                let charged = extras.constant + exposed.iter().map(|&item| extras.of(item as usize)).sum::<f64>();
                axis.protection(exposed, witness.thresholds[index].clamp(span.low, span.high)) - charged
            });
            shortfall + 1e-3 * axis.gamma * span.deviation()
        };
        let wide = (0..region.len()).filter(|&index| region[index].deviation() > 0.0);
        let index = wide
            .map(|index| (underpricing(index), index))
            .max_by(|first, second| first.0.total_cmp(&second.0))
            .expect("a cell is never split")
            .1;
        self.axes[index].split(region[index], exposures(index)).map(|span| {
            let mut half = region.clone();
            half[index] = span;
            half
        })
    }

    /// By how much the limits are broken, and the objective, at the candidate's best cell of a box.
    fn standing<Solution>(&self, candidate: &Priced<Solution>, region: Option<&Region>) -> (f64, f64) {
        let mut totals = candidate.nominal.clone();
        for (index, axis) in self.axes.iter().enumerate().filter(|(_, axis)| axis.gamma > 0.0) {
            let best = candidate.thresholds[index];
            totals[axis.row] += axis.protection(
                &candidate.exposed[index],
                region.map_or(best, |region| best.clamp(region[index].low, region[index].high)),
            );
        }
        (totals[1..].iter().zip(&self.limits).map(|(total, limit)| (total - limit).max(0.0)).sum(), totals[0])
    }
}

pub fn is_cell(region: &Region) -> bool {
    region.iter().all(|span| span.deviation() == 0.0)
}
