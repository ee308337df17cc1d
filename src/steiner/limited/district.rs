//! The node to branch on where a whole district enters the tree at one multiplier.
//!
//! The Lagrangian bound then builds a fraction of the district, at a fraction of its access. A true tree must make up
//! for it with many other customers, so the gap is wide and the core large. Either branch has a small one again.

use super::{LimitedProblem, Relaxation};
use crate::model::NodeId;
use crate::steiner::heuristics::RootedTree;

impl Relaxation {
    /// The last node on the way to most of the district, if the limit falls more than `depth` customers inside one.
    pub fn district(&self, problem: LimitedProblem, depth: f64) -> Option<NodeId> {
        let ([Some(within), Some(beyond)], reduced) = (&self.trees, problem.reduced) else { return None };
        let [under, over] =
            [within, beyond].map(|tree| (problem.knapsack.load.value(tree) - problem.knapsack.capacity).abs());
        let [small, large] = if within.nodes.len() < beyond.nodes.len() { [within, beyond] } else { [beyond, within] };
        let is_common = small.membership(reduced.graph.node_count());
        let mut nodes = large.nodes.clone();
        nodes.sort_by_key(|&node| !is_common[node]);
        let mut is_own = vec![false; reduced.graph.edge_count()];
        large.edges.iter().for_each(|&edge| is_own[edge] = true);
        let rooted = RootedTree::spanning(&reduced.graph, &nodes, |edge| f64::from(!is_own[edge]));
        // The customers in the subtree of each node, down to where the trees agree again.
        let mut below = vec![0_u32; is_common.len()];
        for branch in rooted.branches.iter().rev().filter(|branch| !is_common[branch.node]) {
            below[branch.node] += u32::from(reduced.prize[branch.node].high > 0.0);
            if branch.parent != NodeId::NONE && !is_common[branch.parent] {
                below[branch.parent] += below[branch.node];
            }
        }
        let most = below.iter().copied().max()?;
        let centre = nodes.into_iter().filter(|&node| 2 * below[node] > most).min_by_key(|&node| below[node]);
        centre.filter(|_| f64::from(most) * under.min(over) > depth * (under + over))
    }
}
