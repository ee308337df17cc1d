//! A budget or quota as a knapsack row, and its roundings.

use std::ops::Range;

use super::{Weights, granularity};
use crate::base::tolerances::{LATTICE_MARGIN, LIMIT, OFF_LATTICE_IN_ALL, STEP_ROUNDING};
use crate::model::Tree;

/// This many of the smallest loads are tried as units.
const UNITS: usize = 4;
/// A unit must divide the loads so well that rounding loses at most this share of them.
const MOST_LOSS: f64 = 0.06;
/// What light units may weigh: clearly less than before, and clearly more than rounding.
const LIGHT_SHARES: Range<f64> = 1e-9..0.1;

/// A second sum over the tree that must stay within a capacity: a budget or a quota.
#[derive(Clone, Debug)]
pub struct Knapsack {
    pub load: Weights,
    pub capacity: f64,
}

impl Knapsack {
    pub fn admits(&self, tree: &Tree) -> bool {
        self.load.value(tree) <= self.capacity
    }

    /// What a Lagrangian bound takes off for the limit, rounded against us.
    pub fn shift(&self, multiplier: f64) -> f64 {
        multiplier * self.capacity * (1.0 + STEP_ROUNDING)
    }

    /// The same trees with the least capacity, if all loads are multiples of a step. A Lagrangian
    /// bound would count on spending the rest.
    pub fn tightened(self) -> Self {
        let Some(step) = granularity(self.load.terms(), 1e-4 * self.capacity, self.capacity) else {
            return self;
        };
        let doubt = 10.0 * OFF_LATTICE_IN_ALL * self.capacity;
        let steps = ((self.capacity + doubt - self.load.offset) / step).floor();
        Self { capacity: self.capacity.min(self.load.offset + steps * step + doubt), ..self }
    }

    /// A limit on the loads without their remainders, which admits every tree that this one does.
    pub fn in_whole_units(&self, unit: f64) -> Option<Self> {
        let units = ((self.capacity - self.load.offset) / unit + LATTICE_MARGIN).floor();
        let capacity = (self.load.offset + units * unit) * (1.0 + LIMIT);
        (units >= 0.0 && capacity < self.capacity).then(|| Self { load: self.load.rounded_down(unit), capacity })
    }

    /// The same trees under a limit in which a unit weighs just as much as the remainders can overrun it, and the share of
    /// its weight that this is. `None` unless the remainders are that small, and yet can decide.
    pub fn with_light_units(&self, unit: f64) -> Option<(Self, f64)> {
        let (whole, room) = (self.load.rounded_down(unit), self.capacity * (1.0 + LIMIT) - self.load.offset);
        let (units, remainders) =
            (unit * (room / unit).floor(), self.load.terms().sum::<f64>() - whole.terms().sum::<f64>());
        let share = (remainders + LIMIT * whole.terms().sum::<f64>() - (room - units)) / unit;
        let load = Weights { offset: 0.0, ..self.load.plus(share - 1.0, &whole) };
        (units >= 0.0 && LIGHT_SHARES.contains(&share))
            .then_some((Self { load, capacity: room - (1.0 - share) * units }, share))
    }

    /// Limits that admit every tree that this one does, and cut off the last fraction of a unit.
    ///
    /// Where loads are near multiples of a unit, a linear program spends that fraction on part of an
    /// edge. There is always another such edge, so branching does not close the gap.
    pub fn roundings(&self) -> Vec<Self> {
        let mut units: Vec<_> = self.load.terms().collect();
        units.sort_unstable_by(f64::total_cmp);
        units.dedup_by(|later, earlier| *later <= *earlier * (1.0 + 1e-9));
        let total: f64 = self.load.terms().sum();
        let rounded = |&unit: &f64| {
            self.rounded(unit).filter(|rounded| unit * rounded.load.terms().sum::<f64>() >= (1.0 - MOST_LOSS) * total)
        };
        units.iter().take(UNITS).filter_map(rounded).collect()
    }

