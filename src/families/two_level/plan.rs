//! A two-level plan in the network's terms, and its audit.

use super::Upgrades;
use crate::graph::DisjointSets;
use crate::model::{EdgeId, Network, NodeId, Tree};

/// What is built and upgraded now, and what in each scenario. Edges are ascending.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plan {
    /// All that is built.
    pub tree: Tree,
    /// The edges of the tree that are upgraded now. They hang together from the root.
    pub early: Vec<EdgeId>,
    /// One for each scenario.
    pub recoveries: Vec<Recovery>,
    /// The tree at its secondary costs.
    pub tree_cost: f64,
    /// What the early upgrades add.
    pub early_cost: f64,
    /// The worst-case cost of the same tree if all that any scenario needs were upgraded now.
    pub all_early_cost: f64,
    /// The same if nothing were.
    pub all_late_cost: f64,
}

/// The late upgrades of one scenario.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Recovery {
    /// Edges of the tree.
    pub edges: Vec<EdgeId>,
    /// At the scenario's prices.
    pub cost: f64,
}

impl Plan {
    /// The first scenario with the largest late cost, from 0.
    pub fn worst_scenario(&self) -> Option<usize> {
        (0..self.recoveries.len()).find(|&scenario| self.recoveries[scenario].cost == self.late_cost())
    }

    pub(super) fn late_cost(&self) -> f64 {
        self.recoveries.iter().map(|recovery| recovery.cost).fold(0.0, f64::max)
    }

    /// The worst-case cost, from the data alone.
    pub(super) fn audit(&self, network: &Network, upgrades: &Upgrades) -> Result<f64, String> {
        let root = *network.roots().first().ok_or("there is a plan, but no root")?;
        let reaches = |edges: &[EdgeId], nodes: &mut dyn Iterator<Item = NodeId>| {
            let mut sets = DisjointSets::new(network.node_count());
            let mut ends = edges.iter().map(|&edge| network.ends(edge));
            ends.all(|[source, target]| sets.merge(source.index(), target.index()))
                && edges.iter().all(|edge| self.tree.edges.binary_search(edge).is_ok())
                && nodes.filter(|node| sets.find(node.index()) != sets.find(root.index())).count() == 0
        };
        let is_tree = DisjointSets::is_tree(network.node_count(), network.all_ends(), &self.tree);
        if !is_tree || !reaches(&self.tree.edges, &mut network.required_nodes()) {
            return Err("the plan is no tree over the required nodes".to_owned());
        }
        if !reaches(&self.early, &mut self.early.iter().map(|&edge| network.ends(edge)[0])) {
            return Err("the early upgrades are no subtree at the root".to_owned());
        }
        let mut worst = 0.0_f64;
        for (scenario, (primary, late)) in upgrades.primary.iter().zip(&upgrades.late).enumerate() {
            let edges = &self.recoveries.get(scenario).ok_or("a scenario has no recovery")?.edges;
            if !reaches(&[&self.early[..], edges].concat(), &mut primary.iter().copied()) {
                return Err(format!("scenario {} leaves a primary node without its upgrades", scenario + 1));
            }
            worst = worst.max(edges.iter().map(|&edge| late[edge]).sum());
        }
        let now = self.tree.edges.iter().map(|&edge| network.cost(edge).low);
        Ok(now.chain(self.early.iter().map(|&edge| upgrades.early[edge])).sum::<f64>() + worst)
    }
}
