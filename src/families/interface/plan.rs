//! Why a plan that a user brings is no tree, by the names of its nodes.

use crate::graph::{DisjointSets, Graph};
use crate::model::{EdgeId, Network, NodeId, Tree};

/// A sentence names at most this many nodes.
const MOST_NAMED: usize = 12;

/// Refuses a plan that is not one tree with all required nodes.
pub fn check_is_tree(network: &Network, plan: &Tree) -> Result<(), String> {
    check_has_no_cycle(network, plan)?;
    if plan.nodes.is_empty() {
        return Err("the plan has no node".to_owned());
    }
    let pieces = pieces(network, plan);
    if let [main, .., loose] = &pieces[..] {
        let (count, loose, main) = (pieces.len(), named(network, loose, ", "), network.label(main[0]));
        return Err(format!("the plan falls into {count} pieces: the loose piece {loose} is not connected to {main}"));
    }
    let missing = network.required_nodes().find(|node| plan.nodes.binary_search(node).is_err());
    missing.map_or(Ok(()), |node| Err(format!("the plan misses the required node {}", network.label(node))))
}

pub fn check_has_no_cycle(network: &Network, plan: &Tree) -> Result<(), String> {
    let mut sets = DisjointSets::new(network.node_count());
    let closes = |&edge: &EdgeId| {
        let [source, target] = network.ends(edge);
        !sets.merge(source.index(), target.index())
    };
    let Some(last) = plan.edges.iter().position(closes) else { return Ok(()) };
    let [start, end] = network.ends(plan.edges[last]);
    let cycle = [path(network, &plan.edges[..last], start, end), vec![start]].concat();
    Err(format!("the plan has the cycle {}", named(network, &cycle, " - ")))
}

/// The nodes of each tree of a forest, the largest tree first.
pub fn pieces(network: &Network, plan: &Tree) -> Vec<Vec<NodeId>> {
    let mut pieces = vec![Vec::new(); plan.tree_count()];
    plan.nodes.iter().zip(plan.components(network)).for_each(|(&node, piece)| pieces[piece].push(node));
    pieces.sort_by_key(|piece| std::cmp::Reverse(piece.len()));
    pieces
}

/// The labels of the first few nodes.
pub fn named(network: &Network, nodes: &[NodeId], separator: &str) -> String {
    let first = nodes.iter().take(MOST_NAMED).map(|&node| network.label(node)).collect::<Vec<_>>().join(separator);
    if nodes.len() > MOST_NAMED { format!("{first} and {} more", nodes.len() - MOST_NAMED) } else { first }
}

/// The nodes from `start` to `end`, which the `forest` joins.
fn path(network: &Network, forest: &[EdgeId], start: NodeId, end: NodeId) -> Vec<NodeId> {
    let graph = Graph::new(network.node_count(), forest.iter().map(|&edge| network.ends(edge)).collect());
    let (mut towards_end, mut waiting) = (vec![NodeId::NONE; network.node_count()], vec![end]);
    while let Some(node) = waiting.pop() {
        for link in graph.links(node) {
            if link.neighbour != towards_end[node] {
                towards_end[link.neighbour] = node;
                waiting.push(link.neighbour);
            }
        }
    }
    std::iter::successors(Some(start), |&node| (node != end).then(|| towards_end[node])).collect()
}
