//! Checks that nodes and edges form the forest that a shape asks for, and what can be said if there is none.

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::unionfind::UnionFind;
use petgraph::visit::{Dfs, DfsPostOrder};
use serde::Deserialize;

use crate::model::{EdgeId, Network, NodeId};

/// The keys of an answer that state its shape, and those that tell its trees apart.
#[derive(Deserialize)]
pub struct Shape {
    size: Option<usize>,
    max_size: Option<usize>,
    max_trees: Option<usize>,
    pub cost_per_tree: Option<f64>,
    tree_count: Option<usize>,
    node_trees: Option<Vec<usize>>,
}

impl Shape {
    pub fn is_forest(&self, network: &Network) -> bool {
        self.max_trees.is_some() || self.cost_per_tree.is_some() || network.has_sources()
    }

    pub fn is_plain(&self, network: &Network) -> bool {
        !self.is_forest(network) && self.size.or(self.max_size).is_none() && network.feature().is_none()
    }

    /// `edges` join `nodes` without a cycle, into the `components`.
    pub fn check(
        &self,
        network: &Network,
        nodes: &[usize],
        edges: &[EdgeId],
        components: &UnionFind<usize>,
    ) -> Result<(), String> {
        let (size, trees) = (nodes.len(), nodes.len() - edges.len());
        let most = self.max_trees.unwrap_or(if self.is_forest(network) { usize::MAX } else { 1 });
        if trees > most || (trees == 0 && self.cost_per_tree.is_none()) {
            let within = if most == 1 || trees == 0 { String::new() } else { format!(" into {most} trees") };
            return Err(format!("{} edges do not connect {size} nodes{within}", edges.len()));
        }
        if let Some(wanted) = self.size.filter(|&own| own != size).or(self.max_size.filter(|&most| size > most)) {
            return Err(format!("the solution has {size} nodes, but the size is {wanted}"));
        }
        if self.cost_per_tree.is_some_and(|cost| cost < 0.0) {
            return Err("the cost of a tree is negative".to_owned());
        }
        check_fixed_items(network, nodes, edges)?;
        self.check_numbers(nodes, trees, components)?;
        if network.has_arcs() || network.has_sources() { check_tops(network, nodes, edges, components) } else { Ok(()) }
    }

    fn check_numbers(&self, nodes: &[usize], trees: usize, components: &UnionFind<usize>) -> Result<(), String> {
        let is_right = |numbers: &Vec<usize>| {
            let mut pairs: Vec<_> =
                numbers.iter().zip(nodes).map(|(&number, &node)| (number, components.find(node))).collect();
            pairs.sort_unstable();
            pairs.dedup();
            numbers.len() == nodes.len() && pairs.iter().map(|pair| pair.0).eq(1..=trees)
        };
        match self.tree_count.is_none_or(|count| count == trees) && self.node_trees.as_ref().is_none_or(is_right) {
            true => Ok(()),
            false => Err(format!("tree_count or node_trees does not match the {trees} trees that the edges form")),
        }
    }

    /// A solution that is plain to see, if there is one: no nodes, or one node.
    pub fn has_trivial_solution(&self, network: &Network, is_affordable: impl Fn(Option<NodeId>) -> bool) -> bool {
        let required: Vec<_> = network.required_nodes().take(2).collect();
        let is_alone = |node: NodeId| {
            required.iter().all(|&own| own == node)
                && !network.is_forbidden(node)
                && (network.is_source(node) || !network.has_sources())
        };
        let is_empty =
            required.is_empty() && self.cost_per_tree.is_some() && self.size.is_none() && is_affordable(None);
        let has_one = || {
            self.size.is_none_or(|size| size == 1)
                && network.nodes().any(|node| is_alone(node) && is_affordable(Some(node)))
        };
        network.required_edges().next().is_none() && (is_empty || has_one())
    }
}

fn check_fixed_items(network: &Network, nodes: &[usize], edges: &[EdgeId]) -> Result<(), String> {
    if let Some(node) = nodes.iter().map(|&node| NodeId::new(node)).find(|&node| network.is_forbidden(node)) {
        return Err(format!("node {} is forbidden", network.label(node)));
    }
    let name = |edge: EdgeId| network.ends(edge).map(|end| network.label(end)).join(" - ");
    if let Some(&edge) = edges.iter().find(|&&edge| network.is_edge_forbidden(edge)) {
        return Err(format!("edge {} is forbidden", name(edge)));
    }
    let mut is_built = vec![false; network.edge_count()];
    edges.iter().for_each(|&edge| is_built[edge] = true);
    let missing = network.required_edges().find(|&edge| !is_built[edge]);
    missing.map_or(Ok(()), |edge| Err(format!("the required edge {} is missing", name(edge))))
}

/// Each tree must be reached along its arcs from its one source, else from the first root, else from some node.
fn check_tops(
    network: &Network,
    nodes: &[usize],
    edges: &[EdgeId],
    components: &UnionFind<usize>,
) -> Result<(), String> {
    let (mut graph, label) = (DiGraph::<(), ()>::new(), |node: usize| network.label(NodeId::new(node)));
    network.nodes().for_each(|_| _ = graph.add_node(()));
    for &edge in edges {
        let [source, target] = network.ends(edge).map(|end| NodeIndex::new(end.index()));
        graph.add_edge(source, target, ());
        (!network.is_arc(edge)).then(|| graph.add_edge(target, source, ()));
    }
    // If any node reaches all of its tree, the last at which a depth-first search finishes does.
    let (mut tops, mut search) = (vec![None; network.node_count()], DfsPostOrder::empty(&graph));
    for &node in nodes.iter().filter(|_| !network.has_sources()) {
        search.move_to(NodeIndex::new(node));
        while let Some(finished) = search.next(&graph) {
            tops[components.find(node)] = Some(finished.index());
        }
    }
    for &node in nodes {
        let (id, top) = (NodeId::new(node), &mut tops[components.find(node)]);
        if network.is_source(id) {
            top.replace(node).map_or(Ok(()), |other| {
                Err(format!("the sources {} and {} are in one tree", label(other), label(node)))
            })?;
        } else if !network.has_sources() && network.first_root() == Some(id) {
            *top = Some(node);
        }
    }
    let mut reach = Dfs::empty(&graph);
    reach.stack.extend(tops.iter().flatten().map(|&top| NodeIndex::new(top)));
    while reach.next(&graph).is_some() {}
    nodes.iter().find(|&&node| !reach.discovered[node]).map_or(Ok(()), |&node| {
        Err(match tops[components.find(node)] {
            Some(top) => format!("the arcs do not lead from {} to {}", label(top), label(node)),
            None => format!("the tree of {} has no source", label(node)),
        })
    })
}
