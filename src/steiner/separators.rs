//! The pieces that cut nodes split off a graph with a required node.
//!
//! Seen from that root, what hangs behind a cut node is a problem of its own, rooted there. A cut node with
//! a required node behind it is required too, and then the pieces on all its sides are independent. One
//! search over them all would cost the product of their gaps; apart they cost the sum.
//!
//! Sources: Hopcroft and Tarjan, *Efficient algorithms for graph manipulation* (1973); Polzin and Vahdati
//! Daneshmand, *Practical partitioning-based methods for the Steiner problem* (2006).

use super::{Piece, Weights};
use crate::graph::Graph;
use crate::model::{EdgeId, NodeId};

/// What the depth-first search knows about a node and all below it.
#[derive(Clone, Copy, Default)]
struct Visit {
    /// From 1.
    number: usize,
    /// The least number that an edge from below leads to.
    low: usize,
    is_certain: bool,
    /// Whether a piece behind an optional node is yet to be solved, which may add to that node's prize.
    is_waiting: bool,
}

/// Disjoint pieces such that some best tree holds no edge of a piece outside the piece's own best tree.
/// None of them is the whole graph. A piece behind an optional node keeps the piece above it waiting, so it
/// is split off only if it has `least_optional` edges.
pub fn independent_pieces(graph: &Graph, weights: &Weights, least_optional: usize) -> Vec<Piece> {
    let Some(root) =
        graph.nodes().filter(|&node| weights.is_required(node)).max_by_key(|&node| graph.links(node).len())
    else {
        return Vec::new();
    };
    let (mut visits, mut count) = (vec![Visit::default(); graph.node_count()], 1);
    let first_visit =
        |node, number| Visit { number, low: number, is_certain: weights.is_required(node), is_waiting: false };
    visits[root] = first_visit(root, 1);
    // For each node on the path: its links still to follow, and where the edges below it start.
    let (mut path, mut edges) = (vec![(root, graph.links(root).iter(), 0)], Vec::<EdgeId>::new());
    let mut parts = Vec::new();
    while let Some((node, links, start)) = path.last_mut() {
        let (node, start) = (*node, *start);
        if let Some(link) = links.next() {
            let other = visits[link.neighbour].number;
            if other == 0 {
                count += 1;
                visits[link.neighbour] = first_visit(link.neighbour, count);
                path.push((link.neighbour, graph.links(link.neighbour).iter(), edges.len()));
            } else if other < visits[node].number {
                edges.push(link.edge);
                visits[node].low = visits[node].low.min(other);
            }
            continue;
        }
        path.pop();
        let Some(&(parent, ..)) = path.last() else { break };
        let (below, above) = (visits[node], &mut visits[parent]);
        (above.low, above.is_certain) = (above.low.min(below.low), above.is_certain || below.is_certain);
        if below.low < above.number || (!above.is_certain && edges.len() - start < least_optional) {
            above.is_waiting |= below.is_waiting;
            continue;
        }
        let own = edges.split_off(start);
        above.is_waiting |= !below.is_certain && !weights.is_required(parent);
        let is_below_certain = below.is_certain;
        parts.push((parent, own, below.is_waiting, is_below_certain));
    }
    let mut is_required: Vec<_> = graph.nodes().map(|node| weights.is_required(node)).collect();
    parts.iter().filter(|part| part.3).for_each(|part| is_required[part.0] = true);
    let ready = parts.into_iter().filter(|part| !part.2 && part.1.len() < graph.edge_count());
    let piece = |(top, edges, ..): (NodeId, _, _, _)| {
        Piece::new(graph, edges, &weights.cost, |node| {
            if node == top || is_required[node] { f64::INFINITY } else { weights.prize[node] }
        })
    };
    ready.map(piece).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::steiner::Edits;
    use crate::testing::{Shape, all_trees, assert_close, best_value, random_network, random_scenario, seeds};

    #[test]
    fn the_best_trees_of_the_pieces_keep_the_optimum() {
        let mut count = 0;
        for (seed, mut random) in seeds(3000) {
            let network = random_network(&mut random, Shape { signed: seed % 3 == 0, ..Shape::SPARSE });
            let (whole, weigh) = random_scenario(&mut random, &network);
            let (mut reduced, mut edits, weights) = (whole.clone(), Edits::new(&whole), weigh(&whole));
            for piece in independent_pieces(&whole.graph, &weights, seed as usize % 4) {
                let graph = piece.whole().graph;
                let trees = all_trees(graph.node_count(), graph.all_ends());
                let best = piece.lift(trees.iter().min_by(|a, b| piece.value(a).total_cmp(&piece.value(b))).unwrap());
                piece.edges.iter().filter(|edge| !best.edges.contains(edge)).for_each(|&edge| edits.delete_edge(edge));
                count += usize::from(!piece.is_tree());
            }
            edits.apply(&mut reduced);
            assert_close(best_value(&reduced, &weigh(&reduced)), best_value(&whole, &weights), format!("seed {seed}"));
        }
        assert!(count > 500, "only {count} pieces had a cycle");
    }
}
