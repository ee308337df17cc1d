//! Rates and prizes from numbers, properties and tables.

use super::*;
use crate::Interval;

/// Three streets of 10 m in a row, with these values of `class`.
fn three_streets(classes: [Value; 3]) -> MapOptions {
    let street = |(x, class): (f64, Value)| line(json!({"class": class, "high": 9}), &[[x, 0.0], [x + 10.0, 0.0]]);
    plane(&[0.0, 10.0, 20.0].into_iter().zip(classes).map(street).collect::<Vec<_>>(), &[point(json!({}), [0.0, 2.0])])
}

fn first_cost(map: MapOptions) -> Interval {
    let network = read(map).unwrap().network;
    network.cost(network.edges().next().unwrap())
}

#[test]
fn an_edge_adds_up_the_rates_of_its_streets() {
    let map = || three_streets([json!(1), json!("2.5"), json!(3.0)]);
    assert_eq!(first_cost(map().with_cost_per_metre("CLASS..high")), (65.0, 270.0).into());
    assert_eq!(costs(&read(map().with_cost_per_metre("4..6")).unwrap().network), [8.0, 120.0]);
    assert_eq!(costs(&read(map().with_drop_per_metre("7")).unwrap().network), [14.0, 30.0]);
    assert_refused(map().with_cost_per_metre("class..2"), "streets:1: feature 2: --cost-per-metre class..2");
    assert_refused(map().with_cost_per_metre("-1"), "-1 is negative");
    assert_refused(map().with_cost_per_metre("NaN"), "--cost-per-metre NaN");
    assert_refused(
        map().with_cost_per_metre("rate"),
        "\"rate\" is no number, and no property; the layer has \"class\", \"high\"",
    );
}

#[test]
fn a_missing_value_is_reported_and_a_doubtful_one_refused() {
    let with_last = |last: Value| three_streets([json!(1), json!(1), last]).with_cost_per_metre("class");
    for missing in [Value::Null, json!(""), json!("N/A")] {
        let instance = read(with_last(missing)).unwrap();
        assert_eq!(costs(&instance.network), [2.0, 20.0]);
        assert_warns(&instance, "1 feature left out, with no value for --cost-per-metre (number 3)");
    }
    assert_refused(with_last(json!("1,500")), "could be a fraction or thousands");
    assert_refused(with_last(json!("cheap")), "feature 3: class is \"cheap\", which is not a number");
    assert_refused(with_last(json!(true)), "not a number");
}

#[test]
fn a_table_gives_rates_by_class() {
    let folder = tempfile::tempdir().unwrap();
    let with_table = |text: &str| {
        let path = folder.path().join("rates.csv");
        std::fs::write(&path, text).unwrap();
        three_streets([json!("Road"), json!(2), Value::Null]).with_cost_per_metre(path.to_str().unwrap())
    };
    assert_eq!(first_cost(with_table("class;low;high\r\nroad;1,5;2\r\n2.0;3;\r\n*;10;20\r\n")), (145.0, 250.0).into());
    assert_eq!(first_cost(with_table("class,rate\nroad,1\n*,forbidden\n")), 10.0.into());
    assert_eq!(first_cost(with_table(",rate high,Class,note,rate\n,3,*,dry,2\n")), (60.0, 90.0).into());
    assert_refused(with_table("class,rate\nroad,1\n"), "rates.csv: there is no row for the class \"2\"");
    assert_refused(with_table("class,rate\nroad,1\nroad,2\n"), "rates.csv:3: the class \"road\" has another amount");
    assert_refused(with_table("class,rate,count\nroad,1,7\n"), "rates.csv:1: the header must name");
    assert_refused(with_table("class,rate\nroad,1,5\n"), "rates.csv:2: this row has more cells");
}

#[test]
fn customers_have_prizes_or_are_required() {
    let customers = [
        point(json!({"worth": 5, "node_cost": 2}), [0.0, 1.0]),
        point(json!({"worth": null}), [5.0, 1.0]),
        point(json!({"worth": null, "required": true}), [9.0, 1.0]),
    ];
    let map = || plane(&[line(json!({}), &[[0.0, 0.0], [9.0, 0.0]])], &customers);
    let instance = read(map().with_customer_prize("worth")).unwrap();
    let (network, node) = (&instance.network, |label: &str| instance.network.find(label));
    let first = node("customer 1").unwrap();
    assert_eq!((network.prize(first), network.node_cost(first), network.is_required(first)), (5.0.into(), 2.0, false));
    assert!(node("customer 2").is_none() && network.is_required(node("customer 3").unwrap()));
    assert_warns(&instance, "1 feature left out, with no value for the prize");
    assert_eq!(read(map()).unwrap().network.required_nodes().count(), 3);
}

#[test]
fn a_source_needs_a_rate_only_if_it_lies_off_the_street() {
    let with_source = |y: f64| {
        let map = plane(&[line(json!({}), &[[0.0, 0.0], [9.0, 0.0]])], &[point(json!({"dig": 3}), [9.0, 1.0])]);
        map.with_drop_per_metre("dig")
            .with_sources("plant")
            .with_geojson("plant", layer("metres", &[point(json!({}), [0.0, y])]))
    };
    assert_eq!(costs(&read(with_source(0.0)).unwrap().network), [0.0, 3.0, 9.0]);
    assert_refused(with_source(4.0), "plant:1: feature 1: it has no value for --drop-per-metre");
}
