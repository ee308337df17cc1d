//! The edges and nodes of an answer as rows with shapes, from which tables, workbooks and map layers are written.

mod edges;
mod geojson;
mod geopackage;
mod nodes;
mod workbook;

use std::collections::HashSet;
use std::io::{self, Write};

use serde_json::Value;

pub use edges::Grain;
pub use geojson::write_geojson;
pub use geopackage::write_geopackage;
pub use workbook::write_workbook;

use super::wording::csv_cell;
use crate::families::description::Attribute;
use crate::io::table::guard_formula;
use crate::model::geography::Properties;

/// Columns that a GeoPackage has of its own.
const RESERVED: [&str; 2] = ["fid", "geom"];

pub struct Record<'a> {
    /// One for each of our own columns.
    values: Vec<Value>,
    /// Those of the feature that it comes from.
    properties: Option<&'a Properties>,
    /// One point for a node, several for an edge, none without a position.
    shape: Vec<[f64; 2]>,
}

pub struct Records<'a> {
    /// Our own, and then one for each of `keys`.
    columns: Vec<String>,
    /// The properties that any row has.
    keys: Vec<&'a str>,
    rows: Vec<Record<'a>>,
}

impl<'a> Records<'a> {
    /// A property gets `input_` before its name for as long as that is taken. Databases ignore case.
    fn new(own: Vec<&str>, rows: Vec<Record<'a>>) -> Self {
        let mut seen = HashSet::new();
        let keys = rows.iter().filter_map(|row| row.properties).flat_map(Properties::keys).map(String::as_str);
        let keys: Vec<_> = keys.filter(|key| seen.insert(*key)).collect();
        let ours = own.iter().chain(&RESERVED).chain(&edges::COLUMNS).chain(&nodes::COLUMNS);
        let mut taken: HashSet<_> = ours.map(|name| name.to_lowercase()).chain([String::new()]).collect();
        let unused = |key: &&str| {
            let mut name = key.replace('\0', "");
            while !taken.insert(name.to_lowercase()) {
                name.insert_str(0, "input_");
            }
            name
        };
        let columns = own.into_iter().map(str::to_owned).chain(keys.iter().map(unused)).collect();
        Self { columns, keys, rows }
    }

    /// One for each column; `None` where the feature lacks the property.
    fn cells<'b>(&'b self, row: &'b Record) -> impl Iterator<Item = Option<&'b Value>> {
        row.values.iter().map(Some).chain(self.keys.iter().map(|key| row.properties?.get(*key)))
    }

    pub fn write_csv(&self, output: &mut dyn Write) -> io::Result<()> {
        // Declaring the comment mark gets labels that hold it quoted.
        let mut writer = csv::WriterBuilder::new().comment(Some(b'#')).from_writer(output);
        writer.write_record(self.columns.iter().map(|name| guard_formula(name)))?;
        for row in &self.rows {
            writer.write_record(self.cells(row).map(|cell| cell.map(csv_cell).unwrap_or_default()))?;
        }
        writer.flush()
    }
}

/// The number of a tree is a whole number, and a node outside the forest has none. A flag is 0 or 1.
fn value_of<Id>((name, value): &Attribute<Id>, id: Id) -> Value {
    match (*name, value(id)) {
        ("tree", number) => Some(number as u64).filter(|&number| number > 0).into(),
        ("directed", flag) => (flag as u8).into(),
        ("capacity", units) => (units as u64).into(),
        (_, number) => number.into(),
    }
}
