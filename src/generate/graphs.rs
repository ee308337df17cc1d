//! The shapes of the random instances. Each is connected and simple.

use std::collections::BTreeSet;

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use spade::{DelaunayTriangulation, Point2, Triangulation};

type Edges = Vec<[u32; 2]>;

/// The mean distance between neighbours, which matches the random costs of the other families.
const SPACING: f64 = 500.0;

/// Each node hangs on a random earlier one.
pub fn tree(node_count: usize, random: &mut ChaCha8Rng) -> Edges {
    (1..node_count as u32).map(|node| [random.random_range(0..node), node]).collect()
}

/// Each node is joined to both ends of a random edge.
pub fn two_tree(node_count: usize, random: &mut ChaCha8Rng) -> Edges {
    grow(node_count, 1.0, random)
}

/// Each node either splits a random edge, or makes a path beside it.
pub fn series_parallel(node_count: usize, random: &mut ChaCha8Rng) -> Edges {
    grow(node_count, 0.6, random)
}

fn grow(node_count: usize, keep_probability: f64, random: &mut ChaCha8Rng) -> Edges {
    let mut edges = if node_count > 1 { vec![[0, 1]] } else { Vec::new() };
    for node in 2..node_count as u32 {
        let chosen = random.random_range(0..edges.len() as u32) as usize;
        let [source, target] =
            if random.random_bool(keep_probability) { edges[chosen] } else { edges.swap_remove(chosen) };
        edges.extend([[source, node], [node, target]]);
    }
    edges
}

/// Random points in a square, joined by their Delaunay triangulation.
pub fn geometric(node_count: usize, random: &mut ChaCha8Rng) -> (Edges, Vec<[f64; 2]>) {
    let side = (SPACING * (node_count as f64).sqrt()) as u32;
    let mut points = BTreeSet::new();
    while points.len() < node_count {
        points.insert([(); 2].map(|()| random.random_range(0..=side)));
    }
    let positions: Vec<_> = points.into_iter().map(|point| point.map(f64::from)).collect();
    let triangulation = DelaunayTriangulation::<Point2<f64>>::bulk_load_stable(
        positions.iter().map(|&[x, y]| Point2::new(x, y)).collect(),
    )
    .expect("whole coordinates are in range");
    let ends = triangulation.undirected_edges().map(|edge| edge.vertices().map(|vertex| vertex.fix().index() as u32));
    let mut edges: Vec<_> = ends.map(|[source, target]| [source.min(target), source.max(target)]).collect();
    edges.sort_unstable();
    (edges, positions)
}

/// A square lattice, filled row by row.
pub fn grid(node_count: usize) -> (Edges, Vec<[f64; 2]>) {
    let (count, width) = (node_count as u32, (node_count as f64).sqrt().ceil() as u32);
    let neighbours = |node: u32| {
        [(!(node + 1).is_multiple_of(width)).then_some(node + 1), Some(node + width)]
            .into_iter()
            .flatten()
            .filter(|&other| other < count)
            .map(move |other| [node, other])
    };
    (
        (0..count).flat_map(neighbours).collect(),
        (0..count).map(|node| [node % width, node / width].map(|steps| SPACING * f64::from(steps))).collect(),
    )
}

pub fn distance([first, second]: [[f64; 2]; 2]) -> f64 {
    ((first[0] - second[0]).powi(2) + (first[1] - second[1]).powi(2)).sqrt()
}
