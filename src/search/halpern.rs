//! The variables of a primal-dual method with restarts.
//!
//! Source: Lu and Yang, *Restarted Halpern PDHG for linear programming* (2024).

use std::ops::{Add, Mul, Sub};

/// Numbers that one instruction works on side by side.
pub type Lanes = wide::f32x4;
pub const LANES: usize = 4;

#[inline(always)]
pub fn by_lane(value: impl FnMut(usize) -> f32) -> Lanes {
    Lanes::new(std::array::from_fn(value))
}

/// A variable, or one in each lane, and its value at the last restart.
#[derive(Clone, Copy, Default)]
pub struct Variable<Value = Lanes> {
    pub now: Value,
    anchor: Value,
}

impl<Value> Variable<Value>
where
    Value: Copy + Add<Output = Value> + Sub<Output = Value> + Mul<f32, Output = Value>,
{
    pub fn at(value: Value) -> Self {
        Self { now: value, anchor: value }
    }

    /// Moves towards `next`, and gives the reflection of the old value in it.
    #[inline(always)]
    pub fn step(&mut self, next: Value, blend: Blend) -> Value {
        let reflected = next + next - self.now;
        match blend {
            Blend::Anchor(share) => self.now = reflected + (self.anchor - reflected) * share,
            Blend::Restart => *self = Self::at(next),
        }
        reflected
    }
}

/// What becomes of a step.
#[derive(Clone, Copy)]
pub enum Blend {
    /// Its reflection is mixed with this share of the anchor.
    Anchor(f32),
    /// It is taken as it is, and becomes the anchor.
    Restart,
}

impl Blend {
    /// For the step of this number since the restart, from 1.
    pub fn at(step: usize, is_last: bool) -> Self {
        if is_last { Self::Restart } else { Self::Anchor(1.0 / (step + 1) as f32) }
    }
}
