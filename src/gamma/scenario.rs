//! One move of the adversary in a box, as values that are added to the nominal ones.

use super::{Grid, Region};

/// An ordinary problem that bounds a box from below.
#[derive(Clone, Debug)]
pub struct Scenario {
    pub region: Region,
    /// By axis; see [`Axis::surcharges`](super::Axis::surcharges).
    pub surcharges: Vec<Vec<(u32, f64)>>,
}

/// What one axis adds to the nominal values in a scenario.
pub struct Extras<'a> {
    /// What every solution pays.
    pub constant: f64,
    deviations: &'a [f64],
    threshold: f64,
    surcharges: &'a [(u32, f64)],
    /// The least deviation of a surcharged item, which spares most items the search.
    least_surcharged: f64,
}

impl Scenario {
    /// One cell, as it is.
    pub fn cell(thresholds: &[f64]) -> Self {
        Self {
            region: thresholds.iter().map(|&threshold| threshold.into()).collect(),
            surcharges: vec![Vec::new(); thresholds.len()],
        }
    }

    pub fn extras<'a>(&'a self, grid: &'a Grid, axis: usize) -> Extras<'a> {
        let (span, deviations, surcharges) = (self.region[axis], &grid.axes[axis].deviations, &self.surcharges[axis]);
        let least_surcharged =
            surcharges.iter().map(|&(item, _)| deviations[item as usize]).fold(f64::INFINITY, f64::min);
        Extras {
            constant: grid.axes[axis].gamma * span.low,
            deviations,
            threshold: span.high,
            surcharges,
            least_surcharged,
        }
    }
}

impl Extras<'_> {
    /// What an item costs a solution that exposes it.
    #[inline]
    pub fn of(&self, item: usize) -> f64 {
        let deviation = self.deviations[item];
        let excess = if deviation > self.threshold { deviation - self.threshold } else { 0.0 };
        if deviation < self.least_surcharged {
            return excess;
        }
        excess
            + self
                .surcharges
                .binary_search_by_key(&(item as u32), |entry| entry.0)
                .map_or(0.0, |position| self.surcharges[position].1)
    }
}
