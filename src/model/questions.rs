//! What may be asked about a tree beside its worst case: how it fares under random values, and how sure its parts are.

use std::fmt;

use super::{ModelError, SolveError};

/// How far each cost and prize goes wrong, independently of the others.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Draw {
    /// Every value of its interval is as likely as any other.
    #[default]
    Uniform,
    /// The middle of its interval is the likeliest value, and the ends are the least likely.
    Triangular,
    /// All the way with this probability, and otherwise not at all.
    Chance(f64),
}

/// As on the command line, such as `chance:0.1`.
impl fmt::Display for Draw {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Uniform => formatter.write_str("uniform"),
            Self::Triangular => formatter.write_str("triangular"),
            Self::Chance(chance) => write!(formatter, "chance:{chance}"),
        }
    }
}

/// The random values that a tree is tried on. The default is 10,000 uniform samples from the seed 0.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sampling {
    /// How often all costs and prizes are drawn; from 1 to ten million.
    pub samples: usize,
    /// An item's value in a sample depends on this, on its position in the network, and on nothing else.
    pub seed: u64,
    /// The distribution.
    pub draw: Draw,
}

impl Default for Sampling {
    fn default() -> Self {
        Self { samples: 10_000, seed: 0, draw: Draw::Uniform }
    }
}

impl Sampling {
    /// All samples are held in memory, for their percentiles.
    pub(crate) const MOST_SAMPLES: usize = 10_000_000;

    /// Sets the number of samples.
    #[must_use]
    pub fn with_samples(self, samples: usize) -> Self {
        Self { samples, ..self }
    }

    /// Sets the seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the distribution.
    #[must_use]
    pub fn with_draw(self, draw: Draw) -> Self {
        Self { draw, ..self }
    }

    pub(crate) fn check(&self) -> Result<(), SolveError> {
        match self.draw {
            _ if !(1..=Self::MOST_SAMPLES).contains(&self.samples) => {
                Err(SolveError::Unsuitable(format!("the number of samples must be from 1 to {}", Self::MOST_SAMPLES)))
            }
            Draw::Chance(chance) if !(0.0..=1.0).contains(&chance) => {
                Err(SolveError::Unsuitable(format!("a chance must be from 0 to 1, not {chance}")))
            }
            _ => Ok(()),
        }
    }
}

/// What [`explain`](crate::decision::explain) finds out. The default is every margin, and no alternative.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Inquiry {
    /// If set, a margin is only followed until it is known to lie above this share of the optimum, or not to.
    pub within: Option<f64>,
    /// How many other trees to look for.
    pub alternatives: usize,
}

impl Inquiry {
    /// Asks what all solutions within this share of the optimum have in common; 0.01 is one percent.
    #[must_use]
    pub fn with_within(self, share: f64) -> Self {
        Self { within: Some(share), ..self }
    }

    /// Asks for this many good trees that differ from the best and from each other.
    #[must_use]
    pub fn with_alternatives(self, alternatives: usize) -> Self {
        Self { alternatives, ..self }
    }

    pub(crate) fn check(&self) -> Result<(), ModelError> {
        ModelError::check_parameter("the share for near solutions", self.within.unwrap_or(0.0))
    }
}
