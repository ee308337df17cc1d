//! Where a network lies on the earth, and the features of the map that it was built from.
//!
//! No method reads any of this. It travels with the network so that an answer can go back onto the map.

#![cfg_attr(not(feature = "cli"), allow(dead_code, reason = "only outputs read it"))]

use std::ops::Range;

use serde_json::{Map, Value};

use super::{EdgeId, Interval, NodeId};

pub type Properties = Map<String, Value>;

/// The coordinate system of a network's positions.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reference {
    pub name: String,
    /// Its number in the EPSG registry.
    pub code: Option<u16>,
    /// Its well-known text.
    pub definition: Option<String>,
    /// Whether the positions are longitude and latitude.
    pub is_in_degrees: bool,
    /// The ground that one unit of `y` covers, in metres.
    pub metres_per_unit: f64,
}

/// The layer that a feature comes from.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Role {
    Street,
    Customer,
    Source,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Origin {
    pub role: Role,
    /// Its position in the layer, from 1.
    pub number: usize,
    pub properties: Properties,
}

/// The part of an edge that lies on one street, or a whole drop.
#[derive(Clone, Debug, PartialEq)]
pub struct Stretch {
    /// The street, or the customer or source of a drop, in [`Geography::origins`].
    pub origin: usize,
    /// In [`Geography::points`], from the edge's first end towards its second.
    pub points: Range<usize>,
    pub metres: f64,
    /// As read, before any flag has changed the edge's cost.
    pub cost: Interval,
}

/// A network that was not built from a map has only the reference.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Geography {
    pub reference: Reference,
    /// The sources and customers, in the order of their nodes, and then the streets.
    pub origins: Vec<Origin>,
    pub points: Vec<[f64; 2]>,
    pub stretches: Vec<Stretch>,
    /// The stretches of each edge.
    pub courses: Vec<Range<usize>>,
    /// The flags that built the network, and counts of what was done.
    pub report: Properties,
    /// The same in a few words.
    pub summary: Option<String>,
}

impl Geography {
    /// Empty for an edge that is on no map.
    pub fn course(&self, edge: EdgeId) -> &[Stretch] {
        self.courses.get(edge.index()).map_or(&[], |range| &self.stretches[range.clone()])
    }

    pub fn shape(&self, stretch: &Stretch) -> &[[f64; 2]] {
        &self.points[stretch.points.clone()]
    }

    /// The customer or source that a node stands for.
    pub fn origin(&self, node: NodeId) -> Option<&Origin> {
        self.origins.get(node.index()).filter(|origin| origin.role != Role::Street)
    }
}
