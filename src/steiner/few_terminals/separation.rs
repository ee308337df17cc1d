//! Separator-based pruning.
//!
//! In a best tree, the rest that completes a label touches no node to which the set can be joined more
//! cheaply. Nor does it come nearer to a node of the label's tree than the dearest key path above that
//! node. If such nodes separate the other terminals from each other, or from the label's node, it can go.

use super::growth::Growth;
use super::labels::{Label, Origin};
use super::program::FewTerminals;
use super::{Terminals, members};
use crate::graph::{Dijkstra, Heap};
use crate::model::NodeId;

/// Scratch space for one set after another.
pub struct Separation {
    search: Dijkstra,
    near: Vec<NodeId>,
    /// By node: the last set for which it was barred or flooded.
    seen: Vec<u32>,
    stamp: u32,
    /// For the flooded nodes that the set reaches: the dearest label whose rest can get there.
    level: Vec<f64>,
    stack: Vec<NodeId>,
    heap: Heap,
}

impl Separation {
    pub fn new(node_count: usize) -> Self {
        Self {
            search: Dijkstra::new(node_count),
            near: Vec::new(),
            seen: vec![0; node_count],
            stamp: 0,
            level: vec![0.0; node_count],
            stack: Vec::new(),
            heap: Heap::default(),
        }
    }

    /// The labels of `growth` that are left. Their edges start at positions in the result.
    pub fn survivors(&mut self, program: &FewTerminals, set: Terminals, growth: &mut Growth) -> Vec<Label> {
        let Some(cheapest) = growth.grown.first().map(|label| label.cost - program.margin) else { return Vec::new() };
        self.stamp += 1;
        self.bar_surroundings(program, growth);
        let most = self.flood(program, set, cheapest, growth);
        let (mut kept, mut positions) = (Vec::new(), Vec::<Option<u32>>::new());
        for label in growth.grown.iter().take_while(|label| label.cost - program.margin <= most) {
            let is_reached =
                self.seen[label.node] == self.stamp && self.level[label.node] >= label.cost - program.margin;
            let origin = match label.origin {
                Origin::Edge(from, edge) => positions[from as usize].map(|from| Origin::Edge(from, edge)),
                origin => Some(origin),
            };
            let origin = origin.filter(|_| is_reached);
            positions.push(origin.map(|_| kept.len() as u32));
            kept.extend(origin.map(|origin| Label { origin, ..*label }));
        }
        kept
    }

    /// Bars the nodes that are too near to all merged trees.
    fn bar_surroundings(&mut self, program: &FewTerminals, growth: &mut Growth) {
        let common = growth.reached.iter().filter(|&&node| growth.merges > 0 && growth.shared[node].0 == growth.merges);
        let widest = common.clone().map(|&node| growth.shared[node].1).fold(0.0, f64::max);
        for &node in common {
            self.search.relax(node, widest - growth.shared[node].1);
            self.near.push(node);
        }
        while let Some((distance, node)) = self.search.pop().filter(|&(distance, _)| distance < widest - program.margin)
        {
            (self.seen[node], self.level[node]) = (self.stamp, f64::NEG_INFINITY);
            growth.work += 3 + program.graph.links(node).len() / 3;
            for link in program.graph.links(node) {
                let arrival = distance + program.costs[link.edge];
                if arrival < widest && self.search.relax(link.neighbour, arrival) {
                    self.near.push(link.neighbour);
                }
            }
        }
        self.search.reset(self.near.drain(..));
    }

    /// A bottleneck search from one of the other terminals, down to the level `cheapest`. Returns the
    /// level at which it has met them all.
    fn flood(&mut self, program: &FewTerminals, set: Terminals, cheapest: f64, growth: &mut Growth) -> f64 {
        let (mut missing, distance) = (program.all & !set, &growth.search.distance);
        let (mut level, mut most) = (f64::INFINITY, f64::NEG_INFINITY);
        self.heap.clear();
        members(missing).take(1).for_each(|start| self.enter(program.terminals[start], distance, level));
        loop {
            while let Some(node) = self.stack.pop() {
                self.level[node] = level;
                missing &= !program.terminal_at(node);
                growth.work += 1 + program.graph.links(node).len() / 8;
                program.graph.links(node).iter().for_each(|link| self.enter(link.neighbour, distance, level));
            }
            if missing == 0 {
                most = most.max(level);
            }
            match self.heap.pop() {
                Some((_, node)) if distance[node] >= cheapest => {
                    level = distance[node];
                    self.stack.push(node);
                }
                _ => return most,
            }
        }
    }

    #[inline]
    fn enter(&mut self, node: NodeId, distance: &[f64], level: f64) {
        if std::mem::replace(&mut self.seen[node], self.stamp) == self.stamp {
            return;
        }
        if distance[node] >= level {
            self.stack.push(node);
        } else {
            // The heap gives the least key, and bits sort as non-negative numbers do.
            self.level[node] = f64::NEG_INFINITY;
            self.heap.push(f64::from_bits(f64::MAX.to_bits() - distance[node].to_bits()), node);
        }
    }
}
