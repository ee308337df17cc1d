//! A guess at the multiplier, and a tree within the limit, from the subtrees of one tree that joins all customers.
//!
//! A best subtree takes linear time for each multiplier, against a whole solve on the graph.

use super::LimitedProblem;
use crate::base::{Clock, Phase};
use crate::graph::DisjointSets;
use crate::model::{NodeId, Tree};
use crate::search::MultiplierSearch;
use crate::steiner::heuristics::{LimitRepair, RootedTree, extend};

const MOST_STEPS: usize = 24;
/// The search ends once a step changes the multiplier by less than this share.
const PRECISION: f64 = 0.002;

impl LimitedProblem<'_> {
    /// The one tree grows from the connected `nodes`, if there are any, and the search from a `multiplier`, if one is known.
    /// The tree that is returned is within the limit if greed can make it so.
    pub fn guess(&self, nodes: &[NodeId], multiplier: Option<f64>, clock: &Clock) -> (f64, Tree) {
        let (phase, graph) = (Phase::start("multiplier on one tree"), &self.reduced.graph);
        let (load, capacity) = (&self.knapsack.load, self.knapsack.capacity);
        let both = self.objective.plus(1.0, load);
        let customers: Vec<_> = both.prize.iter().map(|&prize| prize > 0.0).collect();
        let mut rooted = match nodes {
            [] => RootedTree::single(self.richest_node(&both.prize)),
            _ => RootedTree::spanning(graph, nodes, |edge| both.cost[edge]),
        };
        extend(graph, &mut rooted, &customers, |_, edge, _| both.cost[edge], clock);
        let mut search = MultiplierSearch::from_guess(multiplier.unwrap_or(0.0), 1.0);
        let mut nearest = (f64::INFINITY, Tree::single(rooted.branches[0].node));
        for _ in (0..MOST_STEPS).take_while(|_| !clock.expired()) {
            let (last, tree) = (search.multiplier, rooted.prune(&self.objective.plus(search.multiplier, load)));
            let line = self.line(&tree);
            if (line.load - capacity).abs() < nearest.0 {
                nearest = ((line.load - capacity).abs(), tree);
            }
            search.advance_towards(line, capacity);
            if !search.sides.contains(&None) && (search.multiplier - last).abs() <= PRECISION * last {
                break;
            }
        }
        let fitted = LimitRepair::new(graph, self.objective, self.knapsack).fit(&nearest.1.nodes, clock);
        // Without a tree on each side of the limit, the search has run off.
        let multiplier = if search.sides.contains(&None) { multiplier.unwrap_or(1.0) } else { search.multiplier };
        phase.end(format_args!("{multiplier}, tree {}", self.objective.value(&fitted)));
        (multiplier, fitted)
    }

    /// The richest node of the richest component.
    fn richest_node(&self, prize: &[f64]) -> NodeId {
        let graph = &self.reduced.graph;
        let (mut components, mut totals) = (DisjointSets::new(prize.len()), vec![0.0; prize.len()]);
        graph.all_ends().iter().for_each(|ends| _ = components.merge(ends[0].index(), ends[1].index()));
        graph.nodes().for_each(|node| totals[components.find(node.index())] += prize[node]);
        let ranked = graph.nodes().map(|node| ((totals[components.find(node.index())], prize[node]), node));
        ranked.reduce(|best, next| if next.0 > best.0 { next } else { best }).map_or(NodeId(0), |best| best.1)
    }
}
