//! The graph that users build or read, with its labels, costs, prizes and required nodes.

use std::borrow::Cow;
use std::sync::Arc;

use super::features::Features;
use super::geography::Geography;
use super::{EdgeId, Interval, ModelError, NodeId};

/// A graph whose edge costs and node prizes are intervals. Edges are undirected unless they are made arcs.
///
/// Loops and parallel edges are allowed. Methods that read panic on an id from a larger network.
///
/// ```
/// use hedgerow::Network;
///
/// let mut network = Network::new();
/// let exchange = network.add_node("exchange", 0.0)?;
/// let school = network.add_node("school", (40.0, 55.0))?;
/// network.add_edge(exchange, school, (12.0, 20.0))?;
/// network.require(exchange)?;
/// assert_eq!(network.prize(school).deviation(), 15.0);
/// # Ok::<(), hedgerow::ModelError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Network {
    /// Empty while the nodes are labelled 1, 2, 3, ..., which saves a string a node.
    labels: Vec<String>,
    prizes: Vec<Interval>,
    required: Vec<bool>,
    /// Ascending.
    roots: Vec<NodeId>,
    first_root: Option<NodeId>,
    /// Empty until a node has a position.
    positions: Vec<Option<[f64; 2]>>,
    geography: Option<Arc<Geography>>,
    ends: Vec<[NodeId; 2]>,
    costs: Vec<Interval>,
    fixed_cost: f64,
    pub(super) features: Features,
}

impl Network {
    /// A network with no nodes.
    pub fn new() -> Self {
        Self::default()
    }

    /// Nodes labelled 1 to `count`, without prizes or edges.
    pub(crate) fn numbered(count: usize) -> Self {
        Self { prizes: vec![Interval::default(); count], required: vec![false; count], ..Self::default() }
    }

    /// Adds a node. Where the objective is not a maximum, a prize that is never positive counts as a node cost.
    pub fn add_node(&mut self, label: impl Into<String>, prize: impl Into<Interval>) -> Result<NodeId, ModelError> {
        let prize = prize.into().checked()?;
        let node = NodeId::new(self.node_count());
        self.set_label(node, label.into());
        self.prizes.push(prize);
        self.required.push(false);
        Ok(node)
    }

    /// Adds an edge, whose cost cannot be negative.
    #[inline]
    pub fn add_edge(
        &mut self,
        source: NodeId,
        target: NodeId,
        cost: impl Into<Interval>,
    ) -> Result<EdgeId, ModelError> {
        let cost = cost.into().checked()?;
        if cost.low < 0.0 {
            return Err(ModelError::NegativeCost(cost.low));
        }
        self.ends.push([self.known(source)?, self.known(target)?]);
        self.costs.push(cost);
        Ok(EdgeId::new(self.ends.len() - 1))
    }

    /// Replaces the prize of a node.
    pub fn set_prize(&mut self, node: NodeId, prize: impl Into<Interval>) -> Result<(), ModelError> {
        let node = self.known(node)?;
        self.prizes[node] = prize.into().checked()?;
        Ok(())
    }

    /// Makes every tree hold this node.
    pub fn require(&mut self, node: NodeId) -> Result<(), ModelError> {
        let node = self.known(node)?;
        self.required[node] = true;
        Ok(())
    }

    /// Makes a node a root. For a tree that is the same as [`require`](Self::require), but with arcs it grows
    /// from the first root. Scenarios are joined to the root, and a plan over periods takes all roots as a network that exists already.
    pub fn add_root(&mut self, node: NodeId) -> Result<(), ModelError> {
        self.require(node)?;
        self.first_root.get_or_insert(node);
        if let Err(position) = self.roots.binary_search(&node) {
            self.roots.insert(position, node);
        }
        Ok(())
    }

    /// The roots, ascending.
    pub fn roots(&self) -> &[NodeId] {
        &self.roots
    }

    /// The root that was added first.
    pub(crate) fn first_root(&self) -> Option<NodeId> {
        self.first_root
    }

    /// All nodes, with the first root before any other root.
    #[cfg(feature = "cli")]
    pub(crate) fn nodes_in_order_of_roots(&self) -> impl Iterator<Item = NodeId> {
        let moved = self.first_root.filter(|root| self.roots.first() != Some(root));
        moved.into_iter().chain(self.nodes().filter(move |&node| Some(node) != moved))
    }

    pub(crate) fn is_root(&self, node: NodeId) -> bool {
        self.roots.binary_search(&node).is_ok()
    }

    /// Places a node in the plane. Positions never affect the answer.
    pub fn set_position(&mut self, node: NodeId, position: [f64; 2]) -> Result<(), ModelError> {
        let node = self.known(node)?;
        for coordinate in position {
            Interval::from(coordinate).checked()?;
        }
        self.positions.resize(self.node_count(), None);
        self.positions[node] = Some(position);
        Ok(())
    }

    /// Turns certain data into intervals: a cost may rise by `alpha` times itself, and a prize by
    /// `beta` times its magnitude. Fails if the network has intervals already.
    pub fn widen(&mut self, alpha: f64, beta: f64) -> Result<(), ModelError> {
        self.widen_each(alpha, beta, |value, share| (value, value + share * value.abs()).into())
    }

