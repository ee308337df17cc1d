//! The growth of moats around clusters, until edges are paid for.
//!
//! Each cluster has a clock of its own, its *growth*, which runs while the cluster has prize left to spend. What an edge
//! still lacks is split between its ends, and each end sets an alarm on its cluster's clock. A merge moves the alarms of
//! the cluster that has fewer to the other's clock.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::graph::{Graph, Heap};
use crate::model::{EdgeId, NodeId};
use crate::steiner::Weights;

/// An edge that lacks this share of the sums involved is paid for. Halving alone would never end.
const PAID: f64 = 1e-12;

/// The bits of the growth at which it rings, the edge, and how often that had been split.
type Alarm = Reverse<(u64, EdgeId, u32)>;

#[derive(Clone, Default)]
struct Cluster {
    alarms: BinaryHeap<Alarm>,
    /// `growth` and `unspent` are as of this time.
    time: f64,
    growth: f64,
    unspent: f64,
    is_active: bool,
    /// A cluster with the root never grows.
    has_root: bool,
    /// False for a lone node that has never grown. Its edges are split once it joins a cluster.
    has_alarms: bool,
    /// The time of its one valid entry in the queue.
    due: f64,
}

struct Moats<'a> {
    graph: &'a Graph,
    costs: &'a [f64],
    /// Union-find. The moats around a node are as wide as its cluster's growth plus the offsets on the way there.
    parent: Vec<(NodeId, f64)>,
    clusters: Vec<Cluster>,
    splits: Vec<u32>,
    queue: Heap,
    now: f64,
    active_count: usize,
    paid: Vec<EdgeId>,
}

/// The forest of the edges that are paid for by the time that only `clusters_left` still grow.
pub fn paid_edges(graph: &Graph, weights: &Weights, clusters_left: usize) -> Vec<EdgeId> {
    let cluster = |node: NodeId| {
        let (unspent, has_root) = (weights.prize[node], weights.is_required(node));
        let is_active = unspent > 0.0 && !has_root;
        Cluster { unspent, is_active, has_root, has_alarms: is_active, due: f64::INFINITY, ..Cluster::default() }
    };
    let mut moats = Moats {
        graph,
        costs: &weights.cost,
        parent: graph.nodes().map(|node| (node, 0.0)).collect(),
        clusters: graph.nodes().map(cluster).collect(),
        splits: vec![0; graph.edge_count()],
        queue: Heap::default(),
        now: 0.0,
        active_count: 0,
        paid: Vec::new(),
    };
    for node in graph.nodes() {
        if moats.clusters[node].is_active {
            moats.active_count += 1;
            moats.split_all(node);
            moats.schedule(node);
        }
    }
    while moats.active_count > clusters_left
        && let Some((time, cluster)) = moats.queue.pop()
    {
        if moats.clusters[cluster].is_active && moats.clusters[cluster].due == time {
            moats.now = time;
            moats.wake(cluster);
        }
    }
    moats.paid
}

impl Moats<'_> {
    /// The node's cluster, brought up to the present, and the width of the moats around the node.
    fn find(&mut self, mut node: NodeId) -> (NodeId, f64) {
        let mut offset = 0.0;
        while self.parent[node].0 != node {
            let (above, further) = self.parent[self.parent[node].0];
            self.parent[node] = (above, self.parent[node].1 + further);
            offset += self.parent[node].1;
            node = above;
        }
        let cluster = &mut self.clusters[node];
        let passed = if cluster.is_active { self.now - cluster.time } else { 0.0 };
        (cluster.time, cluster.growth, cluster.unspent) = (self.now, cluster.growth + passed, cluster.unspent - passed);
        (node, cluster.growth + offset)
    }

    /// Handles the cluster's first alarm, or the end of its prize if that comes sooner.
    fn wake(&mut self, node: NodeId) {
        self.find(node);
        let cluster = &mut self.clusters[node];
        cluster.due = f64::INFINITY;
        if cluster.next_alarm() > cluster.unspent {
            (cluster.is_active, cluster.unspent) = (false, 0.0);
            self.active_count -= 1;
            return;
        }
        if let Some(Reverse((_, edge, splits))) = cluster.alarms.pop()
            && splits == self.splits[edge]
        {
            let [(first, first_width), (second, second_width)] = self.graph.ends(edge).map(|end| self.find(end));
            let (cost, widths) = (self.costs[edge], first_width + second_width);
            if first != second && cost - widths <= PAID * (cost + self.now) {
                self.paid.push(edge);
                self.merge(first, second);
            } else {
                self.split(edge);
            }
        }
        let (cluster, _) = self.find(node);
        self.schedule(cluster);
    }

    fn split_all(&mut self, node: NodeId) {
        self.graph.links(node).iter().for_each(|link| self.split(link.edge));
    }

    /// The growing ends share what the edge lacks. An idle end's alarm rings as soon as it grows again.
    fn split(&mut self, edge: EdgeId) {
        let ends = self.graph.ends(edge).map(|end| self.find(end));
        if ends[0].0 == ends[1].0 {
            return;
        }
        let lacking = (self.costs[edge] - ends[0].1 - ends[1].1).max(0.0);
        let growing = ends.iter().filter(|end| self.clusters[end.0].is_active).count();
        self.splits[edge] += 1;
        for (node, _) in ends {
            let cluster = &mut self.clusters[node];
            if cluster.has_alarms {
                let share = if cluster.is_active { lacking / growing as f64 } else { 0.0 };
                cluster.alarms.push(Reverse(((cluster.growth + share).to_bits(), edge, self.splits[edge])));
                self.schedule(node);
            }
        }
    }

    fn merge(&mut self, first: NodeId, second: NodeId) {
        let size = |node: NodeId| {
            (self.clusters[node].has_root, self.clusters[node].has_alarms, self.clusters[node].alarms.len())
        };
        let (kept, gone) = if size(first) >= size(second) { (first, second) } else { (second, first) };
        let absorbed = std::mem::take(&mut self.clusters[gone]);
        let cluster = &mut self.clusters[kept];
        let shift = cluster.growth - absorbed.growth;
        self.parent[gone] = (kept, -shift);
        self.active_count -= usize::from(cluster.is_active) + usize::from(absorbed.is_active);
        if cluster.has_root {
            return;
        }
        self.active_count += 1;
        (cluster.is_active, cluster.unspent, cluster.due) = (true, cluster.unspent + absorbed.unspent, f64::INFINITY);
        for Reverse((bits, edge, splits)) in
            absorbed.alarms.into_iter().filter(|alarm| alarm.0.2 == self.splits[alarm.0.1])
        {
            cluster.alarms.push(Reverse(((f64::from_bits(bits) + shift).max(0.0).to_bits(), edge, splits)));
        }
        if !absorbed.has_alarms {
            self.split_all(gone);
        }
    }

    /// Queues a cluster that is up to date, unless it is due in time already.
    fn schedule(&mut self, node: NodeId) {
        let cluster = &mut self.clusters[node];
        let due = self.now + cluster.next_alarm().min(cluster.unspent).max(0.0);
        if cluster.is_active && due < cluster.due {
            cluster.due = due;
            self.queue.push(due, node);
        }
    }
}

impl Cluster {
    /// How much more it must grow.
    fn next_alarm(&self) -> f64 {
        self.alarms.peek().map_or(f64::INFINITY, |alarm| f64::from_bits(alarm.0.0) - self.growth)
    }
}
