//! A tree decomposition, as an order of elimination found by the minimum fill-in heuristic.
//!
//! Eliminating a node makes a clique of its neighbours. The node and those neighbours are a *bag*, and
//! the neighbours separate the rest of the graph from all that was eliminated behind them.
//!
//! Source: Bodlaender and Koster, *Treewidth computations I. Upper bounds* (2010).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Graph;
use crate::base::Clock;
use crate::model::NodeId;

pub struct Elimination {
    /// The nodes that could be eliminated within the width. The others are the *core*.
    pub order: Vec<NodeId>,
    /// By node: its place in the order. The core comes last.
    pub position: Vec<u32>,
    /// By node: its neighbours when it was eliminated, by position. Empty in the core.
    pub separator: Vec<Vec<NodeId>>,
}

impl Elimination {
    /// Goes on while some node that `may_go` has at most `most_width` neighbours. `seed` breaks ties.
    pub fn new(graph: &Graph, most_width: usize, may_go: impl Fn(NodeId) -> bool, seed: u64, clock: &Clock) -> Self {
        let neighbours_of = |node: NodeId| {
            let mut list: Vec<_> =
                graph.links(node).iter().map(|link| link.neighbour).filter(|&other| other != node).collect();
            list.sort_unstable();
            list.dedup();
            list
        };
        let mut random = fastrand::Rng::with_seed(seed);
        let mut filled = FilledGraph {
            neighbours: graph.nodes().map(neighbours_of).collect(),
            fill: vec![UNKNOWN; graph.node_count()],
            tie: graph.nodes().map(|_| random.u32(..)).collect(),
            queue: BinaryHeap::new(),
            most_width,
            may_go: graph.nodes().map(may_go).collect(),
        };
        graph.nodes().for_each(|node| filled.count_fill(node));
        let (mut order, mut position) = (Vec::new(), vec![u32::MAX; graph.node_count()]);
        while let Some(Reverse((key, node))) = filled.queue.pop().filter(|_| !clock.expired_at(order.len())) {
            if position[node] == u32::MAX && Some(key) == filled.key(node) {
                position[node] = order.len() as u32;
                order.push(node);
                filled.eliminate(node);
            }
        }
        let mut separator = filled.neighbours;
        let core: Vec<_> = graph.nodes().filter(|&node| position[node] == u32::MAX).collect();
        for (index, node) in core.into_iter().enumerate() {
            (position[node], separator[node]) = ((order.len() + index) as u32, Vec::new());
        }
        separator.iter_mut().for_each(|list| list.sort_unstable_by_key(|&node| position[node]));
        Self { order, position, separator }
    }

    /// Eliminates a core of one node too, which is how a caller keeps that node for last.
    pub fn completed(mut self) -> Self {
        if self.order.len() + 1 == self.position.len() {
            let last = self.position.iter().position(|&position| position as usize == self.order.len());
            self.order.extend(last.map(NodeId::new));
        }
        self
    }

    /// An upper bound on the treewidth, if one of at most `most_width` is found.
    pub fn width_of(graph: &Graph, most_width: usize) -> Option<usize> {
        // A graph has fewer edges than its width times its nodes, but for parallel ones.
        let may_be_thin = graph.edge_count() <= 2 * most_width * graph.node_count();
        may_be_thin.then(|| Self::new(graph, most_width, |_| true, 0, &Clock::default()).width())?
    }

    /// An upper bound on the treewidth, unless there is a core.
    pub fn width(&self) -> Option<usize> {
        (self.order.len() == self.position.len()).then(|| self.separator.iter().map(Vec::len).max().unwrap_or(0))
    }

    /// About how many states tables over all separators would have together.
    pub fn weight(&self) -> f64 {
        self.order.iter().map(|&node| 3_f64.powi(self.separator[node].len() as i32)).sum()
    }

    /// A node and then its separator.
    pub fn bag(&self, node: NodeId) -> Vec<NodeId> {
        [&[node], self.separator[node].as_slice()].concat()
    }

    pub fn is_eliminated(&self, node: NodeId) -> bool {
        (self.position[node] as usize) < self.order.len()
    }
}

const UNKNOWN: u32 = u32::MAX;

