//! The smaller graph and instance that a removal or a branch leaves.

use super::{Instance, Limit, Removal, RootedGraph, Terms};
use crate::graph::Digraph;
use crate::model::NodeId;

/// One side of a branching.
#[derive(Clone, Copy)]
pub enum Decision {
    With(NodeId),
    Without(NodeId),
    /// The one tree grows from this node.
    Top(NodeId),
    /// Trees grow only from later nodes.
    TopAfter(NodeId),
}

/// The nodes and arcs that a removal leaves, ascending.
struct Rest {
    nodes: Vec<NodeId>,
    arcs: Vec<usize>,
}

impl RootedGraph {
    /// `None` if no solution is left.
    pub fn without(&self, removal: Removal) -> Option<Self> {
        self.restricted(removal).map(|(rooted, _)| rooted)
    }

    /// `None` if no solution is left.
    pub fn decided(&self, decision: Decision) -> Option<Self> {
        let mut removal = Removal::none(self);
        match decision {
            Decision::With(node) => removal.required[node] = true,
            Decision::Without(node) => removal.remove_node(&self.graph, node),
            Decision::Top(top) => {
                self.tops().for_each(|(arc, other)| removal.arcs[arc] = other != top);
                removal.required[top] = true;
            }
            Decision::TopAfter(last) => self.tops().for_each(|(arc, top)| removal.arcs[arc] = top <= last),
        }
        self.without(removal)
    }

    fn restricted(&self, mut removal: Removal) -> Option<(Self, Rest)> {
        let (graph, is_left) = (&self.graph, removal.complete(self)?);
        let nodes: Vec<_> = graph.nodes().filter(|&node| is_left[node]).collect();
        let arcs: Vec<_> = graph.arcs().filter(|&arc| !removal.arcs[arc]).collect();
        let mut ids = vec![NodeId::NONE; graph.node_count()];
        nodes.iter().enumerate().for_each(|(index, &node)| ids[node] = NodeId::new(index));
        let ends = |end: fn(&Digraph, usize) -> NodeId| arcs.iter().map(|&arc| ids[end(graph, arc)]).collect();
        let rooted = Self {
            graph: Digraph::new(nodes.len(), ends(Digraph::tail), ends(Digraph::head)),
            required: nodes.iter().map(|&node| removal.required[node]).collect(),
            possible_leaves: nodes.iter().map(|&node| self.possible_leaves[node]).collect(),
            nodes: nodes.iter().map(|&node| self.nodes[node]).collect(),
            edges: arcs.iter().map(|&arc| self.edges[arc]).collect(),
            ..*self
        };
        Some((rooted, Rest { nodes, arcs }))
    }
}

impl Instance {
    /// `None` if no solution is left.
    pub fn without(&self, removal: Removal) -> Option<Self> {
        let (rooted, rest) = self.rooted.restricted(removal)?;
        let restrict = |terms: &Terms| {
            let mut lost = terms.prize.clone();
            let prize = rest.nodes.iter().map(|&node| std::mem::take(&mut lost[node])).collect();
            let arc = rest.arcs.iter().map(|&arc| terms.arc[arc]).collect();
            Terms { offset: terms.offset + lost.iter().sum::<f64>(), arc, prize }
        };
        let limits = self.limits.iter().map(|limit| Limit { load: restrict(&limit.load), ..*limit }).collect();
        Some(Self { rooted, objective: restrict(&self.objective), limits })
    }
}