    /// The mixed-integer rounding of the limit divided by `unit` (Nemhauser and Wolsey, 1990). It holds
    /// because the load is a sum of non-negative terms, each of which a tree pays once or not at all.
    fn rounded(&self, unit: f64) -> Option<Self> {
        // Both margins are far above the rounding errors of at most a million units.
        let room = (self.capacity - self.load.offset) / unit + 1e-7;
        let fraction = room.fract();
        let round = |loads: &[f64]| {
            let units = loads.iter().map(|load| load / unit);
            units
                .map(|units| {
                    if units.is_finite() {
                        units.floor() + (units.fract() - fraction).max(0.0) / (1.0 - fraction)
                    } else {
                        units
                    }
                })
                .collect()
        };
        ((0.01..=0.99).contains(&fraction) && self.capacity <= 1e6 * unit).then(|| Self {
            load: Weights { cost: round(&self.load.cost), prize: round(&self.load.prize), offset: 0.0 },
            capacity: room.floor() * (1.0 + LIMIT),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::steiner::ReducedGraph;
    use crate::testing::{Shape, all_trees, random_network, random_weights, seeds};

    #[test]
    fn a_rounded_limit_admits_every_tree_of_the_original() {
        let (mut rounded, mut tightened) = (0, 0);
        for (seed, mut random) in seeds(1500) {
            let network = random_network(&mut random, Shape::SMALL);
            let reduced = ReducedGraph::new(&network);
            let load = random_weights(&mut random, &network)(&reduced);
            let trees = all_trees(reduced.graph.node_count(), reduced.graph.all_ends());
            let exact = load.value(&trees[random.usize(..trees.len())]);
            let knapsack = Knapsack { load, capacity: exact + if random.bool() { 0.0 } else { random.f64() } };
            let tight = knapsack.clone().tightened();
            tightened += usize::from(tight.capacity < knapsack.capacity);
            assert!(trees.iter().all(|tree| tight.admits(tree) == knapsack.admits(tree)), "seed {seed}");
            for rounding in knapsack.load.terms().filter_map(|unit| knapsack.rounded(unit)) {
                rounded += 1;
                assert!(trees.iter().all(|tree| rounding.admits(tree) || !knapsack.admits(tree)), "seed {seed}");
            }
        }
        assert!(rounded > 1000 && tightened > 100);
    }

    #[test]
    fn whole_and_light_units_admit_every_tree_of_the_original() {
        let mut light_count = 0;
        for (seed, mut random) in seeds(1500) {
            let reduced = ReducedGraph::new(&random_network(&mut random, Shape::SMALL));
            let graph = &reduced.graph;
            let cost = graph.edges().map(|_| f64::from(random.u8(1..4)) + 1e-6 * f64::from(random.u8(..5))).collect();
            let load = Weights { cost, prize: vec![0.0; graph.node_count()], offset: random.f64() };
            let trees = all_trees(graph.node_count(), graph.all_ends());
            let knapsack = Knapsack { capacity: load.value(&trees[random.usize(..trees.len())]), load };
            let light = knapsack.with_light_units(1.0).map(|light| light.0);
            light_count += usize::from(light.is_some());
            for rounded in light.into_iter().chain(knapsack.in_whole_units(1.0)) {
                assert!(trees.iter().all(|tree| rounded.admits(tree) || !knapsack.admits(tree)), "seed {seed}");
            }
        }
        assert!(light_count > 500, "{light_count}");
    }

    #[test]
    fn only_whole_edges_fit_a_budget() {
        let load = Weights { cost: vec![2.0, 2.0, 4.05], prize: Vec::new(), offset: 1.0 };
        let rounding = &Knapsack { load, capacity: 8.5 }.roundings()[0];
        assert_eq!((rounding.load.cost.as_slice(), rounding.capacity.round()), ([1.0, 1.0, 2.0].as_slice(), 3.0));
    }
}
