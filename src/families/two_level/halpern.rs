//! The variables of the first-order method, and the sizes of its steps.

/// Numbers that one instruction works on side by side.
pub type Lanes = wide::f32x4;
pub const LANES: usize = 4;

#[inline(always)]
pub fn by_lane(value: impl FnMut(usize) -> f32) -> Lanes {
    Lanes::new(std::array::from_fn(value))
}

/// What a row that keeps a flow within a layer counts for in the sizes of steps, where a flow's balance counts 1.
pub const PRICE_ROW: f32 = 0.3;

/// Variables, and their values at the last restart.
#[derive(Clone, Copy, Default)]
pub struct Variable {
    pub now: Lanes,
    anchor: Lanes,
}

impl Variable {
    pub fn at(value: Lanes) -> Self {
        Self { now: value, anchor: value }
    }

    /// Moves towards `next`, and gives the reflection of the old value in it.
    #[inline(always)]
    pub fn step(&mut self, next: Lanes, blend: Blend) -> Lanes {
        let reflected = next + next - self.now;
        match blend {
            Blend::Anchor(share) => self.now = reflected + share * (self.anchor - reflected),
            Blend::Restart => *self = Self::at(next),
        }
        reflected
    }
}

/// What becomes of a step.
#[derive(Clone, Copy)]
pub enum Blend {
    /// Its reflection is mixed with this share of the anchor.
    Anchor(Lanes),
    /// It is taken as it is, and becomes the anchor.
    Restart,
}
