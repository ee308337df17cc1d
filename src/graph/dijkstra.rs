//! The labels and the queue of Dijkstra's algorithm. The caller scans the arcs, so it decides their
//! lengths, what else a label carries, and when to stop.

use super::Heap;
use crate::model::NodeId;

pub struct Dijkstra {
    /// Infinite where no source reaches.
    pub distance: Vec<f64>,
    /// Nodes that are known to be next, and so need no heap.
    ready: Vec<(f64, NodeId)>,
    heap: Heap,
}

impl Dijkstra {
    pub fn new(node_count: usize) -> Self {
        Self { distance: vec![f64::INFINITY; node_count], ready: Vec::new(), heap: Heap::default() }
    }

    /// Starts from the nodes whose `distance` is below `limit`.
    pub fn from_distances(distance: Vec<f64>, limit: f64) -> Self {
        let mut search = Self { distance, ..Self::new(0) };
        for (node, &distance) in search.distance.iter().enumerate().filter(|&(_, &distance)| distance < limit) {
            match distance == 0.0 {
                true => search.ready.push((0.0, NodeId::new(node))),
                false => search.heap.push(distance, NodeId::new(node)),
            }
        }
        search
    }

    /// Starts a new search. `labelled` must name every node that has a distance.
    pub fn reset(&mut self, labelled: impl Iterator<Item = NodeId>) {
        self.ready.clear();
        self.heap.clear();
        labelled.for_each(|node| self.distance[node] = f64::INFINITY);
    }

    /// A source may be added at any time; the labels around it are then corrected.
    #[inline]
    pub fn add_source(&mut self, node: NodeId) {
        self.distance[node] = 0.0;
        self.ready.push((0.0, node));
    }

    /// The nearest node that has yet to be scanned, with its distance.
    #[inline]
    pub fn pop(&mut self) -> Option<(f64, NodeId)> {
        loop {
            let (key, node) = self.ready.pop().or_else(|| self.heap.pop())?;
            if key <= self.distance[node] {
                return Some((key, node));
            }
        }
    }

    /// True if `arrival` is the shortest way to `node` so far.
    #[inline]
    pub fn relax(&mut self, node: NodeId, arrival: f64) -> bool {
        let is_shorter = arrival < self.distance[node];
        if is_shorter {
            self.distance[node] = arrival;
            self.heap.push(arrival, node);
        }
        is_shorter
    }

    /// Runs to the end, or up to `limit`. `arcs` gives the heads and lengths of the arcs out of a node.
    pub fn run<Arcs: Iterator<Item = (NodeId, f64)>>(mut self, limit: f64, arcs: impl Fn(NodeId) -> Arcs) -> Vec<f64> {
        while let Some((key, node)) = self.pop() {
            for (head, length) in arcs(node) {
                let arrival = key + length;
                if arrival < limit && arrival < self.distance[head] {
                    self.distance[head] = arrival;
                    // Under reduced costs most arcs that matter have no length.
                    if arrival == key { self.ready.push((key, head)) } else { self.heap.push(arrival, head) }
                }
            }
        }
        self.distance
    }
}
