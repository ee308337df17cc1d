//! A solution as the nodes and edges in which it differs from the best tree.
//!
//! What both share then has no price. A solution's sum is its margin, free of the rounding of large totals, and the parts
//! of a circuit in which no solution differs take no work.

use crate::families::prize_tree::decision::margins::{Item, Optimum};
use crate::families::prize_tree::lemma::{EDGES, Formulation, NODES};
use crate::gamma::{Exposure, Priced, Scenario};
use crate::model::{EdgeId, NodeId, Tree};
use crate::search::Candidate;

/// An edge by its position, or a node by its position after all edges.
pub type Change = u32;

pub struct Changes {
    pub formulation: Formulation,
    /// What the best tree pays for its worst case, and for its trees.
    protection: f64,
    tops: f64,
    /// By change: whether the best tree holds its edge or node.
    is_held: Vec<bool>,
    edge_count: u32,
}

/// What a scenario charges.
pub struct Prices {
    /// For the best tree without its tops, less its true value.
    pub offset: f64,
    pub of_top: f64,
    pub of_changes: Vec<f64>,
}

impl Changes {
    pub fn new(Optimum { network, problem, tree, .. }: &Optimum) -> Self {
        let (formulation, mut is_held) = (Formulation::new(network, problem), vec![false; network.edge_count()]);
        tree.edges.iter().for_each(|&edge| is_held[edge] = true);
        is_held.extend(tree.membership(network.node_count()));
        let best = formulation.candidate((*tree).clone()).solution;
        let protection =
            |axis: usize| formulation.grid.axes[axis].protection(best.exposed(axis), best.own_cell().region[axis].low);
        let (protection, tops) =
            (protection(EDGES) + protection(NODES), formulation.tree_cost * tree.tree_count() as f64);
        Self { formulation, protection, tops, is_held, edge_count: network.edge_count() as u32 }
    }

    pub fn count(&self) -> usize {
        self.is_held.len()
    }

    /// That of an item on an axis.
    #[inline]
    pub fn of(&self, axis: usize, item: u32) -> Change {
        if axis == EDGES { item } else { self.edge_count + item }
    }

    pub fn reversing(&self, item: Item) -> Change {
        match item {
            Item::Edge(edge) => self.of(EDGES, edge.0),
            Item::Served(node) | Item::LeftOut(node) => self.of(NODES, node.0),
        }
    }

    pub fn is_held(&self, change: Change) -> bool {
        self.is_held[change as usize]
    }

    pub fn solution(&self, changes: &[Change]) -> Candidate<Priced<Tree>> {
        let mut is_held = self.is_held.clone();
        changes.iter().for_each(|&change| is_held[change as usize] ^= true);
        let (edges, nodes) = is_held.split_at(self.edge_count as usize);
        self.formulation.candidate(Tree {
            nodes: (0..nodes.len()).filter(|&node| nodes[node]).map(NodeId::new).collect(),
            edges: (0..edges.len()).filter(|&edge| edges[edge]).map(EdgeId::new).collect(),
        })
    }

    /// The `exposures` must have all items of the best tree that the scenario charges for.
    pub fn prices(&self, scenario: &Scenario, changes: &[Change], exposures: &[Vec<Exposure>; 2]) -> Prices {
        let formulation = &self.formulation;
        let extras = [EDGES, NODES].map(|axis| scenario.extras(&formulation.grid, axis));
        let charged = |axis: usize| {
            let own = exposures[axis].iter().filter(|exposure| self.is_exposed(axis, exposure.item));
            extras[axis].constant + own.map(|exposure| extras[axis].of(exposure.item as usize)).sum::<f64>()
        };
        let price = |&change: &Change| {
            let of_holding = match change.checked_sub(self.edge_count) {
                None => formulation.costs[change as usize] + extras[EDGES].of(change as usize),
                Some(node) => {
                    let price = formulation.node_price(NodeId(node), extras[NODES].of(node as usize));
                    price.inside - price.outside
                }
            };
            if self.is_held(change) { -of_holding } else { of_holding }
        };
        let offset = charged(EDGES) + charged(NODES) - self.protection - self.tops;
        Prices { offset, of_top: formulation.tree_cost, of_changes: changes.iter().map(price).collect() }
    }

    /// Whether the best tree exposes an item.
    fn is_exposed(&self, axis: usize, item: u32) -> bool {
        self.is_held(self.of(axis, item)) == (axis == EDGES || self.formulation.exposes_inside())
    }

    /// Those of the `items` that the best tree exposes, or that a solution with only these ascending changes can.
    pub fn exposures(&self, axis: usize, items: impl Iterator<Item = u32>, changes: &[Change]) -> Vec<Exposure> {
        let exposure = |item: u32| {
            let may_change = changes.binary_search(&self.of(axis, item)).is_ok();
            (may_change || self.is_exposed(axis, item)).then_some(Exposure { item, is_certain: !may_change })
        };
        items.filter_map(exposure).collect()
    }
}
