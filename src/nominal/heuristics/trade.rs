//! Fits a tree to a budget or quota, by adding and dropping customers greedily.

use super::construction::extend;
use super::exchange::{Aim, Walk};
use super::skeleton::{Branch, Skeleton};
use crate::graph::Graph;
use crate::model::{Clock, NodeId, Tree};
use crate::nominal::{Knapsack, Weights};

pub struct Trade<'a> {
    graph: &'a Graph,
    cost: &'a Weights,
    loss: &'a Weights,
    knapsack: &'a Knapsack,
    is_budget: bool,
}

/// A subtree of a skeleton that holds its top.
struct Choice<'a> {
    trade: &'a Trade<'a>,
    branches: Vec<Branch>,
    inside: Vec<bool>,
    /// The cost and prize of each node's possible move; see `add_best` and `drop_best`.
    sums: Vec<(f64, f64)>,
    cost: f64,
    loss: f64,
}

impl<'a> Trade<'a> {
    /// One of `objective` and the load must hold the costs, and the other the prizes.
    pub fn new(graph: &'a Graph, objective: &'a Weights, knapsack: &'a Knapsack) -> Self {
        let is_budget = objective.cost.iter().all(|&cost| cost == 0.0);
        let (cost, loss) = if is_budget { (&knapsack.load, objective) } else { (objective, &knapsack.load) };
        Self { graph, cost, loss, knapsack, is_budget }
    }

    pub fn cost(&self) -> &'a Weights {
        self.cost
    }

    /// Anneals along the limit from `tree`, and fits what that finds.
    pub fn wander(&self, tree: &Tree, walk: &Walk, seed: u64, clock: &Clock) -> Tree {
        let slack = self.knapsack.capacity - self.knapsack.load.value(tree);
        let aim = if self.is_budget { Aim::Budget(slack) } else { Aim::Quota(slack) };
        let weights = Weights { cost: self.cost.cost.clone(), prize: self.loss.prize.clone(), offset: 0.0 };
        let start = Skeleton::spanning(self.graph, &tree.nodes, |edge| self.cost.cost[edge]);
        self.fit(&walk.run(self.graph, &weights, &start, aim, &mut fastrand::Rng::with_seed(seed), clock), clock)
    }

    /// A tree near the connected `nodes` that is within the limit, if greed finds one.
    pub fn fit(&self, nodes: &[NodeId], clock: &Clock) -> Tree {
        let richest = nodes
            .iter()
            .copied()
            .reduce(|best, node| if self.loss.prize[node] > self.loss.prize[best] { node } else { best });
        let nodes: Vec<_> = richest.into_iter().chain(nodes.iter().copied()).collect();
        let mut skeleton = Skeleton::spanning(self.graph, &nodes, |edge| self.cost.cost[edge]);
        let inside = Tree { nodes, edges: Vec::new() }.membership(self.graph.node_count());
        let customers: Vec<_> = self.loss.prize.iter().map(|&prize| prize > 0.0).collect();
        extend(self.graph, &mut skeleton, &customers, |_, edge, _| self.cost.cost[edge], clock);
        let mut choice = Choice {
            trade: self,
            branches: skeleton.branches,
            inside,
            sums: vec![(0.0, 0.0); customers.len()],
            cost: 0.0,
            loss: 0.0,
        };
        let capacity = self.knapsack.capacity;
        choice.settle();
        if self.is_budget {
            while choice.cost > capacity && !clock.expired() && choice.drop_best(f64::MAX, choice.cost - capacity) {}
            while !clock.expired() && choice.add_best(capacity - choice.cost, f64::INFINITY) {}
        } else {
            while choice.loss > capacity && !clock.expired() && choice.add_best(f64::INFINITY, choice.loss - capacity) {
            }
            while !clock.expired() && choice.drop_best(capacity - choice.loss, f64::INFINITY) {}
        }
        choice.drop_best(0.0, f64::INFINITY);
        choice.tree()
    }
}

impl Choice<'_> {
    /// Adds the path with the most prize for its cost. Prize beyond `wanted` does not count.
    fn add_best(&mut self, most_cost: f64, wanted: f64) -> bool {
        let mut best = (0.0, None);
        for (index, branch) in self.branches.iter().enumerate().filter(|(_, branch)| !self.inside[branch.node]) {
            let above = if self.inside[branch.parent] { (0.0, 0.0) } else { self.sums[branch.parent] };
            let (cost, prize) =
                (above.0 + self.trade.cost.cost[branch.edge], above.1 + self.trade.loss.prize[branch.node]);
            self.sums[branch.node] = (cost, prize);
            if cost <= most_cost && prize.min(wanted) / cost > best.0 {
                best = (prize.min(wanted) / cost, Some(index));
            }
        }
        let Some(index) = best.1 else { return false };
        let mut next = self.branches[index].node;
        for branch in self.branches[..=index].iter().rev() {
            if branch.node == next && !std::mem::replace(&mut self.inside[branch.node], true) {
                next = branch.parent;
            }
        }
        self.settle();
        true
    }

    /// Drops the subtree with the most cost for its prize. Cost beyond `wanted` does not count.
    fn drop_best(&mut self, most_prize: f64, wanted: f64) -> bool {
        self.branches.iter().for_each(|branch| self.sums[branch.node] = (0.0, self.trade.loss.prize[branch.node]));
        let mut best = (0.0, None);
        for branch in self.branches[1..].iter().rev().filter(|branch| self.inside[branch.node]) {
            let (cost, prize) =
                (self.sums[branch.node].0 + self.trade.cost.cost[branch.edge], self.sums[branch.node].1);
            self.sums[branch.parent].0 += cost;
            self.sums[branch.parent].1 += prize;
            if prize <= most_prize && cost.min(wanted) / prize >= best.0 {
                best = (cost.min(wanted) / prize, Some(branch.node));
            }
        }
        let Some(node) = best.1 else { return false };
        self.inside[node] = false;
        self.settle();
        true
    }

    /// Removes what has lost its parent, and totals the rest.
    fn settle(&mut self) {
        self.cost = self.trade.cost.offset;
        for branch in &self.branches[1..] {
            self.inside[branch.node] &= self.inside[branch.parent];
            self.cost += if self.inside[branch.node] { self.trade.cost.cost[branch.edge] } else { 0.0 };
        }
        self.loss = self.trade.loss.offset
            + self
                .trade
                .loss
                .prize
                .iter()
                .zip(&self.inside)
                .map(|(&prize, &inside)| if inside { 0.0 } else { prize })
                .sum::<f64>();
    }

    fn tree(&self) -> Tree {
        let kept = self.branches.iter().filter(|branch| self.inside[branch.node]);
        Tree {
            nodes: kept.clone().map(|branch| branch.node).collect(),
            edges: kept.skip(1).map(|branch| branch.edge).collect(),
        }
    }
}
