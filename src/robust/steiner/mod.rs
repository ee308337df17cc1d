//! The Steiner variants on the box search: an axis for the edges and one for the nodes.

mod appraiser;
mod formulation;
mod unlimited;

pub use appraiser::Appraiser;
pub use formulation::{EDGES, Formulation, NODES};
pub use unlimited::Unlimited;
