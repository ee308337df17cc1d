//! A walk over node sets of equal or better value: put one node in, take others near it out.
//!
//! With many equal costs, good trees differ by which few hubs they use, and path-based moves see
//! only plateaus. A set is valued by its minimum spanning tree.

use fastrand::Rng;

use crate::graph::{DisjointSets, Graph};
use crate::model::{EdgeId, NodeId, Tree};
use crate::nominal::Weights;

/// A node to put in is the best connected of this many random ones.
const TOURNAMENT: usize = 6;
/// Nodes tried for removal after each insertion.
const REMOVALS: usize = 5;

pub struct Exchange<'a> {
    graph: &'a Graph,
    weights: &'a Weights,
    /// Customers, which stay.
    targets: &'a [bool],
    inside: Vec<bool>,
    nodes: Vec<NodeId>,
    /// The edges between `nodes`, cheapest first.
    edges: Vec<(f64, [NodeId; 2])>,
    /// Dearer edges are in no good tree.
    dearest: f64,
    components: DisjointSets,
    work: usize,
}

impl<'a> Exchange<'a> {
    pub fn new(graph: &'a Graph, weights: &'a Weights, targets: &'a [bool], tree: &Tree) -> Self {
        let inside = tree.membership(graph.node_count());
        let dearest = tree.edges.iter().map(|&edge| weights.cost[edge]).fold(0.0, f64::max);
        let is_induced =
            |&edge: &EdgeId| weights.cost[edge] <= dearest && graph.ends(edge).iter().all(|&end| inside[end]);
        let mut edges: Vec<_> =
            graph.edges().filter(is_induced).map(|edge| (weights.cost[edge], graph.ends(edge))).collect();
        edges.sort_by(|first, second| first.0.total_cmp(&second.0));
        let components = DisjointSets::new(graph.node_count());
        Self { graph, weights, targets, inside, nodes: tree.nodes.clone(), edges, dearest, components, work: 0 }
    }

    /// Walks for about `budget` steps over edges, and returns a connected set that is no worse.
    pub fn walk(mut self, budget: usize, random: &mut Rng) -> Vec<NodeId> {
        let mut value = self.value();
        while self.work < budget {
            let Some(node) = self.newcomer(random) else { continue };
            self.insert(node);
            let (mut removed, mut reached) = (Vec::new(), self.value());
            for rival in self.rivals(node, random) {
                self.inside[rival] = false;
                match self.value() {
                    without if without <= reached => {
                        reached = without;
                        removed.push(rival);
                    }
                    _ => self.inside[rival] = true,
                }
            }
            if reached <= value {
                value = reached;
            } else {
                removed.iter().for_each(|&rival| self.inside[rival] = true);
                self.inside[node] = false;
            }
            self.nodes.retain(|&node| self.inside[node]);
            self.edges.retain(|(_, ends)| self.inside[ends[0]] && self.inside[ends[1]]);
        }
        self.nodes
    }

    /// An outside node with at least two edges into the set, the more and the cheaper the better.
    fn newcomer(&mut self, random: &mut Rng) -> Option<NodeId> {
        let mut best = (0.0, None);
        for _ in 0..TOURNAMENT {
            let links = self.graph.links(self.nodes[random.usize(..self.nodes.len())]);
            self.work += 1 + links.len();
            let Some(node) = random.choice(links).map(|link| link.neighbour).filter(|&node| !self.inside[node]) else {
                continue;
            };
            let contacts = self
                .graph
                .links(node)
                .iter()
                .filter(|link| self.inside[link.neighbour] && self.weights.cost[link.edge] <= self.dearest);
            let closeness = |cost: f64| 1.0 / (cost + 0.1 * self.dearest + f64::MIN_POSITIVE.sqrt().sqrt()).powi(2);
            let (count, merit) = contacts
                .fold((0, 0.0), |(count, merit), link| (count + 1, merit + closeness(self.weights.cost[link.edge])));
            if count >= 2 && merit > best.0 {
                best = (merit, Some(node));
            }
        }
        best.1
    }

    fn insert(&mut self, node: NodeId) {
        for link in self.graph.links(node).iter().filter(|link| self.inside[link.neighbour]) {
            let cost = self.weights.cost[link.edge];
            if cost <= self.dearest {
                self.edges.insert(self.edges.partition_point(|edge| edge.0 < cost), (cost, [node, link.neighbour]));
            }
        }
        self.inside[node] = true;
        self.nodes.push(node);
    }

    /// The removable nodes that share the most neighbours with `node`.
    fn rivals(&mut self, node: NodeId, random: &mut Rng) -> Vec<NodeId> {
        let near = |node: NodeId| {
            self.graph
                .links(node)
                .iter()
                .filter(|link| self.inside[link.neighbour] && self.weights.cost[link.edge] <= self.dearest)
                .map(|link| link.neighbour)
        };
        let mut met: Vec<_> = near(node)
            .flat_map(|neighbour| near(neighbour).chain([neighbour]))
            .filter(|&other| other != node && !self.targets[other])
            .collect();
        met.sort_unstable();
        let mut ranked: Vec<_> = met
            .chunk_by(|first, second| first == second)
            .map(|same| (same.len() * 64 + random.usize(..128), same[0]))
            .collect();
        ranked.sort_unstable();
        self.work += 4 * met.len();
        ranked.into_iter().rev().take(REMOVALS).map(|(_, rival)| rival).collect()
    }

    /// Up to a constant; infinite if the set is not connected.
    fn value(&mut self) -> f64 {
        let (mut value, mut pieces) = (0.0, 0);
        for &node in self.nodes.iter().filter(|&&node| self.inside[node]) {
            self.components.isolate(node.index());
            pieces += 1;
            value -= if self.weights.is_required(node) { 0.0 } else { self.weights.prize[node] };
        }
        self.work += self.nodes.len();
        for &(cost, [source, target]) in &self.edges {
            if pieces == 1 {
                break;
            }
            self.work += 1;
            if self.inside[source] && self.inside[target] && self.components.merge(source.index(), target.index()) {
                value += cost;
                pieces -= 1;
            }
        }
        if pieces == 1 { value } else { f64::INFINITY }
    }
}