    /// Multiplies every prize, which sets how much a tree may spend to reach one.
    pub fn scale_prizes(&mut self, factor: f64) -> Result<(), ModelError> {
        ModelError::check_parameter("the prize scale", factor)?;
        self.prizes = self
            .prizes
            .iter()
            .map(|prize| Interval::from((factor * prize.low, factor * prize.high)).checked())
            .collect::<Result<_, _>>()?;
        Ok(())
    }

    /// `widened` gets a value, and `alpha` or `beta`.
    pub(crate) fn widen_each(
        &mut self,
        alpha: f64,
        beta: f64,
        mut widened: impl FnMut(f64, f64) -> Interval,
    ) -> Result<(), ModelError> {
        ModelError::check_parameter("alpha", alpha)?;
        ModelError::check_parameter("beta", beta)?;
        if self.has_uncertain_costs() || self.has_uncertain_prizes() {
            return Err(ModelError::IntervalsTwice);
        }
        let mut all = |values: &[Interval], share| {
            values.iter().map(|value| widened(value.low, share).checked()).collect::<Result<Vec<_>, _>>()
        };
        (self.costs, self.prizes) = (all(&self.costs, alpha)?, all(&self.prizes, beta)?);
        Ok(())
    }

    pub(crate) fn clear_edge_costs(&mut self) {
        self.costs.fill(Interval::default());
    }

    /// The cost of edges that a presolver has contracted, which every tree pays.
    pub(crate) fn fixed_cost(&self) -> f64 {
        self.fixed_cost
    }

    pub(crate) fn set_fixed_cost(&mut self, cost: f64) -> Result<(), ModelError> {
        ModelError::check_parameter("the fixed cost", cost)?;
        self.fixed_cost = Interval::from(cost).checked()?.low;
        Ok(())
    }

    /// Refuses a fixed cost, for the problems that the presolver did not have in mind.
    pub(crate) fn check_is_not_presolved(&self) -> Result<(), ModelError> {
        if self.fixed_cost == 0.0 { Ok(()) } else { Err(ModelError::Presolved) }
    }

    pub(crate) fn set_label(&mut self, node: NodeId, label: String) {
        self.labels.extend((self.labels.len()..=node.index()).map(|index| (index + 1).to_string()));
        self.labels[node] = label;
    }

    /// The label, unless it is the node's number.
    #[inline]
    pub(crate) fn own_label(&self, node: NodeId) -> Option<&str> {
        self.labels
            .get(node.index())
            .map(String::as_str)
            .filter(|label| *label != itoa::Buffer::new().format(node.index() + 1))
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.prizes.len()
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.ends.len()
    }

    /// All nodes, in the order of insertion.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = NodeId> + Clone + use<> {
        (0..self.node_count()).map(NodeId::new)
    }

    /// All edges, in the order of insertion.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = EdgeId> + Clone + use<> {
        (0..self.edge_count()).map(EdgeId::new)
    }

    /// The label of a node.
    pub fn label(&self, node: NodeId) -> Cow<'_, str> {
        match self.labels.get(node.index()) {
            Some(label) => Cow::Borrowed(label),
            None => Cow::Owned((node.index() + 1).to_string()),
        }
    }

    /// The first node with this label, found by a linear search.
    pub fn find(&self, label: &str) -> Option<NodeId> {
        self.nodes().find(|&node| self.label(node) == label)
    }

    /// The prize of a node.
    #[inline]
    pub fn prize(&self, node: NodeId) -> Interval {
        self.prizes[node]
    }

    /// Whether every tree must hold this node.
    #[inline]
    pub fn is_required(&self, node: NodeId) -> bool {
        self.required[node]
    }

    /// The position of a node, if it has one.
    pub fn position(&self, node: NodeId) -> Option<[f64; 2]> {
        self.positions.get(node.index()).copied().flatten()
    }

    pub(crate) fn geography(&self) -> Option<&Geography> {
        self.geography.as_deref()
    }

    pub(crate) fn set_geography(&mut self, geography: Arc<Geography>) {
        self.geography = Some(geography);
    }

    /// The two ends of an edge.
    #[inline]
    pub fn ends(&self, edge: EdgeId) -> [NodeId; 2] {
        self.ends[edge]
    }

    /// The cost of an edge.
    #[inline]
    pub fn cost(&self, edge: EdgeId) -> Interval {
        self.costs[edge]
    }

    pub(crate) fn all_ends(&self) -> &[[NodeId; 2]] {
        &self.ends
    }

    pub(crate) fn required_nodes(&self) -> impl Iterator<Item = NodeId> {
        self.nodes().filter(|&node| self.required[node])
    }

    /// The number of nodes whose prize can be positive.
    pub(crate) fn customer_count(&self) -> usize {
        self.prizes.iter().filter(|prize| prize.high > 0.0).count()
    }

    pub(crate) fn has_uncertain_costs(&self) -> bool {
        self.costs.iter().any(|cost| cost.high > cost.low)
    }

    pub(crate) fn has_uncertain_prizes(&self) -> bool {
        self.prizes.iter().any(|prize| prize.high > prize.low)
    }

    #[inline]
    pub(super) fn known(&self, node: NodeId) -> Result<NodeId, ModelError> {
        if node.index() < self.node_count() { Ok(node) } else { Err(ModelError::UnknownNode(node.index())) }
    }
}
