//! An order in which single nodes and edges are joined, two pieces at a time, into the whole graph.
//!
//! Eliminating a node joins all pieces that meet at it. Dead ends and paths go first, once. For the *core* that is left,
//! several eliminations are tried and annealed, since the best takes a tenth of the work of a typical one.

use super::annealing::anneal;
use super::boundary::{Boundary, MOST_PLACES, pairs};
use crate::base::Clock;
use crate::graph::{Elimination, Graph};
use crate::model::{EdgeId, Network, NodeId};

/// One try takes as long as this many pairs of states for each node of the core.
const PAIRS_PER_TRIED_NODE: f64 = 300.0;
const MOST_TRIES: u64 = 32;
/// Annealing seldom gains more than the first factor, and further tries more than the second.
const ANNEALING_GAIN: f64 = 8.0;
const HOPE: f64 = 30.0;

#[derive(Clone, Copy)]
pub enum Part {
    Node(NodeId),
    Edge(EdgeId),
    /// Stands in for the edges of a node that has none, so that a join takes it off the boundary.
    Stub,
    /// The positions of two pieces.
    Join([usize; 2]),
}

#[derive(Clone, Copy)]
pub struct Piece {
    pub part: Part,
    pub boundary: Boundary,
    /// The estimate for its own join.
    pub pairs: f64,
}

/// The last piece is the whole graph.
pub struct JoinTree {
    pub pieces: Vec<Piece>,
    /// By node: the pieces that have it on their boundary, and are no part of another yet.
    holders: Vec<Vec<usize>>,
    /// Such pieces that have no boundary.
    components: Vec<usize>,
}

impl JoinTree {
    /// `None` if none is found that tries at most `most_pairs`.
    pub fn new(network: &Network, most_pairs: f64, clock: &Clock) -> Option<Self> {
        if network.edge_count() > MOST_PLACES * network.node_count() {
            return None;
        }
        let is_usable =
            |&edge: &EdgeId| !network.is_edge_forbidden(edge) && network.ends(edge)[0] != network.ends(edge)[1];
        let edges: Vec<_> = network.edges().filter(is_usable).collect();
        let graph = Graph::new(network.node_count(), edges.iter().map(|&edge| network.ends(edge)).collect());
        let mut tree =
            Self { pieces: Vec::new(), holders: vec![Vec::new(); graph.node_count()], components: Vec::new() };
        for node in graph.nodes() {
            let parts = [Part::Node(node)].into_iter().chain(graph.links(node).is_empty().then_some(Part::Stub));
            parts.for_each(|part| _ = tree.add(part, Boundary::of(&[node]), 0.0));
        }
        for (&edge, &[source, target]) in edges.iter().zip(graph.all_ends()) {
            tree.add(Part::Edge(edge), Boundary::of(&[source.min(target), source.max(target)]), 0.0);
        }
        Elimination::new(&graph, 2, |_| true, 0, clock).order.into_iter().for_each(|node| tree.eliminate(node));
        graph.nodes().for_each(|node| tree.tidy(node));
        tree.join_core(most_pairs, clock)?;
        let components = std::mem::take(&mut tree.components).into_iter();
        components.reduce(|first, second| tree.join(first, second))?;
        Some(tree)
    }

    pub fn pairs(&self) -> f64 {
        self.pieces.iter().map(|piece| piece.pairs).sum()
    }

    fn add(&mut self, part: Part, boundary: Boundary, pairs: f64) -> usize {
        let position = self.pieces.len();
        boundary.nodes().iter().for_each(|&node| self.holders[node].push(position));
        self.components.extend(boundary.nodes().is_empty().then_some(position));
        self.pieces.push(Piece { part, boundary, pairs });
        position
    }

    fn join(&mut self, first: usize, second: usize) -> usize {
        let [own, other] = [first, second].map(|piece| self.pieces[piece].boundary);
        for (piece, boundary) in [(first, own), (second, other)] {
            for &node in boundary.nodes() {
                // From the end, where a hub has the pieces that are joined next.
                let place = self.holders[node].iter().rposition(|&holder| holder == piece);
                place.into_iter().for_each(|place| _ = self.holders[node].remove(place));
            }
        }
        let boundary = own.joined(&other, |node| !self.holders[node].is_empty());
        let pairs = pairs([own.nodes().len(), other.nodes().len()], own.shared_with(&other).count_ones());
        self.add(Part::Join([first, second]), boundary, pairs)
    }

    /// The pieces at a node, with the smallest boundaries first.
    fn sorted_holders(&mut self, node: NodeId) -> Vec<usize> {
        self.holders[node].sort_by_key(|&piece| std::cmp::Reverse(self.pieces[piece].boundary));
        self.holders[node].iter().rev().copied().collect()
    }

    fn eliminate(&mut self, node: NodeId) {
        self.sorted_holders(node).into_iter().reduce(|first, second| self.join(first, second));
    }

    /// Joins what hangs on a node to one of its other pieces, and pieces with the same boundary to each other.
    fn tidy(&mut self, node: NodeId) {
        self.sorted_holders(node).into_iter().reduce(|first, second| {
            let [own, other] = [first, second].map(|piece| self.pieces[piece].boundary);
            if own == other || own.nodes() == [node] { self.join(first, second) } else { second }
        });
    }

    fn join_core(&mut self, most_pairs: f64, clock: &Clock) -> Option<()> {
        let core: Vec<_> =
            (0..self.holders.len()).map(NodeId::new).filter(|&node| !self.holders[node].is_empty()).collect();
        let local = |node: NodeId| NodeId::new(core.partition_point(|&other| other < node));
        let pieces_of = |&node: &NodeId| self.holders[node].iter().map(|&piece| self.pieces[piece].boundary.nodes());
        let links = core.iter().flat_map(pieces_of).filter_map(|ends| <[NodeId; 2]>::try_from(ends).ok());
        let graph = Graph::new(core.len(), links.map(|ends| ends.map(local)).collect());
        let (start, component_count) = (self.pieces.len(), self.components.len());
        let holders: Vec<_> = core.iter().map(|&node| self.holders[node].clone()).collect();
        let (mut least, mut best) = (f64::INFINITY, None);
        for seed in 0..MOST_TRIES {
            let elimination = Elimination::new(&graph, MOST_PLACES - 1, |_| true, seed, clock);
            if elimination.width().is_some() && !clock.expired() {
                core.iter().zip(&holders).for_each(|(&node, holders)| self.holders[node].clone_from(holders));
                elimination.order.iter().for_each(|&node| self.eliminate(core[node]));
                let pairs = |pieces: &[Piece]| pieces[start..].iter().map(|piece| piece.pairs).sum::<f64>();
                if pairs(&self.pieces) < ANNEALING_GAIN * least {
                    anneal(&mut self.pieces, start, seed, clock);
                }
                let pairs = pairs(&self.pieces);
                let tried = (self.pieces.split_off(start), self.components.split_off(component_count));
                if pairs < least {
                    (least, best) = (pairs, Some(tried));
                }
            }
            if least <= (seed + 1) as f64 * PAIRS_PER_TRIED_NODE * core.len() as f64 || least > HOPE * most_pairs {
                break;
            }
        }
        let (pieces, components) = best.filter(|_| least <= most_pairs && !clock.expired())?;
        self.pieces.extend(pieces);
        self.components.extend(components);
        Some(())
    }
}
