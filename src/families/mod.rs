//! One folder for each problem family. The others may use `prize_tree`, the main problem.

pub mod multi_period;
pub mod prize_tree;
pub mod stochastic;
