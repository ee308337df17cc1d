//! What a limit rules out by itself, whatever the objective. Both tests hold with arcs, for a forest and for a box.

use super::{Instance, Removal};
use crate::base::Clock;
use crate::base::tolerances::{FINEST_STEP, LATTICE_MARGIN};
use crate::model::within_limit;
use crate::steiner::granularity;

impl Instance {
    /// Takes each load for the objective and its capacity for the cutoff. That removes the nodes too far from the
    /// root, and requires those that a quota cannot do without. `None` if no solution is left.
    pub(super) fn within_limits(&self, clock: &Clock) -> Option<Self> {
        let mut removal = Removal::none(&self.rooted);
        for limit in &self.limits {
            let dual = self.rooted.ascend(&limit.load, 0, clock);
            let cutoff = within_limit(limit.capacity) + f64::MIN_POSITIVE;
            if dual.bound >= cutoff {
                return None;
            }
            removal.fix(&self.rooted, &dual, cutoff);
        }
        self.without(removal)
    }

    /// Where all loads are multiples of a step, no solution uses the capacity beyond the last multiple.
    pub(super) fn round_capacities(&mut self) {
        for limit in self.limits.iter_mut().filter(|limit| limit.capacity > 0.0) {
            let (capacity, offset) = (limit.capacity, limit.load.offset);
            let loads = limit.load.values().filter(|&load| load <= capacity);
            if let Some(step) = granularity(loads, FINEST_STEP * capacity, capacity) {
                let last = offset + step * ((capacity - offset) / step + LATTICE_MARGIN).floor();
                limit.capacity = capacity.min(last + 10.0 * (within_limit(capacity) - capacity));
            }
        }
    }
}
