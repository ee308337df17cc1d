//! A solution as lists of nodes and edges.

use petgraph::unionfind::UnionFind;

use super::{EdgeId, ModelError, Network, NodeId};

/// A connected set of nodes with the edges that join them. One node alone is a tree.
///
/// It holds a forest too, where the problem asks for one.
#[derive(Clone, Debug, Default, Eq, PartialEq)]
#[non_exhaustive]
pub struct Tree {
    /// The nodes; ascending in a [`Solution`](crate::Solution).
    pub nodes: Vec<NodeId>,
    /// The edges; ascending in a [`Solution`](crate::Solution).
    pub edges: Vec<EdgeId>,
}

impl Tree {
    /// These edges with their ends, as a plan for [`evaluate`](crate::decision::evaluate), which checks that it is a tree.
    pub fn from_edges(network: &Network, edges: impl IntoIterator<Item = EdgeId>) -> Result<Self, ModelError> {
        let edges =
            edges.into_iter().map(|edge| network.known_edge(edge).map(|_| edge)).collect::<Result<Vec<_>, _>>()?;
        Ok(Self { nodes: edges.iter().flat_map(|&edge| network.ends(edge)).collect(), edges }.sorted())
    }

    pub(crate) fn single(node: NodeId) -> Self {
        Self { nodes: vec![node], edges: Vec::new() }
    }

    /// For each of its `nodes`, the tree of the forest that holds it. Trees are numbered from 0 as their nodes come.
    pub fn components(&self, network: &Network) -> Vec<usize> {
        let mut sets = UnionFind::new(network.node_count());
        for [source, target] in self.edges.iter().map(|&edge| network.ends(edge)) {
            sets.union(source.0, target.0);
        }
        let (mut numbers, mut count) = (vec![None; network.node_count()], 0);
        let number = |node: &NodeId| {
            *numbers[sets.find_mut(node.0) as usize].get_or_insert_with(|| {
                count += 1;
                count - 1
            })
        };
        self.nodes.iter().map(number).collect()
    }

    pub(crate) fn tree_count(&self) -> usize {
        self.nodes.len().saturating_sub(self.edges.len())
    }

    /// For each of `node_count` nodes, whether the tree holds it.
    pub(crate) fn membership(&self, node_count: usize) -> Vec<bool> {
        let mut inside = vec![false; node_count];
        for &node in &self.nodes {
            inside[node] = true;
        }
        inside
    }

    pub(crate) fn sorted(mut self) -> Self {
        sort_distinct(&mut self.nodes, NodeId::index, NodeId::new);
        sort_distinct(&mut self.edges, EdgeId::index, EdgeId::new);
        self
    }
}

/// Sorts by marking, in linear time.
fn sort_distinct<Id: Copy>(ids: &mut Vec<Id>, index: fn(Id) -> usize, new: fn(usize) -> Id) {
    let mut is_present = vec![false; ids.iter().map(|&id| index(id) + 1).max().unwrap_or(0)];
    ids.drain(..).for_each(|id| is_present[index(id)] = true);
    ids.extend((0..is_present.len()).filter(|&position| is_present[position]).map(new));
}
