//! Partition rows: if no choice of some disjoint sets of nodes balances in every scenario, all of them must be joined
//! to the rest of the network, which takes one edge for each.
//!
//! Where balances are few and small, the design is nearly a Steiner tree, and cut sets alone allow half as much.
//! Source: for Steiner trees, Chopra and Rao (1994).

use rustc_hash::FxHashSet;

use super::demands::Demands;
use super::growth::Growth;
use crate::lp::Row;
use crate::model::NodeId;

/// The test for a choice that balances takes time exponential in half of this.
const MOST_PARTS: usize = 16;
const MOST_NODES: usize = 30;

pub struct Partitions<'a> {
    demands: &'a Demands,
    /// A linear hash of each node's balances. A set that balances has the sum 0, and a false 0 only loses a row.
    hashes: Vec<u64>,
    /// By node, while a partition grows.
    parts: Vec<Option<usize>>,
}

impl<'a> Partitions<'a> {
    pub fn new(demands: &'a Demands) -> Self {
        let (mut hashes, mut random) = (vec![0_u64; demands.graph.node_count()], fastrand::Rng::with_seed(0));
        for balances in &demands.balances {
            let factor = random.u64(..);
            for (hash, &balance) in hashes.iter_mut().zip(balances) {
                *hash = hash.wrapping_add(factor.wrapping_mul(balance as u64));
            }
        }
        Self { demands, parts: vec![None; hashes.len()], hashes }
    }

    /// Grows sets from `start`: each node starts a set or joins one, whichever leaves less slack. Returns the row with the
    /// least slack for its size on the way, if that is below `most_slack`. `degrees` has the capacity at each node.
    pub fn grow(&mut self, start: NodeId, degrees: &[f64], point: &[f64], most_slack: f64) -> Option<Row> {
        let (mut growth, mut sums, mut slack) = (Growth::new(&self.demands.graph, start, point), Vec::new(), 0.0);
        let mut steps = Vec::new();
        while sums.len() < MOST_PARTS && growth.set.len() < MOST_NODES {
            let change = |node: NodeId, shared: f64| degrees[node] - shared - self.best_part(node, point).1;
            let Some((node, _, change)) = growth.take_least(change) else { break };
            let part = self.best_part(node, point).0.unwrap_or(sums.len());
            sums.resize(sums.len().max(part + 1), 0_u64);
            (self.parts[node], sums[part]) = (Some(part), sums[part].wrapping_add(self.hashes[node]));
            slack += change;
            if slack < most_slack && sums.len() > 1 {
                steps.push((slack / (growth.set.len() as f64).sqrt(), growth.set.len(), sums.clone()));
            }
        }
        steps.sort_by(|first, second| first.0.total_cmp(&second.0));
        let best = steps.into_iter().find(|step| !can_balance(&step.2));
        let (inside, outside) = growth.set.split_at(best.as_ref().map_or(0, |step| step.1));
        outside.iter().for_each(|&node| self.parts[node] = None);
        let row = best.map(|step| Row::at_least(self.terms(inside), step.2.len() as f64));
        inside.iter().for_each(|&node| self.parts[node] = None);
        row
    }

    /// The set that a node should join, or none for one of its own, and by how much that lowers the slack.
    fn best_part(&self, node: NodeId, point: &[f64]) -> (Option<usize>, f64) {
        let links = self.demands.graph.links(node);
        let towards = |part| {
            links.iter().filter(|link| self.parts[link.neighbour] == Some(part)).map(|link| point[link.edge]).sum()
        };
        let joined = links.iter().filter_map(|link| self.parts[link.neighbour]).map(|part| (Some(part), towards(part)));
        let alone = (None, f64::from(self.hashes[node] != 0));
        joined.fold(alone, |best, next| if next.1 > best.1 { next } else { best })
    }

    /// The edges that leave a set, once each.
    fn terms(&self, nodes: &[NodeId]) -> Vec<(usize, f64)> {
        let leaving = |&node: &NodeId| {
            self.demands.graph.links(node).iter().filter(move |link| self.parts[link.neighbour] < self.parts[node])
        };
        nodes.iter().flat_map(leaving).map(|link| (link.edge.index(), 1.0)).collect()
    }
}

/// Whether some of the sums, and at least one, add up to 0. The two halves meet in the middle.
fn can_balance(sums: &[u64]) -> bool {
    let (first, second) = sums.split_at(sums.len() / 2);
    let [first, second] = [first, second].map(|half| {
        let mut all = Vec::<u64>::new();
        for &sum in half {
            let more: Vec<_> = all.iter().map(|other| other.wrapping_add(sum)).chain([sum]).collect();
            all.extend(more);
        }
        all
    });
    let first: FxHashSet<_> = first.into_iter().collect();
    first.contains(&0) || second.iter().any(|&sum| sum == 0 || first.contains(&sum.wrapping_neg()))
}
