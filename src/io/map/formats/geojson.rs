//! GeoJSON (RFC 7946), with the `crs` member of its 2008 form, which GDAL still writes for projected layers.
//!
//! A text may hold a collection, a feature, a bare geometry, or a sequence of those.

use std::path::PathBuf;

use geojson::GeometryValue;
use serde::{Deserialize, Deserializer};
use serde_json::Value;
use serde_json::value::RawValue;

use crate::io::error::Fault;
use crate::io::graph::json::without_nan;
use crate::io::map::layer::{Declared, Feature, Layer};
use crate::io::text::LineCounter;
use crate::io::watch::Watch;
use crate::model::geography::Properties;

/// Starts each text of a sequence in RFC 8142.
const RECORD_SEPARATOR: char = '\u{1e}';

#[derive(Deserialize)]
#[serde(expecting = "a GeoJSON object")]
struct Object<'a> {
    #[serde(rename = "type")]
    kind: Option<String>,
    /// A null here says that no system can be assumed.
    #[serde(default, deserialize_with = "present")]
    crs: Option<Value>,
    #[serde(borrow)]
    features: Option<Vec<&'a RawValue>>,
    geometry: Option<geojson::Geometry>,
    properties: Option<Value>,
    id: Option<Value>,
}

fn present<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Value>, D::Error> {
    Value::deserialize(deserializer).map(Some)
}

pub fn is_recognised(text: &str) -> bool {
    text.trim_start().starts_with(['{', RECORD_SEPARATOR])
}

pub fn read(text: &str, watch: &Watch) -> Result<Layer, Fault> {
    watch.check(8 * text.len()).map_err(Fault::whole)?;
    let mut text = without_nan(text);
    if text.starts_with(RECORD_SEPARATOR) {
        text = text.replace(RECORD_SEPARATOR, " ").into();
    }
    let mut reader = Reader { text: &text, lines: LineCounter::new(&text), crs: None, features: Vec::new(), watch };
    for object in serde_json::Deserializer::from_str(&text).into_iter::<&RawValue>() {
        reader.add(object.map_err(|error| Fault::at(error.line(), format!("not valid JSON: {error}")))?, true)?;
    }
    let system = match &reader.crs {
        None => Declared::Implied,
        Some(Value::Null) => Declared::Missing("its \"crs\" is null"),
        Some(crs) => Declared::Named(vec![system_name(crs)]),
    };
    Ok(Layer {
        path: PathBuf::new(),
        format: "GeoJSON".to_owned(),
        system,
        features: reader.features,
        has_guessed_encoding: false,
    })
}

struct Reader<'a> {
    text: &'a str,
    lines: LineCounter<'a>,
    crs: Option<Value>,
    features: Vec<Feature>,
    watch: &'a Watch,
}

impl Reader<'_> {
    fn add(&mut self, raw: &RawValue, is_outermost: bool) -> Result<(), Fault> {
        let line = self.lines.line_at(raw.get().as_ptr().addr() - self.text.as_ptr().addr());
        let number = self.features.len() + 1;
        let fault = |cause: &str| Fault::at(line, format!("feature {number}: {cause}"));
        let invalid = |error: serde_json::Error| fault(error.to_string().split(" at line ").next().unwrap_or_default());
        let object: Object = serde_json::from_str(raw.get()).map_err(invalid)?;
        let inner = object.geometry.as_ref().and_then(|geometry| geometry.foreign_members.as_ref()?.get("crs"));
        for crs in object.crs.iter().chain(inner) {
            if self.crs.get_or_insert_with(|| crs.clone()) != crs {
                return Err(fault("it names another coordinate system than the features before it"));
            }
        }
        let geometry = match (object.kind.as_deref(), object.features) {
            (Some("FeatureCollection"), Some(features)) if is_outermost => {
                return features.into_iter().try_for_each(|feature| self.add(feature, false));
            }
            (Some("FeatureCollection"), _) => return Err(Fault::at(line, "this collection is nested or has no list")),
            (Some("Topology"), _) => return Err(Fault::whole("this is TopoJSON; save it as GeoJSON")),
            (Some("Feature"), _) => object.geometry,
            (Some(kind), _) if object.geometry.is_some() => {
                return Err(fault(&format!("its type is {kind:?}, not \"Feature\"")));
            }
            (Some(_), _) => Some(serde_json::from_str(raw.get()).map_err(invalid)?),
            (None, _) => return Err(Fault::at(line, "this is JSON, but not GeoJSON: an object has no \"type\"")),
        };
        self.watch.advance(raw.get().len(), || size_of_val(&self.features[..]) * 2).map_err(Fault::whole)?;
        let mut properties = match object.properties {
            Some(Value::Object(properties)) => properties,
            _ => Properties::new(),
        };
        object.id.into_iter().for_each(|id| _ = properties.entry("id").or_insert(id));
        let geometry = geometry.map_or(Ok(None), |geometry| converted(&geometry.value)).map_err(fault)?;
        self.features.push(Feature { number, line: Some(line), geometry, properties });
        Ok(())
    }
}

fn converted(geometry: &GeometryValue) -> Result<Option<geo::Geometry>, &'static str> {
    match geometry {
        GeometryValue::Point { coordinates } if coordinates.is_empty() => Ok(None),
        _ if !is_complete(geometry) => Err("a position has fewer than two coordinates"),
        _ => geometry.try_into().map(Some).map_err(|_| "its geometry is not valid"),
    }
}

/// The conversion panics on a short position.
fn is_complete(geometry: &GeometryValue) -> bool {
    let line = |line: &Vec<geojson::Position>| line.iter().all(|position| position.len() >= 2);
    match geometry {
        GeometryValue::Point { coordinates } => coordinates.len() >= 2,
        GeometryValue::MultiPoint { coordinates } | GeometryValue::LineString { coordinates } => line(coordinates),
        GeometryValue::MultiLineString { coordinates } | GeometryValue::Polygon { coordinates } => {
            coordinates.iter().all(line)
        }
        GeometryValue::MultiPolygon { coordinates } => coordinates.iter().flatten().all(line),
        GeometryValue::GeometryCollection { geometries } => geometries.iter().all(|part| is_complete(&part.value)),
    }
}

fn system_name(crs: &Value) -> String {
    let properties = &crs["properties"];
    match (crs.as_str().or(properties["name"].as_str()).or(properties["href"].as_str()), &properties["code"]) {
        (Some(name), _) => name.to_owned(),
        (None, Value::Null) => crs.to_string(),
        (None, code) => format!("EPSG:{}", code.to_string().trim_matches('"')),
    }
}
