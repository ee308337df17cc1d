//! Dual ascent with a Lagrangian multiplier on each limit, in a loop with heuristics and fixing.
//!
//! The bound of dual ascent is not concave in a multiplier, but nearly so. Each multiplier in turn is multiplied and
//! divided by a shrinking factor, and every dual solution on the way is used for fixing.

use super::heuristics::{self, Effort};
use super::{Arborescence, Incumbent, Instance, Removal, Terms, jump};
use crate::base::tolerances::ROUNDING;
use crate::base::{Clock, Phase};
use crate::model::NodeId;

/// The factors of the first search for a multiplier, and of later ones.
const FIRST_FACTORS: [f64; 6] = [4.0, 2.0, 1.4, 1.18, 1.08, 1.03];
const LATER_FACTORS: [f64; 2] = [1.15, 1.04];
const MOST_STEPS: usize = 12;
const MOST_PASSES: usize = 4;
/// The loop ends once a round leaves more than this share of the graph.
const STALLED_SHARE: f64 = 0.9;

/// What the bounding of one subproblem hands to the next.
#[derive(Clone, Default)]
pub struct Bounding {
    /// By limit; 0 or missing for one that has not been seen to matter.
    pub multipliers: Vec<f64>,
    /// A node of the network to branch on, if the best solutions on the two sides of a limit are far apart.
    pub pivot: Option<NodeId>,
}

impl Bounding {
    /// Shrinks the instance for as long as that pays, keeping all that is below the cutoff. Returns a bound on that.
    ///
    /// Nothing is removed once a solution has refuted the scenario, so the graph stays good for the whole box.
    pub fn shrink(&mut self, instance: &mut Instance, incumbent: &mut Incumbent, clock: &Clock) -> f64 {
        let mut bound = f64::NEG_INFINITY;
        instance.round_capacities();
        loop {
            let (phase, before) = (Phase::start("directed bounding"), instance.rooted.size());
            if !instance.limits.is_empty() {
                let Some(smaller) = instance.within_limits(clock) else { return f64::INFINITY };
                *instance = smaller;
            }
            let removal = Removal::none(&instance.rooted);
            let mut round = Round { instance, incumbent, clock, removal, bound: f64::NEG_INFINITY, seen: Vec::new() };
            self.search(&mut round);
            let Round { removal, bound: own, seen, .. } = round;
            bound = bound.max(own);
            phase.end(format_args!("size {before}, bound {bound}, cutoff {}", incumbent.cutoff()));
            if bound >= incumbent.cutoff() || incumbent.is_refuted() {
                return bound;
            }
            let mut binding = instance.limits.iter().zip(&self.multipliers).filter(|entry| *entry.1 > 0.0);
            self.pivot = binding.find_map(|(limit, _)| jump::pivot(&instance.rooted, limit, &seen));
            let Some(smaller) = instance.without(removal) else { return f64::INFINITY };
            *instance = smaller;
            let is_stalled = instance.rooted.size() as f64 > STALLED_SHARE * before as f64;
            if incumbent.raise_bound(bound) || is_stalled || clock.expired() {
                return bound;
            }
        }
    }

    fn search(&mut self, round: &mut Round) {
        self.multipliers.resize(round.instance.limits.len(), 0.0);
        round.evaluate(&self.multipliers, Effort::Greedy);
        // One multiplier may move the best value of another.
        for _ in 0..MOST_PASSES {
            let before = self.multipliers.clone();
            self.adjust_each(round);
            if self.multipliers == before || self.multipliers.iter().filter(|&&multiplier| multiplier > 0.0).count() < 2
            {
                break;
            }
        }
        if !self.multipliers.is_empty() && !round.is_over() {
            round.evaluate(&self.multipliers, Effort::Exchanges);
        }
    }

    fn adjust_each(&mut self, round: &mut Round) {
        let instance = round.instance;
        for (index, limit) in instance.limits.iter().enumerate() {
            let mut attempt = |multipliers: &mut Vec<f64>, multiplier: f64| {
                let former = std::mem::replace(&mut multipliers[index], multiplier);
                let is_better = !round.is_over() && round.evaluate(multipliers, Effort::Greedy);
                multipliers[index] = if is_better { multiplier } else { former };
                is_better
            };
            let (is_new, guess) = (self.multipliers[index] == 0.0, typical_ratio(&instance.objective, &limit.load));
            if is_new && ![1.0, 0.1, 0.01].into_iter().any(|share| attempt(&mut self.multipliers, share * guess)) {
                continue;
            }
            for &factor in if is_new { &FIRST_FACTORS[..] } else { &LATER_FACTORS } {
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
    }
}

struct Round<'a, 'b> {
    instance: &'a Instance,
    incumbent: &'a mut Incumbent<'b>,
    clock: &'a Clock,
    removal: Removal,
    bound: f64,
    /// Each bound with a good solution for its multipliers, which may break the limits.
    seen: Vec<(f64, Arborescence)>,
}

impl Round<'_, '_> {
    fn is_over(&self) -> bool {
        self.clock.spend(20 * self.instance.rooted.size());
        self.bound >= self.incumbent.cutoff() || self.clock.expired()
    }

    /// Whether these multipliers give a better bound.
    fn evaluate(&mut self, multipliers: &[f64], effort: Effort) -> bool {
        let (instance, (terms, allowance)) = (self.instance, self.instance.lagrangian(multipliers));
        let mut dual = instance.rooted.ascend(&terms, 0, self.clock);
        dual.bound -= allowance * (1.0 + ROUNDING);
        let is_better = dual.bound > self.bound;
        self.bound = self.bound.max(dual.bound);
        if self.bound < self.incumbent.cutoff() {
            for solution in heuristics::from_dual(&instance.rooted, &terms, &dual) {
                self.incumbent.offer(instance, &solution);
                if !instance.limits.is_empty() && (is_better || effort == Effort::Exchanges) {
                    self.incumbent
                        .offer(instance, &heuristics::fit(instance, &terms, solution.clone(), effort, self.clock));
                }
                self.seen.push((dual.bound, solution));
            }
            self.incumbent.find_lattice(instance);
            self.removal.fix(&instance.rooted, &dual, self.incumbent.cutoff());
        }
        is_better
    }
}

/// The objective for each unit of load, over the arcs and nodes that have any.
fn typical_ratio(objective: &Terms, load: &Terms) -> f64 {
    let mean = |terms: &Terms| {
        let (sum, count) = terms
            .values()
            .filter(|&value| value > 0.0)
            .fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
        if count > 0.0 { sum / count } else { 0.0 }
    };
    if mean(load) > 0.0 { mean(objective) / mean(load) } else { 0.0 }
}
