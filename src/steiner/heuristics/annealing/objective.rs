//! What annealing minimises, with or without a limit.

/// What annealing is after. Costs and losses are counted from those of the first tree.
#[derive(Clone, Copy)]
pub enum Objective {
    /// The least sum of both.
    Sum,
    /// The least loss, with at most this cost.
    Budget(f64),
    /// The least cost, with at most this loss.
    Quota(f64),
}

impl Objective {
    /// Infinite beyond the limit.
    pub(super) fn score(self, cost: f64, loss: f64) -> f64 {
        match self {
            Self::Sum => cost + loss,
            Self::Budget(most) if cost <= most => loss,
            Self::Quota(most) if loss <= most => cost,
            _ => f64::INFINITY,
        }
    }

    /// Whether prizes should count for more (1) or for less (-1), to keep the annealing at its limit.
    pub(super) fn pull(self, cost: f64, loss: f64) -> f64 {
        match self {
            Self::Sum => 0.0,
            Self::Budget(most) if cost <= most => 1.0,
            Self::Quota(most) if loss > most => 1.0,
            _ => -1.0,
        }
    }
}
