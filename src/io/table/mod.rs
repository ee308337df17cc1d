//! Edge and node tables, as spreadsheets, R and pandas write them.
//!
//! The rule throughout: what has one sensible reading is read, and what has two is refused with the
//! flag that settles it. `docs/tables.md` lists the decisions.

mod columns;
mod edges;
mod formula;
mod layout;
mod nodes;
mod numbers;
mod rows;
mod sheet;
#[cfg(feature = "cli")]
pub mod writer;

#[cfg(feature = "cli")]
pub use formula::guard as guard_formula;

use super::error::Fault;
use super::{Document, Instance, ReadError, ReadOptions};

pub fn parse(edges: Document, prizes: Option<Document>, options: &ReadOptions) -> Result<Instance, ReadError> {
    let mut draft = edges::read(edges.text, options).map_err(|fault| fault.in_file(edges.path))?;
    match prizes {
        Some(prizes) => nodes::read(prizes.text, options, &mut draft).map_err(|fault| fault.in_file(prizes.path))?,
        None => draft.warnings.push("no prize table was given (--prizes), so no node has a prize".to_owned()),
    }
    draft.finish().map_err(|error| Fault::whole(error).in_file(edges.path))
}

/// "1 loop", "2 loops".
fn count(amount: usize, one: &str, many: &str) -> String {
    format!("{amount} {}", if amount == 1 { one } else { many })
}
