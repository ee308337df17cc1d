//! A network as a graph under an artificial root, and the reasons why that may hold no solution.

use super::contraction::Contraction;
use crate::graph::Digraph;
use crate::model::{EdgeId, Network, NodeId, Problem};
use crate::steiner::directed::{ROOT, Removal, RootedGraph};

/// Fails with a sentence if connectivity alone rules every solution out.
pub fn rooted_graph(network: &Network, problem: &Problem, contraction: &Contraction) -> Result<RootedGraph, String> {
    let whole = whole_graph(network, problem, contraction, true);
    whole.without(Removal::none(&whole)).ok_or_else(|| {
        let is_reached = whole.graph.reached_from([ROOT].into_iter(), |_| true);
        let stranded =
            whole.required_nodes().find(|&node| !is_reached[node]).map(|node| network.label(whole.nodes[node]));
        let top = whole.tops().next().filter(|_| !network.has_sources()).map(|top| network.label(whole.nodes[top.1]));
        match (stranded, top) {
            (Some(node), Some(top)) => format!("the required node {node} cannot be reached from {top}"),
            (Some(node), None) => format!("the required node {node} cannot be reached from any source"),
            (None, _) => lack(network, problem),
        }
    })
}

/// Why a search may have found no solution of a problem without a limit.
pub fn lack(network: &Network, problem: &Problem) -> String {
    let shape = problem.shape;
    let what = match shape.most_trees(network) {
        1 => "tree".to_owned(),
        usize::MAX => "forest".to_owned(),
        trees => format!("forest of at most {trees} trees"),
    };
    let size = match (shape.size, shape.max_size) {
        (Some(size), _) => format!(" with exactly {size} nodes"),
        (_, Some(size)) => format!(" with at most {size} nodes"),
        _ => String::new(),
    };
    let has_required = network.required_nodes().next().is_some() || network.required_edges().next().is_some();
    format!(
        "the usable nodes and edges form no {what}{size}{}",
        if has_required { " that holds all that is required" } else { "" }
    )
}

/// Unless it `may_order` the nodes, an undirected tree can grow from each of its own.
pub fn whole_graph(network: &Network, problem: &Problem, contraction: &Contraction, may_order: bool) -> RootedGraph {
    let (shape, required) = (problem.shape, &contraction.required);
    let (most_trees, is_undirected) = (shape.most_trees(network), !network.has_arcs() && !network.has_sources());
    let first_required = network.nodes().find(|&node| required[node]).map(|node| contraction.centre(node));
    let only_top = match is_undirected {
        true => first_required,
        false => network.first_root().filter(|_| !network.has_sources()).map(|root| contraction.centre(root)),
    }
    .filter(|_| most_trees == 1);
    let may_be_top = |node: NodeId| contraction.may_be_top(network, node) && only_top.is_none_or(|top| top == node);
    let mut may_be_leaf: Vec<_> =
        network.nodes().map(|node| shape.size.is_some() || required[node] || network.prize(node).high > 0.0).collect();
    if first_required.is_none() && !shape.allows_empty() {
        let others = network.nodes().filter(|&node| may_be_top(node) && !may_be_leaf[node]).collect();
        best_alone(network, problem, others).into_iter().for_each(|node| may_be_leaf[node] = true);
    }

    let is_ordered = may_order && is_undirected && only_top.is_none();
    let mut nodes: Vec<_> = [NodeId::NONE].into_iter().chain(network.nodes()).collect();
    if is_ordered {
        let merit = |node: NodeId| network.prize(node).high - network.node_cost(node);
        let class = |node: NodeId| (may_be_leaf[node], required[node]);
        nodes[1..]
            .sort_by(|&first, &second| class(second).cmp(&class(first)).then(merit(second).total_cmp(&merit(first))));
        // The leaves of a star come last, so that its centre can be the first node of a tree.
        nodes[1..].sort_by_key(|&node| contraction.centre(node) != node);
    }
    let mut ids = vec![ROOT; network.node_count()];
    nodes.iter().enumerate().skip(1).for_each(|(index, &node)| ids[node] = NodeId::new(index));

    let for_each_arc = |visit: &mut dyn FnMut(NodeId, NodeId, EdgeId)| {
        for top in network.nodes().filter(|&node| may_be_top(node) && (may_be_leaf[node] || !is_ordered)) {
            visit(ROOT, ids[top], EdgeId::NONE);
        }
        contraction.spokes().for_each(|(edge, [centre, leaf])| visit(ids[centre], ids[leaf], edge));
        for (edge, [source, target]) in contraction.free_edges(network) {
            let [tail, head] = [source, target].map(|end| ids[contraction.centre(end)]);
            if contraction.may_enter(target) {
                visit(tail, head, edge);
            }
            if !network.is_arc(edge) && contraction.may_enter(source) {
                visit(head, tail, edge);
            }
        }
    };
    let mut next = vec![0; nodes.len() + 1];
    for_each_arc(&mut |_, head, _| next[head.index() + 1] += 1);
    (0..nodes.len()).for_each(|node| next[node + 1] += next[node]);
    let count = next[nodes.len()];
    let (mut tails, mut heads, mut edges) = (vec![ROOT; count], vec![ROOT; count], vec![EdgeId::NONE; count]);
    for_each_arc(&mut |tail, head, edge| {
        let arc: usize = next[head];
        (tails[arc], heads[arc], edges[arc], next[head]) = (tail, head, edge, arc + 1);
    });
    let by_node = |marks: &[bool]| nodes.iter().map(|&node| node != NodeId::NONE && marks[node]).collect();
    RootedGraph {
        graph: Digraph::new(nodes.len(), tails, heads),
        required: by_node(required),
        possible_leaves: by_node(&may_be_leaf),
        nodes,
        edges,
        most_trees,
        allows_empty: shape.allows_empty(),
        is_ordered,
    }
}

/// Of these nodes without a prize, those that could be the best solution alone: no other is as cheap and as good.
fn best_alone(network: &Network, problem: &Problem, mut nodes: Vec<NodeId>) -> Vec<NodeId> {
    let terms = |node: NodeId| {
        let (cost, prize) = problem.variant.node_terms(network, node);
        (cost, problem.gamma_nodes.min(1.0) * prize.deviation() - prize.high)
    };
    nodes.sort_by(|&first, &second| {
        terms(first).0.total_cmp(&terms(second).0).then(terms(first).1.total_cmp(&terms(second).1))
    });
    let mut least = f64::INFINITY;
    nodes.retain(|&node| {
        let is_better = terms(node).1 < least;
        least = least.min(terms(node).1);
        is_better
    });
    nodes
}

/// By node, whether connectivity alone lets some solution hold it.
pub fn usable_nodes(network: &Network, problem: &Problem) -> Vec<bool> {
    let mut is_usable = vec![false; network.node_count()];
    if let Ok(rooted) =
        Contraction::new(network, problem).and_then(|contraction| rooted_graph(network, problem, &contraction))
    {
        rooted.real_nodes().for_each(|node| is_usable[rooted.nodes[node]] = true);
    }
    is_usable
}
