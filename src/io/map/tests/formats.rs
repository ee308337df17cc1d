//! Kinds of geometry, and what is peculiar to each format. `scripts/check-maps.sh` reads files that GDAL wrote.

use std::path::{Path, PathBuf};

use shapefile::dbase::{FieldValue, Record, TableWriterBuilder};

use super::*;

#[test]
fn parts_outlines_and_empty_features() {
    let streets = [
        feature(json!(null), "MultiLineString", json!([[[0, 0, 7], [40, 0, 9]], [[40, 0], [40, 30]], [[5, 5]]])),
        json!({"type": "Feature", "properties": {}, "geometry": null}),
        point(json!({}), [1.0, 1.0]),
    ];
    let square = |x: i32, side: i32| json!([[[x, 2], [x + side, 2], [x + side, 2 + side], [x, 2 + side], [x, 2]]]);
    let customers = [
        feature(json!({}), "MultiPolygon", json!([square(0, 2), square(10, 4)])),
        feature(json!({}), "MultiPoint", json!([[20, -1], [22, -3]])),
        feature(json!({}), "LineString", square(30, 2)[0].clone()),
        feature(json!({}), "Polygon", json!([])),
    ];
    let instance = read(plane(&streets, &customers)).unwrap();
    assert_eq!(costs(&instance.network), [2.0, 3.0, 3.8, 9.8, 10.0, 11.2, 39.0]);
    assert_warns(&instance, "streets: 1 feature left out, with no geometry (number 2)");
    assert_warns(&instance, "streets: 1 feature left out, as only lines count here (number 3)");
    assert_warns(&instance, "customers: 1 feature left out, with no geometry (number 4)");
}

#[test]
fn broken_geojson_is_refused_at_its_line() {
    let with = |geometry: &str| {
        let streets = format!(
            "{{\"type\": \"FeatureCollection\", \"features\": [\n{{\"type\": \"Feature\", \"geometry\": {geometry}}}]}}"
        );
        options(streets, layer("", &[]))
    };
    assert_refused(with(r#"{"type": "LineString", "coordinates": [[0, 0], [1]]}"#), "streets:2: feature 1");
    assert_refused(with(r#"{"type": "LineString", "coordinates": [[0, 0], [1, "2"]]}"#), "streets:2: feature 1");
    assert_refused(with(r#"{"type": "LineString", "coordinates": [[0, 0], [1, 1e300]]}"#), "far too large");
    assert_refused(with(r#"{"type": "Point", "coordinates": [0, 0]}"#), "this layer has no lines");
    assert_refused(with("{"), "streets:2: not valid JSON");
}

/// Three streets of 10, 20 and 40 m in a row. The first is called `Öd` in UTF-8.
fn shapefile(folder: &Path) -> PathBuf {
    let path = folder.join("streets.shp");
    let table = TableWriterBuilder::new().add_numeric_field("cost_per_m".try_into().unwrap(), 18, 9);
    let mut writer =
        shapefile::Writer::from_path(&path, table.add_character_field("class".try_into().unwrap(), 8)).unwrap();
    for (from, to, rate, class) in
        [(0.0, 10.0, 1.0, "\u{d6}d"), (10.0, 30.0, 1.000_000_001, "b"), (30.0, 70.0, 3.0, "b")]
    {
        let mut record = Record::default();
        record.insert("cost_per_m".to_owned(), FieldValue::Numeric(Some(rate)));
        record.insert("class".to_owned(), FieldValue::Character(Some(class.to_owned())));
        let line = shapefile::Polyline::new([from, to].map(|x| shapefile::Point::new(x, 0.0)).into());
        writer.write_shape_and_record(&line, &record).unwrap();
    }
    path
}

fn total_cost(path: &Path, rate: &str) -> Result<f64, String> {
    let options = ReadOptions::default().with_map(MapOptions::default().with_crs("metres").with_cost_per_metre(rate));
    let network = options.read(path).map_err(|error| error.to_string())?.network;
    Ok(network.edges().map(|edge| network.cost(edge).low).sum())
}

#[test]
fn a_shapefile_keeps_its_digits_its_encoding_and_its_order_past_a_deleted_record() {
    let folder = tempfile::tempdir().unwrap();
    let (path, rates) = (shapefile(folder.path()), folder.path().join("rates.csv"));
    let error = ReadOptions::default().with_map(MapOptions::default()).read(&path).unwrap_err().to_string();
    assert!(error.contains("its .prj file is missing; give --crs"), "{error}");
    std::fs::write(&rates, "class,rate\n\u{d6}d,100\n*,0\n").unwrap();
    assert_eq!(total_cost(&path, rates.to_str().unwrap()), Ok(1000.0));
    std::fs::write(path.with_extension("cpg"), "ANSI 1252").unwrap();
    assert_eq!(total_cost(&path, rates.to_str().unwrap()), Ok(0.0));

    let mut table = std::fs::read(path.with_extension("dbf")).unwrap();
    let first_record = usize::from(table[8]);
    (table[32 + 11], table[first_record]) = (b'F', b'*');
    std::fs::write(path.with_extension("dbf"), table).unwrap();
    assert_eq!(total_cost(&path, "cost_per_metre"), Ok(20.0 * 1.000_000_001 + 120.0));
}

#[test]
fn a_shapefile_that_is_cut_off_is_refused_and_no_damage_causes_a_panic() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut random) = (shapefile(folder.path()), fastrand::Rng::with_seed(0));
    for part in ["shp", "shx", "dbf"].map(|extension| path.with_extension(extension)) {
        let whole = std::fs::read(&part).unwrap();
        for length in 0..whole.len() - 1 {
            std::fs::write(&part, &whole[..length]).unwrap();
            assert!(total_cost(&path, "1").is_err(), "{} bytes of {}", length, part.display());
            let mut damaged = whole.clone();
            damaged[length] = random.u8(..);
            std::fs::write(&part, damaged).unwrap();
            assert!(total_cost(&path, "1").unwrap_or(0.0).is_finite());
        }
        std::fs::write(&part, whole).unwrap();
    }
}
