//! An uncertain cost or prize: any value between a low and a high one.

use super::ModelError;

/// Sums of billions of such values stay finite.
const LARGEST_MAGNITUDE: f64 = 1e100;

/// The range of a cost or prize. A plain `f64` converts to a certain value, a pair to `(low, high)`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Interval {
    /// The least value.
    pub low: f64,
    /// The greatest value.
    pub high: f64,
}

impl Interval {
    /// The width of the interval.
    #[inline]
    pub fn deviation(self) -> f64 {
        self.high - self.low
    }

    pub(crate) fn checked(self) -> Result<Self, ModelError> {
        let Self { low, high } = self;
        if let Some(value) = [low, high].into_iter().find(|value| value.is_nan() || value.abs() > LARGEST_MAGNITUDE) {
            return Err(ModelError::OutOfRange(value));
        }
        if low > high {
            return Err(ModelError::LowAboveHigh { low, high });
        }
        // Adding zero turns -0 into 0, whose bits sort as the heaps expect.
        Ok(Self { low: low + 0.0, high: high + 0.0 })
    }

    #[inline]
    pub(crate) fn plus(self, other: Self) -> Self {
        Self { low: self.low + other.low, high: self.high + other.high }
    }

    #[inline]
    pub(crate) fn minus(self, other: Self) -> Self {
        Self { low: self.low - other.high, high: self.high - other.low }
    }
}

impl From<f64> for Interval {
    #[inline]
    fn from(value: f64) -> Self {
        Self { low: value, high: value }
    }
}

impl From<(f64, f64)> for Interval {
    #[inline]
    fn from((low, high): (f64, f64)) -> Self {
        Self { low, high }
    }
}
