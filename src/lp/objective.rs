//! The objective that HiGHS gets: scaled by a power of two, and perturbed against dual degeneracy.

use super::Column;
use super::handle::Handle;
use crate::base::{Clock, tolerances};

/// The objective is scaled to about this, which puts HiGHS's absolute tolerances far below ours.
const SCALED_OBJECTIVE: f64 = 4096.0;
/// The share of a step that all perturbations together may add.
const PERTURBATION: f64 = 0.05;

/// The power of two nearest to `factor`, which scales without rounding.
pub fn exact_scale(factor: f64) -> f64 {
    factor.log2().round().min(900.0).exp2()
}

/// The costs that HiGHS gets, and how they relate to the true ones.
pub(super) struct Objective {
    pub costs: Vec<f64>,
    pub offset: f64,
    pub scale: f64,
    /// The most that was added to one cost.
    perturbation: f64,
}

impl Objective {
    /// `magnitude` is the rough size of the objective values that matter.
    ///
    /// If values differ by multiples of a `step`, ties abound, and HiGHS's own perturbation, drawn
    /// anew for each solve, sends the point to another corner of the optimal face after every round
    /// of cuts. A fixed one keeps it in place. Bounds use the true costs, and lose a small share of a step.
    pub fn new(columns: &[Column], offset: f64, magnitude: f64, step: Option<f64>) -> Self {
        let scale = if magnitude.is_normal() { exact_scale(SCALED_OBJECTIVE / magnitude.abs()) } else { 1.0 };
        let perturbation = step.map_or(0.0, |step| PERTURBATION * step * scale / columns.len().max(100) as f64);
        let perturbation = if perturbation > 100.0 * tolerances::DUAL_FEASIBILITY { perturbation } else { 0.0 };
        let mut random = fastrand::Rng::with_seed(0);
        let reach = |column: &Column| if column.priority.is_some() { column.magnitude().max(1.0) } else { 1.0 };
        Self {
            costs: columns
                .iter()
                .map(|column| column.cost * scale + perturbation * random.f64() / reach(column))
                .collect(),
            offset,
            scale,
            perturbation,
        }
    }

    /// The value that HiGHS must pass before the true bound is likely to pass `cutoff`.
    pub fn objective_bound(&self, cutoff: f64) -> f64 {
        (cutoff - self.offset) * self.scale + tolerances::CUTOFF_MARGIN + self.perturbation * self.costs.len() as f64
    }

    /// An instance of HiGHS with these columns, whose costs are from this objective.
    pub fn handle(&self, columns: &[Column], clock: &Clock) -> Handle {
        let mut handle = Handle::new(columns, clock);
        handle.set_option("presolve", "off");
        handle.set_option("solver", "simplex");
        handle.set_option("simplex_scale_strategy", 0);
        // Devex: steepest-edge weights would be recomputed after every round of cuts.
        handle.set_option("simplex_dual_edge_weight_strategy", 1);
        handle.set_option("dual_feasibility_tolerance", tolerances::DUAL_FEASIBILITY);
        handle.set_option("primal_feasibility_tolerance", tolerances::PRIMAL_FEASIBILITY);
        if self.perturbation > 0.0 {
            handle.set_option("dual_simplex_cost_perturbation_multiplier", 0.0);
        }
        handle
    }
}
