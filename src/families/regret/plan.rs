//! A tree with its worst scenario and its rival, priced by the definition.

use crate::graph::DisjointSets;
use crate::model::{EdgeId, Interval, Network, NodeId, Tree};

/// A tree, and the scenario in which it is regretted most.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plan {
    /// What to build.
    pub tree: Tree,
    /// The best tree in the worst scenario; if the regret is a range, the best that was found.
    pub rival: Tree,
    /// The least and the most that the regret can be. They are equal unless the run was stopped early.
    pub regret: Interval,
    /// The tree's cost plus lost prize in the worst scenario.
    pub tree_value: f64,
    /// The rival's.
    pub rival_value: f64,
    /// The uncertain costs that are high in the worst scenario. All others are low.
    pub high_costs: Vec<EdgeId>,
    /// The uncertain prizes that are high in it. All others are low.
    pub high_prizes: Vec<NodeId>,
}

impl Plan {
    /// The best rival may be better than this one by `shortfall`.
    pub(super) fn new(network: &Network, tree: Tree, rival: Tree, shortfall: f64) -> Self {
        let (tree, rival) = (tree.sorted(), rival.sorted());
        let regret = regret_against(&tree, &rival, |edge| network.cost(edge), |node| network.prize(node));
        // Rounding can make a tie look like a worse rival.
        let (regret, rival) = if regret > 0.0 { (regret, rival) } else { (0.0, tree.clone()) };
        let inside = tree.membership(network.node_count());
        let is_high = |&node: &NodeId| !inside[node] && network.prize(node).deviation() > 0.0;
        Self {
            regret: Interval { low: regret, high: regret + shortfall },
            tree_value: value(network, &tree, &tree),
            rival_value: value(network, &rival, &tree),
            high_costs: tree.edges.iter().copied().filter(|&edge| network.cost(edge).deviation() > 0.0).collect(),
            high_prizes: network.nodes().filter(is_high).collect(),
            tree,
            rival,
        }
    }

    pub(super) fn is_exact(&self) -> bool {
        self.regret.low == self.regret.high
    }

    /// The most that the regret can be, if both trees are valid.
    pub(super) fn audit(&self, network: &Network) -> Result<f64, String> {
        for (name, tree) in [("tree", &self.tree), ("rival", &self.rival)] {
            if !DisjointSets::is_tree(network.node_count(), network.all_ends(), tree) {
                return Err(format!("the {name} is no tree"));
            }
            if let Some(node) = network.required_nodes().find(|node| tree.nodes.binary_search(node).is_err()) {
                return Err(format!("the {name} misses the required node {}", network.label(node)));
            }
        }
        Ok(self.regret.high)
    }
}

/// By how much `tree` is worse than `rival` in its worst scenario. Both are sorted. What they share is left out of the
/// sums, so that it adds no rounding.
pub fn regret_against(
    tree: &Tree,
    rival: &Tree,
    cost: impl Fn(EdgeId) -> Interval,
    prize: impl Fn(NodeId) -> Interval,
) -> f64 {
    let own = without(&tree.edges, &rival.edges).map(|edge| cost(edge).high).sum::<f64>()
        + without(&rival.nodes, &tree.nodes).map(|node| prize(node).high).sum::<f64>();
    let rivals = without(&rival.edges, &tree.edges).map(|edge| cost(edge).low).sum::<f64>()
        + without(&tree.nodes, &rival.nodes).map(|node| prize(node).low).sum::<f64>();
    own - rivals
}

/// The items of one sorted list that another lacks.
pub fn without<'a, Id: Copy + Ord>(items: &'a [Id], mut others: &'a [Id]) -> impl Iterator<Item = Id> + 'a {
    items.iter().copied().filter(move |item| {
        others = &others[others.iter().take_while(|&other| other < item).count()..];
        others.first() != Some(item)
    })
}

/// The value of `tree` in the worst scenario of `regretted`. A negative prize is paid inside the tree.
fn value(network: &Network, tree: &Tree, regretted: &Tree) -> f64 {
    let [inside, is_low] = [tree, regretted].map(|tree| tree.membership(network.node_count()));
    let of_edge = |edge: &EdgeId| match regretted.edges.binary_search(edge) {
        Ok(_) => network.cost(*edge).high,
        Err(_) => network.cost(*edge).low,
    };
    let of_node = |node: NodeId| {
        let prize = if is_low[node] { network.prize(node).low } else { network.prize(node).high };
        if inside[node] { -prize } else { prize }.max(0.0)
    };
    tree.edges.iter().map(of_edge).chain(network.nodes().map(of_node)).sum::<f64>() + 0.0
}
