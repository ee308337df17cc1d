//! The one branch-and-cut search. A model supplies a [`LinearProgram`](crate::lp::LinearProgram) and a [`Plugin`].
//!
//! Integer columns may have any range within 32 bits. It takes nodes by best bound and plunges while a
//! child stays promising. Several nodes are under way at once, each from its parent's rows and basis.
//! Their results are taken in a fixed order and the clock is read only to stop, so the search is
//! deterministic. Every cut must be globally valid.
//! Source: Padberg and Rinaldi (1991).
//!
//! Only a proof closes a node. Where the linear program fails, the search branches on, and in the end
//! leaves the node *unresolved*: its bound then stays in the bound that is reported.

mod blocks;
mod branching;
mod cuts;
mod cutting;
mod fixing;
mod node;
mod plugin;
mod pool;
mod probing;
mod root;
#[cfg(test)]
mod tests;
mod tree;
mod tuning;

pub use blocks::Blocks;
pub use cuts::Cuts;
pub use plugin::{Plugin, Proof, Separator, Separators};
pub use pool::Pool;
pub use root::{Report, Start, branch_and_cut};
pub use tuning::Tuning;

pub use crate::base::tolerances::{INTEGRALITY, VIOLATION};
