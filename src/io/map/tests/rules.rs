//! How streets join, where drops go, and what an edge is.

use geo::{Distance, Euclidean};

use super::*;

fn street(points: &[Point]) -> Value {
    line(json!({}), points)
}

fn home(at: Point) -> Value {
    point(json!({}), at)
}

#[test]
fn streets_join_at_any_shared_vertex_but_not_where_they_cross() {
    let streets = [
        street(&[[0.0, 0.0], [100.0, 0.0], [200.0, 0.0]]),
        street(&[[100.0, -70.0], [100.005, 0.0], [100.0, 30.0]]),
        street(&[[150.0, -45.0], [150.0, 45.0]]),
    ];
    let instance = read(plane(&streets, &[home([160.0, 20.0])])).unwrap();
    assert_eq!(costs(&instance.network), [20.0, 30.0, 40.0, 60.0, 70.0, 90.0, 100.0]);
    assert_warns(&instance, "the streets fall into 2 pieces");
    assert_warns(&instance, "1 customer moved from a street that is cut off to a connected one, 10 m further");
    let apart = read(plane(&streets, &[home([160.0, 20.0])]).with_snap(0.001)).unwrap();
    assert_warns(&apart, "3 pieces");
}

#[test]
fn customers_join_the_pieces_that_hold_a_source() {
    let streets = [street(&[[0.0, 0.0], [50.0, 0.0], [100.0, 0.0]]), street(&[[0.0, 300.0], [100.0, 300.0]])];
    let map = plane(&streets, &[home([40.0, 10.0])]).with_sources("plant");
    let instance = read(map.with_geojson("plant", layer("metres", &[home([0.0, 305.0])]))).unwrap();
    assert_eq!(costs(&instance.network), [5.0, 40.0, 60.0, 100.0, 290.0]);
    assert!(instance.network.is_source(instance.network.find("source 1").unwrap()));
    assert_warns(&instance, "1 feature more than 200 m from the street");
}

#[test]
fn a_wide_snap_closes_gaps_without_shrinking_finely_drawn_streets() {
    let metre = |from: i32| street(&[[from.into(), 0.0], [(from + 1).into(), 0.0]]);
    let streets: Vec<_> = (0..100).chain(103..200).map(metre).collect();
    let instance = read(plane(&streets, &[home([0.0, 1.0]), home([200.0, 2.0])]).with_snap(5.0)).unwrap();
    assert_eq!(costs(&instance.network), [1.0, 2.0, 197.0]);
}

#[test]
fn restrictions_end_an_edge_and_closed_streets_take_no_drops() {
    let streets = [
        line(json!({"required": "yes"}), &[[0.0, 0.0], [30.0, 0.0]]),
        line(json!({"directed": true}), &[[70.0, 0.0], [30.0, 0.0]]),
        line(json!({"Forbidden": 1}), &[[70.0, 0.0], [70.0, 50.0]]),
    ];
    let network = read(plane(&streets, &[home([70.0, 45.0])])).unwrap().network;
    let edge = |cost: f64| network.edges().find(|&edge| network.cost(edge).low == cost).unwrap();
    assert_eq!(costs(&network), [30.0, 40.0, 45.0, 50.0]);
    assert!(network.is_edge_required(edge(30.0)) && network.is_edge_forbidden(edge(50.0)));
    assert!(network.is_arc(edge(40.0)) && !network.is_arc(edge(45.0)));
    assert_eq!(network.position(network.ends(edge(40.0))[0]), Some([70.0, 0.0]));
}

#[test]
fn directed_streets_keep_their_way_and_drops_lead_to_customers() {
    let streets = [street(&[[0.0, 0.0], [30.0, 0.0]]), street(&[[70.0, 0.0], [30.0, 0.0]])];
    let options = ReadOptions::default().with_directed().with_map(plane(&streets, &[home([70.0, 5.0])]));
    let network = options.read("streets").unwrap().network;
    let arcs: Vec<_> =
        network.edges().map(|edge| network.ends(edge).map(|end| network.position(end).unwrap())).collect();
    assert_eq!(arcs, [[[0.0, 0.0], [30.0, 0.0]], [[70.0, 0.0], [30.0, 0.0]], [[70.0, 0.0], [70.0, 5.0]]]);
    assert!(network.edges().all(|edge| network.is_arc(edge)));
}

#[test]
fn labels_are_distinct() {
    let named = |name: &str, x: f64| point(json!({"NAME": name}), [x, 1.0]);
    let customers = [named("Inn", 0.0), named("Inn", 0.0), named("Inn (1)", 0.0), named("j1", 0.0), named(" ", 0.0)];
    let network = read(plane(&[street(&[[0.0, 0.0], [9.0, 0.0]])], &customers)).unwrap().network;
    let labels: Vec<_> = network.nodes().map(|node| network.label(node)).collect();
    assert_eq!(labels, ["Inn (1)", "Inn (2)", "Inn (1)+", "j1", "customer 5", "j1+", "j2"]);
}

/// Random streets that hang together, drawn once plainly, and once finely, in pieces, both ways round and twice over.
#[test]
fn the_network_does_not_depend_on_the_drawing_and_drops_are_shortest() {
    for seed in 0..60 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut anywhere = || [1000.0 * random.f64(), 1000.0 * random.f64()];
        let (corners, homes): (Vec<_>, Vec<_>) = (0..12).map(|_| (anywhere(), anywhere())).unzip();
        let lines: Vec<_> = (1..corners.len()).map(|at| [corners[random.usize(..at)], corners[at]]).collect();
        let mut fine = Vec::new();
        for &[from, to] in &lines {
            let inner =
                (1..7).map(|step| [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * f64::from(step) / 7.0));
            let (mut points, cut) = ([vec![from], inner.collect(), vec![to]].concat(), random.usize(1..7));
            fine.extend([street(&points[..=cut]), street(&points[cut..])]);
            points.reverse();
            fine.extend(random.bool().then(|| street(&points)));
        }
        random.shuffle(&mut fine);
        let customers: Vec<_> = homes.iter().copied().map(home).collect();
        let plain =
            read(plane(&lines.iter().map(|line| street(line)).collect::<Vec<_>>(), &customers)).unwrap().network;
        assert_eq!(costs(&plain), costs(&read(plane(&fine, &customers)).unwrap().network), "seed {seed}");
        for (node, &at) in plain.nodes().zip(&homes) {
            let distance =
                |&[from, to]: &[Point; 2]| Euclidean.distance(&geo::Point::from(at), &geo::Line::new(from, to));
            let drop = plain.edges().find(|&edge| plain.ends(edge)[1] == node).unwrap();
            assert!(
                (plain.cost(drop).low - lines.iter().map(distance).fold(f64::MAX, f64::min)).abs() < 1e-9,
                "seed {seed}"
            );
        }
    }
}
