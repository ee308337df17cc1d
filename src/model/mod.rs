//! Networks, problems and trees, and the worst-case price of a tree.

mod clock;
mod conversions;
mod error;
mod ids;
mod interval;
mod network;
mod pricing;
mod problem;
mod tree;
mod workers;

pub use clock::Cancel;
pub(crate) use clock::Clock;
pub use error::ModelError;
pub use ids::{EdgeId, NodeId};
pub use interval::Interval;
pub use network::Network;
pub use pricing::Valuation;
pub(crate) use pricing::{price, within_limit};
pub use problem::{Limit, Problem, Variant};
pub use tree::Tree;
pub(crate) use workers::{Director, Load, Workers, pipeline_width};
