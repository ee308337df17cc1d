//! The items of a tree that have margins, each with what is known of its margin so far.

use crate::base::Status;
use crate::base::tolerances::{DOMINANCE, ROUNDING};
use crate::families::description::wording::significant;
use crate::families::prize_tree::Solution;
use crate::model::{EdgeId, Network, NodeId, Problem, Tree};

/// The digits of an objective that the rounding of its sums leaves alone.
const SURE_DIGITS: f64 = 13.0;

/// True bounds on a margin. Both are infinite if no other solution exists.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Margin {
    /// No solution that reverses the item is nearer to the optimum than this.
    pub at_least: f64,
    /// One is this near. Infinite if none is known.
    pub at_most: f64,
}

impl Margin {
    /// The margin, if it is proved. It is infinite if every solution agrees with the tree in this item.
    pub fn exact(self) -> Option<f64> {
        (self.at_least == self.at_most).then_some(self.at_most)
    }
}

/// A decision of the best tree.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Item {
    Edge(EdgeId),
    Served(NodeId),
    LeftOut(NodeId),
}

impl Item {
    /// The tree must be sorted.
    pub fn is_reversed_by(self, tree: &Tree) -> bool {
        match self {
            Self::Edge(edge) => tree.edges.binary_search(&edge).is_err(),
            Self::Served(node) => tree.nodes.binary_search(&node).is_err(),
            Self::LeftOut(node) => tree.nodes.binary_search(&node).is_ok(),
        }
    }

    fn is_fixed(self, network: &Network) -> bool {
        match self {
            Self::Edge(edge) => network.is_edge_required(edge),
            Self::Served(node) => network.is_required(node),
            Self::LeftOut(node) => network.is_forbidden(node),
        }
    }
}

pub type Margins<Id> = Vec<(Id, Margin)>;

#[derive(Clone)]
pub struct Ledger {
    /// The edges as the tree has them, and then the customers, ascending.
    pub items: Vec<Item>,
    pub bounds: Vec<Margin>,
    /// The size of the sums that a margin is the difference of.
    scale: f64,
    /// The share of the optimum that was asked about, as a margin.
    within: Option<f64>,
}

impl Ledger {
    pub fn new(network: &Network, problem: &Problem, solution: &Solution, within: Option<f64>) -> Self {
        let (Some(tree), Some(valuation)) = (&solution.tree, &solution.valuation) else {
            return Self { items: Vec::new(), bounds: Vec::new(), scale: 0.0, within: None };
        };
        let inside = tree.membership(network.node_count());
        let customers = network.nodes().filter(|&node| network.prize(node).high > 0.0);
        let customers = customers.map(|node| if inside[node] { Item::Served(node) } else { Item::LeftOut(node) });
        let items: Vec<_> = tree.edges.iter().copied().map(Item::Edge).chain(customers).collect();
        let least = solution.bound.map_or(f64::NEG_INFINITY, |bound| 0.0 - (bound - valuation.objective).abs());
        let unknown = |item: &Item| Margin {
            at_least: if item.is_fixed(network) { f64::INFINITY } else { least },
            at_most: f64::INFINITY,
        };
        let collected = if problem.variant.is_maximised() { valuation.collected_prize } else { 0.0 };
        let optimum = (solution.status == Status::Optimal).then(|| valuation.objective + network.fixed_cost());
        Self {
            bounds: items.iter().map(unknown).collect(),
            items,
            scale: valuation.objective.abs().max(collected),
            within: within.zip(optimum).map(|(share, optimum)| (share * optimum.abs()).min(f64::MAX / 4.0)),
        }
    }

    /// With room for rounding, so that a solution exactly at the share counts as near.
    pub fn threshold(&self) -> Option<f64> {
        self.within.map(|margin| margin + DOMINANCE * (self.scale + margin))
    }

    /// Only a solution below this tells anything new about the item.
    pub fn ceiling(&self, item: usize) -> f64 {
        let beyond = |threshold: f64| threshold + DOMINANCE * (self.scale + threshold) + f64::MIN_POSITIVE;
        self.tie_of(self.bounds[item].at_most).min(self.threshold().map_or(f64::INFINITY, beyond))
    }

    /// The least margin that differs from this one by rounding alone.
    fn tie_of(&self, margin: f64) -> f64 {
        if margin.is_finite() { margin - ROUNDING * (self.scale + margin) } else { margin }
    }

    pub fn is_settled(&self, item: usize) -> bool {
        let Margin { at_least, at_most } = self.bounds[item];
        at_least >= self.ceiling(item) || self.threshold().is_some_and(|threshold| at_most <= threshold)
    }

    pub fn open(&self) -> impl Iterator<Item = usize> {
        (0..self.items.len()).filter(|&item| !self.is_settled(item))
    }

    pub fn raise(&mut self, item: usize, at_least: f64) {
        self.bounds[item].at_least = self.bounds[item].at_least.max(at_least);
    }

    pub fn lower(&mut self, item: usize, at_most: f64) {
        self.bounds[item].at_most = self.bounds[item].at_most.min(at_most.max(0.0));
    }

    /// Those of the edges and those of the customers, without the digits that are rounding.
    pub fn margins(&self) -> (Margins<EdgeId>, Margins<NodeId>) {
        let (mut edges, mut customers) = (Vec::new(), Vec::new());
        for (item, &Margin { at_least, at_most }) in self.items.iter().zip(&self.bounds) {
            let at_least = if at_least >= self.tie_of(at_most) { at_most } else { at_least };
            let margin = Margin { at_least: self.tidy(at_least), at_most: self.tidy(at_most) };
            match *item {
                Item::Edge(edge) => edges.push((edge, margin)),
                Item::Served(node) | Item::LeftOut(node) => customers.push((node, margin)),
            }
        }
        (edges, customers)
    }

    /// The items in which all near solutions agree with the tree.
    pub fn essential<Id: Copy>(&self, margins: &Margins<Id>) -> impl Iterator<Item = Id> {
        let threshold = self.threshold().unwrap_or(f64::INFINITY);
        margins.iter().filter(move |entry| entry.1.at_least > threshold).map(|entry| entry.0)
    }

    pub fn tidy(&self, margin: f64) -> f64 {
        if margin == 0.0 || !margin.is_finite() {
            return margin;
        }
        let digits = SURE_DIGITS + margin.abs().log10().floor() - (self.scale + margin.abs()).log10().floor();
        if digits < 1.0 { 0.0 } else { significant(margin, digits as usize).parse().unwrap_or(margin) }
    }
}
