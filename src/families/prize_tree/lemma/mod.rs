//! The Steiner variants on the box search: an axis for the edges and one for the nodes.

mod callback;
mod core_search;
mod decision;
mod formulation;
mod lagrangian;
mod limited;
pub mod opening;
mod shared;
mod thin;
mod unlimited;

pub use callback::RobustCallback;
pub use formulation::{EDGES, Formulation, NODES};
pub use limited::Limited;
pub use shared::{Prior, Shared};
pub use thin::Thin;
pub use unlimited::Unlimited;
