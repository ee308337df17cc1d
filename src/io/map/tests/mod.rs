//! Small maps in memory, with the networks that they must give.

mod formats;
mod rules;
mod systems;
mod values;

use serde_json::{Value, json};

use super::layer::Point;
use crate::{Instance, MapOptions, Network, ReadOptions};

fn feature(properties: Value, kind: &str, coordinates: Value) -> Value {
    json!({"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": coordinates}})
}

fn line(properties: Value, points: &[Point]) -> Value {
    feature(properties, "LineString", json!(points))
}

fn point(properties: Value, at: Point) -> Value {
    feature(properties, "Point", json!(at))
}

/// An empty `system` leaves the member out.
fn layer(system: &str, features: &[Value]) -> String {
    let mut layer = json!({"type": "FeatureCollection", "features": features});
    if !system.is_empty() {
        layer["crs"] = json!({"type": "name", "properties": {"name": system}});
    }
    layer.to_string()
}

fn options(streets: String, customers: String) -> MapOptions {
    MapOptions::default()
        .with_geojson("streets", streets)
        .with_geojson("customers", customers)
        .with_customers("customers")
}

/// A map in a plane of metres.
fn plane(streets: &[Value], customers: &[Value]) -> MapOptions {
    options(layer("metres", streets), layer("metres", customers))
}

fn read(map: MapOptions) -> Result<Instance, String> {
    ReadOptions::default().with_map(map).read("streets").map_err(|error| error.to_string())
}

#[track_caller]
fn assert_refused(map: MapOptions, cause: &str) {
    let error = read(map).map(|instance| costs(&instance.network)).unwrap_err();
    assert!(error.contains(cause), "expected {cause:?} in {error:?}");
}

#[track_caller]
fn assert_warns(instance: &Instance, sentence: &str) {
    assert!(
        instance.warnings.iter().any(|warning| warning.contains(sentence)),
        "{sentence:?}: {:?}",
        instance.warnings
    );
}

/// The low costs, ascending, to a thousandth.
fn costs(network: &Network) -> Vec<f64> {
    let mut costs: Vec<_> = network.edges().map(|edge| (1e3 * network.cost(edge).low).round() / 1e3).collect();
    costs.sort_by(f64::total_cmp);
    costs
}
