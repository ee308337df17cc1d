//! Networks, problems and trees, and the worst-case price of a tree.

mod conversions;
mod error;
mod interval;
mod network;
mod pricing;
mod problem;
mod solve_error;
mod subnetwork;
mod tree;

pub use error::ModelError;
pub use interval::Interval;
pub use network::Network;
pub use pricing::Valuation;
pub(crate) use pricing::{price, within_limit};
pub use problem::{Limit, Problem, Variant};
pub use solve_error::SolveError;
pub(crate) use subnetwork::Subnetwork;
pub use tree::Tree;

pub use crate::base::{EdgeId, NodeId};
