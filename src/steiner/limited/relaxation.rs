//! The best Lagrangian multiplier, with the ordinary kernel for each.

use super::LimitedProblem;
use crate::base::Phase;
use crate::base::tolerances::{DOMINANCE, STEP_ROUNDING, TIE};
use crate::model::{EdgeId, Tree};
use crate::search::MultiplierSearch;
use crate::steiner::incumbent::NominalCallback;
use crate::steiner::schedule::FOR_RELAXATION;
use crate::steiner::{IncumbentCallback, Kernel, Piece, ScenarioIncumbent, reduce};

const MOST_STEPS: usize = 40;
/// The search ends once the bound can gain no more than this share of the gap, and of a typical edge's cost.
const NEAR_ENOUGH: f64 = 0.1;
/// A tree is fitted to the limit if it is this much nearer to it than the last that was.
const NEARER: f64 = 0.2;

/// The best Lagrangian bound that was found.
pub struct Relaxation {
    pub multiplier: f64,
    pub bound: f64,
    /// No tree has a smaller combined value.
    pub(super) floor: f64,
    /// How far the best tree at that multiplier was above the floor: 0 if the kernel solved it.
    pub dual_gap: f64,
    /// The latest tree within the limit, and the latest beyond it.
    pub trees: [Option<Tree>; 2],
}

impl Relaxation {
    /// The median combined cost of an edge in the trees.
    pub fn typical_cost(&self, problem: LimitedProblem) -> f64 {
        let cost = |&edge: &EdgeId| problem.objective.cost[edge] + self.multiplier * problem.knapsack.load.cost[edge];
        let mut costs: Vec<_> = self.trees.iter().flatten().flat_map(|tree| &tree.edges).map(cost).collect();
        let middle = costs.len() / 2;
        if costs.is_empty() { 0.0 } else { *costs.select_nth_unstable_by(middle, f64::total_cmp).1 }
    }
}

impl Kernel<'_> {
    /// Searches from a `guess` at the multiplier, and offers the trees that it meets. If `may_give_up`, the first that
    /// refutes the scenario ends the work.
    pub fn relax(
        &mut self,
        problem: LimitedProblem,
        guess: f64,
        may_give_up: bool,
        incumbent: &mut ScenarioIncumbent,
    ) -> Relaxation {
        let knapsack = problem.knapsack;
        let (mut search, clock) = (MultiplierSearch::from_guess(guess, 1.0), self.clock);
        let mut best = Relaxation {
            multiplier: search.multiplier,
            bound: f64::NEG_INFINITY,
            floor: 0.0,
            dual_gap: 0.0,
            trees: [None, None],
        };
        let mut fitted_excess = f64::INFINITY;
        for _ in 0..MOST_STEPS {
            let (phase, multiplier) = (Phase::start("Lagrangian relaxation"), search.multiplier);
            let (floor, tree) = self.solve_combined(problem, multiplier, &best.trees, incumbent.cutoff());
            let bound = floor * (1.0 - STEP_ROUNDING) - knapsack.shift(multiplier);
            let line = tree.as_ref().map(|tree| problem.line(tree));
            phase.end(format_args!("bound {bound} at {multiplier}"));
            if bound > best.bound {
                let dual_gap = line.map_or(incumbent.cutoff() - bound, |line| line.at(multiplier) - floor);
                best = Relaxation { multiplier, bound, floor, dual_gap, ..best };
            }
            let is_closed = |incumbent: &mut ScenarioIncumbent| {
                bound >= incumbent.cutoff() || incumbent.callback.raise_bound(bound)
            };
            tree.iter().for_each(|tree| incumbent.offer(tree));
            let Some((tree, line)) = tree.zip(line).filter(|_| !is_closed(incumbent) && !clock.expired()) else {
                return best;
            };
            let (excess, mut suggestion) = ((line.load - knapsack.capacity).abs(), None);
            if excess < NEARER * fitted_excess && !(may_give_up && incumbent.is_refuted()) {
                let (next, fitted) = problem.guess(&tree.nodes, Some(multiplier), clock);
                incumbent.offer(&fitted);
                (fitted_excess, suggestion) = (excess, Some(next));
            }
            let (is_beyond, reached) = (line.load > knapsack.capacity, line.at(multiplier));
            best.trees[usize::from(is_beyond)] = Some(tree);
            if (may_give_up && incumbent.is_refuted()) || best.bound >= incumbent.cutoff() {
                return best;
            }
            let noise = (TIE * reached).max(reached - floor);
            if search.sides.iter().all(|known| known.is_some_and(|known| known.at(multiplier) <= reached + noise)) {
                break;
            }
            search.advance_towards(line, knapsack.capacity);
            if search.sides.contains(&None) {
                search.multiplier = suggestion
                    .filter(|&next| next != multiplier && (next > multiplier) == is_beyond)
                    .unwrap_or(search.multiplier);
            }
            let peak = line.at(search.multiplier) - knapsack.shift(search.multiplier);
            let (gain, gap) = (peak - best.bound, incumbent.cutoff() - peak);
            if !search.sides.contains(&None)
                && gain <= NEAR_ENOUGH * gap
                && (gain <= NEAR_ENOUGH * best.typical_cost(problem)
                    || best.district(problem, self.settings.district_depth).is_some())
            {
                break;
            }
        }
        best
    }

    /// A bound on all combined values, and the best tree found or `known`, unless it is of no use below `cutoff`.
    pub(super) fn solve_combined(
        &mut self,
        problem: LimitedProblem,
        multiplier: f64,
        known: &[Option<Tree>],
        cutoff: f64,
    ) -> (f64, Option<Tree>) {
        let mut best = (problem.ceiling(cutoff, multiplier) * (1.0 + 2.0 * DOMINANCE), None);
        for tree in known.iter().flatten() {
            best = std::cmp::min_by(best, (problem.line(tree).at(multiplier), Some(tree)), |first, second| {
                first.0.total_cmp(&second.0)
            });
        }
        // Most of a town goes with the degree test, and what is left is the network from then on.
        let (mut rest, weights) = (problem.whole(), problem.objective.plus(multiplier, &problem.knapsack.load));
        rest.set_ranges(&weights, &weights);
        reduce::degree_test(&mut rest, self.clock);
        let piece = Piece::all_of(&rest.graph, problem.combined(&rest, multiplier));
        let mut callback = NominalCallback { value: &|tree| piece.value(tree), best: (best.0, None), tie: DOMINANCE };
        let mut kernel = Kernel { tie: DOMINANCE, ..self.helper() };
        let round =
            kernel.run_steps(FOR_RELAXATION, &mut piece.whole(), &|rest| piece.weigh(rest), false, &mut callback);
        (round.bound.min(callback.cutoff()), callback.best.1.map(|tree| rest.lift(&tree)).or_else(|| best.1.cloned()))
    }
}
