//! A network without the nodes that nothing refers to.
//!
//! A file may declare millions of nodes and use three. A method that keeps a table of the nodes for
//! each scenario or period solves the subnetwork instead. Edges keep their ids.

use super::{ModelError, Network, NodeId};

pub(crate) struct Subnetwork {
    pub network: Network,
    /// For each of its nodes, that of the whole network. Ascending.
    pub original: Vec<NodeId>,
}

impl Subnetwork {
    /// Keeps the `named` nodes, the first node, and those that have an edge or a prize or are required.
    /// `None` if that is more than half of them.
    pub fn new(whole: &Network, named: impl Iterator<Item = NodeId>) -> Result<Option<Self>, ModelError> {
        let is_special = |node: NodeId| node.index() == 0 || whole.is_required(node) || whole.prize(node) != 0.0.into();
        let mut is_used: Vec<_> = whole.nodes().map(is_special).collect();
        named.chain(whole.all_ends().iter().flatten().copied()).for_each(|node| is_used[node] = true);
        let original: Vec<_> = whole.nodes().filter(|&node| is_used[node]).collect();
        if 2 * original.len() > whole.node_count() {
            return Ok(None);
        }
        let mut part = Self { network: Network::new(), original };
        for &node in &part.original {
            let own = part.network.add_node(whole.label(node), whole.prize(node))?;
            if whole.is_root(node) {
                part.network.add_root(own)?;
            } else if whole.is_required(node) {
                part.network.require(own)?;
            }
        }
        for edge in whole.edges() {
            let [source, target] = whole.ends(edge).map(|end| part.node_for(end));
            part.network.add_edge(source, target, whole.cost(edge))?;
        }
        Ok(Some(part))
    }

    /// The id here of a node of the whole network that was kept.
    pub fn node_for(&self, original: NodeId) -> NodeId {
        NodeId::new(self.original.partition_point(|&node| node < original))
    }
}
