//! The features of one layer, whatever its format.

use std::path::PathBuf;

use geo::{Centroid, CoordsIter, Geometry, LineString};
use serde_json::Value;

use crate::io::ReadError;
use crate::model::geography::Properties;

pub type Point = [f64; 2];

#[derive(Default)]
pub struct Feature {
    /// Its position in the layer, from 1.
    pub number: usize,
    /// Where it starts, in a text file.
    pub line: Option<usize>,
    pub geometry: Option<Geometry>,
    pub properties: Properties,
}

/// What a layer says about its coordinate system.
pub enum Declared {
    /// Names or definitions of one system, the most reliable first.
    Named(Vec<String>),
    /// GeoJSON is in degrees unless it says otherwise.
    Implied,
    /// With the cause.
    Missing(&'static str),
}

pub struct Layer {
    pub path: PathBuf,
    pub format: String,
    pub system: Declared,
    pub features: Vec<Feature>,
    /// Its text is not UTF-8 and names no other encoding, and was read as Windows-1252.
    pub has_guessed_encoding: bool,
}

impl Layer {
    pub fn fault(&self, cause: impl ToString) -> ReadError {
        ReadError { path: self.path.clone(), line: None, cause: cause.to_string() }
    }

    pub fn fault_in(&self, feature: &Feature, cause: impl std::fmt::Display) -> ReadError {
        ReadError { line: feature.line, ..self.fault(format!("feature {}: {cause}", feature.number)) }
    }

    /// The names of all properties, in the order in which they first occur.
    pub fn property_names(&self) -> Vec<&str> {
        let mut seen = rustc_hash::FxHashSet::default();
        let names = self.features.iter().flat_map(|feature| feature.properties.keys());
        names.map(String::as_str).filter(|name| seen.insert(*name)).collect()
    }

    /// The layer's own spelling of a property. Formats differ in case, and shapefiles cut names at ten characters.
    pub fn property(&self, name: &str) -> Option<String> {
        let names = self.property_names();
        let cut = name.get(..10).filter(|_| self.format.contains("shapefile")).unwrap_or(name);
        let like = |wanted: &str| names.iter().find(|own| own.trim().eq_ignore_ascii_case(wanted));
        names.iter().find(|own| **own == name).or_else(|| like(name)).or_else(|| like(cut)).map(|own| (*own).to_owned())
    }

    pub fn check_coordinates(&self) -> Result<(), ReadError> {
        let is_bad = |geometry: &Geometry| geometry.coords_iter().any(|at| !(at.x.abs() < 1e12 && at.y.abs() < 1e12));
        let bad = self.features.iter().find(|feature| feature.geometry.as_ref().is_some_and(is_bad));
        bad.map_or(Ok(()), |feature| Err(self.fault_in(feature, "a coordinate is not a number, or is far too large")))
    }
}

impl Feature {
    pub fn is_empty(&self) -> bool {
        self.geometry.as_ref().is_none_or(|geometry| geometry.coords_count() == 0)
    }

    /// The parts that are lines.
    pub fn lines(&self) -> Vec<&LineString> {
        fn collect(geometry: &Geometry) -> Vec<&LineString> {
            match geometry {
                Geometry::LineString(line) => vec![line],
                Geometry::MultiLineString(lines) => lines.iter().collect(),
                Geometry::GeometryCollection(parts) => parts.iter().flat_map(collect).collect(),
                _ => Vec::new(),
            }
        }
        self.geometry.iter().flat_map(collect).filter(|line| line.0.len() > 1).collect()
    }

    /// The centroid of a point or an outline, with all its parts. A line counts as an outline if it is closed.
    pub fn centre(&self) -> Option<Point> {
        let centre = match self.geometry.as_ref()? {
            Geometry::LineString(_) | Geometry::MultiLineString(_) => {
                let outline = |line: &LineString| line.is_closed().then(|| geo::Polygon::new(line.clone(), Vec::new()));
                self.lines().into_iter().map(outline).collect::<Option<geo::MultiPolygon>>()?.centroid()
            }
            geometry => geometry.centroid(),
        };
        centre.map(|centre| [centre.x(), centre.y()])
    }

    /// A property as text, unless it is null or blank.
    pub fn text(&self, name: &str) -> Option<String> {
        let text = match self.properties.get(name)? {
            Value::Null => return None,
            Value::String(text) => text.trim().to_owned(),
            Value::Number(number) if number.is_f64() => number.as_f64()?.to_string(),
            other => other.to_string(),
        };
        Some(text).filter(|text| !text.is_empty())
    }
}
