//! Networks, problems and trees, and the worst-case price of a tree.

mod centres;
mod conversions;
mod error;
mod features;
pub mod geography;
mod ground;
mod interval;
mod network;
mod period_data;
mod pricing;
mod problem;
mod questions;
mod scenario;
mod shape;
mod solve_error;
mod subnetwork;
mod tree;

pub(crate) use centres::are_far_off;
pub use centres::{Centre, grid};
pub use error::ModelError;
pub(crate) use ground::Ground;
pub use interval::Interval;
pub use network::Network;
pub use period_data::PeriodData;
pub use pricing::Valuation;
pub(crate) use pricing::{price, within_limit, worst_case};
pub use problem::{Limit, Problem, Variant};
pub use questions::{Draw, Inquiry, Sampling};
pub use scenario::Scenario;
pub(crate) use scenario::check_probabilities;
pub use shape::Shape;
pub use solve_error::SolveError;
pub(crate) use subnetwork::Subnetwork;
pub use tree::Tree;

pub use crate::base::{EdgeId, NodeId};
