//! An instance as tables with names: the CSV files of a folder, or the sheets of a workbook.
//!
//! A family states its tables as [`Form`]s, and takes typed columns from what
//! [`Input::tables`](crate::io::input::Input::tables) has read. Numbered columns such as `late_1`, `late_2` are a group
//! with one column a scenario. Every fault names the file, the line and the cause.

mod column;
mod contents;
mod form;
mod header;
mod labels;
mod sources;
#[cfg(test)]
mod tests;

pub use column::Column;
pub use contents::NamedTable;
pub use form::{Field, Form};
pub use labels::network_of;
pub use sources::Reading;
