//! The shortest-path construction of Takahashi and Matsuyama (1980), as one run of Dijkstra's algorithm.

use crate::graph::Dijkstra;
use crate::model::NodeId;
use crate::steiner::directed::{Arborescence, ROOT, RootedGraph, Terms};

/// Joins each customer by a shortest path as it becomes the nearest, and at the end all other nodes that arcs of
/// finite `length` reach. It opens further trees if more than one is allowed, however many that makes.
pub fn span(rooted: &RootedGraph, terms: &Terms, solution: &mut Arborescence, length: impl Fn(usize) -> f64) {
    let graph = &rooted.graph;
    let (mut search, mut way_in) = (Dijkstra::new(graph.node_count()), Arborescence::empty(graph.node_count()));
    if rooted.most_trees > 1 {
        search.add_source(ROOT);
    }
    solution.members().for_each(|(node, _)| search.add_source(node));
    while let Some((distance, node)) = search.pop() {
        let is_wanted = |arc: usize| rooted.required[node] || terms.change(arc, node) < 0.0 || distance == 0.0;
        if !solution.holds(node) && way_in.arc_into(node).is_some_and(is_wanted) {
            let mut next: NodeId = node;
            while let Some(arc) = way_in.arc_into(next).filter(|_| !solution.holds(next)) {
                solution.attach(next, arc);
                search.add_source(next);
                next = graph.tail(arc);
            }
            continue;
        }
        for (arc, head) in graph.leaving(node) {
            if search.distance[head] > distance && search.relax(head, distance + length(arc)) {
                way_in.attach(head, arc);
            }
        }
    }
    for (node, arc) in way_in.members() {
        if !solution.holds(node) {
            solution.attach(node, arc);
        }
    }
}
