//! A solution on its network: the values that go with its edges and nodes, and the layers of its picture.

use crate::model::{EdgeId, Network, NodeId};

/// A name, and the value of each edge or node.
pub type Attribute<'a, Id> = (&'static str, Box<dyn Fn(Id) -> f64 + 'a>);

/// The columns of the solution in tables, map layers, GraphML and DOT.
pub struct Attributes<'a> {
    pub of_edges: Vec<Attribute<'a, EdgeId>>,
    pub of_nodes: Vec<Attribute<'a, NodeId>>,
    /// These stand out, in a format that has colours.
    pub marked_edges: Vec<EdgeId>,
    pub marked_nodes: Vec<NodeId>,
}

impl<'a> Attributes<'a> {
    /// The low values.
    pub fn costs_and_prizes(network: &'a Network) -> Self {
        Self {
            of_edges: vec![("cost", Box::new(|edge| network.cost(edge).low))],
            of_nodes: vec![("prize", Box::new(|node| network.prize(node).low))],
            marked_edges: Vec::new(),
            marked_nodes: Vec::new(),
        }
    }

    /// The low and the high values.
    pub fn intervals(network: &'a Network) -> Self {
        let mut attributes = Self::costs_and_prizes(network);
        attributes.of_edges.push(("cost_high", Box::new(|edge| network.cost(edge).high)));
        attributes.of_nodes.push(("prize_high", Box::new(|node| network.prize(node).high)));
        attributes
    }

    /// Adds node costs and directions, if the network has any.
    #[must_use]
    pub fn with_shapes(mut self, network: &'a Network) -> Self {
        if network.has_node_costs() {
            self.of_nodes.push(("node_cost", Box::new(|node| network.node_cost(node))));
        }
        if network.has_arcs() {
            self.of_edges.push(("directed", Box::new(|edge| network.is_arc(edge).into())));
        }
        self
    }
}

pub const GROUP_COLOURS: usize = 6;

/// A colour by its meaning.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Colour {
    /// What is built.
    Main,
    /// What may be built later.
    Contingent,
    /// What goes wrong.
    Alert,
    /// What is there whatever the plan.
    Fixed,
    /// One of several things of equal rank, from 0. There are [`GROUP_COLOURS`] colours, which then repeat.
    Group(usize),
    /// One of `count` steps in order, from 0.
    Step { index: usize, count: usize },
}

/// Edges that are drawn alike.
pub struct EdgeLayer {
    /// Its line in the legend.
    pub name: String,
    pub colour: Colour,
    /// The width of its lines; 1 is usual.
    pub weight: f64,
    pub edges: Vec<EdgeId>,
}

impl EdgeLayer {
    pub fn new(name: impl Into<String>, colour: Colour, weight: f64, edges: Vec<EdgeId>) -> Self {
        Self { name: name.into(), colour, weight, edges }
    }
}

/// Nodes that are drawn alike.
#[derive(Default)]
pub struct NodeLayer {
    /// Its line in the legend.
    pub name: &'static str,
    pub nodes: Vec<NodeId>,
}

/// In the network's coordinates, with the radius in units of `y`.
#[derive(Clone, Copy)]
pub struct Disk {
    pub centre: [f64; 2],
    pub radius: f64,
}

/// What to draw on the network. The subtitle reads "`setting`: `objective_name` 12, optimal".
pub struct Picture<'a> {
    pub setting: String,
    pub objective_name: &'static str,
    /// Later layers cover earlier ones.
    pub layers: Vec<EdgeLayer>,
    /// Filled circles.
    pub served: NodeLayer,
    /// The legend's line for the empty circles.
    pub left_out_name: &'static str,
    /// Whether roots and required nodes get squares, which suits a model that heeds them.
    pub has_landmarks: bool,
    /// Rings in the colour of an alert.
    pub marked: NodeLayer,
    /// What sizes a node. One with a positive size is a customer, and is drawn even if it is not served.
    pub size: Box<dyn Fn(NodeId) -> f64 + 'a>,
    /// Shaded areas under the edges, for a network with positions.
    pub disks: Vec<Disk>,
    /// Whether a map shows the edges that are in no layer.
    pub has_background: bool,
}

impl<'a> Picture<'a> {
    /// With customers sized by their low prizes.
    pub fn new(network: &'a Network, setting: impl Into<String>, layers: Vec<EdgeLayer>, served: Vec<NodeId>) -> Self {
        Self {
            setting: setting.into(),
            objective_name: "objective",
            layers,
            served: NodeLayer { name: "customer, sized by prize", nodes: served },
            left_out_name: "customer left out",
            has_landmarks: true,
            marked: NodeLayer::default(),
            size: Box::new(|node| network.prize(node).low.max(0.0)),
            disks: Vec::new(),
            has_background: true,
        }
    }
}
