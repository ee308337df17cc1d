//! An exact dynamic program for graphs of small treewidth, which reduces the graphs that it cannot finish.
//!
//! Each node of an [`Elimination`](crate::graph::Elimination) gets a table: the cheapest forests in the
//! part behind its separator, by the [`Partition`](partition::Partition) in which they meet it. Only
//! states that occur are kept, less those that are dominated or that the rank-based approach can spare.
//! Tables of different branches are built side by side.
//!
//! A node whose table takes too much work is given up, with all that depends on it. The tables that
//! are complete still show which edges behind their separators no best tree needs, and which it can hold.
//! That holds for a whole box if only nodes with certain weights are eliminated.
//!
//! Given a slack, the tables keep all trees that near the best, as [`Derivations`]. A limit needs that.
//!
//! Sources: Bodlaender, Cygan, Kratsch and Nederlof, *Deterministic single exponential time algorithms for
//! connectivity problems parameterized by treewidth* (2015); Polzin and Vahdati Daneshmand, *Practical
//! partitioning-based methods for the Steiner problem* (2006).

mod bag;
mod bottlenecks;
mod derivations;
mod distances;
mod dominance;
mod partition;
mod program;
mod rank;
mod steps;
mod table;
#[cfg(test)]
mod tests;

pub use derivations::Derivations;
pub use partition::MOST_WIDTH;
pub use program::TreewidthProgram;
