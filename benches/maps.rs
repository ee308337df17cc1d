//! The time to build a network from map layers, for towns of growing size. See `docs/maps.md`.

use std::hint::black_box;
use std::time::Instant;

use hedgerow::{MapOptions, ReadOptions};
use serde_json::{Value, json};

const FEATURES: [usize; 3] = [10_000, 100_000, 1_000_000];
const HOMES_PER_STREET: usize = 4;
/// The side of a block, in degrees.
const BLOCK: f64 = 0.001;

fn main() {
    println!("{:>10}{:>10}{:>10}{:>8}", "features", "edges", "seconds", "ratio");
    let mut before = None;
    for features in FEATURES {
        let options = ReadOptions::default().with_map(town(features / (1 + HOMES_PER_STREET)));
        let runs = (0..(5_000_000 / features).clamp(3, 30)).map(|_| {
            let start = Instant::now();
            let instance = black_box(options.read("streets").expect("the town is a valid map"));
            (start.elapsed(), instance.network.edge_count())
        });
        let (least, edges) = runs.min().expect("there are runs");
        let ratio = before.replace(least).map(|before| format!("{:.1}", least.div_duration_f64(before)));
        println!("{features:>10}{edges:>10}{:>10.3}{:>8}", least.as_secs_f64(), ratio.unwrap_or_default());
    }
}

/// A square grid of bent streets, with homes at random beside each.
fn town(street_count: usize) -> MapOptions {
    let (side, mut random) = ((street_count / 2).isqrt(), fastrand::Rng::with_seed(0));
    let (mut streets, mut homes) = (String::new(), String::new());
    for street in 0..street_count {
        let (column, row) = ((street / 2 % side) as f64, (street / 2 / side) as f64);
        let at = |along: f64, aside: f64| {
            let [right, up] = if street % 2 == 0 { [along, aside] } else { [aside, along] };
            [9.0 + BLOCK * (column + right), 47.0 + BLOCK * (row + up)].map(|degrees| (1e7 * degrees).round() / 1e7)
        };
        streets += &feature("LineString", json!([at(0.0, 0.0), at(0.3, 0.05), at(0.7, -0.05), at(1.0, 0.0)]));
        homes.extend((0..HOMES_PER_STREET).map(|_| feature("Point", json!(at(random.f64(), 0.3 * random.f64())))));
    }
    MapOptions::default().with_geojson("streets", streets).with_geojson("homes", homes).with_customers("homes")
}

fn feature(kind: &str, coordinates: Value) -> String {
    json!({"type": "Feature", "properties": {}, "geometry": {"type": kind, "coordinates": coordinates}}).to_string()
        + "\n"
}
