//! How many nodes and trees a solution may have.

use super::{ModelError, Network};

/// The size of a solution, and whether it may be a forest. The default is one tree of any size.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Shape {
    /// The solution has exactly this many nodes.
    pub size: Option<usize>,
    /// It has at most this many nodes.
    pub max_size: Option<usize>,
    /// It has at most this many trees. A lone node is a tree.
    pub trees: Option<usize>,
    /// Each tree adds this to the cost. There may then be any number of trees, or none.
    pub tree_cost: Option<f64>,
}

impl Shape {
    pub(crate) fn most_nodes(&self) -> Option<usize> {
        self.size.or(self.max_size)
    }

    /// `usize::MAX` if there may be any number.
    pub(crate) fn most_trees(&self, network: &Network) -> usize {
        self.trees.unwrap_or(if self.is_forest(network) { usize::MAX } else { 1 })
    }

    /// Whether the answer is told as a forest, even if it has one tree.
    pub(crate) fn is_forest(&self, network: &Network) -> bool {
        self.trees.is_some() || self.tree_cost.is_some() || network.has_sources()
    }

    pub(crate) fn allows_empty(&self) -> bool {
        self.tree_cost.is_some()
    }

    /// The flags that state it, each with its value.
    pub(crate) fn flags(&self) -> impl Iterator<Item = (&'static str, String)> {
        let counts = [("size", self.size), ("max-size", self.max_size), ("trees", self.trees)];
        let counts = counts.into_iter().filter_map(|(flag, count)| Some((flag, count?.to_string())));
        counts.chain(self.tree_cost.map(|cost| ("tree-cost", cost.to_string())))
    }

    pub(crate) fn check(&self) -> Result<(), ModelError> {
        if self.size.is_some() && self.max_size.is_some() {
            return Err(ModelError::Shape("an exact size and a greatest size cannot be combined"));
        }
        if self.most_nodes() == Some(0) {
            return Err(ModelError::Shape("a size must be at least 1"));
        }
        if self.trees == Some(0) {
            return Err(ModelError::Shape("the number of trees must be at least 1"));
        }
        let cost = self.tree_cost.unwrap_or(0.0);
        ModelError::check_parameter("the cost of a tree", cost)?;
        super::Interval::from(cost).checked().map(drop)
    }
}
