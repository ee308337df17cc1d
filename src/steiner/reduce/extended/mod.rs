//! Extended reduction tests: an edge can go if every way to grow a tree around it is ruled out.
//!
//! A leaf that does not pay for its edge must lead on in a best tree, by some set of its other edges.
//! The search tries each such set, to a small depth. A partial tree is ruled out if a stretch of it, or
//! all of it, costs more than joining its ends again along bottleneck Steiner distances. All
//! comparisons are strict, so the results hold together, and in every cell of a box.
//!
//! The same search from a node's star shows if the node has at most two edges in every best tree.
//!
//! Sources: Polzin and Vahdati Daneshmand, *Extending reduction techniques for the Steiner tree problem*
//! (2002); Rehfeldt and Koch, *Implications, conflicts, and reductions for Steiner trees* (2023).

mod close_nodes;
mod extension;
mod partial_tree;

use super::replacement::Replacement;
use crate::base::{Clock, Workers};
use crate::model::{EdgeId, NodeId};
use crate::steiner::{ReducedGraph, SteinerDistances};
use close_nodes::CloseNodes;
use partial_tree::PartialTree;

/// The nodes of one job. Each job sees only its own deletions, so threads change nothing.
const JOB_NODES: usize = 1024;

/// How far the search goes.
#[derive(Clone, Copy)]
pub struct Reach {
    /// How many of its nearest nodes each node knows its distance to.
    pub close_nodes: usize,
    /// How many leaves are extended in turn.
    pub depth: usize,
    /// How many leaves may be looked at for one edge or star.
    pub leaves: usize,
}

impl Reach {
    pub const SHORT: Self = Self { close_nodes: 20, depth: 1, leaves: 8 };
    pub const LONG: Self = Self { close_nodes: 24, depth: 4, leaves: 60 };
}

#[derive(Default)]
pub struct Findings {
    pub edges: Vec<EdgeId>,
    pub replacements: Vec<Replacement>,
}

pub fn search(reduced: &ReducedGraph, reach: Reach, tests_stars: bool, workers: &Workers, clock: &Clock) -> Findings {
    if clock.expired() {
        return Findings::default();
    }
    let graph = &reduced.graph;
    // This order spares the cache, and lets a job see the deletions around it.
    let nodes = graph.depth_first_order();
    let job_size = JOB_NODES.max(nodes.len() / 64);
    let (distances, close) =
        workers.join(|| SteinerDistances::new(reduced), || CloseNodes::new(reduced, reach.close_nodes, workers, clock));
    let job = |nodes: &[NodeId]| {
        let (mut tree, mut found) = (PartialTree::new(reduced, &distances, &close, reach), Findings::default());
        for &node in nodes.iter().take_while(|node| !clock.expired_at(node.index())) {
            clock.spend(100 * graph.links(node).len());
            let own = graph.links(node).iter().filter(|link| link.neighbour > node);
            found.edges.extend(own.map(|link| link.edge).filter(|&edge| tree.rules_out_edge(edge)));
        }
        for &node in nodes.iter().take_while(|node| tests_stars && !clock.expired_at(node.index())) {
            found.replacements.extend(tree.passages(node).map(|passages| Replacement { node, passages }));
        }
        found
    };
    let mut all = Findings::default();
    for found in workers.map(nodes.chunks(job_size).collect(), job) {
        all.edges.extend(found.edges);
        all.replacements.extend(found.replacements);
    }
    all
}
