//! The bottleneck Steiner distance test, for all edges at once.
//!
//! Take a walk between the ends of an edge, cut at distinct customers into legs, each leg no
//! longer than the prize of the customers at its ends. Removing the edge splits a tree in two, and
//! some stretch of the walk joins the halves again. Each customer inside that stretch pays for one
//! leg, which leaves one leg to pay. So the edge can go if it costs at least the longest leg.
//!
//! The walks used here run from each end to its nearest customer, and between those along a
//! minimum spanning forest of the customers' Voronoi regions. They use only the edges of that
//! skeleton, which are kept, so all deletions hold together, ties included.

use crate::base::Clock;
use crate::graph::{BottleneckForest, Voronoi};
use crate::model::NodeId;
use crate::steiner::{Edits, ReducedGraph};

pub fn test(reduced: &ReducedGraph, edits: &mut Edits, _: &Clock) {
    let graph = &reduced.graph;
    let reach = |node: NodeId| reduced.prize[node].low;
    let regions = Voronoi::new(
        graph,
        graph.nodes().filter(|&node| reduced.pays_for_an_edge(node)),
        |edge| reduced.cost[edge].high,
        |node| reduced.toll(node),
        reach,
    );
    let through: Vec<_> = graph.nodes().map(|node| regions.distance[node] + reduced.toll(node)).collect();

    let mut legs = Vec::new();
    for edge in graph.edges() {
        let [source, target] = graph.ends(edge);
        let length = through[source] + reduced.cost[edge].high + through[target];
        let (first, second) = (regions.base[source], regions.base[target]);
        if length.is_finite() && first != second && length <= reach(first).min(reach(second)) {
            legs.push((length.to_bits(), edge));
        }
    }
    // A leg longer than every edge proves nothing.
    let dearest = reduced.cost.iter().map(|cost| cost.low).fold(0.0, f64::max);
    legs.retain(|&(length, _)| f64::from_bits(length) <= dearest);
    legs.sort_unstable_by_key(|&(length, _)| length);

    let mut forest = BottleneckForest::new(graph.node_count());
    let mut in_skeleton = vec![false; graph.edge_count()];
    for (length, edge) in legs {
        let [first, second] = graph.ends(edge).map(|end| regions.base[end]);
        in_skeleton[edge] = forest.join(first, second, f64::from_bits(length));
    }
    for edge in graph.edges().filter(|&edge| !in_skeleton[edge]) {
        let ([source, target], cost) = (graph.ends(edge), reduced.cost[edge].low);
        if regions.distance[source].max(regions.distance[target]) <= cost
            && regions.parent[source] != edge
            && regions.parent[target] != edge
            && forest.bottleneck(regions.base[source], regions.base[target]) <= cost
        {
            edits.delete_edge(edge);
        }
    }
}
