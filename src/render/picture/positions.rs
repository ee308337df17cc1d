//! The network's own positions, flattened so that a town has its true shape at any latitude.

use std::collections::VecDeque;

use super::Point;
use crate::graph::Graph;
use crate::model::{Network, NodeId};
use crate::render::wording::counted;

/// From the network's coordinates to a plane with one scale. Over a country that is close enough for a picture.
#[derive(Clone, Copy)]
pub struct Flattening {
    /// For degrees: a longitude of the network, and the cosine of its middle latitude.
    degrees: Option<(f64, f64)>,
}

impl Flattening {
    pub fn of(network: &Network) -> Self {
        let positions = || network.nodes().filter_map(|node| network.position(node));
        let is_in_degrees = network.geography().is_some_and(|geography| geography.reference.is_in_degrees);
        let latitude = || positions().map(|at| at[1]).sum::<f64>() / positions().count() as f64;
        Self {
            degrees: positions()
                .next()
                .filter(|_| is_in_degrees)
                .map(|first| (first[0], latitude().to_radians().cos())),
        }
    }

    pub fn apply(self, [x, y]: Point) -> Point {
        self.degrees.map_or([x, y], |(middle, cosine)| [cosine * ((x - middle + 180.0).rem_euclid(360.0) - 180.0), y])
    }
}

/// Whether at least half of the nodes have a position.
pub fn is_placed(network: &Network) -> bool {
    (missing(network) * 2 <= network.node_count()) && network.node_count() > 0
}

fn missing(network: &Network) -> usize {
    network.nodes().filter(|&node| network.position(node).is_none()).count()
}

/// What a picture does about a network in which only some nodes have positions.
pub fn missing_positions(network: &Network) -> Option<String> {
    let (count, total) = (missing(network), network.node_count());
    match (1..total).contains(&count) {
        false => None,
        true if is_placed(network) => {
            Some(format!("{} without coordinates: drawn among the neighbours, if any", counted(count, "node")))
        }
        true => Some(format!("{count} of {total} nodes have no coordinates, so the picture is no map")),
    }
}

/// A node without a position goes to the middle of its placed neighbours, or a little beside the only one.
pub fn completed(network: &Network, flattening: Flattening) -> Vec<Option<Point>> {
    let mut places: Vec<_> =
        network.nodes().map(|node| network.position(node).map(|at| flattening.apply(at))).collect();
    if !places.contains(&None) {
        return places;
    }
    let graph = Graph::new(network.node_count(), network.all_ends().to_vec());
    let length = |ends: &[NodeId; 2]| {
        places[ends[0]].zip(places[ends[1]]).map(|(from, to)| (from[0] - to[0]).hypot(from[1] - to[1]))
    };
    let mut lengths: Vec<_> = network.all_ends().iter().filter_map(length).collect();
    lengths.sort_by(f64::total_cmp);
    let step = lengths.get(lengths.len() / 2).map_or(0.0, |median| median / 2.0);
    let mut queue: VecDeque<_> = network.nodes().filter(|&node| places[node].is_some()).collect();
    while let Some(placed) = queue.pop_front() {
        for node in neighbours(&graph, placed) {
            if places[node].is_none() {
                let known: Vec<_> = neighbours(&graph, node).filter_map(|other| places[other]).collect();
                // The golden angle sends the leaves of one node in different directions.
                let aside = if known.len() == 1 { (2.4 * node.index() as f64).sin_cos().into() } else { [0.0; 2] };
                let mean = |axis: usize| known.iter().map(|at| at[axis]).sum::<f64>() / known.len() as f64;
                places[node] = Some([0, 1].map(|axis| mean(axis) + step * aside[axis]));
                queue.push_back(node);
            }
        }
    }
    places
}

fn neighbours(graph: &Graph, node: NodeId) -> impl Iterator<Item = NodeId> {
    graph.links(node).iter().map(|link| link.neighbour)
}
