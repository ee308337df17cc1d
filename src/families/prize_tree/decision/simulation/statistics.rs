//! Percentiles, the confidence interval of a share, and the tail of a binomial distribution.

/// The standard normal distribution has 95% of its mass within this distance from 0.
const NORMAL_QUANTILE: f64 = 1.959_963_984_540_054;

/// How a sum is spread over the samples. A percentile is the least sample that so many percent of all are at most.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Spread {
    /// The average.
    pub mean: f64,
    /// The least sample.
    pub min: f64,
    /// The 1st percentile.
    pub p1: f64,
    /// The 5th percentile.
    pub p5: f64,
    /// The median.
    pub p50: f64,
    /// The 95th percentile.
    pub p95: f64,
    /// The 99th percentile.
    pub p99: f64,
    /// The greatest sample.
    pub max: f64,
}

impl Spread {
    /// There must be a value.
    pub(super) fn of(mut values: Vec<f64>) -> Self {
        values.sort_unstable_by(f64::total_cmp);
        let percentile = |percent: usize| values[(values.len() * percent).div_ceil(100).max(1) - 1];
        let [min, p1, p5, p50, p95, p99, max] = [0, 1, 5, 50, 95, 99, 100].map(percentile);
        let mean = min + values.iter().map(|value| value - min).sum::<f64>() / values.len() as f64;
        Self { mean, min, p1, p5, p50, p95, p99, max }
    }
}

/// Wilson's 95% interval for a probability, which stays useful when there is no hit.
pub fn confidence_interval(hits: usize, samples: usize) -> [f64; 2] {
    let lower_end = |hits: usize| {
        let (hits, samples, square) = (hits as f64, samples as f64, NORMAL_QUANTILE * NORMAL_QUANTILE);
        let spread = NORMAL_QUANTILE * (hits * (samples - hits) / samples + square / 4.0).sqrt();
        if hits == 0.0 { 0.0 } else { (hits + square / 2.0 - spread) / (samples + square) }
    };
    [lower_end(hits), 1.0 - lower_end(samples - hits)]
}

/// The probability that more than `most` of `count` independent events happen, each with this `chance`.
pub fn binomial_tail(count: usize, chance: f64, most: usize) -> f64 {
    if most >= count || chance == 0.0 || chance == 1.0 {
        return f64::from(most < count && chance == 1.0);
    }
    // Weights relative to that of the likeliest number cannot overflow.
    let (likeliest, odds) = ((((count + 1) as f64 * chance) as usize).min(count), chance / (1.0 - chance));
    let ratio_to_next = |events: usize| odds * (count - events) as f64 / (events + 1) as f64;
    let mut weights = vec![1.0; count + 1];
    (likeliest..count).for_each(|events| weights[events + 1] = weights[events] * ratio_to_next(events));
    (0..likeliest).rev().for_each(|events| weights[events] = weights[events + 1] / ratio_to_next(events));
    let [head, tail] = [&weights[..=most], &weights[most + 1..]].map(|part| part.iter().sum::<f64>());
    tail / (head + tail)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tails_are_those_of_the_binomial_distribution() {
        assert!((binomial_tail(4, 0.5, 2) - 5.0 / 16.0).abs() < 1e-15);
        assert!((binomial_tail(20, 0.1, 0) - (1.0 - 0.9_f64.powi(20))).abs() < 1e-15);
        assert!((binomial_tail(30, 0.01, 29) / 1e-60 - 1.0).abs() < 1e-12);
        assert!((binomial_tail(100_001, 0.5, 50_000) - 0.5).abs() < 1e-12);
        assert_eq!([(3, 1.0, 2), (3, 1.0, 3), (3, 0.0, 0)].map(|(n, p, k)| binomial_tail(n, p, k)), [1.0, 0.0, 0.0]);
    }

    #[test]
    fn intervals_and_percentiles_match_their_definitions() {
        let ([low, high], [none, few]) = (confidence_interval(50, 100), confidence_interval(0, 100));
        assert!((low - 0.4038).abs() < 1e-4 && (high - 0.5962).abs() < 1e-4);
        assert!(none == 0.0 && (few - 0.0370).abs() < 1e-4);
        let spread = Spread::of((1..=200).rev().map(f64::from).collect());
        assert_eq!([spread.mean, spread.min, spread.p5, spread.p50, spread.p99], [100.5, 1.0, 10.0, 100.0, 198.0]);
    }
}
