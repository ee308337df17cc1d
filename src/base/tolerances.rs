//! Every tolerance that a proof rests on. All are relative unless said.

/// The gap that `optimal` promises.
pub const OPTIMALITY_GAP: f64 = 1e-9;
/// Solutions this close to the incumbent count as ties, and are pruned.
pub const TIE: f64 = 1e-10;
/// Sums of decimals are inexact, yet a solution exactly on its budget or quota must be feasible.
pub const LIMIT: f64 = 1e-12;
/// The error allowed for in a long sum. It limits the proof when the reported objective is a small
/// difference of large sums, as net worth can be.
pub const ROUNDING: f64 = 1e-13;
/// The error allowed for in one step of a bound. It is below [`ROUNDING`], so that a bound which has
/// given this up still meets a cutoff.
pub const STEP_ROUNDING: f64 = 1e-14;

/// How far a value may be from a multiple of a common step, relative to the objective.
pub const OFF_LATTICE: f64 = 1e-13;
/// The same for all values together.
pub const OFF_LATTICE_IN_ALL: f64 = 1e-12;
/// A common step below this share of the objective gains nothing.
pub const FINEST_STEP: f64 = 1e-7;
/// The share of a step by which a bound must pass a multiple to be rounded up to the next. It is a
/// hundred times [`OFF_LATTICE_IN_ALL`] at the finest step.
pub const LATTICE_MARGIN: f64 = 1e-3;
