//! The sets of nodes that potentials stand for.
//!
//! A scenario's potentials are a sum of sets: for each level, the connected pieces of the nodes beyond it. A piece's
//! dual value is the range of levels over which it stays the same. Taking high nodes above the median and low ones
//! below it keeps the sets small.

use crate::graph::{DisjointSets, Graph};
use crate::model::NodeId;

/// A piece of the nodes that come before `end` in the order of one sweep.
struct Piece {
    value: f64,
    sweep: usize,
    member: NodeId,
    end: usize,
}

/// At most `count` sets, by falling dual value.
pub fn level_sets(graph: &Graph, potentials: &[Vec<f64>], count: usize) -> impl Iterator<Item = Vec<NodeId>> {
    let (mut pieces, mut all_ranks) = (Vec::new(), Vec::new());
    for (own, sign) in potentials.iter().flat_map(|own| [(own, 1.0), (own, -1.0)]) {
        let (mut order, mut ranks) = (Vec::from_iter(graph.nodes()), vec![0; own.len()]);
        order.sort_by(|&first, &second| (sign * own[first]).total_cmp(&(sign * own[second])));
        order.iter().enumerate().for_each(|(rank, &node)| ranks[node] = rank);
        let (mut sets, sweep, half) = (DisjointSets::new(own.len()), all_ranks.len(), own.len() / 2);
        // Each piece is represented by the node that joined it last.
        let piece = |last: usize, end: usize| Piece {
            value: (own[order[end]] - own[last]).abs(),
            sweep,
            member: NodeId::new(last),
            end,
        };
        for (rank, &node) in order[..half].iter().enumerate() {
            for link in graph.links(node).iter().filter(|link| ranks[link.neighbour] < rank) {
                let last = sets.find(link.neighbour.index());
                pieces.extend(sets.merge(last, node.index()).then(|| piece(last, rank)));
            }
        }
        pieces.extend(
            order[..half]
                .iter()
                .map(|node| node.index())
                .filter(|&node| sets.find(node) == node)
                .map(|last| piece(last, half)),
        );
        all_ranks.push(ranks);
    }
    pieces.sort_by(|first, second| second.value.total_cmp(&first.value));
    let nodes = move |piece: Piece| {
        graph.reach(piece.member, |_, link| all_ranks[piece.sweep][link.neighbour] < piece.end).nodes
    };
    pieces.into_iter().take(count).filter(|piece| piece.value > 0.0).map(nodes)
}
