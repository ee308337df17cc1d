//! Networks from other shapes of data.

use petgraph::visit::{EdgeRef, IntoEdgeReferences, IntoNodeReferences, NodeIndexable, NodeRef};

use super::{Interval, ModelError, Network, NodeId};

impl Network {
    /// Builds a network from one prize for each node and a list of `(node, node, cost)`. Nodes are
    /// positions in `prizes`, from 0. They are the labels too, and [`NodeId::index`] gives them back.
    ///
    /// ```
    /// use hedgerow::{Network, Options, Problem, solve};
    ///
    /// let network = Network::from_arrays([9.0, 0.0, 8.0, 1.0], [(0, 1, 2.0), (1, 2, 3.0), (1, 3, 4.0)])?;
    /// let tree = solve(&network, &Problem::default(), &Options::default())?.tree.unwrap();
    /// assert!(tree.nodes.iter().map(|node| node.index()).eq([0, 1, 2]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_arrays<P: Into<Interval>, C: Into<Interval>>(
        prizes: impl IntoIterator<Item = P>,
        edges: impl IntoIterator<Item = (usize, usize, C)>,
    ) -> Result<Self, ModelError> {
        let mut network = Self::new();
        for (index, prize) in prizes.into_iter().enumerate() {
            network.add_node(index.to_string(), prize)?;
        }
        for (source, target, cost) in edges {
            network.add_edge(network.node(source)?, network.node(target)?, cost)?;
        }
        Ok(network)
    }

    /// Copies a petgraph graph, ignoring directions. Nodes and edges keep the graph's order of
    /// iteration, so ids match the indices of a `Graph`. A node's label is its petgraph index.
    ///
    /// ```
    /// use hedgerow::Network;
    /// use petgraph::graph::UnGraph;
    ///
    /// let mut graph = UnGraph::<f64, f64>::new_undirected();
    /// let (farm, mill) = (graph.add_node(5.0), graph.add_node(7.0));
    /// graph.add_edge(farm, mill, 2.0);
    /// let network = Network::from_petgraph(&graph, |&prize| prize, |&cost| (cost, 1.5 * cost))?;
    /// assert_eq!(network.edge_count(), 1);
    /// # Ok::<(), hedgerow::ModelError>(())
    /// ```
    pub fn from_petgraph<G, P: Into<Interval>, C: Into<Interval>>(
        graph: G,
        mut prize: impl FnMut(&G::NodeWeight) -> P,
        mut cost: impl FnMut(&G::EdgeWeight) -> C,
    ) -> Result<Self, ModelError>
    where
        G: IntoNodeReferences + IntoEdgeReferences + NodeIndexable,
    {
        let mut network = Self::new();
        let mut ids = vec![NodeId::NONE; graph.node_bound()];
        for node in graph.node_references() {
            let index = graph.to_index(node.id());
            ids[index] = network.add_node(index.to_string(), prize(node.weight()))?;
        }
        for edge in graph.edge_references() {
            let [source, target] = [edge.source(), edge.target()].map(|end| ids[graph.to_index(end)]);
            network.add_edge(source, target, cost(edge.weight()))?;
        }
        Ok(network)
    }

    /// The node at this position in the order of insertion.
    pub fn node(&self, index: usize) -> Result<NodeId, ModelError> {
        if index < self.node_count() { Ok(NodeId::new(index)) } else { Err(ModelError::UnknownNode(index)) }
    }

    /// The same network with its nodes in the order of their labels, if those are 1, 2, 3, ...
    pub(crate) fn in_numeric_order(self) -> Result<Self, ModelError> {
        let number = |node: NodeId| {
            self.label(node)
                .parse::<usize>()
                .ok()
                .filter(|number| (1..=self.node_count()).contains(number) && number.to_string() == self.label(node))
        };
        let Some(ids) =
            self.nodes().map(|node| number(node).map(|number| NodeId::new(number - 1))).collect::<Option<Vec<_>>>()
        else {
            return Ok(self);
        };
        let mut ordered = Self::numbered(self.node_count());
        for node in self.nodes() {
            ordered.set_prize(ids[node], self.prize(node))?;
            self.position(node).map_or(Ok(()), |position| ordered.set_position(ids[node], position))?;
        }
        self.required_nodes().try_for_each(|node| ordered.require(ids[node]))?;
        self.first_root().iter().chain(self.roots()).try_for_each(|&node| ordered.add_root(ids[node]))?;
        for edge in self.edges() {
            let [source, target] = self.ends(edge);
            ordered.add_edge(ids[source], ids[target], self.cost(edge))?;
        }
        ordered.copy_features(&self, &ids);
        Ok(ordered)
    }
}
