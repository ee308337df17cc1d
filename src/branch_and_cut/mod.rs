//! The one branch-and-cut search. A model supplies a [`Program`] and a [`Plugin`].
//!
//! The search is sequential and reads the clock only to stop, so it is deterministic. It takes
//! nodes by best bound and plunges while a child stays promising. Every cut must be globally valid.

mod branching;
mod cuts;
mod node;
mod plugin;
mod search;
mod statistics;

pub use cuts::{Cuts, Pool};
pub use plugin::{Plugin, Proof, Separator};
pub use search::{Report, Start, branch_and_cut};
pub use statistics::Effort;

/// A value this close to a whole number is whole.
pub const INTEGRALITY: f64 = 1e-6;
/// A cut must be violated by this much, which is well above HiGHS's feasibility tolerance.
pub const VIOLATION: f64 = 1e-5;
