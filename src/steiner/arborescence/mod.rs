//! The directed cut model of a tree.
//!
//! Arcs `z`, nodes `y`, and an artificial root with an arc to each node that may head the tree:
//!
//! ```text
//! z(in(v)) = y_v       z(out(root)) = 1       z(in(S)) >= y_k   for k in S
//! z_uv + z_vu <= y_u   y_v <= z(out(v))       if v cannot be a leaf
//! ```
//!
//! The root arc enters the first possible root that the tree holds, so the cuts for `k` may leave
//! out the root arcs of all later ones. That includes the usual asymmetry rows.
//!
//! Source: Ljubic, Weiskircher, Pferschy, Klau, Mutzel and Fischetti (2006).

mod connectivity;
mod directed_cut;
mod inherited_cuts;
mod local_rows;
mod model;
mod search;
mod tree_model;

pub use connectivity::Connectivity;
pub use inherited_cuts::InheritedCuts;
pub use local_rows::{LocalRows, likely_pairs};
pub use model::{Model, limit_row, node_priority};
pub use search::search;
pub use tree_model::{CutSearchEnd, TreeModel};
