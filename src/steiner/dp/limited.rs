//! The program under a budget or quota: each state holds a Pareto front instead of one value.
//!
//! Fronts can grow exponentially, but only a narrow band of each matters. A tree within the limit
//! and below a target has an `objective + multiplier * (load - limit)` below the target too. The
//! ordinary program gives the least that the rest of a tree adds to this, so most points can go.
//! The target starts just above the Lagrangian bound, and rises until a tree meets it.

use super::Workspace;
use super::front::{Front, Fronts, Piece};
use super::program::TwoTreeProgram;
use super::states::State::{self, Finished, Inside, Joined};
use super::terms::{EMPTY, Term, Values, completions};
use crate::base::Clock;
use crate::base::tolerances::ROUNDING;
use crate::model::Tree;
use crate::search::{Line, MultiplierSearch};
use crate::steiner::{Knapsack, Weights};

/// Passes of the ordinary program in search of the best multiplier.
const MULTIPLIERS: usize = 30;
/// The targets, as shares of the way from the Lagrangian bound to the cutoff.
const SHARES: [f64; 7] = [0.001, 0.004, 0.016, 0.0625, 0.25, 0.5, 1.0];

pub struct LimitedProblem<'a> {
    pub objective: &'a Weights,
    pub knapsack: &'a Knapsack,
    /// A guess at the best Lagrangian multiplier.
    pub multiplier: f64,
    pub cutoff: f64,
}

pub struct Best {
    /// No tree within the limit is below this.
    pub bound: f64,
    /// The best tree seen that, but for rounding, is within the limit.
    pub tree: Option<Tree>,
}

impl TwoTreeProgram {
    /// Ends with a bound that meets the cutoff or the tree, unless that takes more than `allowance`
    /// sums or the clock stops it.
    pub fn solve_limited(&self, problem: &LimitedProblem, mut allowance: usize, clock: &Clock) -> Best {
        let LimitedProblem { objective, knapsack, mut cutoff, .. } = *problem;
        let (multiplier, mut best) = self.relax(problem, clock);
        cutoff = best.tree.as_ref().map_or(cutoff, |tree| cutoff.min(objective.value(tree)));
        if best.bound >= cutoff || cutoff == f64::INFINITY {
            return best;
        }
        let (start, terms, combined) = (best.bound, self.terms(), objective.plus(multiplier, &knapsack.load));
        let rest = completions(&terms, &combined);
        let most_load = knapsack.capacity * (1.0 + ROUNDING) - knapsack.load.offset;
        for target in SHARES.map(|share| cutoff - (1.0 - share) * (cutoff - start)) {
            let target = target.min(cutoff);
            let fronts = Fronts::new([cutoff * (1.0 + ROUNDING) - objective.offset, most_load], multiplier, allowance);
            let ceiling = (target + multiplier * knapsack.capacity) * (1.0 + ROUNDING) - combined.offset;
            let mut pass = Pass { fronts, problem, tables: Vec::with_capacity(terms.len()) };
            let Some(front) = pass.run(&terms, &rest, ceiling, clock) else { break };
            if let Some(point) = front.last() {
                (cutoff, best.tree) = (cutoff.min(objective.offset + point.objective), Some(pass.fronts.tree(point)));
            }
            (best.bound, allowance) = (target.min(cutoff), pass.fronts.allowance);
            if best.bound >= cutoff {
                break;
            }
        }
        best
    }

    /// The multiplier with the best Lagrangian bound: where a tree within the limit and one beyond it tie.
    fn relax(&self, problem: &LimitedProblem, clock: &Clock) -> (f64, Best) {
        let LimitedProblem { objective, knapsack, multiplier, cutoff } = *problem;
        // The steps multiply, so a guess of 0 is of no use.
        let mut search = MultiplierSearch::new(if multiplier > 0.0 { multiplier } else { 1.0 }, 1.01);
        let (mut chosen, mut best) = (search.multiplier, Best { bound: objective.offset, tree: None });
        let mut workspace = Workspace::default();
        for _ in (0..MULTIPLIERS).take_while(|_| !clock.expired()) {
            let multiplier = search.multiplier;
            let Some(tree) = self.solve(&objective.plus(multiplier, &knapsack.load), &mut workspace) else {
                return (multiplier, Best { bound: f64::INFINITY, tree: None });
            };
            let (value, load) = (objective.value(&tree), knapsack.load.value(&tree));
            let bound = (value + multiplier * load) * (1.0 - ROUNDING) - multiplier * knapsack.capacity;
            if bound > best.bound {
                (chosen, best.bound) = (multiplier, bound);
            }
            let (line, is_within) = (Line { objective: value, load }, load <= knapsack.capacity);
            if is_within {
                best.tree = Some(tree);
            }
            if bound >= cutoff || (!search.sides.contains(&None) && search.sides.contains(&Some(line))) {
                break;
            }
            search.advance(line, !is_within);
        }
        (chosen, best)
    }
}

struct Pass<'a> {
    fronts: Fronts,
    problem: &'a LimitedProblem<'a>,
    /// For each term so far, the front of each state.
    tables: Vec<[Front; State::ALL.len()]>,
}

impl Pass<'_> {
    /// The front of the trees whose combined weights, without the offset, are within `ceiling`.
    fn run(&mut self, terms: &[Term], rest: &[Values], ceiling: f64, clock: &Clock) -> Option<Front> {
        for (index, (&term, rest)) in terms.iter().zip(rest).enumerate() {
            let mut table: [Front; State::ALL.len()] = Default::default();
            for state in State::ALL.into_iter().filter(|&state| rest[state as usize] <= ceiling) {
                table[state as usize] = self.front(term, state, ceiling - rest[state as usize])?;
            }
            if let Term::Fold(_, operands) = term {
                operands
                    .into_iter()
                    .filter(|&(operand, _)| operand != EMPTY)
                    .for_each(|(operand, _)| self.tables[operand] = Default::default());
            }
            self.tables.push(table);
            if clock.expired_at(index) {
                return None;
            }
        }
        Some(std::mem::take(&mut self.tables.last_mut()?[Finished as usize]))
    }

    fn front(&mut self, term: Term, state: State, ceiling: f64) -> Option<Front> {
        let piece = match (term, state) {
            (Term::Node(node), Inside) => Some(Piece::Node(node)),
            (Term::Edge(edge), Joined) => Some(Piece::Edge(edge)),
            _ => None,
        };
        let [objective, load] =
            [self.problem.objective, &self.problem.knapsack.load].map(|weights| term.price(state, weights));
        let mut points = self.fronts.single(objective, load, piece);
        for way in term.ways(state) {
            let mut operands = way.map(|(operand, state)| self.tables[operand][state].as_slice());
            operands.sort_by_key(|front| front.len());
            let ([short, middle, long], mut partial) = (operands, Vec::new());
            self.fronts.add([short, middle], ceiling - self.fronts.least_value(long), &mut partial)?;
            let partial = self.fronts.front(partial);
            self.fronts.add([&partial, long], ceiling, &mut points)?;
        }
        Some(self.fronts.front(points))
    }
}
