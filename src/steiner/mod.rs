//! The kernel for the ordinary prize-collecting problem.
//!
//! It answers one question: is there a tree below the cutoff? It shrinks a [`ReducedGraph`] of the
//! network by reductions, heuristics, dual ascent and dynamic programs (`presolve.rs`), and gives what is
//! left to a search (`race.rs`). Most of the shrinking also works on intervals, for a whole box of cells.

pub mod arborescence;
pub mod directed;
pub mod dp;
mod dual_ascent;
mod early_bounding;
mod edits;
mod enumeration;
mod few_terminals;
mod granularity;
pub mod heuristics;
mod incumbent;
mod kernel;
mod knapsack;
mod limited;
mod piece;
mod postsolve;
mod presolve;
mod primal;
mod race;
pub mod reduce;
mod reduced_graph;
mod restriction;
mod schedule;
mod separators;
mod steiner_distances;
pub mod treewidth;
mod weights;

pub use dual_ascent::{
    Dual, Trees, dual_ascent, dual_ascent_by_terminal, dual_ascent_with_arcs, dual_ascent_with_potentials,
};
pub use edits::Edits;
pub use enumeration::{Bounding, BranchInfo, Ordinary, RacingEnumeration};
pub use granularity::{granularity, is_beyond_rounding};
pub use incumbent::{IncumbentCallback, ScenarioIncumbent, lattice_cutoff};
pub use kernel::{Kernel, Round, Search, Weigh};
pub use knapsack::Knapsack;
pub use limited::{CoreProof, LimitedProblem, Relaxation};
pub use piece::Piece;
pub use postsolve::{NodePrice, PostsolveMap, Slot};
pub use race::Racers;
pub use reduced_graph::ReducedGraph;
pub use steiner_distances::SteinerDistances;
pub use weights::Weights;
