//! The decomposition of a robust problem into ordinary ones, and the search that avoids most of them.
//!
//! The sum of the Gamma largest deviations is the least `Gamma t + sum of (d - t)+` over thresholds
//! `t`. Fixing one threshold for each uncertain group gives a *cell*, an ordinary problem, and the
//! robust optimum is the best cell. The search bounds whole *boxes* of cells; see [`Axis`].
//!
//! Source: Alvarez-Miranda, Ljubic and Toth, *Exact approaches for solving robust prize-collecting
//! Steiner tree problems* (2013).

mod axis;
pub mod general;
mod grid;
mod scenario;
#[cfg(test)]
mod tests;

pub use axis::{Axis, Exposure};
pub use grid::{BoxTask, Grid, Priced, Region, is_cell};
pub use scenario::Scenario;
