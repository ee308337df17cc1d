//! Edge and node tables, as spreadsheets, R, pandas and network tools write them.
//!
//! The rule throughout: what has one sensible reading is read, and what has two is refused with the
//! flag that settles it. Nothing is passed over in silence. `docs/tables.md` lists the decisions.

mod assemble;
mod cells;
mod columns;
mod draft;
mod edges;
mod formula;
mod input;
mod label_column;
mod layout;
mod money;
pub mod named;
mod nodes;
mod numbers;
mod rows;
mod sheet;
mod sheet_choice;
mod spelling;
mod survey;
#[cfg(feature = "cli")]
pub mod typed;
mod words;
#[cfg(feature = "cli")]
pub mod writer;

pub use assemble::{NO_PRIZES, parse};
pub use columns::names_columns;
pub use formula::guard as guard_formula;
#[cfg(feature = "cli")]
pub use formula::unguard as unguard_formula;
pub use input::{GraphTables, Table, Tables};
pub use layout::is_edge_header;
pub use numbers::{Evidence, looks_numeric, parse as parse_number};
pub use rows::{BLANKS, Row, Rows, push_quoted, sample_rows, tidy};
pub use words::{direction, flag, is_missing, is_relation};
#[cfg(feature = "cli")]
pub use {columns::simplified, numbers::parse_flag, words::is_street_tag};

/// "1 loop", "2 loops".
fn count(amount: usize, one: &str, many: &str) -> String {
    format!("{amount} {}", if amount == 1 { one } else { many })
}
