//! Shrinks the graph of one scenario until it is solved, or nothing cheaper than a search is left.

use super::reduce::{self, Fixing, Reach};
use super::schedule::{FOR_BOX, FOR_SCENARIO, Schedule, Step};
use super::separators::independent_pieces;
use super::{Edits, IncumbentCallback, Kernel, Piece, ReducedGraph, Round, Search, Weigh, Weights};
use crate::base::Phase;

/// In edges; see [`independent_pieces`].
const LEAST_OPTIONAL_PIECE: usize = 8;
/// For a caller that wants no search. The largest table takes about 200 MB.
const LARGEST_TABLES: [usize; 3] = [6400, 100_000, 1_600_000];

impl Kernel<'_> {
    /// Shrinks `reduced` for one scenario alone, which `weigh` prices on any reduced graph, until that
    /// stalls. If `may_give_up`, the first tree that refutes the scenario ends the work.
    pub fn presolve(
        &mut self,
        reduced: &mut ReducedGraph,
        weigh: Weigh,
        may_give_up: bool,
        callback: &mut dyn IncumbentCallback,
    ) -> Round {
        let steps = if self.settings.reductions { FOR_SCENARIO } else { &[] };
        if let Some(round) = self.bound_early(reduced, weigh, callback) {
            return round;
        }
        let mut round = self.run_steps(steps, reduced, weigh, may_give_up, callback);
        for most_states in LARGEST_TABLES {
            if self.settings.insists_on_tables && !round.is_refuted && !self.is_over(&round, may_give_up, callback) {
                let next = self.run_steps(&[Step::Tables(most_states)], reduced, weigh, may_give_up, callback);
                round = Round { bound: round.bound.max(next.bound), ..next };
            }
        }
        round
    }

    pub(super) fn run_steps(
        &mut self,
        steps: &[Step],
        reduced: &mut ReducedGraph,
        weigh: Weigh,
        may_give_up: bool,
        callback: &mut dyn IncumbentCallback,
    ) -> Round {
        let mut weights = weigh(reduced);
        reduced.set_ranges(&weights, &weights);
        let (mut bound, mut schedule) = (weights.offset, Schedule::new(steps));
        self.is_expander = false;
        let mut has_changed = !steps.is_empty();
        loop {
            if has_changed {
                reduce::fast_tests(reduced, self.clock);
                weights = weigh(reduced);
                // Sums of sums drift, and the tests and tables must agree.
                reduced.set_ranges(&weights, &weights);
                if let Some(round) =
                    (!self.clock.expired()).then(|| self.finish_by_dp(reduced, &weights, callback)).flatten()
                {
                    return round;
                }
            }
            let Some(step) = schedule.next(reduced, self.is_expander).filter(|_| !self.clock.expired()) else {
                return Round { bound, is_refuted: false };
            };
            let (before, cutoff) = ((reduced.size(), reduced.required_nodes().count()), callback.cutoff());
            if let Some(round) = self.take(step, &mut schedule, reduced, &weights, callback) {
                bound = bound.max(round.bound);
                if self.is_over(&round, may_give_up, callback) || round.is_refuted && matches!(step, Step::Tables(_)) {
                    return Round { bound, ..round };
                }
            }
            has_changed = before != (reduced.size(), reduced.required_nodes().count());
            schedule.has_improved = callback.cutoff() < cutoff;
        }
    }

    /// Gives a bound if the step has one.
    fn take(
        &mut self,
        step: Step,
        schedule: &mut Schedule,
        reduced: &mut ReducedGraph,
        weights: &Weights,
        callback: &mut dyn IncumbentCallback,
    ) -> Option<Round> {
        match step {
            Step::Bound(search) => return Some(self.bound(reduced, weights, search, callback)),
            Step::BoundBesideExtended => return Some(self.bound_beside_extended(reduced, weights, callback)),
            Step::Local => reduce::local_tests(reduced, self.clock),
            Step::Extended(reach) => reduce::extended_tests_replacing(reduced, reach, &self.workers, self.clock),
            Step::Tables(most_states) => {
                let elimination = self.eliminate(reduced, most_states)?;
                schedule.width = elimination.width();
                return self.run_tables(reduced, weights, &elimination, most_states, callback);
            }
            Step::FewTerminals(_, allowance) => return self.try_few_terminals(reduced, weights, allowance, callback),
            Step::Pieces => return self.solve_pieces(reduced, weights),
        }
        None
    }

    fn bound_beside_extended(
        &mut self,
        reduced: &mut ReducedGraph,
        weights: &Weights,
        callback: &mut dyn IncumbentCallback,
    ) -> Round {
        let (workers, clock) = (self.workers.clone(), self.clock);
        reduce::extended_tests_beside(reduced, Reach::SHORT, &workers, clock, |reduced| {
            let leaves = reduced.possible_leaves();
            match self.ascend_and_search(reduced, weights, &leaves, Search::Plain, callback) {
                (round, Some((dual, cutoff))) if round.bound < f64::INFINITY && !clock.expired() => {
                    let edits = Fixing::new(&reduced.graph, &dual, &leaves, cutoff).edits(reduced);
                    (if edits.is_some() { round } else { Round::CLOSED }, edits)
                }
                (round, _) => (round, None),
            }
        })
    }

    /// The steps that hold for a whole box, until they stall. False if it holds no tree below the cutoff.
    pub fn reduce_box(&mut self, reduced: &mut ReducedGraph, cutoff: f64) -> bool {
        let mut schedule = Schedule::new(FOR_BOX);
        while let Some(step) = schedule.next(reduced, self.is_expander).filter(|_| !self.clock.expired()) {
            match step {
                Step::Extended(reach) => reduce::extended_tests(reduced, reach, &self.workers, self.clock),
                Step::Tables(most_states) if !self.reduce_by_tables(reduced, most_states, cutoff) => return false,
                _ => {}
            }
            reduce::fast_tests(reduced, self.clock);
        }
        true
    }

    /// Leaves of each piece only its best tree. A piece that is most of the graph stays with this kernel.
    fn solve_pieces(&mut self, reduced: &mut ReducedGraph, weights: &Weights) -> Option<Round> {
        let (phase, mut pieces) =
            (Phase::start("pieces"), independent_pieces(&reduced.graph, weights, LEAST_OPTIONAL_PIECE));
        pieces.retain(|piece| !piece.is_tree() && 4 * piece.edges.len() <= 3 * reduced.graph.edge_count());
        let solve = |piece: &Piece| {
            let mut kernel = self.helper();
            let tree = kernel.solve(piece.whole(), &|reduced| piece.weigh(reduced), &|tree| piece.value(tree));
            (tree.map(|tree| piece.lift(&tree)), kernel.effort)
        };
        let (solved, mut edits) = (self.workers.map(pieces.iter().collect(), solve), Edits::new(reduced));
        for (piece, (tree, effort)) in pieces.iter().zip(solved) {
            self.effort.add(&effort);
            let Some(tree) = tree.map(|tree| tree.sorted()) else { continue };
            piece
                .edges
                .iter()
                .filter(|edge| tree.edges.binary_search(edge).is_err())
                .for_each(|&edge| edits.delete_edge(edge));
        }
        edits.apply(reduced);
        phase.end(format_args!("{} solved, {reduced}", pieces.len()));
        None
    }
}
