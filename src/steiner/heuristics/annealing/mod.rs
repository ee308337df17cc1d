//! Simulated annealing over trees: take a node or an edge out, and join the pieces again.
//!
//! With many equal costs, good trees differ by which few hubs they use, and path-based moves see
//! only plateaus. A move here looks at the small pieces alone, and tries every hub next to them.
//!
//! Under a limit, prizes are traded for costs at a rate that drifts to keep the tree at that limit.

mod chains;
mod forest;
mod objective;
mod pieces;
#[cfg(test)]
mod tests;

use fastrand::Rng;

pub use chains::Annealing;
pub use objective::Objective;

use super::RootedTree;
use crate::base::Clock;
use crate::graph::NearestFirst;
use crate::model::NodeId;
use crate::steiner::Weights;
use forest::Forest;
use pieces::{MAIN, MOST_PIECES, OUTSIDE, Pieces};

/// The first and the last temperature, as shares of the tree's mean edge cost.
const TEMPERATURES: [f64; 2] = [0.15, 0.03];
/// The temperature falls in this many steps.
const STAGES: usize = 16;
/// A move that would loosen more nodes than this is not worth its time.
const MOST_LOOSE: usize = 50;
/// The share by which the rate drifts while each node is drawn once.
const DRIFT: f64 = 0.1;

struct Exchange<'a> {
    neighbours: &'a NearestFirst,
    prizes: &'a [f64],
    forest: Forest,
    pieces: Pieces,
    size: usize,
    /// The cost and the lost prize, less those of the first tree.
    cost: f64,
    loss: f64,
    /// The cost that one unit of prize is worth.
    rate: f64,
    mean_cost: f64,
    random: Rng,
}

impl<'a> Exchange<'a> {
    fn new(neighbours: &'a NearestFirst, weights: &'a Weights, tree: &RootedTree, random: Rng) -> Self {
        let (mut forest, mut pieces) = (Forest::new(weights.prize.len()), Pieces::new(weights.prize.len()));
        tree.branches.iter().for_each(|branch| pieces.piece[branch.node] = MAIN);
        tree.branches[1..].iter().for_each(|branch| forest.join(branch.node, branch.parent, weights.cost[branch.edge]));
        let size = tree.branches.len();
        let mean_cost = forest.cost.iter().sum::<f64>() / size as f64;
        Self {
            neighbours,
            prizes: &weights.prize,
            forest,
            pieces,
            size,
            cost: 0.0,
            loss: 0.0,
            rate: 1.0,
            mean_cost,
            random,
        }
    }

    /// Looks at about `budget` neighbours, and returns the score and the connected nodes of the best
    /// tree met.
    fn anneal(mut self, objective: Objective, budget: usize, clock: &Clock) -> (f64, Vec<NodeId>) {
        let mut best = (objective.score(0.0, 0.0), self.nodes());
        let ([hot, cold], drift) = (TEMPERATURES, DRIFT / self.prizes.len() as f64);
        if !matches!(objective, Objective::Sum) {
            // At first a mean prize of the tree is worth a mean edge.
            let prizes = best.1.iter().map(|&node| self.prizes[node]).filter(|prize| prize.is_finite() && *prize > 0.0);
            self.rate = Some(self.mean_cost * prizes.clone().count() as f64 / prizes.sum::<f64>())
                .filter(|rate| rate.is_normal())
                .unwrap_or(1.0);
        }
        for stage in (0..STAGES).take_while(|_| !clock.expired()) {
            clock.spend(budget / STAGES);
            let temperature = self.mean_cost * hot * (cold / hot).powf(stage as f64 / (STAGES - 1) as f64);
            while self.pieces.work + self.forest.work < budget / STAGES * (stage + 1) {
                self.step(temperature);
                self.rate = (self.rate * (1.0 + drift * objective.pull(self.cost, self.loss))).clamp(1e-100, 1e100);
                // A gain within rounding is not worth a copy of the nodes.
                let score = objective.score(self.cost, self.loss);
                if score + 1e-9 * (score.abs() + self.mean_cost.min(self.mean_cost / self.rate)) < best.0 {
                    best = (score, self.nodes());
                }
            }
        }
        best
    }

    fn nodes(&mut self) -> Vec<NodeId> {
        self.pieces.work += self.prizes.len() / 8;
        (0..self.prizes.len()).map(NodeId::new).filter(|&node| self.pieces.piece[node] != OUTSIDE).collect()
    }

