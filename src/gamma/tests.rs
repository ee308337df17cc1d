//! The bounds of one axis, against the definition, over all subsets of a few items.

use super::*;
use crate::model::Interval;
use crate::testing::{random_gamma, seeds};

const ITEMS: u32 = 6;

struct Case {
    axis: Axis,
    span: Interval,
    /// The feasible sets, each with its nominal value.
    solutions: Vec<(Vec<u32>, f64)>,
}

impl Case {
    fn new(random: &mut fastrand::Rng) -> Self {
        let axis = Axis {
            deviations: (0..ITEMS).map(|_| f64::from(random.u32(0..8))).collect(),
            gamma: random_gamma(random).max(0.4),
            row: 0,
        };
        let [first, second] = [(); 2].map(|()| f64::from(random.u32(0..8)));
        let common = random.u32(..) & random.u32(..);
        let solution = |random: &mut fastrand::Rng| {
            let mask = random.u32(..) | common;
            ((0..ITEMS).filter(|item| mask >> item & 1 == 1).collect(), f64::from(random.u32(0..12)))
        };
        Self {
            axis,
            span: Interval { low: first.min(second), high: first.max(second) },
            solutions: (0..4).map(|_| solution(random)).collect(),
        }
    }

    fn exposures(&self) -> impl Iterator<Item = Exposure> {
        let count = |item: u32| self.solutions.iter().filter(|solution| solution.0.contains(&item)).count();
        (0..ITEMS)
            .filter(move |&item| count(item) > 0)
            .map(move |item| Exposure { item, is_certain: count(item) == self.solutions.len() })
    }

    /// Deviations are whole, so whole thresholds are enough.
    fn value(&self, solution: &(Vec<u32>, f64), span: Interval) -> f64 {
        (span.low as u32..=span.high as u32)
            .map(|threshold| solution.1 + self.axis.protection(&solution.0, f64::from(threshold)))
            .fold(f64::INFINITY, f64::min)
    }

    fn optimum(&self, span: Interval) -> f64 {
        self.solutions.iter().map(|solution| self.value(solution, span)).fold(f64::INFINITY, f64::min)
    }

    /// The ordinary optimum at the span's high end, with `surcharge` added to each item.
    fn ordinary(&self, surcharge: impl Fn(u32) -> f64) -> f64 {
        let value = |(items, nominal): &(Vec<u32>, f64)| {
            nominal
                + items
                    .iter()
                    .map(|&item| self.axis.excess(item as usize, self.span.high) + surcharge(item))
                    .sum::<f64>()
        };
        self.axis.gamma * self.span.low + self.solutions.iter().map(value).fold(f64::INFINITY, f64::min)
    }
}

#[test]
fn the_scenario_bound_is_true_and_beats_the_monotone_and_regret_bounds() {
    let mut strictly_better = 0;
    for (seed, mut random) in seeds(5000) {
        let case = Case::new(&mut random);
        let (axis, span, guide) = (&case.axis, case.span, &case.solutions[0]);
        let surcharges = axis.surcharges(span, case.exposures(), &[&guide.0]);
        let bound = case.ordinary(|item| surcharges.iter().find(|entry| entry.0 == item).map_or(0.0, |entry| entry.1));

        let monotone = case.ordinary(|_| 0.0);
        let worst_for_guide = case.ordinary(|item| {
            if guide.0.contains(&item) {
                axis.excess(item as usize, span.low) - axis.excess(item as usize, span.high)
            } else {
                0.0
            }
        });
        let regret = case.value(guide, span) - (case.value(guide, span.low.into()) - worst_for_guide);
        assert!(monotone.max(regret) <= bound + 1e-9 && bound <= case.optimum(span) + 1e-9, "seed {seed}");
        strictly_better += usize::from(bound > monotone.max(regret) + 1e-9);
    }
    assert!(strictly_better > 100);
}

#[test]
fn narrowing_and_splitting_keep_the_optimum_of_a_span() {
    let mut dropped = 0;
    for (seed, mut random) in seeds(5000) {
        let case = Case::new(&mut random);
        let optimum = case.optimum(case.span);
        match case.axis.narrow(case.span, case.exposures()) {
            Some(span) => assert!((case.optimum(span) - optimum).abs() < 1e-9, "seed {seed}"),
            None => {
                assert!(case.optimum((0.0, 8.0).into()) < optimum - 1e-9, "seed {seed}");
                dropped += 1;
            }
        }
        if case.span.deviation() > 0.0 {
            let [left, right] = case.axis.split(case.span, case.exposures());
            assert!(
                left.high < right.low && (case.optimum(left).min(case.optimum(right)) - optimum).abs() < 1e-9,
                "seed {seed}"
            );
        }
    }
    assert!(dropped > 100);
}
