//! Dual ascent with a Lagrangian multiplier on each limit, in a loop with heuristics and fixing.
//!
//! The bound of dual ascent is not concave in a multiplier, but nearly so. Each multiplier in turn is multiplied and
//! divided by a shrinking factor, and every dual solution on the way is used for fixing.

use super::{Incumbent, Instance, ROOT, Removal, RootedGraph, Terms, heuristics};
use crate::base::tolerances::{FINEST_STEP, LATTICE_MARGIN, ROUNDING};
use crate::base::{Clock, Phase};
use crate::model::within_limit;
use crate::steiner::{Dual, dual_ascent_with_arcs, granularity};

/// The factors of the first search for a multiplier, and of later ones.
const FIRST_FACTORS: [f64; 6] = [4.0, 2.0, 1.4, 1.18, 1.08, 1.03];
const LATER_FACTORS: [f64; 2] = [1.15, 1.04];
const MOST_STEPS: usize = 12;
/// The loop ends once a round leaves more than this share of the graph.
const STALLED_SHARE: f64 = 0.9;

/// `cut_budget` limits the total size of the cuts that are recorded.
pub fn ascend(rooted: &RootedGraph, terms: &Terms, cut_budget: usize, clock: &Clock) -> Dual {
    let prize = |node| if rooted.required[node] && node != ROOT { f64::INFINITY } else { terms.prize[node] };
    let prizes: Vec<_> = rooted.graph.nodes().map(prize).collect();
    let trees = rooted.limits_trees().then(|| usize::from(!rooted.allows_empty)..=rooted.most_trees);
    let mut dual = dual_ascent_with_arcs(&rooted.graph, &terms.arc, &prizes, trees, cut_budget, clock);
    dual.bound += terms.offset;
    dual
}

/// What the bounding of one box hands to the next.
#[derive(Clone, Default)]
pub struct Bounding {
    /// By limit; empty until they have been searched for.
    pub multipliers: Vec<f64>,
}

impl Bounding {
    /// Shrinks the instance for as long as that pays, keeping all that is below the cutoff. Returns a bound on that.
    ///
    /// Nothing is removed once a solution has refuted the scenario, so the graph stays good for the whole box.
    pub fn shrink(&mut self, instance: &mut Instance, incumbent: &mut Incumbent, clock: &Clock) -> f64 {
        let mut bound = f64::NEG_INFINITY;
        round_capacities(instance);
        loop {
            let (phase, before) = (Phase::start("directed bounding"), instance.rooted.size());
            if !instance.limits.is_empty() {
                let Some(smaller) = within_limits(instance, clock) else { return f64::INFINITY };
                *instance = smaller;
            }
            let mut round = Round { removal: Removal::none(&instance.rooted), instance, incumbent, clock, bound };
            self.search(&mut round);
            bound = round.bound;
            let removal = round.removal;
            phase.end(format_args!("size {before}, bound {bound}, cutoff {}", incumbent.cutoff()));
            if bound >= incumbent.cutoff() || incumbent.is_refuted() {
                return bound;
            }
            let Some(smaller) = instance.without(removal) else { return f64::INFINITY };
            *instance = smaller;
            let is_stalled = instance.rooted.size() as f64 > STALLED_SHARE * before as f64;
            if incumbent.callback.raise_bound(bound) || is_stalled || clock.expired() {
                return bound;
            }
        }
    }

    fn search(&mut self, round: &mut Round) {
        let (instance, is_first) = (round.instance, self.multipliers.is_empty());
        self.multipliers.resize(instance.limits.len(), 0.0);
        let mut best = round.evaluate(&self.multipliers, false);
        for index in 0..instance.limits.len() {
            let mut attempt = |multipliers: &mut Vec<f64>, multiplier: f64| {
                let former = std::mem::replace(&mut multipliers[index], multiplier);
                let bound = if round.is_over() { f64::NEG_INFINITY } else { round.evaluate(multipliers, false) };
                let is_better = bound > best;
                (best, multipliers[index]) = if is_better { (bound, multiplier) } else { (best, former) };
                is_better
            };
            let is_new = self.multipliers[index] == 0.0;
            let guess = typical_ratio(&instance.objective, &instance.limits[index].load);
            if is_new && ![1.0, 0.1, 0.01].into_iter().any(|share| attempt(&mut self.multipliers, share * guess)) {
                continue;
            }
            for &factor in if is_first || is_new { &FIRST_FACTORS[..] } else { &LATER_FACTORS } {
                for factor in [factor, 1.0 / factor] {
                    let step = |_: &usize| {
                        let next = factor * self.multipliers[index];
                        attempt(&mut self.multipliers, next)
                    };
                    if (0..MOST_STEPS).take_while(step).count() > 0 {
                        break;
                    }
                }
            }
        }
        if !instance.limits.is_empty() && !round.is_over() {
            round.evaluate(&self.multipliers, true);
        }
    }
}

struct Round<'a, 'b> {
    instance: &'a Instance,
    incumbent: &'a mut Incumbent<'b>,
    clock: &'a Clock,
    removal: Removal,
    bound: f64,
}

impl Round<'_, '_> {
    fn is_over(&self) -> bool {
        self.clock.spend(20 * self.instance.rooted.size());
        self.bound >= self.incumbent.cutoff() || self.clock.expired()
    }

    /// The bound for these multipliers.
    fn evaluate(&mut self, multipliers: &[f64], is_thorough: bool) -> f64 {
        let (terms, allowance) = self.instance.lagrangian(multipliers);
        let mut dual = ascend(&self.instance.rooted, &terms, 0, self.clock);
        dual.bound -= allowance * (1.0 + ROUNDING);
        self.bound = self.bound.max(dual.bound);
        if self.bound < self.incumbent.cutoff() {
            for solution in heuristics::from_dual(self.instance, &terms, &dual, is_thorough) {
                self.incumbent.offer(self.instance, &solution);
            }
            self.incumbent.find_lattice(self.instance);
            self.removal.fix(&self.instance.rooted, &dual, self.incumbent.cutoff());
        }
        dual.bound
    }
}

/// The objective for each unit of load, over all nodes.
fn typical_ratio(objective: &Terms, load: &Terms) -> f64 {
    let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len().max(1) as f64;
    let [objective, load] = [objective, load].map(|terms| mean(&terms.arc) + mean(&terms.prize));
    if load > 0.0 { objective / load } else { 0.0 }
}

/// Takes each load for the objective and its capacity for the cutoff. That removes the nodes too far from the root.
fn within_limits(instance: &Instance, clock: &Clock) -> Option<Instance> {
    let mut removal = Removal::none(&instance.rooted);
    for limit in &instance.limits {
        let (dual, cutoff) =
            (ascend(&instance.rooted, &limit.load, 0, clock), within_limit(limit.capacity) + f64::MIN_POSITIVE);
        if dual.bound >= cutoff {
            return None;
        }
        removal.fix(&instance.rooted, &dual, cutoff);
    }
    instance.without(removal)
}

/// Where all loads are multiples of a step, no solution uses the capacity beyond the last multiple.
fn round_capacities(instance: &mut Instance) {
    for limit in instance.limits.iter_mut().filter(|limit| limit.capacity > 0.0) {
        let (capacity, offset) = (limit.capacity, limit.load.offset);
        let loads = limit.load.values().filter(|&load| load <= capacity);
        if let Some(step) = granularity(loads, FINEST_STEP * capacity, capacity) {
            let last = offset + step * ((capacity - offset) / step + LATTICE_MARGIN).floor();
            limit.capacity = capacity.min(last + 10.0 * (within_limit(capacity) - capacity));
        }
    }
}
