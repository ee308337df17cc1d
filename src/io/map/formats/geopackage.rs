//! GeoPackage: an SQLite database whose feature tables hold geometries as a short header and well-known binary.

use std::path::PathBuf;

use geo_traits::to_geo::ToGeoGeometry;
use rusqlite::types::ValueRef;
use rusqlite::{Connection, OpenFlags};
use serde_json::Value;

use super::{Offer, Request};
use crate::io::error::Fault;
use crate::io::map::layer::{Declared, Feature, Layer};

impl From<rusqlite::Error> for Fault {
    fn from(error: rusqlite::Error) -> Self {
        Self::whole(format!("this SQLite database is damaged, or is no GeoPackage of features: {error}"))
    }
}

pub(super) fn read(bytes: Vec<u8>, request: Request) -> Result<Layer, Fault> {
    let database = connect(bytes, request)?;
    let mut listing = database
        .prepare("SELECT table_name, geometry_type_name, column_name, srs_id FROM gpkg_geometry_columns ORDER BY 1")?;
    let rows = listing.query_map([], |row| {
        let kind = row.get::<_, String>(1)?.to_ascii_uppercase();
        let has_lines = (!kind.starts_with("GEOM")).then(|| kind.ends_with("LINESTRING") || kind.ends_with("CURVE"));
        Ok((Offer { name: row.get(0)?, has_lines }, (row.get::<_, String>(2)?, row.get::<_, i64>(3)?)))
    })?;
    let (offers, columns): (Vec<_>, Vec<_>) = rows.collect::<Result<_, _>>()?;
    let chosen = request.choose(&offers)?;
    let (table, (column, system)) = (&offers[chosen].name, &columns[chosen]);
    Ok(Layer {
        path: PathBuf::new(),
        format: format!("GeoPackage, layer {table:?}"),
        system: declared(&database, *system)?,
        features: features(&database, table, column, request)?,
        has_guessed_encoding: false,
    })
}

/// Reads from memory, which leaves nothing beside the file, unless a program that has it open holds changes in a log.
fn connect(mut bytes: Vec<u8>, request: Request) -> Result<Connection, Fault> {
    let mut log = request.file.as_os_str().to_owned();
    log.push("-wal");
    if std::fs::metadata(log).is_ok_and(|log| log.len() > 0) {
        return Ok(Connection::open_with_flags(request.file, OpenFlags::SQLITE_OPEN_READ_ONLY)?);
    }
    // These two bytes ask for a write-ahead log, which a database in memory cannot have.
    bytes.get_mut(18..20).into_iter().for_each(|versions| versions.fill(1));
    request.watch.check(4 * bytes.len()).map_err(Fault::whole)?;
    let mut database = Connection::open_in_memory()?;
    database.deserialize_read_exact("main", &bytes[..], bytes.len(), true)?;
    Ok(database)
}

fn declared(database: &Connection, id: i64) -> Result<Declared, Fault> {
    let query = "SELECT organization, organization_coordsys_id, definition FROM gpkg_spatial_ref_sys WHERE srs_id = ?";
    let (registry, code, text): (String, i64, String) =
        database.query_row(query, [id], |row| Ok((row.get(0)?, row.get(1)?, row.get(2)?)))?;
    let code = registry.eq_ignore_ascii_case("EPSG").then(|| format!("EPSG:{code}"));
    let text = Some(text).filter(|text| id > 0 && !text.to_ascii_lowercase().contains("undefined"));
    Ok(match code.into_iter().chain(text).collect::<Vec<_>>() {
        names if names.is_empty() => Declared::Missing("the layer's coordinate system is undefined"),
        names => Declared::Named(names),
    })
}

fn features(database: &Connection, table: &str, column: &str, request: Request) -> Result<Vec<Feature>, Fault> {
    let mut statement = database.prepare(&format!("SELECT * FROM \"{}\"", table.replace('"', "\"\"")))?;
    let names: Vec<_> = statement.column_names().map(str::to_owned).collect();
    let mut flags = database.prepare("SELECT name FROM pragma_table_info(?) WHERE upper(type) = 'BOOLEAN'")?;
    let flags: Vec<String> = flags.query_map([table], |row| row.get(0))?.collect::<Result<_, _>>()?;
    let (mut rows, mut features) = (statement.query([])?, Vec::new());
    while let Some(row) = rows.next()? {
        let mut feature = Feature { number: features.len() + 1, ..Feature::default() };
        for (index, name) in names.iter().enumerate() {
            let value = match row.get_ref(index)? {
                ValueRef::Blob(blob) if name.eq_ignore_ascii_case(column) => {
                    let fault = |cause| Fault::whole(format!("feature {}: {cause}", feature.number));
                    feature.geometry = geometry(blob).map_err(fault)?;
                    continue;
                }
                _ if name.eq_ignore_ascii_case(column) => continue,
                ValueRef::Null | ValueRef::Blob(_) => Value::Null,
                ValueRef::Integer(value) if flags.contains(name) => (value != 0).into(),
                ValueRef::Integer(value) => value.into(),
                ValueRef::Real(value) if value.is_finite() => value.into(),
                ValueRef::Real(value) => value.to_string().into(),
                ValueRef::Text(text) => String::from_utf8_lossy(text).into(),
            };
            feature.properties.insert(name.clone(), value);
        }
        request.watch.advance(64 * names.len(), || 2 * size_of_val(&features[..])).map_err(Fault::whole)?;
        features.push(feature);
    }
    Ok(features)
}

fn geometry(blob: &[u8]) -> Result<Option<geo::Geometry>, String> {
    const IS_EMPTY: u8 = 1 << 4;
    const ENVELOPE_BYTES: [usize; 5] = [0, 32, 48, 48, 64];
    let damaged = "its geometry is damaged";
    let [b'G', b'P', _, flags, _, _, _, _, rest @ ..] = blob else { return Err(damaged.to_owned()) };
    if flags & IS_EMPTY != 0 {
        return Ok(None);
    }
    let body = ENVELOPE_BYTES.get(usize::from(flags >> 1 & 7)).and_then(|&length| rest.get(length..)).ok_or(damaged)?;
    let shape = wkb::reader::read_wkb(body)
        .map_err(|error| format!("{damaged}, or has curves, which must be saved as straight segments ({error})"))?;
    Ok(shape.try_to_geometry())
}
