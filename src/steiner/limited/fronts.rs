//! One pass of Pareto fronts over derivations, for one target.
//!
//! A point says how a partial tree differs from its state's best, so the many states without a choice cost nothing.
//! A state with one way is a list of independent *factors*, which are multiplied out only where two ways meet. At the
//! top, each half of them is, and the halves meet in the middle (Horowitz and Sahni, 1974).

use std::array::from_fn;

use rustc_hash::FxHashSet;

use super::front::{Adder, Front, LANES, Lanes, NO_RECIPE, Point, Recipe, Sums};
use crate::base::Clock;
use crate::base::tolerances::STEP_ROUNDING;
use crate::model::Tree;
use crate::steiner::treewidth::Derivations;

pub struct Fronts<'a> {
    derivations: &'a Derivations,
    adder: Adder<'a>,
    ceiling: [f64; LANES],
    /// By state: the least that the rest of a tree adds.
    outward: Vec<[f64; LANES]>,
    states: Vec<State>,
}

#[derive(Clone, Default)]
struct State {
    best_way: usize,
    /// Of the derivation by the best ways.
    sums: Sums,
    /// Whether that is not the only one.
    has_choice: bool,
    front: Option<Front>,
}

impl<'a> Fronts<'a> {
    /// Of the trees whose values, without the offsets, are within the `ceiling` in every lane.
    pub fn new(
        derivations: &'a Derivations,
        leaves: &[Sums],
        lanes: &'a Lanes,
        ceiling: [f64; LANES],
        most_points: usize,
        allowance: usize,
        clock: &'a Clock,
    ) -> Self {
        let inward = derivations.inward(leaves.iter().map(|&sums| lanes.values(sums)));
        let mut states: Vec<_> = leaves.iter().map(|&sums| State { sums, ..State::default() }).collect();
        for state in derivations.inner_states() {
            let best_way = derivations.best_way(state, &inward);
            let [first, second] = derivations.ways[best_way].map(|operand| &states[operand as usize]);
            let has_choice = first.has_choice || second.has_choice || derivations.ways_of(state).len() > 1;
            let sums = from_fn(|part| first.sums[part] + second.sums[part]);
            states.push(State { best_way, sums, has_choice, front: None });
        }
        let noise = [LANES - 2, LANES - 1].map(|lane| STEP_ROUNDING * ceiling[lane].abs());
        let adder = Adder { lanes, noise, recipes: Vec::new(), most_points, allowance, is_exact: true, clock };
        Self { derivations, adder, ceiling, outward: derivations.outward(&inward, |_| [0.0; LANES]), states }
    }

    pub fn allowance(&self) -> usize {
        self.adder.allowance
    }

    /// Whether [`best_tree`](Self::best_tree) has missed none.
    pub fn is_exact(&self) -> bool {
        self.adder.is_exact
    }

    pub fn best_tree(&mut self) -> Option<Tree> {
        let derivations = self.derivations;
        let top = *derivations.tops.first()?;
        for state in derivations.inner_states() {
            if derivations.ways_of(state).len() > 1 && self.outward[state][0].is_finite() {
                self.states[state].front = Some(self.unite_ways(state)?);
            }
        }
        let (factors, room) = (self.factors(top as usize)?, self.room(top as usize));
        let halves = [0, 1].map(|half| factors.iter().copied().skip(half).step_by(2).collect::<Vec<_>>());
        let first = self.multiply(&halves[0], self.less(room, &halves[1]))?;
        let least = self.adder.lanes.least(&first);
        let second = self.multiply(&halves[1], from_fn(|lane| room[lane] - least[lane]))?;
        let ways = self.changed_ways(&self.adder.best_sum(&first, &second, &room)?);
        Some(derivations.tree(top, |state| {
            derivations.ways_of(state).find(|way| ways.contains(way)).unwrap_or(self.states[state].best_way)
        }))
    }

    fn unite_ways(&mut self, state: usize) -> Option<Front> {
        let (room, mut points) = (self.room(state), Vec::new());
        for way in self.derivations.ways_of(state) {
            let operands = self.derivations.ways[way].map(|operand| operand as usize);
            for operand in operands {
                if self.states[operand].has_choice && self.states[operand].front.is_none() {
                    let factors = self.factors(operand)?;
                    self.states[operand].front = Some(self.multiply(&factors, self.room(operand))?);
                }
            }
            let recipe =
                if way == self.states[state].best_way { NO_RECIPE } else { self.adder.store(Recipe::Way(way as u32)) };
            let [first, second] = operands.map(|operand| &self.states[operand]);
            let sums = from_fn(|part| first.sums[part] + second.sums[part] - self.states[state].sums[part]);
            let (change, paid) = (Point { sums, recipes: [recipe, NO_RECIPE] }, self.adder.lanes.values(sums));
            let [first, second] =
                [first, second].map(|operand| operand.front.as_deref().unwrap_or(&[Point::UNCHANGED]));
            let front = self.adder.add(first, second, &from_fn(|lane| room[lane] - paid[lane]))?;
            points.extend(front.iter().map(|point| change.plus(point)));
        }
        Some(self.adder.front(points))
    }

    /// The states with fronts whose sum is the front of `state`, those with the dearest changes first.
    fn factors(&mut self, state: usize) -> Option<Vec<usize>> {
        let (mut factors, mut waiting) = (Vec::new(), vec![state]);
        while let Some(next) = waiting.pop() {
            self.adder.spend(1)?;
            match &self.states[next] {
                State { front: Some(front), .. } => factors.push((self.adder.lanes.least_change(front), next)),
                State { has_choice: true, best_way, .. } => {
                    waiting.extend(self.derivations.ways[*best_way].map(|operand| operand as usize))
                }
                _ => {}
            }
        }
        factors.sort_by(|first, second| second.0.total_cmp(&first.0));
        Some(factors.into_iter().map(|factor| factor.1).collect())
    }

    fn multiply(&mut self, factors: &[usize], room: [f64; LANES]) -> Option<Front> {
        // Sums from the end, since a total less a large part would lose the small ones.
        let mut rooms = vec![room];
        for &factor in factors.iter().skip(1).rev() {
            rooms.push(self.less(rooms[rooms.len() - 1], &[factor]));
        }
        let mut product = vec![Point::UNCHANGED];
        for (&factor, room) in factors.iter().zip(rooms.iter().rev()) {
            product = self.adder.add(&product, self.states[factor].front.as_deref().unwrap_or_default(), room)?;
        }
        Some(product)
    }

    /// What a point of `state` may add in each lane.
    fn room(&self, state: usize) -> [f64; LANES] {
        let own = self.adder.lanes.values(self.states[state].sums);
        from_fn(|lane| self.ceiling[lane] - self.outward[state][lane] - own[lane])
    }

    /// The `room` that is left beside the least of each of the `factors`.
    fn less(&self, room: [f64; LANES], factors: &[usize]) -> [f64; LANES] {
        let fronts = factors.iter().filter_map(|&factor| self.states[factor].front.as_deref());
        fronts
            .map(|front| self.adder.lanes.least(front))
            .fold(room, |room, least| from_fn(|lane| room[lane] - least[lane]))
    }

    fn changed_ways(&self, point: &Point) -> FxHashSet<usize> {
        let (mut ways, mut waiting) = (FxHashSet::default(), point.recipes.to_vec());
        while let Some(position) = waiting.pop() {
            match self.adder.recipes.get(position as usize) {
                Some(&Recipe::Way(way)) => _ = ways.insert(way as usize),
                Some(&Recipe::Both(both)) => waiting.extend(both),
                None => {}
            }
        }
        ways
    }
}
