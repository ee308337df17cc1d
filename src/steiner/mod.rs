//! The kernel for the ordinary prize-collecting problem.
//!
//! It answers one question: is there a tree below the cutoff? It shrinks a [`Remnant`] of the
//! network by reductions, heuristics and dual ascent, and gives what is left to a dynamic program
//! or to a search. All but that last step also work on intervals, for a whole box of cells.

pub mod arborescence;
pub mod dp;
mod dual_ascent;
mod edits;
mod enumeration;
mod granularity;
pub mod heuristics;
mod kernel;
mod knapsack;
mod members;
pub mod reduce;
mod referee;
mod remnant;
mod weights;

pub use dual_ascent::{Dual, dual_ascent};
pub use edits::Edits;
pub use enumeration::{Bounding, Notes, Ordinary, Rival};
pub use granularity::{granularity, is_beyond_rounding};
pub use kernel::{Kernel, Round, Search, Weigh};
pub use knapsack::Knapsack;
pub use members::{Members, NodePrice, Slot};
pub use referee::{Judge, Referee, lattice_cutoff};
pub use remnant::Remnant;
pub use weights::Weights;
