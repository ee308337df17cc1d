//! The common step of a set of numbers: 0.05 for 1, 2.1 and 3.15.
//!
//! When all weights are multiples of a step, so are all trees' values, and a bound rounds up.

use crate::base::tolerances::{OFF_LATTICE, OFF_LATTICE_IN_ALL};
use crate::model::{Network, Problem};

/// The greatest step of at least `finest` that divides all finite `values`, if there is one.
///
/// Any sum of the values is then within `OFF_LATTICE_IN_ALL * scale` of a multiple.
pub fn granularity(values: impl Iterator<Item = f64> + Clone, finest: f64, scale: f64) -> Option<f64> {
    let values = values.map(f64::abs).filter(|value| value.is_finite());
    // Beyond this many steps a quotient overflows, and Euclid's algorithm would never end.
    if values.clone().any(|value| value > 4e18 * finest) {
        return None;
    }
    let noise = OFF_LATTICE * scale;
    let remainder = |value: f64, step: f64| (value - (value / step + 0.5) as u64 as f64 * step).abs();
    let mut step = values.clone().find(|&value| value > noise)?;
    // Most graphs with a step have long runs of one value, and a division is slow.
    let mut last = (0.0, step, 0.0);
    let mut remainder_of = |value: f64, step: f64| {
        if (value, step) != (last.0, last.1) {
            last = (value, step, remainder(value, step));
        }
        last.2
    };
    for value in values.clone() {
        if remainder_of(value, step) > noise {
            let (mut large, mut small) = (value, step);
            while small > 0.5 * finest {
                (large, small) = (small, remainder(large, small));
            }
            // Euclid's algorithm magnifies rounding; dividing an actual value removes it again.
            step = value / (value / large).round();
        }
        if step < finest || !step.is_finite() {
            return None;
        }
    }
    (values.map(|value| remainder_of(value, step)).sum::<f64>() <= OFF_LATTICE_IN_ALL * scale).then_some(step)
}

/// Whether a `doubt` above the relative gap is negligible all the same: all data are multiples of a
/// step well above it or, for an objective near 0, it is a thousandth of the smallest number in them.
pub fn is_beyond_rounding(network: &Network, problem: &Problem, doubt: f64, is_near_zero: bool) -> bool {
    let intervals = network
        .edges()
        .map(|edge| (network.cost(edge), problem.gamma_edges))
        .chain(network.nodes().map(|node| (network.prize(node), problem.gamma_nodes)));
    let values =
        intervals.flat_map(|(interval, gamma)| [interval.low, interval.high, gamma.fract() * interval.deviation()]);
    let values = values.chain(network.nodes().map(|node| network.node_cost(node))).chain(problem.shape.tree_cost);
    let smallest = values.clone().map(f64::abs).filter(|&value| value > 0.0).fold(f64::INFINITY, f64::min);
    // At this scale the values' total rounding is below the doubt itself.
    (is_near_zero && smallest > 1e3 * doubt)
        || (smallest > 10.0 * doubt && granularity(values, 10.0 * doubt, 1e12 * doubt).is_some())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn step(values: &[f64]) -> Option<f64> {
        granularity(values.iter().copied(), 1e-4, 100.0)
    }

    #[test]
    fn finds_decimal_steps_despite_rounding() {
        assert_eq!(step(&[6.0, 0.0, -4.0, f64::INFINITY]), Some(2.0));
        assert!((step(&[1.0, 2.0 * 1.05, 3.0 * 1.05]).unwrap() - 0.05).abs() < 1e-15);
    }

    #[test]
    fn values_too_far_above_the_finest_step_have_none() {
        assert_eq!(step(&[1.0, 8e19]), None);
        assert_eq!(granularity([1.0, 0.3].into_iter(), 0.0, 0.0), None);
    }

    #[test]
    fn a_near_miss_has_no_step() {
        assert_eq!(step(&[1.0, 2.0 + 1e-9]), None);
        assert_eq!(step(&[1.0, std::f64::consts::PI]), None);
        assert_eq!(step(&[0.0]), None);
    }
}
