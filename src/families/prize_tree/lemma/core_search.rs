//! The exact relaxation of one scenario with a limit, and the search of its core.

use super::lagrangian::{Bracket, Lagrangian};
use crate::gamma::is_cell;
use crate::steiner::{CoreProof, Edits, LimitedProblem, ReducedGraph, ScenarioIncumbent};

/// The sums that the Pareto fronts of one scenario may form: about a third of a second.
const MOST_SUMS: usize = 10_000_000;

impl Lagrangian<'_, '_> {
    /// [`bound`](Self::bound) with the ordinary kernel in place of dual ascent.
    pub fn bound_exactly(&mut self, reduced: &mut ReducedGraph, multiplier: f64, may_give_up: bool) -> Option<Bracket> {
        self.fix_by_each_sum(reduced)?;
        let (objective, knapsack) = self.formulation.weigh_limited(reduced, self.scenario);
        let problem = LimitedProblem { reduced, objective: &objective, knapsack: &knapsack };
        let mut incumbent = ScenarioIncumbent::new(reduced, &objective, Some(&knapsack), self.callback);
        let relaxation = self.kernel.relax(problem, multiplier, may_give_up, &mut incumbent);
        let round = incumbent.conclude(relaxation.bound);
        (!self.kernel.is_over(&round, false, self.callback)).then(|| Bracket {
            multiplier: relaxation.multiplier,
            dual_gap: relaxation.dual_gap,
            is_refuted: round.is_refuted,
            samples: relaxation.trees.each_ref().map(|tree| tree.as_ref().map(|tree| reduced.lift(tree).nodes)),
            district: relaxation.district(problem, self.kernel.settings.district_depth),
            relaxation: Some(relaxation),
        })
    }

    /// Removes what the reduced costs at a multiplier rule out; `None` if nothing is left.
    pub fn fix(&mut self, reduced: &mut ReducedGraph, multiplier: f64) -> Option<()> {
        let (objective, knapsack) = self.formulation.weigh_limited(reduced, self.scenario);
        let cutoff = ScenarioIncumbent::new(reduced, &objective, Some(&knapsack), self.callback).cutoff();
        let problem = LimitedProblem { reduced, objective: &objective, knapsack: &knapsack };
        let Some(edits) = problem.fixing(multiplier, cutoff, self.kernel) else { return self.close() };
        edits.apply(reduced);
        Some(())
    }

    /// Makes the bracket exact and rounds it. If `may_search`, and unless a district comes first, it searches the core and
    /// removes what that rules out. `None` if nothing is left.
    pub fn search_core(&mut self, reduced: &mut ReducedGraph, bracket: &mut Bracket, may_search: bool) -> Option<()> {
        let may_give_up = !is_cell(&self.scenario.region);
        if bracket.relaxation.is_none() && may_search {
            *bracket = self.bound_exactly(reduced, bracket.multiplier, may_give_up)?;
        }
        let Some(relaxation) = bracket.relaxation.take().filter(|_| !bracket.is_refuted) else { return Some(()) };
        let (objective, knapsack) = self.formulation.weigh_limited(reduced, self.scenario);
        let problem = LimitedProblem { reduced, objective: &objective, knapsack: &knapsack };
        let mut incumbent = ScenarioIncumbent::new(reduced, &objective, Some(&knapsack), self.callback);
        let rounding = self.kernel.round(problem, &relaxation, may_give_up, &mut incumbent);
        let bound = rounding.as_ref().map_or(relaxation.bound, |rounding| rounding.relaxation.bound);
        bracket.district = bracket.district.filter(|_| incumbent.cutoff() - bound > relaxation.typical_cost(problem));
        // Either core can be the smaller. That with the narrower gap, counted in typical edges, goes first.
        let rounded = rounding.iter().map(|rounding| (rounding.problem(reduced), &rounding.relaxation));
        let mut cores: Vec<_> = rounded.chain([(problem, &relaxation)]).collect();
        let cutoff = incumbent.cutoff();
        cores.sort_by_cached_key(|&(problem, own)| {
            ((cutoff - own.bound).max(0.0) / own.typical_cost(problem)).to_bits()
        });
        let mut proof = CoreProof { bound, edits: None };
        for (problem, relaxation) in cores.into_iter().filter(|_| may_search && bracket.district.is_none()) {
            if !self.kernel.is_over(&incumbent.conclude(proof.bound), true, incumbent.callback) {
                let next = self.kernel.search_core(problem, relaxation, MOST_SUMS, &mut incumbent);
                let edits = proof.edits.into_iter().chain(next.edits).max_by_key(Edits::len);
                proof = CoreProof { bound: next.bound.max(proof.bound), edits };
            }
        }
        let round = incumbent.conclude(proof.bound);
        if let Some(edits) = proof.edits {
            edits.apply(reduced);
        }
        bracket.is_refuted = round.is_refuted;
        (!self.kernel.is_over(&round, false, self.callback)).then_some(())
    }
}
