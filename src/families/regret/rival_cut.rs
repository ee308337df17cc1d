//! Linear upper bounds on what the best rival of any tree is worth.
//!
//! One fixed rival gives the usual Benders cut: it pays the deviation of each edge that it shares with the tree. Here
//! the rival keeps only its inner nodes, and adapts the rest to the tree. The cost of a minimum spanning tree is a
//! supermodular function of the set of edges that are high, so the greedy algorithm gives its concave envelope: lower
//! the edges from high to low by rising usage, and charge each only what that gains. Every other node joins an inner
//! one or loses its prize, which is the same function on a bundle of parallel edges.
//!
//! A spanning tree's cost is the integral over t of the number of its edges dearer than t, and each of these counts is
//! supermodular too. So where all nodes are required, each *band* of costs gets a cut of its own.
//!
//! Sources: Edmonds, *Submodular functions, matroids, and certain polyhedra* (1970); Lovasz (1983).

use super::game::Game;
use super::nominal::spanning_forest;
use crate::graph::Graph;
use crate::model::{EdgeId, NodeId, Tree};

/// More bands take fewer rounds of cuts, but more rows in each.
const BANDS: usize = 8;

/// `constant + slopes . usage`. A rival is worth its cost plus the prizes outside it, negative ones too.
#[derive(Clone)]
pub struct RivalCut {
    pub constant: f64,
    pub slopes: Vec<f64>,
}

pub struct RivalCuts<'a> {
    game: &'a Game<'a>,
    /// Among equal usages, the edges that good trees are least likely to hold come first and take the large slopes.
    dearest_first: Vec<EdgeId>,
    /// Where each band starts, and the end of the last.
    limits: Vec<f64>,
}

impl<'a> RivalCuts<'a> {
    pub fn new(game: &'a Game<'a>) -> Self {
        let (graph, cost) = (game.graph(), &game.reduced.cost);
        let mut dearest_first: Vec<_> = graph.edges().collect();
        let middle = |edge: EdgeId| cost[edge].low + cost[edge].high;
        dearest_first.sort_by(|&first, &second| middle(second).total_cmp(&middle(first)));
        let mut limits = vec![0.0];
        if game.is_spanning() {
            let ends = [false, true].into_iter().flat_map(|is_high| {
                let end = move |edge: EdgeId| if is_high { cost[edge].high } else { cost[edge].low };
                spanning_forest(graph, graph.edges(), end).into_iter().map(end)
            });
            let mut ends: Vec<_> = ends.collect();
            ends.sort_by(f64::total_cmp);
            limits.extend((1..BANDS).filter_map(|band| ends.get(band * ends.len() / BANDS)));
            limits.dedup();
        }
        limits.push(f64::INFINITY);
        Self { game, dearest_first, limits }
    }

    pub fn band_count(&self) -> usize {
        self.limits.len() - 1
    }

    /// A cut for each band. Their sum is at most what `rival` is worth in the worst case of `usage`.
    pub fn at(&self, usage: &[f64], rival: &Tree) -> Vec<RivalCut> {
        let (game, graph, cost) = (self.game, self.game.graph(), &self.game.reduced.cost);
        let mut cuts = vec![RivalCut { constant: 0.0, slopes: vec![0.0; game.item_count()] }; self.band_count()];
        let (is_inner, mut order) = (self.inner_nodes(rival), self.dearest_first.clone());
        order.retain(|&edge| graph.ends(edge).iter().any(|&end| is_inner[end]));
        order.sort_by(|&first, &second| usage[first].total_cmp(&usage[second]));
        let (inner, outer): (Vec<_>, Vec<_>) =
            order.into_iter().partition(|&edge| graph.ends(edge).iter().all(|&end| is_inner[end]));
        let mut tree = SpanningTree::new(graph, &inner, |edge| cost[edge].high);
        for &edge in &inner {
            let replaced = tree.lower(edge, cost[edge].low);
            self.by_band(cost[edge].low, replaced).for_each(|(band, part)| cuts[band].slopes[edge] = part);
        }
        for &cost in &tree.cost {
            self.by_band(0.0, cost).for_each(|(band, part)| cuts[band].constant += part);
        }
        self.add_outer_nodes(&is_inner, &outer, &mut cuts[0]);
        cuts
    }

