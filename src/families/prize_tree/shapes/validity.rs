//! Whether a set of nodes and edges has the shape that a problem asks for.

use super::orientation::{Orientation, edge_name, is_fixed_top};
use crate::model::{Network, NodeId, Problem, Tree};

/// What is wrong with a sorted solution, its limit aside.
pub fn fault(network: &Network, problem: &Problem, tree: &Tree) -> Option<String> {
    let (inside, shape) = (tree.membership(network.node_count()), problem.shape);
    let is_misplaced = |node| if inside[node] { network.is_forbidden(node) } else { network.is_required(node) };
    if let Some(node) = network.nodes().find(|&node| is_misplaced(node)) {
        return Some(format!("node {} is forbidden and held, or required and missing", network.label(node)));
    }
    let is_stray = |&edge: &_| network.is_edge_forbidden(edge) || network.ends(edge).iter().any(|&end| !inside[end]);
    let missing = || network.required_edges().find(|edge| tree.edges.binary_search(edge).is_err());
    if let Some(edge) = tree.edges.iter().copied().find(is_stray).or_else(missing) {
        return Some(format!("edge {} is out of place, or required and missing", edge_name(network, edge)));
    }
    let Ok(orientation) = Orientation::new(network, &tree.edges) else { return Some("it has a cycle".to_owned()) };
    let (trees, size) = (tree.tree_count(), tree.nodes.len());
    if !(usize::from(!shape.allows_empty())..=shape.most_trees(network)).contains(&trees)
        || !(shape.size.unwrap_or(0)..=shape.most_nodes().unwrap_or(usize::MAX)).contains(&size)
    {
        return Some(format!("it has {size} nodes in {trees} trees"));
    }
    let (mut fixed_tops, mut can_grow) = (vec![0_u32; inside.len()], vec![false; inside.len()]);
    for &node in &tree.nodes {
        let (first, is_fixed) = (orientation.first[node], is_fixed_top(network, node));
        if is_fixed && !orientation.may_be_top[node] {
            return Some(format!("an arc points towards {}", network.label(node)));
        }
        fixed_tops[first] += u32::from(is_fixed);
        can_grow[first] |= orientation.may_be_top[node];
    }
    let is_wrong = |&first: &NodeId| !can_grow[first] || (network.has_sources() && fixed_tops[first] != 1);
    let first = tree.nodes.iter().map(|&node| orientation.first[node]).find(is_wrong)?;
    Some(format!("the tree of {} has no one node to grow from", network.label(first)))
}
