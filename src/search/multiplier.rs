//! The search for the best Lagrangian multiplier of one limit.
//!
//! As a function of the multiplier, each solution's `objective + multiplier * load` is a line, and
//! the bound is their lower envelope. Its peak lies where a solution within the limit ties with one
//! beyond it. Growing steps find one of each, and then the next multiplier is where their lines cross.
//!
//! Source: Handler and Zang, *A dual algorithm for the constrained shortest path problem* (1980).

const LONGEST_STRIDE: f64 = 1e3;
const LARGEST_MULTIPLIER: f64 = 1e30;
/// A load tends to change by about this many times the share that its multiplier does.
const ELASTICITY: f64 = 2.0;
const LEAST_STEP: f64 = 0.002;

/// The line of a solution. Loads may all be shifted by the limit.
#[derive(Clone, Copy, PartialEq)]
pub struct Line {
    pub objective: f64,
    pub load: f64,
}

impl Line {
    pub fn at(self, multiplier: f64) -> f64 {
        self.objective + multiplier * self.load
    }
}

pub struct MultiplierSearch {
    /// The one to try now.
    pub multiplier: f64,
    /// The latest solution within the limit, and the latest beyond it.
    pub sides: [Option<Line>; 2],
    stride: f64,
}

impl MultiplierSearch {
    /// The first step multiplies or divides `start` by `stride`, which is squared for each further one.
    pub fn new(start: f64, stride: f64) -> Self {
        Self { multiplier: start.clamp(1.0 / LARGEST_MULTIPLIER, LARGEST_MULTIPLIER), sides: [None; 2], stride }
    }

    /// The same from a `guess` that may be 0, which no step would lead away from.
    pub fn from_guess(guess: f64, stride: f64) -> Self {
        if guess > 0.0 { Self::new(guess, stride) } else { Self::new(1.0, 2.0) }
    }

    /// [`advance`](Self::advance), with a step no shorter than the load's distance from the `capacity` suggests.
    pub fn advance_towards(&mut self, line: Line, capacity: f64) {
        let distance = (line.load - capacity).abs() / capacity.max(line.load).max(f64::MIN_POSITIVE);
        self.stride = self.stride.max(1.0 + (distance / ELASTICITY).max(LEAST_STEP));
        self.advance(line, line.load > capacity);
    }

    /// Takes a best solution for the present multiplier, and moves on to the next.
    pub fn advance(&mut self, line: Line, is_beyond_limit: bool) {
        self.sides[usize::from(is_beyond_limit)] = Some(line);
        self.multiplier = match self.sides {
            [Some(within), Some(beyond)] => {
                ((within.objective - beyond.objective) / (beyond.load - within.load)).max(0.0)
            }
            [_, None] => self.multiplier / self.stride,
            [None, _] => self.multiplier * self.stride,
        }
        .min(LARGEST_MULTIPLIER);
        self.stride = (self.stride * self.stride).min(LONGEST_STRIDE);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_close, seeds};

    #[test]
    fn it_reaches_the_peak_of_the_envelope() {
        for (seed, mut random) in seeds(300) {
            let mut lines: Vec<_> =
                (0..8).map(|_| Line { objective: random.f64(), load: random.f64() - 0.5 }).collect();
            lines.extend([Line { objective: 2.0, load: -0.5 }, Line { objective: 0.0, load: 0.5 }]);
            let best = |multiplier| *lines.iter().min_by(|a, b| a.at(multiplier).total_cmp(&b.at(multiplier))).unwrap();
            let bound = |multiplier| best(multiplier).at(multiplier);
            let crossings =
                lines.iter().flat_map(|a| lines.iter().map(|b| (a.objective - b.objective) / (b.load - a.load)));
            let peak = crossings.filter(|&crossing| crossing > 0.0).map(bound).fold(0.0, f64::max);
            let mut search = MultiplierSearch::new(100.0 * random.f64(), 2.0);
            for _ in 0..20 {
                let line = best(search.multiplier);
                search.advance(line, line.load > 0.0);
            }
            assert_close(bound(search.multiplier), peak, format!("seed {seed}"));
        }
    }
}
