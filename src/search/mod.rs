//! Searches that know no problem: the incumbent, best-first search over subproblems, and branch-and-cut.

pub mod benders;
mod best_first;
pub mod branch_and_cut;
pub mod compact;
mod context;
mod goal;
pub mod halpern;
mod multiplier;
mod outcome;

pub use best_first::{NodeProcessor, SearchResult, Task, search, search_alone};
pub use context::{Candidate, SearchContext};
pub use goal::Goal;
pub use multiplier::{Line, MultiplierSearch};
pub use outcome::Outcome;
