//! One folder for each problem family, and the two that they share: the trait, and the description of an answer.
//!
//! A family may use `prize_tree`, the main problem, and no other.

pub mod capacity;
#[doc(hidden)]
pub mod description;
pub mod facility;
#[doc(hidden)]
pub mod interface;
pub mod multi_period;
pub mod prize_tree;
pub mod regret;
pub mod stochastic;
#[cfg(test)]
mod tests;
pub mod two_level;
pub mod vulnerability;
