//! The small steps from one tree towards another: a connected part of their difference, or one exchange of edges.
//!
//! Regret is nearly a sum over the districts of a network, so a tree that is worse in all can still be better in one.
//! Source: Whitley, Hains and Howe, *Tunneling between optima: partition crossover* (2009).

use std::collections::BTreeMap;

use super::game::Game;
use super::plan::without;
use crate::graph::{DisjointSets, Graph};
use crate::model::{EdgeId, NodeId, Tree};

/// Each change is a list of edges that enter or leave. Both trees are sorted.
pub fn changes_towards(graph: &Graph, tree: &Tree, guide: &Tree) -> Vec<Vec<EdgeId>> {
    let entering: Vec<_> = without(&guide.edges, &tree.edges).collect();
    let differing: Vec<_> = without(&tree.edges, &guide.edges).chain(entering.iter().copied()).collect();
    let (mut sets, mut parts) = (DisjointSets::new(graph.node_count()), BTreeMap::<_, Vec<_>>::new());
    differing.iter().for_each(|&edge| _ = sets.merge(graph.ends(edge)[0].index(), graph.ends(edge)[1].index()));
    differing.iter().for_each(|&edge| parts.entry(sets.find(graph.ends(edge)[0].index())).or_default().push(edge));
    let mut changes: Vec<_> = parts.into_values().collect();

    let rooted = graph.reach(tree.nodes[0], |_, link| tree.edges.binary_search(&link.edge).is_ok());
    let mut position = vec![None; graph.node_count()];
    rooted.nodes.iter().enumerate().for_each(|(index, &node)| position[node] = Some(index));
    for edge in entering {
        let [Some(mut first), Some(mut second)] = graph.ends(edge).map(|end| position[end]) else { continue };
        // Of two nodes, the one that the search reached later is no ancestor of the other.
        while first != second {
            let (later, other) = (first.max(second), first.min(second));
            let leaving = rooted.edges[later - 1];
            changes.extend(guide.edges.binary_search(&leaving).is_err().then(|| vec![edge, leaving]));
            (first, second) = (position[graph.opposite(leaving, rooted.nodes[later])].unwrap_or(0), other);
        }
    }
    // Only the first few may get a turn, which should not always be the same.
    fastrand::Rng::with_seed(differing.iter().map(|edge| edge.index() as u64).sum()).shuffle(&mut changes);
    changes
}

/// The sorted tree after a change, without leaves that can bring nothing, if that is a tree with all required nodes.
pub fn changed(game: &Game, tree: &Tree, change: &[EdgeId]) -> Option<Tree> {
    let (graph, mut is_held) = (game.graph(), vec![false; game.graph().edge_count()]);
    tree.edges.iter().chain(change).for_each(|&edge| is_held[edge] ^= true);
    let is_useful = |node: NodeId| game.reduced.prize[node].high > 0.0;
    let ends = graph.edges().filter(|&edge| is_held[edge]).flat_map(|edge| graph.ends(edge));
    let start = ends.clone().find(|&node| is_useful(node))?;
    let whole = graph.reach(start, |_, link| is_held[link.edge]);
    if 2 * whole.edges.len() != ends.count() {
        return None;
    }
    let (mut pruned, mut is_parent) = (Tree::single(start), vec![false; graph.node_count()]);
    for (&node, &edge) in whole.nodes[1..].iter().zip(&whole.edges).rev() {
        if is_parent[node] || is_useful(node) {
            is_parent[graph.opposite(edge, node)] = true;
            pruned.nodes.push(node);
            pruned.edges.push(edge);
        }
    }
    let required = pruned.nodes.iter().filter(|&&node| game.reduced.is_required(node)).count();
    (required == game.reduced.required_nodes().count()).then(|| pruned.sorted())
}
