//! Layouts and labels, on random trees.

use geo::{Intersects, LineString};

use super::labels::Placer;
use super::*;
use crate::model::Network;

/// A forest with a hub, paths and bushy parts.
fn random_forest(random: &mut fastrand::Rng) -> Network {
    let mut network = Network::new();
    let nodes: Vec<_> = (0..random.usize(1..60)).map(|at| network.add_node(format!("n{at}"), 1.0).unwrap()).collect();
    for at in 1..nodes.len() {
        let parent = [0, at - 1, random.usize(..at)][random.usize(..3)];
        if random.usize(..25) > 0 {
            network.add_edge(nodes[at], nodes[parent], 1.0).unwrap();
        }
    }
    network
}

#[test]
fn a_forest_is_laid_out_without_crossings_and_fills_the_picture() {
    for seed in 0..100 {
        let network = random_forest(&mut fastrand::Rng::with_seed(seed));
        let description = Description::of_network(&network);
        let scene = Scene::new(&description, &[Frame::of(&description)]);
        let places: Vec<_> = scene.places.iter().map(|place| place.unwrap()).collect();
        let span = |axis: usize| {
            let values = || places.iter().map(|place| place[axis]);
            values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min)
        };
        assert!(places.len() == 1 || span(0).max(span(1)) > 0.8 * scene.size[0], "seed {seed}");
        let courses: Vec<_> =
            network.edges().map(|edge| (network.ends(edge), LineString::from(scene.course(edge)))).collect();
        for (at, (ends, course)) in courses.iter().enumerate() {
            let mut apart = courses[..at].iter().filter(|other| !other.0.iter().any(|end| ends.contains(end)));
            assert!(!apart.any(|other| other.1.intersects(course)), "seed {seed}");
        }
    }
}

#[test]
fn placed_labels_never_overlap() {
    let (mut random, mut placer, mut outlines) = (fastrand::Rng::with_seed(0), Placer::new([400.0; 2]), Vec::new());
    for index in 0..400 {
        let (node, half) = ([400.0 * random.f64(), 400.0 * random.f64()], [10.0 + 30.0 * random.f64(), 6.0]);
        let turned = Placer::along(node, 4.0, half, 7.0 * random.f64());
        let place = placer.place(Placer::level(node, 4.0, half, 0.0).filter(|_| index % 2 == 0).chain([turned]));
        outlines.extend(place.map(|place| place.outline()));
    }
    assert!((50..400).contains(&outlines.len()), "{}", outlines.len());
    assert!((0..outlines.len()).all(|at| !outlines[..at].iter().any(|other| other.intersects(&outlines[at]))));
}

#[test]
fn a_square_at_60_degrees_north_is_square_even_with_a_position_missing() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("edges.csv"), "source,target,cost\na,b,1\na,c,1\nb,d,1\nd,c,1\n").unwrap();
    std::fs::write(
        folder.path().join("nodes.csv"),
        "node,prize,lon,lat\na,1,25,60\nb,1,25.02,60\nc,1,25,60.01\nd,1,,\n",
    )
    .unwrap();
    let network = crate::read_instance(folder.path()).unwrap().network;
    let description = Description::of_network(&network);
    let scene = Scene::new(&description, &[Frame::of(&description)]);
    let [corner, east, north, between] =
        ["a", "b", "c", "d"].map(|label| scene.places[network.find(label).unwrap()].unwrap());
    assert!(((east[0] - corner[0]) / (corner[1] - north[1]) - 1.0).abs() < 1e-3);
    assert!((between[0] - east[0].midpoint(north[0])).abs() < 1e-6);
    assert!(svg("square", &description).contains("1 node without coordinates"));
}