    /// All of the rival's nodes but its optional leaves; at least one.
    fn inner_nodes(&self, rival: &Tree) -> Vec<bool> {
        let graph = self.game.graph();
        let mut degree = vec![0; graph.node_count()];
        rival.edges.iter().flat_map(|&edge| graph.ends(edge)).for_each(|end| degree[end] += 1);
        let mut is_inner: Vec<_> =
            graph.nodes().map(|node| degree[node] > 1 || self.game.reduced.is_required(node)).collect();
        is_inner[rival.nodes[0]] |= !is_inner.contains(&true);
        is_inner
    }

    /// An outer node that the tree lacks has its high prize and only low edges. One that it holds has its low prize.
    fn add_outer_nodes(&self, is_inner: &[bool], edges: &[EdgeId], cut: &mut RivalCut) {
        let (graph, reduced) = (self.game.graph(), &self.game.reduced);
        let outer_end = |edge| graph.ends(edge)[usize::from(is_inner[graph.ends(edge)[0]])];
        let (mut lacked, mut held): (Vec<_>, Vec<_>) =
            reduced.prize.iter().map(|prize| (prize.high, prize.low)).unzip();
        for &edge in edges {
            let (node, cost) = (outer_end(edge), reduced.cost[edge]);
            (lacked[node], held[node]) = (cost.low.min(lacked[node]), cost.high.min(held[node]));
        }
        for &edge in edges {
            let (node, low) = (outer_end(edge), reduced.cost[edge].low);
            cut.slopes[edge] = (held[node] - low).max(0.0);
            held[node] = low.min(held[node]);
        }
        for node in graph.nodes().filter(|&node| !is_inner[node]) {
            cut.constant += lacked[node];
            cut.slopes[self.game.item(node)] = held[node] - lacked[node];
        }
    }

    /// The length of `[from, to]` in each band that it meets.
    fn by_band(&self, from: f64, to: f64) -> impl Iterator<Item = (usize, f64)> {
        let parts = self.limits.windows(2).map(move |band| to.min(band[1]) - from.max(band[0]));
        parts.enumerate().filter(|entry| entry.1 > 0.0)
    }
}

/// A minimum spanning tree under falling costs.
struct SpanningTree<'a> {
    graph: &'a Graph,
    parent: Vec<NodeId>,
    /// Of the edge to the parent.
    cost: Vec<f64>,
    /// The last edge whose first end had this node above it.
    seen_by: Vec<EdgeId>,
}

impl<'a> SpanningTree<'a> {
    /// The edges must be connected.
    fn new(graph: &'a Graph, edges: &[EdgeId], cost: impl Fn(EdgeId) -> f64) -> Self {
        let count = graph.node_count();
        let mut own = Self {
            graph,
            parent: vec![NodeId::NONE; count],
            cost: vec![0.0; count],
            seen_by: vec![EdgeId::NONE; count],
        };
        let mut is_chosen = vec![false; graph.edge_count()];
        spanning_forest(graph, edges.iter().copied(), &cost).into_iter().for_each(|edge| is_chosen[edge] = true);
        if let Some(&first) = edges.first() {
            let tree = graph.reach(graph.ends(first)[0], |_, link| is_chosen[link.edge]);
            for (&node, &edge) in tree.nodes[1..].iter().zip(&tree.edges) {
                (own.parent[node], own.cost[node]) = (graph.opposite(edge, node), cost(edge));
            }
        }
        own
    }

    /// Gives an edge a lower cost, and returns the dearest cost on the path between its ends, which it may replace.
    fn lower(&mut self, edge: EdgeId, cost: f64) -> f64 {
        let (ends, mut node) = (self.graph.ends(edge), self.graph.ends(edge)[0]);
        while node != NodeId::NONE {
            self.seen_by[node] = edge;
            node = self.parent[node];
        }
        let mut meeting = ends[1];
        while self.seen_by[meeting] != edge {
            meeting = self.parent[meeting];
        }
        let (mut replaced, mut dearest) = (f64::NEG_INFINITY, (0, meeting));
        for (side, mut node) in ends.into_iter().enumerate() {
            while node != meeting {
                if self.cost[node] > replaced {
                    (replaced, dearest) = (self.cost[node], (side, node));
                }
                node = self.parent[node];
            }
        }
        if replaced > cost {
            // The path up to the dearest edge turns round, and hangs from the other end.
            let (mut node, mut above, mut cost) = (ends[dearest.0], ends[1 - dearest.0], cost);
            while above != dearest.1 {
                std::mem::swap(&mut self.cost[node], &mut cost);
                (node, above) = (std::mem::replace(&mut self.parent[node], above), node);
            }
        }
        replaced
    }
}
