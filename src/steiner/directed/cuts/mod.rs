//! Branch-and-cut for arborescences, on one of two models.
//!
//! Both say that a set of nodes which holds a chosen node is entered. The *arc model* has a column for each arc, and
//! counts the arcs into the set. Where costs lie on nodes alone, the *node model* counts the set's neighbours instead.
//! It is weaker, but on a dense graph far smaller.
//!
//! Source of the node model: Alvarez-Miranda, Ljubic and Mutzel, *The rooted maximum node-weight connected subgraph
//! problem* (2013).

mod model;
mod search;
mod separation;

pub use model::Model;
pub use search::search;
pub use separation::Connectivity;

/// A term above this passes the cutoff or capacity `level` by itself, and can be lowered to it.
pub fn ceiling(level: f64) -> f64 {
    if level > 0.0 { 2.0 * level } else { 1.0 }
}
