//! Lengths are metres whatever the layer's system, and a system that cannot be right is refused.

use geo::{Distance, Geodesic};

use super::*;

/// One street, and a customer at its start.
fn one_street(system: &str, from: Point, to: Point) -> MapOptions {
    options(layer(system, &[line(json!({}), &[from, to])]), layer(system, &[point(json!({}), from)]))
}

#[track_caller]
fn assert_length(map: MapOptions, metres: f64, share: f64) {
    let costs = costs(&read(map).unwrap().network);
    assert!(costs.len() == 2 && (costs[1] / metres - 1.0).abs() <= share, "{costs:?}, expected {metres}");
}

#[test]
fn degrees_give_geodesic_lengths_anywhere() {
    let mut random = fastrand::Rng::with_seed(1);
    let places = (0..50).map(|_| [358.0 * random.f64() - 179.0, 170.0 * random.f64() - 85.0]);
    for (from, to) in places.map(|at| (at, [at[0] + 0.3, at[1] - 0.1])).chain([([179.99, -17.0], [-179.98, -17.0])]) {
        assert_length(one_street("", from, to), Geodesic.distance(geo::Point::from(from), to.into()), 1e-5);
    }
}

#[test]
fn projected_layers_count_in_their_unit_and_web_mercator_on_the_ground() {
    for name in ["EPSG:25832", "urn:ogc:def:crs:EPSG:6.6:25832", "urn:ogc:def:crs,crs:EPSG::25832,crs:EPSG::5783"] {
        assert_length(one_street(name, [5e5, 55e5], [500_300.0, 5_500_400.0]), 500.0, 0.0);
    }
    assert_length(one_street("EPSG:25832", [0.0, 0.0], [30.0, 40.0]), 50.0, 0.0);
    assert_length(one_street("EPSG:2227", [6.1e6, 1.8e6], [6.1e6, 1_803_937.0]), 1200.0, 0.0);
    // At 60 degrees north, a parallel of WGS 84 has the radius 3,197,104.6 m.
    let (y, metres) = (8_399_737.89, 1000.0 * 3_197_104.6 / 6_378_137.0);
    assert_length(one_street("EPSG:3857", [3e6, y], [3_001_000.0, y]), metres, 1e-5);
    assert_warns(&read(one_street("EPSG:900913", [3e6, y], [3_001_000.0, y])).unwrap(), "measured on the ground");
    assert_length(one_street("", [5e5, 55e5], [5e5, 5_500_100.0]).with_crs("EPSG:25832"), 100.0, 0.0);
    assert_length(one_street("", [0.0, 0.0], [0.0, 50.0]).with_crs("feet"), 15.24, 0.0);
}

#[test]
fn customers_are_converted_to_the_streets_system() {
    // The central meridian of UTM zone 32 is at 9 degrees, and 50 degrees north is at 5,538,630.70 m on it.
    let streets = layer("EPSG:25832", &[line(json!({}), &[[500_030.0, 5_538_600.0], [500_030.0, 5_538_700.0]])]);
    let instance = read(options(streets, layer("", &[point(json!({}), [9.0, 50.0])]))).unwrap();
    assert_eq!(
        costs(&instance.network).iter().map(|cost| (10.0 * cost).round()).collect::<Vec<_>>(),
        [300.0, 307.0, 693.0]
    );
    assert_warns(&instance, "converted from EPSG:4326 to the streets' EPSG:25832");
}

#[test]
fn what_cannot_be_right_is_refused_with_its_cause() {
    let (utm, next) = ([5e5, 55e5], [500_100.0, 55e5]);
    assert_refused(one_street("", utm, next), "its coordinates are not degrees, and it names no system; give --crs");
    assert_refused(one_street("EPSG:4326", utm, next), "it says that it is in EPSG:4326, but");
    assert_refused(one_street("EPSG:25832", [9.0, 50.0], [9.1, 50.0]), "its coordinates look like degrees");
    assert_refused(one_street("", [9.0, 50.0], [9.1, 50.0]).with_crs("metres"), "its coordinates look like degrees");
    assert_refused(one_street("EPSG:1", utm, next), "\"EPSG:1\" is not known");
    assert_refused(one_street("EPSG:4978", utm, next), "neither degrees nor a map projection");
    assert_refused(one_street("", [37.0, -122.0], [37.1, -122.0]), "the axes are swapped");
    assert_refused(one_street("EPSG:25832", [55e5, 5e5], [5_500_100.0, 5e5]), "the axes seem swapped");
    assert_refused(one_street("", [0.0, 0.0], [100.0, 80.0]), "span more than 5,000 km");
    let town = || layer("", &[line(json!({}), &[[26.9, 60.5], [26.95, 60.5]])]);
    let customer = |system: &str, at: Point| layer(system, &[point(json!({}), at)]);
    assert_refused(options(town(), customer("", [60.5, 26.9])), "the axes are swapped here or in the streets");
    assert_refused(options(town(), customer("", [26.9, 61.5])), "do not overlap, but lie 111 km apart");
    assert_refused(options(town(), customer("metres", [5.0, 5.0])), "tied to no place on the earth");
    for older in [
        "EPSG:4267",
        "EPSG:4121",
        r#"GEOGCS["GCS_GGRS_1987",DATUM["D_GGRS_1987",SPHEROID["GRS_1980",6378137.0,298.257222101]],UNIT["Degree",0.0174532925199433]]"#,
    ] {
        assert_refused(
            options(town(), customer(older, [26.9, 60.5])),
            "the shift between their datums would be metres out",
        );
    }
}
