//! Fits a tree to a budget or quota, by adding and dropping customers greedily.

use super::annealing::{Annealing, Objective};
use super::construction::extend;
use super::rooted_tree::{Branch, RootedTree};
use crate::base::Clock;
use crate::graph::Graph;
use crate::model::{NodeId, Tree};
use crate::steiner::{Knapsack, Weights};

/// Each pass is over the whole rooted tree. After this many, passes make more and more moves at once.
const SINGLE_MOVES: usize = 24;

pub struct LimitRepair<'a> {
    graph: &'a Graph,
    cost: &'a Weights,
    loss: &'a Weights,
    knapsack: &'a Knapsack,
    is_budget: bool,
}

/// A subtree of a rooted tree that holds its top.
struct Choice<'a> {
    repair: &'a LimitRepair<'a>,
    branches: Vec<Branch>,
    inside: Vec<bool>,
    /// The cost and prize of each node's possible move; see `add_best` and `drop_best`.
    sums: Vec<(f64, f64)>,
    cost: f64,
    loss: f64,
    passes: usize,
}

/// A path to add or a subtree to drop, by its last or first branch.
struct Move {
    branch: usize,
    gain: f64,
    price: f64,
    merit: f64,
}

impl<'a> LimitRepair<'a> {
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
    pub fn anneal(&self, tree: &Tree, annealing: &Annealing, seed: u64, clock: &Clock) -> Tree {
        let slack = self.knapsack.capacity - self.knapsack.load.value(tree);
        let objective = if self.is_budget { Objective::Budget(slack) } else { Objective::Quota(slack) };
        let weights = Weights { cost: self.cost.cost.clone(), prize: self.loss.prize.clone(), offset: 0.0 };
        let start = RootedTree::spanning(self.graph, &tree.nodes, |edge| self.cost.cost[edge]);
        self.fit(
            &annealing.run(self.graph, &weights, &start, objective, &mut fastrand::Rng::with_seed(seed), clock),
            clock,
        )
    }

    /// A tree near the connected `nodes` that is within the limit, if greed finds one.
    pub fn fit(&self, nodes: &[NodeId], clock: &Clock) -> Tree {
        let richest = nodes
            .iter()
            .copied()
            .reduce(|best, node| if self.loss.prize[node] > self.loss.prize[best] { node } else { best });
        let nodes: Vec<_> = richest.into_iter().chain(nodes.iter().copied()).collect();
        let mut rooted = RootedTree::spanning(self.graph, &nodes, |edge| self.cost.cost[edge]);
        let inside = Tree { nodes, edges: Vec::new() }.membership(self.graph.node_count());
        let customers: Vec<_> = self.loss.prize.iter().map(|&prize| prize > 0.0).collect();
        extend(self.graph, &mut rooted, &customers, |_, edge, _| self.cost.cost[edge], clock);
        let mut choice = Choice {
            repair: self,
            branches: rooted.branches,
            inside,
            sums: vec![(0.0, 0.0); customers.len()],
            cost: 0.0,
            loss: 0.0,
            passes: 0,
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
    /// Adds the paths with the most prize for their cost. Prize beyond `wanted` does not count.
    fn add_best(&mut self, most_cost: f64, wanted: f64) -> bool {
        let mut moves = Vec::new();
        for (index, branch) in self.branches.iter().enumerate().filter(|(_, branch)| !self.inside[branch.node]) {
            let above = if self.inside[branch.parent] { (0.0, 0.0) } else { self.sums[branch.parent] };
            let (cost, prize) =
                (above.0 + self.repair.cost.cost[branch.edge], above.1 + self.repair.loss.prize[branch.node]);
            self.sums[branch.node] = (cost, prize);
            if cost <= most_cost && prize > 0.0 {
                moves.push(Move { branch: index, gain: prize, price: cost, merit: prize.min(wanted) / cost });
            }
        }
        let chosen = self.choose(moves, most_cost, wanted);
        chosen.iter().for_each(|&index| self.inside[self.branches[index].node] = true);
        for branch in self.branches[1..].iter().rev() {
            self.inside[branch.parent] |= self.inside[branch.node];
        }
        self.settle();
        !chosen.is_empty()
    }

    /// Drops the subtrees with the most cost for their prize. Cost beyond `wanted` does not count.
    fn drop_best(&mut self, most_prize: f64, wanted: f64) -> bool {
        self.branches.iter().for_each(|branch| self.sums[branch.node] = (0.0, self.repair.loss.prize[branch.node]));
        let mut moves = Vec::new();
        for (index, branch) in
            self.branches.iter().enumerate().skip(1).rev().filter(|(_, branch)| self.inside[branch.node])
        {
            let (cost, prize) =
                (self.sums[branch.node].0 + self.repair.cost.cost[branch.edge], self.sums[branch.node].1);
            self.sums[branch.parent].0 += cost;
            self.sums[branch.parent].1 += prize;
            if prize <= most_prize && cost + prize > 0.0 {
                moves.push(Move { branch: index, gain: cost, price: prize, merit: cost.min(wanted) / prize });
            }
        }
        let chosen = self.choose(moves, most_prize, wanted);
        chosen.iter().for_each(|&index| self.inside[self.branches[index].node] = false);
        self.settle();
        !chosen.is_empty()
    }

    /// The branches of the best moves. What two of them share counts twice, which errs on the safe side.
    fn choose(&mut self, mut moves: Vec<Move>, mut most_price: f64, mut wanted: f64) -> Vec<usize> {
        self.passes += 1;
        let count = 1 << (self.passes.saturating_sub(SINGLE_MOVES) / 2).min(20);
        let order =
            |first: &Move, second: &Move| second.merit.total_cmp(&first.merit).then(first.branch.cmp(&second.branch));
        if moves.len() > count {
            moves.select_nth_unstable_by(count - 1, order);
            moves.truncate(count);
        }
        moves.sort_unstable_by(order);
        let is_taken = |next: &&Move| {
            let is_taken = wanted > 0.0 && next.price <= most_price;
            (most_price, wanted) = (most_price - next.price, wanted - next.gain);
            is_taken
        };
        moves.iter().take_while(is_taken).map(|chosen| chosen.branch).collect()
    }

    /// Removes what has lost its parent, and totals the rest.
    fn settle(&mut self) {
        self.cost = self.repair.cost.offset;
        for branch in &self.branches[1..] {
            self.inside[branch.node] &= self.inside[branch.parent];
            self.cost += if self.inside[branch.node] { self.repair.cost.cost[branch.edge] } else { 0.0 };
        }
        self.loss = self.repair.loss.offset
            + self
                .repair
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
