//! A plan that is built in stages, over periods or by scenario: rows for its tables, and views for its page.

use serde_json::Value;

use super::{EdgeLayer, NodeLayer};
use crate::model::{EdgeId, NodeId};

/// What is built at one time, or in one scenario.
pub struct Stage<'a> {
    /// The cells that tell it from the other stages. All stages of a plan have the same columns.
    pub columns: Vec<(&'static str, Value)>,
    pub edges: &'a [EdgeId],
    /// The nodes that it connects first. Empty where that depends on the scenario.
    pub nodes: &'a [NodeId],
    /// What an edge costs in this stage.
    pub cost: Box<dyn Fn(EdgeId) -> f64 + 'a>,
}

/// One choice of the page's selector.
pub struct View {
    pub name: String,
    pub figures: Vec<(&'static str, f64)>,
    pub layers: Vec<EdgeLayer>,
    pub served: Vec<NodeId>,
    /// The nodes with a ring.
    pub marked: NodeLayer,
    /// The legend's line for the customers that are not among `served`.
    pub left_out_name: &'static str,
}
