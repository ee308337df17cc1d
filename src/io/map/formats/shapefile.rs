//! Shapefiles: geometries in `.shp`, and beside it their index, properties, coordinate system and encoding.

use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};

use geo::{Geometry, LineString, MultiPolygon, Polygon};
use shapefile::record::polygon::GenericPolygon;
use shapefile::record::traits::HasXY;
use shapefile::{PolygonRing, Shape, ShapeReader};

use super::{Offer, Request, attribute_table};
use crate::io::error::Fault;
use crate::io::map::layer::{Declared, Feature, Layer};
use crate::io::{bytes, text};

pub const SIGNATURE: &[u8] = b"\0\0\x27\x0a";
pub const COMPANIONS: [&str; 4] = ["shx", "dbf", "prj", "cpg"];
/// Where the header has the type of the shapes, and the types that are lines.
const TYPE_OFFSET: usize = 32;
const LINE_TYPES: [u8; 3] = [3, 13, 23];

pub fn companion(file: &Path, extension: &str) -> Option<PathBuf> {
    [extension, &extension.to_uppercase()].into_iter().map(|own| file.with_extension(own)).find(|path| path.is_file())
}

pub(super) fn read_file(shapes: &[u8], request: Request) -> Result<Layer, Fault> {
    if request.file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("shx")) {
        return Err(Fault::whole("this is the index of a shapefile; name its .shp file"));
    }
    let load = |extension: &str| companion(request.file, extension).map(|path| bytes::load(&path, request.watch));
    read(shapes, "shapefile".to_owned(), |extension| load(extension).transpose(), request)
}

pub(super) fn read_zipped(bytes: &[u8], request: Request) -> Result<Layer, Fault> {
    let damaged = |error: &dyn std::fmt::Display| Fault::whole(format!("cannot unpack this zip file: {error}"));
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(&error))?;
    let names: Vec<String> = (0..archive.len())
        .map(|index| archive.by_index_raw(index).and_then(|entry| Ok(entry.name()?.into_owned())))
        .collect::<Result<_, _>>()
        .map_err(|error| damaged(&error))?;
    let mut load = |stem: &str, extension: &str, most: u64| {
        let wanted = format!("{stem}.{extension}");
        let Some(index) = names.iter().position(|name| name.eq_ignore_ascii_case(&wanted)) else { return Ok(None) };
        let (entry, mut content) = (archive.by_index(index).map_err(|error| damaged(&error))?, Vec::new());
        if entry.size() > bytes::LARGEST_STREAM {
            return Err(Fault::whole(bytes::too_large(bytes::LARGEST_STREAM)));
        }
        request.watch.check(2 * entry.size().min(most) as usize).map_err(Fault::whole)?;
        entry.take(most).read_to_end(&mut content).map_err(|error| damaged(&error))?;
        Ok(Some(content))
    };
    let is_layer = |name: &&String| name.to_ascii_lowercase().ends_with(".shp") && !name.starts_with("__MACOSX");
    let stems: Vec<_> = names.iter().filter(is_layer).map(|name| &name[..name.len() - ".shp".len()]).collect();
    let offer = |stem: &&str| {
        let header = load(stem, "shp", 100)?.unwrap_or_default();
        let has_lines = header.get(TYPE_OFFSET).map(|kind| LINE_TYPES.contains(kind));
        Ok(Offer { name: stem.rsplit('/').next().unwrap_or(stem).to_owned(), has_lines })
    };
    let stem = stems[request.choose(&stems.iter().map(offer).collect::<Result<Vec<_>, Fault>>()?)?];
    let shapes = load(stem, "shp", bytes::LARGEST_STREAM)?.unwrap_or_default();
    read(&shapes, format!("zipped shapefile {stem:?}"), |part| load(stem, part, bytes::LARGEST_STREAM), request)
}

/// `load` gives the companion with an extension, if there is one.
fn read(
    shapes: &[u8],
    format: String,
    mut load: impl FnMut(&str) -> Result<Option<Vec<u8>>, Fault>,
    request: Request,
) -> Result<Layer, Fault> {
    let damaged = |error: shapefile::Error| Fault::whole(format!("this shapefile is damaged: {error}"));
    request.watch.check(8 * shapes.len()).map_err(Fault::whole)?;
    let reader = match load("shx")? {
        Some(index) => ShapeReader::with_shx(Cursor::new(shapes), Cursor::new(index)),
        None => ShapeReader::new(Cursor::new(shapes)),
    };
    let mut reader = reader.map_err(damaged)?;
    // An edited file has its shapes out of order, and only reading by number follows the index to its end.
    let shapes: Result<Vec<_>, _> = match reader.shape_count() {
        Ok(count) => (0..count).map_while(|index| reader.read_nth_shape(index)).collect(),
        Err(_) => reader.iter_shapes().collect(),
    };
    let shapes = shapes.map_err(damaged)?;
    let mut load_text = |extension| load(extension)?.map(|bytes| text::decode(bytes, request.watch)).transpose();
    let (system, encoding) = (load_text("prj")?.filter(|text| !text.trim().is_empty()), load_text("cpg")?);
    let table = load("dbf")?.ok_or_else(|| Fault::whole("the .dbf file with its properties is missing"))?;
    let (records, has_guessed_encoding) = attribute_table::read(table, encoding.as_deref(), request.watch)
        .map_err(|cause| Fault::whole(format!("its .dbf file cannot be read: {cause}")))?;
    if records.len() != shapes.len() {
        let (shapes, records) = (shapes.len(), records.len());
        return Err(Fault::whole(format!("it has {shapes} shapes, but its .dbf file has {records} records")));
    }
    let features = shapes.into_iter().zip(records).filter_map(|(shape, record)| Some((geometry(shape), record?)));
    let feature = |(number, (geometry, properties))| Feature { number, line: None, geometry, properties };
    let system = system.map_or(Declared::Missing("its .prj file is missing"), |text| Declared::Named(vec![text]));
    Ok(Layer {
        path: PathBuf::new(),
        format,
        system,
        features: (1..).zip(features).map(feature).collect(),
        has_guessed_encoding,
    })
}

fn geometry(shape: Shape) -> Option<Geometry> {
    match shape {
        Shape::Polygon(polygon) => Some(outline(&polygon)),
        Shape::PolygonM(polygon) => Some(outline(&polygon)),
        Shape::PolygonZ(polygon) => Some(outline(&polygon)),
        other => other.try_into().ok(),
    }
}

/// Some writers wind an outer ring as a hole is wound, so a first ring is always taken as an outer one.
fn outline<Vertex: HasXY>(polygon: &GenericPolygon<Vertex>) -> Geometry {
    let mut parts: Vec<Polygon> = Vec::new();
    for ring in polygon.rings() {
        let line: LineString = ring.points().iter().map(|vertex| (vertex.x(), vertex.y())).collect();
        match (ring, parts.last_mut()) {
            (PolygonRing::Inner(_), Some(outer)) => outer.interiors_push(line),
            _ => parts.push(Polygon::new(line, Vec::new())),
        }
    }
    MultiPolygon(parts).into()
}
