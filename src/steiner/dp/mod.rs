//! Exact linear-time dynamic programs for forests and graphs of treewidth 2.
//!
//! Such a graph is emptied by three moves: hang a leaf on its neighbour, put two edges in series,
//! merge two parallel edges. Each edge carries the best value of the part folded into it, for each
//! way in which a tree can meet its two ends. The moves depend on the graph alone, so they are
//! compiled once into a flat [`TwoTreeProgram`] for a stack machine, which reads the weights in order.
//! On a forest only leaves occur, and this is the classical tree DP.
//!
//! Source: Wald and Colbourn, *Steiner trees, partial 2-trees, and minimum IFI networks* (1983).

mod elimination;
mod evaluation;
mod program;
mod recovery;
mod states;
#[cfg(test)]
mod tests;

pub use evaluation::Workspace;
pub use program::TwoTreeProgram;
