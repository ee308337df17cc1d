//! The best derivation within the limit, by targets that rise from the Lagrangian bound.
//!
//! The work grows steeply with the target, and the first tree that meets one is the best.

use super::front::{LANES, Lanes, Sums};
use super::fronts::Fronts;
use crate::base::tolerances::ROUNDING;
use crate::base::{Clock, Phase};
use crate::model::Tree;
use crate::search::{Line, MultiplierSearch};
use crate::steiner::treewidth::Derivations;
use crate::steiner::{Knapsack, Weights};

const MOST_MULTIPLIERS: usize = 30;
/// The first target, as a share of the way from the Lagrangian bound to the last.
const FIRST_SHARE: f64 = 0.004;
/// After at most so many sums, the slack grows by this factor.
const GROWTHS: [(usize, f64); 3] = [(3000, 4.0), (100_000, 2.0), (usize::MAX, 1.25)];
/// The longest front and the most sums of each pass. Even if the first has to thin its fronts, it often finds a tree.
const PASSES: [(usize, usize); 2] = [(1 << 14, 4_000_000), (1 << 18, usize::MAX)];

pub struct Search<'a> {
    derivations: &'a Derivations,
    objective: Weights,
    load: Weights,
    /// By leaf.
    leaves: Vec<Sums>,
    capacity: f64,
    clock: &'a Clock,
}

impl<'a> Search<'a> {
    pub fn new(
        derivations: &'a Derivations,
        [objective, load]: [Weights; 2],
        knapsack: &Knapsack,
        clock: &'a Clock,
    ) -> Self {
        let leaves =
            Derivations::leaf_prices(&objective).zip(Derivations::leaf_prices(&load)).map(Sums::from).collect();
        let capacity = knapsack.capacity + ROUNDING * (knapsack.capacity + load.offset);
        Self { derivations, objective, load, leaves, capacity, clock }
    }

    /// Raises a bound from `reached` towards `last`, and says whether the allowance of sums was enough. `offer` takes
    /// trees, and answers with the cutoff.
    pub fn run(
        &self,
        multiplier: f64,
        [reached, mut last]: [f64; 2],
        allowance: &mut usize,
        mut offer: impl FnMut(&Tree) -> f64,
    ) -> (f64, bool) {
        let (multiplier, start, tree) = self.relax(multiplier, last);
        last = tree.map_or(last, |tree| last.min(offer(&tree)));
        let (mut bound, lanes) = (start.min(last).max(reached), Lanes::around(multiplier));
        if bound >= last || self.clock.expired() {
            return (bound, bound >= last);
        }
        let widest = self.below(self.derivations, &lanes, last);
        let inward = self.inward(&widest, &lanes);
        let outward = widest.outward(&inward, |_| [0.0; LANES]);
        let mut slack = (FIRST_SHARE * (last - start)).max(GROWTHS[2].1 * (bound - start)).max(f64::MIN_POSITIVE);
        loop {
            // A step that leaves only a little is not worth a pass of its own.
            let (mut target, before) = (if start + 1.1 * slack < last { start + slack } else { last }, *allowance);
            for (most_points, most_sums) in PASSES {
                if target <= bound {
                    break;
                }
                let (phase, ceiling) = (Phase::start("Pareto fronts"), self.ceiling(&lanes, target));
                let near = self.below(&widest.below(ceiling, &inward, &outward), &lanes, target);
                let sums = most_sums.min(*allowance);
                let mut fronts = Fronts::new(&near, &self.leaves, &lanes, ceiling, most_points, sums, self.clock);
                let tree = fronts.best_tree();
                phase.end(format_args!(
                    "target {target}, {} ways, {} sums",
                    near.ways.len(),
                    sums - fronts.allowance()
                ));
                *allowance -= sums - fronts.allowance();
                if let Some(tree) = tree {
                    last = last.min(offer(&tree)).min(self.objective.value(&tree) - self.doubt(target));
                    target = target.min(last);
                }
                if fronts.is_exact() {
                    bound = bound.max(target);
                }
            }
            if bound < target || bound >= last {
                return (bound, bound >= last);
            }
            slack *= GROWTHS.iter().find(|growth| before - *allowance <= growth.0).map_or(1.0, |growth| growth.1);
        }
    }

    /// The multiplier with the best Lagrangian bound, that bound, and a tree within the limit.
    fn relax(&self, guess: f64, cutoff: f64) -> (f64, f64, Option<Tree>) {
        let mut search = MultiplierSearch::from_guess(guess, 1.001);
        let mut best = (guess, f64::NEG_INFINITY, None);
        for _ in (0..MOST_MULTIPLIERS).take_while(|_| !self.clock.expired()) {
            let (derivations, multiplier) = (self.derivations, search.multiplier);
            let inward = derivations.inward(self.leaves.iter().map(|sums| [sums[0] + multiplier * sums[1]]));
            let tree = derivations.tree(derivations.tops[0], |state| derivations.best_way(state, &inward));
            let line = Line { objective: self.objective.value(&tree), load: self.load.value(&tree) - self.capacity };
            let bound = line.at(multiplier) - self.doubt(line.objective) - ROUNDING * multiplier * line.load.abs();
            if bound > best.1 {
                (best.0, best.1) = (multiplier, bound);
            }
            if line.load <= 0.0 {
                best.2 = Some(tree);
            }
            if bound >= cutoff || (!search.sides.contains(&None) && search.sides.contains(&Some(line))) {
                break;
            }
            search.advance(line, line.load > 0.0);
        }
        best
    }

    /// The rounding in an objective of this size. An edge that holds customers takes their prizes off the offset again.
    fn doubt(&self, objective: f64) -> f64 {
        ROUNDING * (objective.abs() + self.objective.offset)
    }

    fn ceiling(&self, lanes: &Lanes, target: f64) -> [f64; LANES] {
        lanes.values([target + self.doubt(target) - self.objective.offset, self.capacity - self.load.offset])
    }

    fn inward(&self, derivations: &Derivations, lanes: &Lanes) -> Vec<[f64; LANES]> {
        derivations.inward(self.leaves.iter().map(|&sums| lanes.values(sums)))
    }

    fn below(&self, derivations: &Derivations, lanes: &Lanes, target: f64) -> Derivations {
        let inward = self.inward(derivations, lanes);
        derivations.below(self.ceiling(lanes, target), &inward, &derivations.outward(&inward, |_| [0.0; LANES]))
    }
}
