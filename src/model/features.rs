//! What a network may have beside costs and prizes: arcs, node costs, sources, and items that are required or forbidden.
//!
//! Each list ends with its last entry that differs from the default, so a plain network pays nothing for them.

use super::{EdgeId, Interval, ModelError, Network, NodeId};

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Features {
    arcs: Vec<bool>,
    required_edges: Vec<bool>,
    forbidden_edges: Vec<bool>,
    forbidden_nodes: Vec<bool>,
    sources: Vec<bool>,
    node_costs: Vec<f64>,
}

#[inline]
fn get<Value: Copy + Default>(list: &[Value], index: usize) -> Value {
    list.get(index).copied().unwrap_or_default()
}

fn set<Value: Copy + Default + PartialEq>(list: &mut Vec<Value>, index: usize, value: Value) {
    if index >= list.len() && value == Value::default() {
        return;
    }
    list.resize(list.len().max(index + 1), Value::default());
    list[index] = value;
    while list.pop_if(|last| *last == Value::default()).is_some() {}
}

impl Network {
    /// Adds an edge that a tree may follow only from `source` to `target`. A tree with arcs grows from its source,
    /// else from the first root if it holds that, and else from any node.
    pub fn add_arc(&mut self, source: NodeId, target: NodeId, cost: impl Into<Interval>) -> Result<EdgeId, ModelError> {
        let edge = self.add_edge(source, target, cost)?;
        self.direct(edge).map(|()| edge)
    }

    /// Makes an edge an arc from its first end to its second.
    pub fn direct(&mut self, edge: EdgeId) -> Result<(), ModelError> {
        self.known_edge(edge).map(|index| set(&mut self.features.arcs, index, true))
    }

    /// Whether the edge has a direction.
    #[inline]
    pub fn is_arc(&self, edge: EdgeId) -> bool {
        get(&self.features.arcs, edge.index())
    }

    /// Whether any edge has a direction.
    pub fn has_arcs(&self) -> bool {
        !self.features.arcs.is_empty()
    }

    /// Sets the certain cost that a solution pays for holding the node. It counts towards a budget.
    pub fn set_node_cost(&mut self, node: NodeId, cost: f64) -> Result<(), ModelError> {
        let cost = Interval::from(cost).checked()?.low;
        if cost < 0.0 {
            return Err(ModelError::NegativeCost(cost));
        }
        self.known(node).map(|node| set(&mut self.features.node_costs, node.index(), cost))
    }

    /// The cost of a node.
    #[inline]
    pub fn node_cost(&self, node: NodeId) -> f64 {
        get(&self.features.node_costs, node.index())
    }

    /// Adds `penalty` to the cost of each node for each of its edges and arcs, loops aside.
    pub fn penalise_hubs(&mut self, penalty: f64) -> Result<(), ModelError> {
        ModelError::check_parameter("the hub penalty", penalty)?;
        let mut degrees = vec![0_u32; self.node_count()];
        self.all_ends().iter().filter(|ends| ends[0] != ends[1]).flatten().for_each(|&end| degrees[end] += 1);
        self.nodes()
            .try_for_each(|node| self.set_node_cost(node, self.node_cost(node) + penalty * f64::from(degrees[node])))
    }

    /// Makes every solution hold this edge, and pay for it.
    pub fn require_edge(&mut self, edge: EdgeId) -> Result<(), ModelError> {
        self.known_edge(edge).map(|index| set(&mut self.features.required_edges, index, true))
    }

    /// Whether every solution must hold this edge.
    #[inline]
    pub fn is_edge_required(&self, edge: EdgeId) -> bool {
        get(&self.features.required_edges, edge.index())
    }

    /// Keeps this edge out of every solution.
    pub fn forbid_edge(&mut self, edge: EdgeId) -> Result<(), ModelError> {
        self.known_edge(edge).map(|index| set(&mut self.features.forbidden_edges, index, true))
    }

    /// Whether no solution may hold this edge.
    #[inline]
    pub fn is_edge_forbidden(&self, edge: EdgeId) -> bool {
        get(&self.features.forbidden_edges, edge.index())
    }

