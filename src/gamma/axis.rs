//! One uncertain group, and what can be said about a span `[t1, t2]` of its thresholds.
//!
//! Within the span, the protection of a solution that exposes the items `S` is at best
//!
//! ```text
//! Gamma t1 + sum over S of (d - t2)+ + top(Gamma, rest over S),    rest = clamp(d, t1, t2) - t1.
//! ```
//!
//! That is a robust problem again, with smaller deviations. Any *one* move of its adversary, a
//! choice of Gamma items to surcharge by their rest, gives an ordinary problem that bounds it from
//! below. Surcharging nothing is the monotone bound. Surcharging the worst case of a known solution
//! `P` is exact for `P`, and never weaker than the regret bound of `P`, which surcharges all of
//! `P`'s items and takes the excess off again.

use crate::model::Interval;

#[derive(Clone, Debug)]
pub struct Axis {
    /// By item.
    pub deviations: Vec<f64>,
    pub gamma: f64,
    /// The sum that the protection adds to: 0 for the objective, `k` for the k-th limit.
    pub row: usize,
}

/// An item that a solution of the box may expose to the adversary.
#[derive(Clone, Copy, Debug)]
pub struct Exposure {
    pub item: u32,
    /// Every solution of the box exposes it.
    pub is_certain: bool,
}

impl Axis {
    pub fn new(deviations: Vec<f64>, gamma: f64, row: usize) -> Self {
        // A larger Gamma changes nothing, and would only magnify rounding.
        let uncertain = deviations.iter().filter(|&&deviation| deviation > 0.0).count();
        Self { deviations, gamma: gamma.min(uncertain as f64), row }
    }

    /// Those of `items` that the adversary can do anything with.
    pub fn at_risk(&self, items: impl Iterator<Item = usize>) -> Vec<u32> {
        if self.gamma == 0.0 {
            Vec::new()
        } else {
            items.filter(|&item| self.deviations[item] > 0.0).map(|item| item as u32).collect()
        }
    }

    /// All thresholds that matter. With Gamma = 0 that is one, above every deviation.
    pub fn whole_span(&self) -> Interval {
        let largest = self.deviations.iter().copied().fold(0.0, f64::max);
        Interval { low: if self.gamma == 0.0 { largest } else { 0.0 }, high: largest }
    }

    /// The threshold at which the protection of these items is least.
    pub fn best_threshold(&self, exposed: &[u32]) -> f64 {
        let mut deviations: Vec<_> = exposed.iter().map(|&item| self.deviations[item as usize]).collect();
        self.turning_points(&mut deviations).low
    }

    pub fn protection(&self, exposed: &[u32], threshold: f64) -> f64 {
        self.gamma * threshold + exposed.iter().map(|&item| self.excess(item as usize, threshold)).sum::<f64>()
    }

    #[inline]
    pub fn excess(&self, item: usize, threshold: f64) -> f64 {
        (self.deviations[item] - threshold).max(0.0)
    }

    /// Shrinks a span to the thresholds at which some solution of the box can be at its best.
    ///
    /// Protection falls as long as more than Gamma exposed items lie above the threshold, and
    /// rises once fewer do. `None` means that every solution is strictly better outside the span,
    /// so the optimum is in another box.
    pub fn narrow(&self, span: Interval, exposures: impl Iterator<Item = Exposure>) -> Option<Interval> {
        if self.gamma == 0.0 {
            return Some(span);
        }
        let (mut certain, mut possible) = (Vec::new(), Vec::new());
        for exposure in exposures {
            let deviation = self.deviations[exposure.item as usize];
            if deviation >= span.low && deviation > 0.0 {
                possible.push(deviation);
                if exposure.is_certain {
                    certain.push(deviation);
                }
            }
        }
        let (certain, possible) = (self.turning_points(&mut certain), self.turning_points(&mut possible));
        if certain.low > span.high || possible.high < span.low {
            return None;
        }
        let low = certain.high.clamp(span.low, span.high);
        Some(Interval { low, high: possible.low.clamp(low, span.high) })
    }

    /// Splits at the middle value. No item's deviation lies between the halves, so protection is
    /// linear there and the gap can be skipped.
    pub fn split(&self, span: Interval, exposures: impl Iterator<Item = Exposure>) -> [Interval; 2] {
        let middle = span.low + 0.5 * span.deviation();
        let (mut below, mut above) = (span.low, span.high);
        for deviation in exposures.map(|exposure| self.deviations[exposure.item as usize]) {
            if deviation <= middle && deviation < span.high {
                below = below.max(deviation);
            } else {
                above = above.min(deviation);
            }
        }
        [Interval { low: span.low, high: below }, Interval { low: above, high: span.high }]
    }

    /// A move of the adversary within the span: items and their surcharges, ascending by item.
    ///
    /// It is the worst case of the first of the `known` solutions. Among equal items it takes those
    /// that most solutions expose, as the others could dodge the rest.
    pub fn surcharges(
        &self,
        span: Interval,
        exposures: impl Iterator<Item = Exposure>,
        known: &[&[u32]],
    ) -> Vec<(u32, f64)> {
        const LEADING: u8 = 128;
        if span.deviation() == 0.0 {
            return Vec::new();
        }
        let mut votes = vec![0_u8; self.deviations.len()];
        for (position, exposed) in known.iter().take(100).enumerate() {
            for &item in *exposed {
                votes[item as usize] += if position == 0 { LEADING } else { 1 };
            }
        }
        let mut ranked = Vec::new();
        for Exposure { item, is_certain } in exposures {
            let rest = self.deviations[item as usize].min(span.high) - span.low;
            let votes = if is_certain { u8::MAX } else { votes[item as usize] };
            if rest > 0.0 {
                let merit = if votes >= LEADING { rest } else { rest * (f64::from(votes) + 0.01) };
                ranked.push(((votes >= LEADING, merit.to_bits(), votes), item, rest));
            }
        }
        let whole = self.gamma as usize;
        if whole < ranked.len() {
            ranked.select_nth_unstable_by_key(whole, |entry| (std::cmp::Reverse(entry.0), entry.1));
            ranked.truncate(whole + 1);
            ranked[whole].2 *= self.gamma.fract();
        }
        let mut surcharges: Vec<_> =
            ranked.into_iter().filter(|entry| entry.2 > 0.0).map(|(_, item, rest)| (item, rest)).collect();
        surcharges.sort_unstable_by_key(|&(item, _)| item);
        surcharges
    }

    /// The thresholds between which the protection of items with these deviations is least.
    fn turning_points(&self, deviations: &mut [f64]) -> Interval {
        let mut largest = |rank: usize| {
            if rank < deviations.len() {
                *deviations.select_nth_unstable_by(rank, |first, second| second.total_cmp(first)).1
            } else {
                0.0
            }
        };
        let low = largest(self.gamma as usize);
        Interval {
            low,
            high: if self.gamma.fract() == 0.0 && self.gamma >= 1.0 { largest(self.gamma as usize - 1) } else { low },
        }
    }
}
