//! A plan as one GeoJSON collection in the input's own system: its edges as lines, then its nodes as points.

use std::io::{self, Write};

use geojson::{Feature, Geometry};
use serde_json::{Value, json};

use super::{Record, Records};
use crate::model::geography::Reference;

/// `answer` is kept as a foreign member. Each feature has a line of its own.
pub fn write_geojson(
    layers: &[Records; 2],
    reference: Option<&Reference>,
    answer: &Value,
    output: &mut dyn Write,
) -> io::Result<()> {
    write!(output, "{{\"type\":\"FeatureCollection\"")?;
    crs(reference).iter().try_for_each(|crs| write!(output, ",\"crs\":{crs}"))?;
    write!(output, ",\"hedgerow\":{answer},\"features\":[")?;
    let rows = layers.iter().flat_map(|records| records.rows.iter().map(move |row| (records, row)));
    for (index, (records, row)) in rows.enumerate() {
        // Readers take a property called `id` for the identifier unless there is one, and it need not be unique.
        let id = Some(geojson::feature::Id::Number((index + 1).into()));
        write!(output, "{}\n{}", if index == 0 { "" } else { "," }, Feature { id, ..feature(records, row) })?;
    }
    writeln!(output, "\n]}}")
}

/// Without the member the positions are degrees on WGS 84, and a null says that their system is unknown.
fn crs(reference: Option<&Reference>) -> Option<Value> {
    let name = match reference.map(|reference| (reference.code, &reference.definition)) {
        Some((Some(4326), _)) => return None,
        Some((Some(code), _)) => format!("urn:ogc:def:crs:EPSG::{code}"),
        Some((None, Some(definition))) => definition.clone(),
        _ => return Some(Value::Null),
    };
    Some(json!({"type": "name", "properties": {"name": name}}))
}

fn feature(records: &Records, row: &Record) -> Feature {
    let geometry = match &row.shape[..] {
        [] => None,
        [point] => Some(Geometry::new_point(*point)),
        line => Some(Geometry::new_line_string(line.iter().copied())),
    };
    let cells = records.columns.iter().zip(records.cells(row));
    let properties = cells.filter_map(|(name, cell)| Some((name.clone(), cell?.clone()))).collect();
    Feature { geometry, properties: Some(properties), ..Feature::default() }
}
