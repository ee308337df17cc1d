//! Tables and pictures.

mod charts;
pub mod comparison;
pub mod drawing;
pub mod figures;
mod pictures;
mod placement;
pub mod price;
pub mod study;
pub mod sweep;
mod table;

pub use table::Table;
