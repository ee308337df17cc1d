//! What holds for every Gamma at once.

use super::{EDGES, Formulation, NODES};
use crate::base::tolerances::{ROUNDING, TIE};
use crate::base::{Clock, Settings};
use crate::gamma::{Region, Scenario};
use crate::model::{Limit, Network, Problem, Tree, Variant};
use crate::steiner::reduce::{self, Fixing};
use crate::steiner::{Kernel, ReducedGraph};

/// A bound that was proved for another setting of the same variant.
#[derive(Clone, Copy, Debug)]
pub struct Prior {
    pub bound: f64,
    pub gammas: [f64; 2],
    /// The capacity of the budget or quota; infinite if there is none.
    pub limit: f64,
}

impl Prior {
    /// What it implies for a box of `formulation`.
    ///
    /// A cell's value is linear in the objective's Gammas, with the thresholds as slopes. A tighter
    /// limit, or a greater Gamma in its row, only takes trees away.
    pub fn bound_on(&self, formulation: &Formulation, region: &Region) -> f64 {
        let mut bound = if formulation.grid.limits.iter().all(|&limit| limit <= self.limit) {
            self.bound
        } else {
            f64::NEG_INFINITY
        };
        for (index, axis) in formulation.grid.axes.iter().enumerate() {
            let slope = axis.gamma - self.gammas[index];
            bound += match axis.row {
                0 => {
                    (slope * region[index].low).min(slope * region[index].high)
                        * if slope < 0.0 { 1.0 + TIE } else { 1.0 }
                }
                _ if slope < 0.0 => f64::NEG_INFINITY,
                _ => 0.0,
            };
        }
        bound
    }
}

/// A reduced graph for all Gammas up to those of one problem, and for any limit.
pub struct Shared {
    formulation: Formulation,
    pub reduced: ReducedGraph,
}

impl Shared {
    pub fn new(network: &Network, widest: &Problem, clock: &Clock) -> Self {
        let variant = match widest.variant {
            Variant::Budget(_) => Variant::Budget(Limit::Absolute(0.0)),
            Variant::Quota(_) => Variant::Quota(Limit::Absolute(0.0)),
            variant => variant,
        };
        let (formulation, mut reduced) =
            (Formulation::new(network, &Problem { variant, ..*widest }), ReducedGraph::new(network));
        formulation.set_ranges(&mut reduced, &formulation.grid.whole_region());
        reduce::fast_tests(&mut reduced, clock);
        Self { formulation, reduced }
    }

    /// The regret argument. In the scenario where all that `tree` exposes deviates and nothing else
    /// does, another tree looks better against it than in any cell. So one that is no better there can go,
    /// provided that every search knows `tree`. It does not hold under a limit.
    pub fn drop_what_is_matched_by(&mut self, tree: &Tree, settings: Settings, clock: &Clock) {
        let (formulation, reduced) = (&self.formulation, &mut self.reduced);
        let candidate = formulation.candidate(tree.clone()).solution;
        let surcharges = [EDGES, NODES].map(|axis| {
            let mut surcharges: Vec<_> = candidate
                .exposed(axis)
                .iter()
                .map(|&item| (item, formulation.grid.axes[axis].deviations[item as usize]))
                .collect();
            surcharges.sort_unstable_by_key(|entry| entry.0);
            surcharges
        });
        let own_value = candidate.nominal_objective() + surcharges.iter().flatten().map(|entry| entry.1).sum::<f64>();
        let scenario = Scenario { region: formulation.grid.whole_region(), surcharges: surcharges.into() };
        let mut kernel = Kernel::new(settings, clock);
        loop {
            let (before, weights) = (reduced.size(), formulation.weigh(reduced, &scenario, [1.0; 2]));
            let leaves = reduced.possible_leaves();
            let dual = kernel.ascend(reduced, &weights, &leaves);
            let Some(edits) = Fixing::new(&reduced.graph, &dual, &leaves, own_value * (1.0 + ROUNDING)).edits(reduced)
            else {
                return;
            };
            edits.apply(reduced);
            reduce::fast_tests(reduced, clock);
            if !reduce::has_shrunk(before, reduced) {
                reduce::all_tests(reduced, clock);
                if !reduce::has_shrunk(before, reduced) {
                    return;
                }
            }
        }
    }
}
