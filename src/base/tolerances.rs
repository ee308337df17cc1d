//! Every tolerance that a proof rests on. All are relative unless said.

/// The gap that `optimal` promises.
pub const OPTIMALITY_GAP: f64 = 1e-9;
/// Solutions this close to the incumbent count as ties, and are pruned.
pub const TIE: f64 = 1e-10;
/// Sums of decimals are inexact, yet a solution exactly on its budget or quota must be feasible.
pub const LIMIT: f64 = 1e-12;
/// A partial solution is dropped for another only if that is cheaper by this share of the objective.
pub const DOMINANCE: f64 = 1e-12;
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
/// The same share as [`FINEST_STEP`] for expected costs, whose probabilities make steps finer.
pub const FINEST_EXPECTED_STEP: f64 = 1e-8;
/// Probabilities written with a few digits may miss 1 by this much. They are used as they are.
pub const PROBABILITY_SUM: f64 = 1e-4;

/// The error allowed for in a bound that is recomputed from duals, relative to the size of its terms.
pub const SAFE_BOUND_ROUNDING: f64 = 4.0 * f64::EPSILON;
/// The same for the facility model's Lagrangian bound, whose sums run over all links of all scenarios.
pub const LAGRANGIAN_ROUNDING: f64 = 1e-10;

// The rest are absolute, in programs whose rows and objective have been scaled.

/// How far HiGHS's simplex method may violate a row or a bound.
pub const PRIMAL_FEASIBILITY: f64 = 1e-9;
/// How far it may leave a reduced cost on the wrong side of 0.
pub const DUAL_FEASIBILITY: f64 = 1e-9;
/// How far its objective must pass the cutoff before it stops, so that the safe bound passes too.
pub const CUTOFF_MARGIN: f64 = 1e-7;
/// HiGHS drops coefficients up to this size unseen.
#[cfg(feature = "cli")]
pub const DROPPED_COEFFICIENT: f64 = 1e-9;
/// So we leave out those up to this size ourselves, and loosen the row to make up for them.
pub const SMALL_COEFFICIENT: f64 = 1e-8;
/// A value this close to a whole number is whole.
pub const INTEGRALITY: f64 = 1e-6;
/// A cut must be violated by this much, which is well above [`PRIMAL_FEASIBILITY`].
pub const VIOLATION: f64 = 1e-5;
/// The same at a whole point, for the cuts that price it. With less exact ones, the node's bound would fall short of
/// its solution.
pub const WHOLE_VIOLATION: f64 = 1e-8;
/// In a maximum flow, residual capacities up to this count as none.
pub const RESIDUAL_CAPACITY: f64 = 1e-9;
/// How far HiGHS's MIP solver may violate a row or integrality.
pub const MIP_FEASIBILITY: f64 = 1e-8;
/// How far below a solution's value that solver may put it.
pub const MIP_OBJECTIVE: f64 = 1e-5;
