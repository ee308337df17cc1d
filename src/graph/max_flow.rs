//! Maximum flows for cut separation, by shortest augmenting paths searched from the sink.
//!
//! Separation asks for flows of at most 1 to many sinks, and most cuts lie close to their sink.
//! Searching backwards keeps the work local, and the nodes that a failed search reaches are the
//! sink side of a minimum cut.
//!
//! Sources: Edmonds and Karp (1972); for back cuts, Koch and Martin (1998).

use super::Graph;
use crate::base::tolerances;
use crate::model::{EdgeId, NodeId};

/// A directed network whose arcs are numbered as they were given.
pub struct FlowNetwork {
    /// One undirected edge an arc, tail first.
    graph: Graph,
    /// By arc of `graph`.
    residual: Vec<f64>,
    /// The arc of `graph` that points the way each given arc does.
    forward: Vec<u32>,
    /// Arcs of `graph` that have carried flow since the last reset.
    used: Vec<u32>,
    visit: Vec<u32>,
    search: u32,
    towards_sink: Vec<(u32, NodeId)>,
    reached: Vec<NodeId>,
    is_forward: Vec<bool>,
    /// Arcs looked at by all searches for a path.
    pub scanned: usize,
}

impl FlowNetwork {
    /// Arcs as `[tail, head]`, all with no capacity.
    pub fn new(node_count: usize, arcs: Vec<[NodeId; 2]>) -> Self {
        let graph = Graph::new(node_count, arcs);
        let mut forward = vec![0; graph.edge_count()];
        let mut is_forward = vec![false; graph.arc_count()];
        for node in graph.nodes() {
            for (arc, link) in graph.arcs(node).filter(|(_, link)| graph.ends(link.edge)[1] == node) {
                forward[link.edge] = arc as u32;
                is_forward[arc] = true;
            }
        }
        Self {
            residual: vec![0.0; graph.arc_count()],
            forward,
            used: Vec::new(),
            visit: vec![0; node_count],
            search: 0,
            towards_sink: vec![(0, NodeId::NONE); node_count],
            reached: Vec::new(),
            is_forward,
            scanned: 0,
            graph,
        }
    }

    /// Any flow on the arc stays, so the capacity must not fall below it.
    pub fn set_capacity(&mut self, arc: usize, capacity: f64) {
        let forward = self.forward[EdgeId::new(arc)] as usize;
        self.residual[forward] = capacity - self.residual[self.graph.reverse(forward)];
    }

    /// Removes all flow and keeps the capacities.
    pub fn reset(&mut self) {
        for arc in self.used.drain(..).map(|arc| arc as usize).filter(|&arc| self.is_forward[arc]) {
            self.residual[arc] += std::mem::take(&mut self.residual[self.graph.reverse(arc)]);
        }
    }

    /// Sends up to `demand` more from the sources to `sink`, and returns what is still missing.
    pub fn push(&mut self, is_source: impl Fn(NodeId) -> bool, sink: NodeId, mut demand: f64) -> f64 {
        while demand > tolerances::RESIDUAL_CAPACITY {
            let Some(source) = self.search_backwards(&is_source, sink) else {
                return demand;
            };
            let (mut amount, mut node) = (demand, source);
            while node != sink {
                amount = amount.min(self.residual[self.towards_sink[node].0 as usize]);
                node = self.towards_sink[node].1;
            }
            node = source;
            while node != sink {
                let (arc, next) = self.towards_sink[node];
                self.residual[arc as usize] -= amount;
                self.residual[self.graph.reverse(arc as usize)] += amount;
                self.used.push(arc);
                node = next;
            }
            demand -= amount;
        }
        0.0
    }

    /// After a [`push`](Self::push) that fell short: the smallest sink side of a minimum cut.
    pub fn back_side(&self) -> &[NodeId] {
        &self.reached
    }

    /// After a [`push`](Self::push) that fell short: the largest sink side of a minimum cut.
    pub fn front_side(&mut self, is_source: impl Fn(NodeId) -> bool) -> Vec<NodeId> {
        self.search += 1;
        let mut stack: Vec<_> = self.graph.nodes().filter(|&node| is_source(node)).collect();
        for &source in &stack {
            self.visit[source] = self.search;
        }
        while let Some(node) = stack.pop() {
            for (arc, link) in self.graph.arcs(node) {
                if self.visit[link.neighbour] != self.search
                    && self.residual[self.graph.reverse(arc)] > tolerances::RESIDUAL_CAPACITY
                {
                    self.visit[link.neighbour] = self.search;
                    stack.push(link.neighbour);
                }
            }
        }
        self.graph.nodes().filter(|&node| self.visit[node] != self.search).collect()
    }

    fn search_backwards(&mut self, is_source: &impl Fn(NodeId) -> bool, sink: NodeId) -> Option<NodeId> {
        self.search += 1;
        self.reached.clear();
        self.reached.push(sink);
        self.visit[sink] = self.search;
        let mut next = 0;
        while let Some(&node) = self.reached.get(next) {
            next += 1;
            self.scanned += self.graph.links(node).len();
            for (arc, link) in self.graph.arcs(node) {
                let tail = link.neighbour;
                if self.residual[arc] > tolerances::RESIDUAL_CAPACITY && self.visit[tail] != self.search {
                    self.visit[tail] = self.search;
                    self.towards_sink[tail] = (arc as u32, node);
                    if is_source(tail) {
                        return Some(tail);
                    }
                    self.reached.push(tail);
                }
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn flow_and_both_cuts_equal_the_least_cut_by_enumeration() {
        for seed in 0..300 {
            let mut random = fastrand::Rng::with_seed(seed);
            let pairs = (0..14).map(|_| [NodeId(random.u32(0..6)), NodeId(random.u32(0..6))]);
            let arcs: Vec<_> = pairs.filter(|[tail, head]| tail != head).collect();
            let capacities: Vec<_> = arcs.iter().map(|_| f64::from(random.u32(0..5))).collect();
            let entering = |side: u32| -> f64 {
                let enters = |[tail, head]: [NodeId; 2]| side >> tail.0 & 1 == 0 && side >> head.0 & 1 == 1;
                arcs.iter().zip(&capacities).filter(|&(&arc, _)| enters(arc)).map(|(_, capacity)| capacity).sum()
            };
            let mask = |side: &[NodeId]| side.iter().map(|node| 1 << node.0).sum::<u32>();
            let mut network = FlowNetwork::new(6, arcs.clone());
            for (arc, &capacity) in capacities.iter().enumerate() {
                network.set_capacity(arc, capacity);
            }
            for sink in 1..6 {
                let sides = (0..64).filter(|side| side & 1 == 0 && side >> sink & 1 == 1);
                let least = sides.map(entering).fold(f64::INFINITY, f64::min);
                network.reset();
                assert_eq!(100.0 - network.push(|node| node.0 == 0, NodeId(sink), 100.0), least, "seed {seed}");
                assert_eq!(entering(mask(network.back_side())), least, "seed {seed}");
                assert_eq!(entering(mask(&network.front_side(|node| node.0 == 0))), least, "seed {seed}");
            }
        }
    }
}