    fn step(&mut self, temperature: f64) {
        self.pieces.work += 1;
        let node = NodeId::new(self.random.usize(..self.prizes.len()));
        let (prize, is_inside) = (self.rate * self.prizes[node], self.pieces.piece[node] != OUTSIDE);
        if !is_inside && (prize <= 0.0 || prize.is_infinite()) {
            return;
        }
        // Drawing the tolerated loss first lets every search stop at it.
        let tolerance = -temperature * (1.0 - self.random.f64()).ln();
        let children = &self.forest.children[node];
        if !is_inside {
            self.add(node, prize, tolerance);
        } else if self.forest.parent[node] == NodeId::NONE {
            if let Some(&child) = self.random.choice(children) {
                self.forest.make_top(child);
            }
        } else {
            let gain =
                self.forest.cost[node] + children.iter().map(|&child| self.forest.cost[child]).sum::<f64>() - prize;
            // Moves that cannot pay are skipped: each piece needs a bridge, and a hub takes two edges.
            let least = children.len() as f64 * self.neighbours.shortest;
            if gain + tolerance >= least && children.len() + 2 <= MOST_PIECES && self.random.u32(..4) > 0 {
                self.remove(node, gain, tolerance);
            } else if self.forest.cost[node] + tolerance >= 2.0 * self.neighbours.shortest {
                self.rehang(node, tolerance);
            }
        }
    }

    /// Brings an outside customer in.
    fn add(&mut self, node: NodeId, gain: f64, tolerance: f64) {
        self.pieces.loosen(&self.forest, node, 1);
        let is_added = self.rejoin(&[], None, gain, tolerance);
        match is_added {
            true => self.count(node, 1),
            false => self.pieces.piece[node] = OUTSIDE,
        }
    }

    /// Takes a node out, which saves `gain`.
    fn remove(&mut self, node: NodeId, gain: f64, tolerance: f64) {
        let mut tops = [node; MOST_PIECES];
        let count = self.forest.children[node].len();
        tops[..count].copy_from_slice(&self.forest.children[node]);
        if tops[..count].iter().all(|&top| self.loosen(top)) {
            self.pieces.piece[node] = OUTSIDE;
            match self.rejoin(&tops[..=count], Some(node), gain, tolerance) {
                true => self.count(node, -1),
                false => self.pieces.piece[node] = MAIN,
            }
        }
    }

    /// Replaces the edge above a node.
    fn rehang(&mut self, node: NodeId, tolerance: f64) {
        if self.loosen(node) {
            self.rejoin(&[node], None, self.forest.cost[node], tolerance);
        }
    }

    /// False if too much hangs below `top`. The tree's top then moves there, towards its middle.
    fn loosen(&mut self, top: NodeId) -> bool {
        let fits = self.pieces.loosen(&self.forest, top, MOST_LOOSE.min(1 + self.size / 2));
        if !fits {
            self.pieces.clear();
            self.forest.make_top(top);
        }
        fits
    }

    /// Cuts the edges above `tops` and joins the pieces anew, unless that loses more than `tolerance`.
    fn rejoin(&mut self, tops: &[NodeId], removed: Option<NodeId>, gain: f64, tolerance: f64) -> bool {
        let joining = self.pieces.best_joining(
            self.neighbours,
            |hub| self.rate * self.prizes[hub],
            &self.forest,
            removed.unwrap_or(NodeId::NONE),
            gain + tolerance,
            &mut self.random,
        );
        if let Some(hub) = joining {
            for &top in tops {
                self.cost -= self.forest.cost[top];
                self.forest.cut(top);
            }
            for bridge in self.pieces.bridges(self.neighbours, hub) {
                self.cost += bridge.cost;
                self.forest.join(bridge.to, bridge.from, bridge.cost);
            }
            if let Some(hub) = hub {
                self.pieces.piece[hub] = MAIN;
                self.count(hub, 1);
            }
        }
        self.pieces.clear();
        joining.is_some()
    }

    /// Counts a node that has joined the tree (1) or left it (-1).
    fn count(&mut self, node: NodeId, change: isize) {
        self.size = self.size.saturating_add_signed(change);
        self.loss -= change as f64 * self.prizes[node];
    }
}
