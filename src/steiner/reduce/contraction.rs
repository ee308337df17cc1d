//! Tests that put a node or an edge *into* the tree.

use crate::base::Clock;
use crate::graph::{Dijkstra, Voronoi};
use crate::model::{EdgeId, NodeId};
use crate::steiner::{Edits, ReducedGraph};

pub fn test(reduced: &ReducedGraph, edits: &mut Edits, _: &Clock) {
    let graph = &reduced.graph;
    require_paying_customers(reduced, edits);
    let required = graph.nodes().filter(|&node| edits.is_required(node));
    let regions =
        Voronoi::new(graph, required, |edge| reduced.cost[edge].high, |node| reduced.toll(node), |_| f64::INFINITY);
    // Only nodes whose edges are as they were get tested. Elsewhere a contraction merely shortens
    // paths and raises prizes, so `regions` stays an upper bound.
    let mut touched = vec![false; graph.node_count()];
    for node in graph.nodes() {
        let prize = edits.prize[node].low;
        if touched[node] || prize < 0.0 {
            continue;
        }
        let Some((edge, runner_up)) = cheapest_edge(reduced, node) else { continue };
        let (cost, neighbour) = (reduced.cost[edge].high, graph.opposite(edge, node));
        let survivor = edits.representative(neighbour);
        // Mutual attraction: each end pays for the edge, so a tree with one can take the other; and
        // a tree with both can exchange an edge at `node` for this one, which is no dearer.
        let attract = cost <= prize.min(edits.prize[survivor].low).min(runner_up);
        // Nearest vertex: the edge starts a path to another required node. The prize pays for that
        // path, and any other way out of `node` begins with an edge that the path can replace.
        let leads_on =
            || cost + distance_onwards(reduced, &regions, neighbour, node) <= prize.min(runner_up).min(f64::MAX);
        if attract || leads_on() {
            if !attract {
                edits.require(node);
            }
            edits.contract(edge, node, survivor);
            (touched[node], touched[survivor]) = (true, true);
        }
    }
}

/// A customer whose prize pays for a path from a required node can be added to any tree.
fn require_paying_customers(reduced: &ReducedGraph, edits: &mut Edits) {
    let optional = reduced.prize.iter().map(|prize| prize.low).filter(|low| low.is_finite());
    let richest = optional.fold(0.0, f64::max);
    if richest == 0.0 {
        return;
    }
    let mut search = Dijkstra::new(reduced.graph.node_count());
    reduced.required_nodes().for_each(|node| search.add_source(node));
    while let Some((distance, node)) = search.pop() {
        let prize = reduced.prize[node].low;
        if prize > 0.0 && prize >= distance {
            edits.require(node);
            search.distance[node] = 0.0;
        }
        let departure = search.distance[node] + reduced.toll(node);
        for link in reduced.graph.links(node) {
            let arrival = departure + reduced.cost[link.edge].high;
            if arrival <= richest {
                search.relax(link.neighbour, arrival);
            }
        }
    }
}

/// The node's cheapest edge at its worst, and the least that any other of its edges can cost.
pub fn cheapest_edge(reduced: &ReducedGraph, node: NodeId) -> Option<(EdgeId, f64)> {
    let edges = reduced.graph.links(node).iter().map(|link| link.edge);
    let cheapest =
        edges.clone().min_by(|&first, &second| reduced.cost[first].high.total_cmp(&reduced.cost[second].high))?;
    Some((
        cheapest,
        edges.filter(|&edge| edge != cheapest).map(|edge| reduced.cost[edge].low).fold(f64::INFINITY, f64::min),
    ))
}

/// An upper bound on the way from `start`, with its toll, to a required node other than `excluded`.
fn distance_onwards(reduced: &ReducedGraph, regions: &Voronoi, start: NodeId, excluded: NodeId) -> f64 {
    let onwards = |node: NodeId| {
        if regions.base[node] == excluded { f64::INFINITY } else { regions.distance[node] + reduced.toll(node) }
    };
    if regions.base[start] != excluded {
        return onwards(start);
    }
    let links = reduced.graph.links(start).iter();
    reduced.toll(start)
        + links.map(|link| reduced.cost[link.edge].high + onwards(link.neighbour)).fold(f64::INFINITY, f64::min)
}