    /// Keeps this node out of every solution, so that its prize is lost.
    pub fn forbid(&mut self, node: NodeId) -> Result<(), ModelError> {
        self.known(node).map(|node| set(&mut self.features.forbidden_nodes, node.index(), true))
    }

    /// Whether no solution may hold this node.
    #[inline]
    pub fn is_forbidden(&self, node: NodeId) -> bool {
        get(&self.features.forbidden_nodes, node.index())
    }

    /// Makes a node a source. With sources a solution is a forest whose trees hold exactly one each, and a source may
    /// stay unused.
    pub fn add_source(&mut self, node: NodeId) -> Result<(), ModelError> {
        self.known(node).map(|node| set(&mut self.features.sources, node.index(), true))
    }

    /// Whether the node is a source.
    #[inline]
    pub fn is_source(&self, node: NodeId) -> bool {
        get(&self.features.sources, node.index())
    }

    /// The sources, ascending.
    pub fn sources(&self) -> impl Iterator<Item = NodeId> {
        self.nodes().take(self.features.sources.len()).filter(|&node| self.is_source(node))
    }

    /// Makes the sources of a map roots, for a model that takes its roots as a network that exists already.
    pub(crate) fn root_at_map_sources(&mut self) -> Result<(), ModelError> {
        if self.geography().is_some_and(|geography| !geography.courses.is_empty()) {
            self.sources().collect::<Vec<_>>().into_iter().try_for_each(|source| self.add_root(source))?;
            self.features.sources.clear();
        }
        Ok(())
    }

    pub(crate) fn has_sources(&self) -> bool {
        !self.features.sources.is_empty()
    }

    pub(crate) fn has_node_costs(&self) -> bool {
        !self.features.node_costs.is_empty()
    }

    pub(crate) fn required_edges(&self) -> impl Iterator<Item = EdgeId> {
        self.edges().take(self.features.required_edges.len()).filter(|&edge| self.is_edge_required(edge))
    }

    /// The name of the first of these features that the network has.
    pub(crate) fn feature(&self) -> Option<&'static str> {
        let Features { arcs, required_edges, forbidden_edges, forbidden_nodes, sources, node_costs } = &self.features;
        let lengths = [
            ("arcs", arcs.len()),
            ("required edges", required_edges.len()),
            ("forbidden edges", forbidden_edges.len()),
            ("forbidden nodes", forbidden_nodes.len()),
            ("sources", sources.len()),
            ("node costs", node_costs.len()),
        ];
        lengths.into_iter().find(|entry| entry.1 > 0).map(|entry| entry.0)
    }

    /// Refuses these features and negative prizes, for the `model` that would ignore them.
    pub(crate) fn check_is_plain(&self, model: &'static str) -> Result<(), ModelError> {
        let negative = || self.nodes().any(|node| self.prize(node).low < 0.0).then_some("negative prizes");
        self.feature().or_else(negative).map_or(Ok(()), |feature| Err(ModelError::Unsupported { feature, model }))
    }

    /// Takes the features of a network with the same edges, whose nodes have the `ids` here.
    pub(super) fn copy_features(&mut self, other: &Self, ids: &[NodeId]) {
        fn moved<Value: Copy + Default + PartialEq>(list: &[Value], ids: &[NodeId]) -> Vec<Value> {
            let mut result = Vec::new();
            list.iter().zip(ids).for_each(|(&value, id)| set(&mut result, id.index(), value));
            result
        }
        let own = &other.features;
        self.features = Features {
            forbidden_nodes: moved(&own.forbidden_nodes, ids),
            sources: moved(&own.sources, ids),
            node_costs: moved(&own.node_costs, ids),
            ..own.clone()
        };
    }

    pub(super) fn known_edge(&self, edge: EdgeId) -> Result<usize, ModelError> {
        Some(edge.index()).filter(|&index| index < self.edge_count()).ok_or(ModelError::UnknownEdge(edge.index()))
    }
}
