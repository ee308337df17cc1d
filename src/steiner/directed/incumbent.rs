//! The best solution of one scenario, and the cutoff that follows from it.

use super::{Arborescence, Instance};
use crate::base::tolerances::{FINEST_STEP, OFF_LATTICE_IN_ALL, ROUNDING};
use crate::steiner::{IncumbentCallback, granularity, lattice_cutoff};

pub struct Incumbent<'a> {
    pub callback: &'a mut dyn IncumbentCallback,
    /// The least value in the scenario of any solution that was offered.
    pub best: f64,
    /// The offset and the step of the objective's values, if they have one.
    pub lattice: Option<(f64, f64)>,
}

impl<'a> Incumbent<'a> {
    pub fn new(callback: &'a mut dyn IncumbentCallback) -> Self {
        Self { callback, best: f64::INFINITY, lattice: None }
    }

    /// Looks for a step of the objective, which is possible once there is a cutoff.
    pub fn find_lattice(&mut self, instance: &Instance) {
        let cutoff = self.callback.cutoff().min(self.best);
        if self.lattice.is_none() && cutoff.is_finite() && cutoff > 0.0 {
            let values = instance.objective.values().filter(|&value| value < 2.0 * cutoff);
            // A maximum is a difference of such values, so together they may miss the step by rounding at most.
            let scale = cutoff * ROUNDING / OFF_LATTICE_IN_ALL;
            self.lattice =
                granularity(values, FINEST_STEP * cutoff, scale).map(|step| (instance.objective.offset, step));
        }
    }

    /// Solutions at or above this are of no interest.
    pub fn cutoff(&self) -> f64 {
        let cutoff = self.callback.cutoff().min(self.best);
        self.lattice.map_or(cutoff, |(offset, step)| lattice_cutoff(cutoff, offset, step))
    }

    /// Hands a solution on if it is the best so far in the scenario, and gives its value there.
    pub fn offer(&mut self, instance: &Instance, solution: &Arborescence) -> f64 {
        let value = instance.value(solution);
        if value < self.best {
            self.best = value;
            self.callback.submit(instance.rooted.lift(solution));
        }
        value
    }

    /// Whether a solution is below the cutoff in the scenario, though its true value is not.
    pub fn is_refuted(&self) -> bool {
        self.best < self.callback.cutoff()
    }

    /// Reports a `bound` on the solutions below the cutoff, and says whether that prunes the box.
    pub fn raise_bound(&mut self, bound: f64) -> bool {
        let bound = if bound >= self.cutoff() { f64::INFINITY } else { bound };
        self.callback.raise_bound(if self.is_refuted() { bound.min(self.best) } else { bound })
    }
}
