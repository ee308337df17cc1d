//! The worst-case value of a tree, straight from the definition.
//!
//! With deviations 5, 3 and 2 at stake and Gamma = 1.5, the adversary takes 5 + 3/2.
//! Source: Bertsimas and Sim, *Robust discrete optimization and network flows* (2003).

use super::{EdgeId, Network, NodeId, Problem, Tree, Variant};
use crate::base::tolerances::LIMIT;

/// What a tree is worth when the worst happens.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Valuation {
    /// The worst-case objective of the variant.
    pub objective: f64,
    /// The sum of the low costs of the tree's edges, plus `node_cost` and `tree_cost`.
    pub nominal_cost: f64,
    /// What the nodes of the tree cost.
    pub node_cost: f64,
    /// What the trees of a forest cost by their number.
    pub tree_cost: f64,
    /// What deviating edges add to the cost.
    pub edge_protection: f64,
    /// The sum of the low prizes outside the tree.
    pub lost_prize: f64,
    /// The sum of the high prizes inside the tree.
    pub collected_prize: f64,
    /// What deviating nodes add to the lost prize or, for a maximum, take from the collected prize.
    pub node_protection: f64,
    /// The edges that deviate, each with the amount, largest first.
    pub deviating_edges: Vec<(EdgeId, f64)>,
    /// The nodes that deviate, each with the amount, largest first.
    pub deviating_nodes: Vec<(NodeId, f64)>,
}

impl Valuation {
    pub(crate) fn worst_cost(&self) -> f64 {
        self.nominal_cost + self.edge_protection
    }

    /// The sum that the variant's limit holds down.
    pub(crate) fn load(&self, variant: Variant) -> f64 {
        if variant.budget().is_some() { self.worst_cost() } else { self.worst_loss() }
    }

    pub(crate) fn worst_loss(&self) -> f64 {
        self.lost_prize + self.node_protection
    }
}

/// The greatest value that counts as being within `limit`.
pub(crate) fn within_limit(limit: f64) -> f64 {
    limit + LIMIT * limit.abs()
}

pub(crate) fn price(network: &Network, problem: &Problem, tree: &Tree) -> Valuation {
    let inside = tree.membership(network.node_count());
    let terms = |node: NodeId| problem.variant.node_terms(network, node);
    let exposed = network.nodes().filter(|&node| inside[node] == problem.variant.is_maximised());
    let deviating_nodes = worst_case(exposed.map(|node| (node, terms(node).1.deviation())), problem.gamma_nodes);
    let node_cost = total(tree.nodes.iter().map(|&node| terms(node).0));
    let tree_cost = problem.shape.tree_cost.map_or(0.0, |cost| cost * tree.tree_count() as f64);
    let deviating_edges =
        worst_case(tree.edges.iter().map(|&edge| (edge, network.cost(edge).deviation())), problem.gamma_edges);
    let mut valuation = Valuation {
        objective: 0.0,
        nominal_cost: total(tree.edges.iter().map(|&edge| network.cost(edge).low).chain([node_cost, tree_cost])),
        node_cost,
        tree_cost,
        edge_protection: total(deviating_edges.iter().map(|&(_, amount)| amount)),
        lost_prize: total(network.nodes().filter(|&node| !inside[node]).map(|node| terms(node).1.low)),
        collected_prize: total(tree.nodes.iter().map(|&node| terms(node).1.high)),
        node_protection: total(deviating_nodes.iter().map(|&(_, amount)| amount)),
        deviating_edges,
        deviating_nodes,
    };
    valuation.objective = match problem.variant {
        Variant::GoemansWilliamson => valuation.worst_cost() + valuation.worst_loss(),
        Variant::NetWorth => valuation.collected_prize - valuation.node_protection - valuation.worst_cost(),
        Variant::Budget(_) => valuation.worst_loss(),
        Variant::Quota(_) => valuation.worst_cost(),
        Variant::Prize(_) => valuation.collected_prize - valuation.node_protection,
    };
    valuation
}

/// The `gamma` largest deviations; the lower id wins a tie.
pub(crate) fn worst_case<Id: Copy + Ord>(deviations: impl Iterator<Item = (Id, f64)>, gamma: f64) -> Vec<(Id, f64)> {
    if gamma == 0.0 {
        return Vec::new();
    }
    let mut largest: Vec<_> = deviations.filter(|&(_, deviation)| deviation > 0.0).collect();
    let order = |first: &(Id, f64), second: &(Id, f64)| second.1.total_cmp(&first.1).then(first.0.cmp(&second.0));
    let count = gamma.ceil() as usize;
    if count < largest.len() {
        largest.select_nth_unstable_by(count, order);
        largest.truncate(count);
    }
    largest.sort_unstable_by(order);
    for (rank, (_, amount)) in largest.iter_mut().enumerate() {
        *amount *= (gamma - rank as f64).min(1.0);
    }
    largest
}

/// Neumaier's compensated sum, so that long sums of decimals print as people expect.
fn total(values: impl Iterator<Item = f64>) -> f64 {
    let (mut sum, mut error) = (0.0_f64, 0.0);
    for value in values {
        let next = sum + value;
        error += if sum.abs() >= value.abs() { (sum - next) + value } else { (value - next) + sum };
        sum = next;
    }
    sum + error
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gamma_takes_whole_and_fractional_deviations() {
        let taken = |gamma| worst_case([(0, 2.0), (1, 5.0), (2, 0.0), (3, 3.0)].into_iter(), gamma);
        assert_eq!(taken(0.0), []);
        assert_eq!(taken(1.5), [(1, 5.0), (3, 1.5)]);
        assert_eq!(taken(1e30), [(1, 5.0), (3, 3.0), (0, 2.0)]);
    }

    #[test]
    fn long_sums_do_not_drift() {
        assert_eq!(total(std::iter::repeat_n(0.1, 1000)), 100.0);
    }
}
