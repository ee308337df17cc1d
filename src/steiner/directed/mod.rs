//! The kernel for arborescences: the ordinary problem with arcs, node costs, several trees and knapsack rows.
//!
//! Every solution hangs from an artificial root, whose arcs enter the nodes that a tree may grow from: its *tops*. A
//! node's cost lies on the arcs that enter it, and a size is a knapsack row like a budget. Like the undirected kernel
//! it answers whether any solution is below the cutoff: by reductions, Lagrangian dual ascent with its fixing, and
//! branch-and-cut on what is left.
//!
//! Source: Leitner, Ljubic, Luipersbeck and Sinnl, *A dual ascent-based branch-and-bound framework for the
//! prize-collecting Steiner tree and related problems* (2018).

mod bounding;
pub mod cuts;
mod fixing;
pub mod heuristics;
mod incumbent;
mod instance;
mod jump;
mod loads;
mod reduce;
mod restriction;
mod rooted_graph;
#[cfg(test)]
mod tests;

pub use bounding::Bounding;
pub use incumbent::Incumbent;
pub use instance::{Arborescence, Instance, Limit, Terms};
pub use reduce::Removal;
pub use restriction::Decision;
pub use rooted_graph::{ROOT, RootedGraph};