struct FilledGraph {
    /// Ascending.
    neighbours: Vec<Vec<NodeId>>,
    /// The edges that eliminating a node would add, if it has few enough neighbours.
    fill: Vec<u32>,
    tie: Vec<u32>,
    queue: BinaryHeap<Reverse<(u64, NodeId)>>,
    most_width: usize,
    may_go: Vec<bool>,
}

impl FilledGraph {
    fn key(&self, node: NodeId) -> Option<u64> {
        let degree = self.neighbours[node].len() as u64;
        (self.fill[node] != UNKNOWN)
            .then(|| u64::from(self.fill[node]) << 44 | degree << 32 | u64::from(self.tie[node]))
    }

    fn set_fill(&mut self, node: NodeId, fill: u32) {
        self.fill[node] = fill;
        self.queue.extend(self.key(node).map(|key| Reverse((key, node))));
    }

    fn count_fill(&mut self, node: NodeId) {
        let fill = if self.neighbours[node].len() > self.most_width || !self.may_go[node] {
            UNKNOWN
        } else {
            self.missing(node).count() as u32
        };
        self.set_fill(node, fill);
    }

    /// The pairs of a node's neighbours that are not adjacent.
    fn missing(&self, node: NodeId) -> impl Iterator<Item = [NodeId; 2]> {
        let own = &self.neighbours[node];
        own.iter().enumerate().flat_map(move |(index, &first)| {
            let adjacent = &self.neighbours[first];
            own[index + 1..]
                .iter()
                .filter(|second| adjacent.binary_search(second).is_err())
                .map(move |&second| [first, second])
        })
    }

    fn eliminate(&mut self, node: NodeId) {
        let (added, own): (Vec<_>, _) = (self.missing(node).collect(), std::mem::take(&mut self.neighbours[node]));
        for &neighbour in &own {
            if let Ok(place) = self.neighbours[neighbour].binary_search(&node) {
                self.neighbours[neighbour].remove(place);
            }
        }
        for mut ends in added {
            ends.sort_by_key(|&end| self.neighbours[end].len());
            for index in 0..self.neighbours[ends[0]].len() {
                let other = self.neighbours[ends[0]][index];
                let is_common = || self.neighbours[ends[1]].binary_search(&other).is_ok();
                if self.fill[other] != UNKNOWN && own.binary_search(&other).is_err() && is_common() {
                    self.set_fill(other, self.fill[other] - 1);
                }
            }
            for [end, other] in [ends, [ends[1], ends[0]]] {
                let place = self.neighbours[end].partition_point(|&neighbour| neighbour < other);
                self.neighbours[end].insert(place, other);
            }
        }
        own.iter().for_each(|&neighbour| self.count_fill(neighbour));
        self.neighbours[node] = own;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Shape, random_network, seeds};

    #[test]
    fn every_edge_and_every_separator_lies_in_a_bag() {
        for (seed, mut random) in seeds(500) {
            let network = random_network(&mut random, Shape::MEDIUM);
            let graph = Graph::new(network.node_count(), network.all_ends().to_vec());
            let most_width = random.usize(1..12);
            let elimination = Elimination::new(&graph, most_width, |_| true, seed, &Clock::default());
            let Elimination { position, separator, .. } = &elimination;
            let share_a_bag = |mut pair: [NodeId; 2]| {
                pair.sort_by_key(|&node| position[node]);
                pair[0] == pair[1] || !elimination.is_eliminated(pair[0]) || separator[pair[0]].contains(&pair[1])
            };
            assert!(graph.all_ends().iter().copied().all(share_a_bag), "seed {seed}");
            for list in separator {
                assert!(
                    list.len() <= most_width && list.iter().all(|&other| share_a_bag([list[0], other])),
                    "seed {seed}"
                );
            }
        }
    }

    #[test]
    fn a_narrow_grid_has_the_width_of_its_short_side() {
        let ends = (0..120)
            .flat_map(|node| [(node % 3 < 2).then_some([node, node + 1]), (node < 117).then_some([node, node + 3])]);
        let graph = Graph::new(120, ends.flatten().map(|ends| ends.map(NodeId::new)).collect());
        let width = |most| Elimination::width_of(&graph, most);
        assert_eq!((width(2), width(10)), (None, Some(3)));
    }
}
