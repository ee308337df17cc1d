//! Finds a layer's file, tells its format by its content, and hands it to that format's reader.

mod attribute_table;
mod geojson;
mod geopackage;
mod shapefile;

use std::path::{Path, PathBuf};

use super::MapOptions;
use super::layer::Layer;
use crate::io::error::Fault;
use crate::io::watch::Watch;
use crate::io::{ReadError, bytes, foreign, text};
use crate::model::geography::Role;

const KNOWN_FORMATS: &str = "a layer must be GeoJSON, a GeoPackage, or a shapefile (.shp, or a .zip of it)";

/// A layer that a file of several offers.
struct Offer {
    name: String,
    /// `None` if the file does not say.
    has_lines: Option<bool>,
}

/// What is asked of a file.
#[derive(Clone, Copy)]
struct Request<'a> {
    file: &'a Path,
    layer: Option<&'a str>,
    role: Role,
    watch: &'a Watch,
}

pub fn open(path: &Path, role: Role, options: &MapOptions, watch: &Watch) -> Result<Layer, ReadError> {
    let (file, layer) = split(path);
    let read = match options.in_memory.iter().find(|entry| entry.0 == path) {
        Some((_, text)) => geojson::read(text, watch),
        None => read(Request { file, layer, role, watch }),
    };
    let layer = Layer { path: path.to_owned(), ..read.map_err(|fault| fault.in_file(path))? };
    layer.check_coordinates().map(|()| layer)
}

/// The files that hold a layer.
pub fn files(path: &Path) -> Vec<PathBuf> {
    let file = split(path).0;
    let is_shapefile = file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("shp"));
    let beside = shapefile::COMPANIONS.iter().filter(|_| is_shapefile);
    [file.to_owned()].into_iter().chain(beside.filter_map(|extension| shapefile::companion(file, extension))).collect()
}

fn read(request: Request) -> Result<Layer, Fault> {
    let bytes = bytes::load(request.file, request.watch)?;
    if bytes.starts_with(b"SQLite format 3\0") {
        return geopackage::read(bytes, request);
    }
    if bytes.starts_with(b"PK\x03\x04") {
        return shapefile::read_zipped(&bytes, request);
    }
    if request.layer.is_some() {
        return Err(Fault::whole("only a GeoPackage or a zip file has layers to choose from"));
    }
    if bytes.starts_with(shapefile::SIGNATURE) {
        return shapefile::read_file(&bytes, request);
    }
    if let Some(format) = foreign::binary(&bytes) {
        return Err(Fault::whole(format!("this is {format}, but {KNOWN_FORMATS}")));
    }
    // UTF-16 has zeros, and is told apart safely.
    let has_guessed_encoding = std::str::from_utf8(&bytes).is_err() && !bytes.contains(&0);
    let text = text::decode(bytes, request.watch).map_err(|fault| format!("{}; {KNOWN_FORMATS}", fault.cause));
    match text.map_err(Fault::whole)? {
        text if geojson::is_recognised(&text) => {
            Ok(Layer { has_guessed_encoding, ..geojson::read(&text, request.watch)? })
        }
        text if text.trim().is_empty() => Err(Fault::whole("the file is empty")),
        _ => Err(Fault::whole(format!("this is not a map, so the flags for maps do not apply; {KNOWN_FORMATS}"))),
    }
}

/// `town.gpkg:streets` as a file and a layer. A file that has that very name comes first.
fn split(path: &Path) -> (&Path, Option<&str>) {
    let text = path.to_str().filter(|_| !path.exists()).unwrap_or_default();
    let mut parts = text.match_indices(':').map(|(at, _)| (Path::new(&text[..at]), Some(&text[at + 1..])));
    parts.find(|part| part.0.is_file()).unwrap_or((path, None))
}

impl Request<'_> {
    /// The layer that is named, or else the only one whose geometry suits the role.
    fn choose(&self, offers: &[Offer]) -> Result<usize, Fault> {
        let is_street = self.role == Role::Street;
        let matching = |test: &dyn Fn(&Offer) -> bool| (0..offers.len()).filter(|&at| test(&offers[at])).collect();
        let suitable: Vec<_> = match self.layer {
            Some(name) => matching(&|offer| offer.name.eq_ignore_ascii_case(name)),
            None => matching(&|offer| offers.len() == 1 || offer.has_lines.is_none_or(|has| has == is_street)),
        };
        let names = offers.iter().map(|offer| format!("{:?}", offer.name)).collect::<Vec<_>>().join(", ");
        match (&suitable[..], self.layer) {
            ([only], _) => Ok(*only),
            _ if offers.is_empty() => Err(Fault::whole(format!("this holds no layer of features; {KNOWN_FORMATS}"))),
            (_, Some(name)) => Err(Fault::whole(format!("there is no layer {name:?}, only {names}"))),
            (_, None) => Err(Fault::whole(format!(
                "this has the layers {names}; name one, as {}:{}",
                self.file.display(),
                offers[suitable.first().copied().unwrap_or(0)].name
            ))),
        }
    }
}
