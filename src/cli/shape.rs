//! The options for arcs, forests, sizes, node costs, and required or forbidden items.

use clap::Args;

use super::values::{List, list, non_negative};
use crate::Shape;
use crate::io::shape_flags::ShapeFlags;

/// Those that change the network.
#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Shape")]
pub struct NetworkShapeArguments {
    /// Each edge is an arc from its source to its target
    #[arg(long, hide_short_help = true)]
    directed: bool,
    /// A node that a tree may grow from; each tree holds exactly one; may be repeated
    #[arg(long = "source", value_name = "NODE", hide_short_help = true)]
    sources: Vec<String>,
    /// Add G times its degree to the cost of each node
    #[arg(long, value_name = "G", value_parser = non_negative, allow_negative_numbers = true, hide_short_help = true)]
    hub_penalty: Option<f64>,
    /// A node that the solution must not hold; may be repeated
    #[arg(long, value_name = "NODE", hide_short_help = true)]
    forbid_node: Vec<String>,
    /// An edge that it must not hold; may be repeated
    #[arg(long, num_args = 2, value_names = ["FROM", "TO"], hide_short_help = true)]
    forbid_edge: Vec<String>,
    /// An edge that it must hold and pay for; may be repeated
    #[arg(long, num_args = 2, value_names = ["FROM", "TO"], hide_short_help = true)]
    require_edge: Vec<String>,
}

impl NetworkShapeArguments {
    pub fn flags(&self) -> ShapeFlags {
        ShapeFlags {
            directed: self.directed,
            sources: self.sources.clone(),
            hub_penalty: self.hub_penalty,
            forbidden_nodes: self.forbid_node.clone(),
            forbidden_edges: self.forbid_edge.as_chunks().0.to_vec(),
            required_edges: self.require_edge.as_chunks().0.to_vec(),
        }
    }
}

/// Those that change what is asked.
#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "Shape")]
pub struct ShapeArguments {
    /// A forest of at most K trees
    #[arg(long, value_name = "K", value_parser = count, allow_negative_numbers = true, hide_short_help = true)]
    trees: Option<usize>,
    /// A forest of any number of trees, or none, each costing W
    #[arg(long, value_name = "W", value_parser = non_negative, allow_negative_numbers = true, hide_short_help = true)]
    tree_cost: Option<f64>,
    /// Exactly K nodes
    #[arg(long, value_name = "K", value_parser = count, allow_negative_numbers = true, conflicts_with = "max_size")]
    #[arg(hide_short_help = true)]
    size: Option<usize>,
    /// At most K nodes
    #[arg(long, value_name = "K", value_parser = count, allow_negative_numbers = true, hide_short_help = true)]
    max_size: Option<usize>,
}

impl ShapeArguments {
    pub fn shape(self) -> Shape {
        let Self { trees, tree_cost, size, max_size } = self;
        Shape { size, max_size, trees, tree_cost }
    }
}

/// The same for many settings.
#[derive(Args, Clone)]
#[command(next_help_heading = "Shape")]
pub struct ShapeLists {
    /// A forest of at most K trees
    #[arg(long, value_name = "K", value_parser = count, allow_negative_numbers = true, hide_short_help = true)]
    trees: Option<usize>,
    /// Forests of any number of trees, or none, at each of these costs for a tree
    #[arg(long, value_name = "LIST", value_parser = |text: &str| list(text, non_negative), allow_hyphen_values = true)]
    tree_cost: Option<List<f64>>,
    /// Exactly so many nodes
    #[arg(long, value_name = "LIST", value_parser = |text: &str| list(text, count), allow_hyphen_values = true)]
    #[arg(conflicts_with = "max_size")]
    size: Option<List<usize>>,
    /// At most K nodes
    #[arg(long, value_name = "K", value_parser = count, allow_negative_numbers = true, hide_short_help = true)]
    max_size: Option<usize>,
}

impl ShapeLists {
    /// By tree cost, and then by size.
    pub fn shapes(&self) -> impl Iterator<Item = Shape> {
        let Self { trees, max_size, .. } = *self;
        let with_cost = move |tree_cost| {
            List::or_none(&self.size).into_iter().map(move |size| Shape { size, max_size, trees, tree_cost })
        };
        List::or_none(&self.tree_cost).into_iter().flat_map(with_cost)
    }
}

fn count(text: &str) -> Result<usize, String> {
    text.trim()
        .parse()
        .ok()
        .filter(|&count| count > 0)
        .ok_or_else(|| "expected a whole number of at least 1".to_owned())
}
