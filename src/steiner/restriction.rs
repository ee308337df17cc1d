//! A tree from the few edges whose reduced costs are nearly 0.
//!
//! Around hubs, shortest paths and local search miss the optimum by far more than dual ascent does. Fixing as if the
//! gap were much smaller leaves a small graph that nearly always holds a best tree, and the whole kernel runs on that.
//!
//! Source: the ascend-and-prune heuristic of Polzin and Vahdati Daneshmand, *Improved algorithms for the Steiner problem
//! in networks* (2001).

use super::incumbent::NominalCallback;
use super::reduce::Fixing;
use super::schedule::FOR_RELAXATION;
use super::{Dual, IncumbentCallback, Kernel, Piece, ReducedGraph, Weights};
use crate::base::tolerances::TIE;
use crate::base::{Phase, Settings};
use crate::model::Tree;

/// It is for graphs with this many edges for each node, and of this share of a huge one.
const DENSE_EDGES_PER_NODE: usize = 4;
const LARGE_SHARE: usize = 8;
/// The gap is halved, so many times at most, until so many edges are left for each node of the best tree.
const MOST_HALVINGS: i32 = 9;
const EDGES_PER_NODE: usize = 4;
/// The search of what is left ends after so many steps, rounds of cuts and nodes.
const MOST_TURNS: usize = 100;

impl Kernel<'_> {
    pub(super) fn is_worth_restricting(&self, reduced: &ReducedGraph) -> bool {
        reduced.size() > self.settings.huge_graph / LARGE_SHARE
            && reduced.graph.edge_count() > DENSE_EDGES_PER_NODE * reduced.graph.node_count()
    }

    pub(super) fn restrict(&self, reduced: &ReducedGraph, weights: &Weights, dual: &Dual, best: &Tree) -> Option<Tree> {
        let gap = weights.value(best) - dual.bound;
        let (phase, graph, leaves) = (Phase::start("restriction"), &reduced.graph, reduced.possible_leaves());
        let kept_edges = |share: f64| {
            let edits = Fixing::new(graph, dual, &leaves, dual.bound + share * gap).edits(reduced)?;
            let is_kept = |&edge: &_| edits.has_edge(edge) && graph.ends(edge).iter().all(|&end| edits.has_node(end));
            Some(graph.edges().filter(is_kept).collect::<Vec<_>>())
        };
        let is_small = |edges: &Vec<_>| {
            !edges.is_empty() && edges.len() <= (EDGES_PER_NODE * best.nodes.len()).min(graph.edge_count() / 4)
        };
        let edges = (1..=MOST_HALVINGS).map(|halvings| 0.5_f64.powi(halvings)).map_while(kept_edges).find(is_small)?;
        let piece = Piece::new(graph, edges, &weights.cost, |node| weights.prize[node]);
        let best = NominalCallback { value: &|tree| piece.value(tree), best: (f64::INFINITY, None), tie: TIE };
        let (mut callback, mut rest) = (Impatient { best, turns: MOST_TURNS }, piece.whole());
        let mut kernel = Kernel { settings: Settings { enumeration: false, ..self.settings }, ..self.helper() };
        let weigh = |reduced: &ReducedGraph| piece.weigh(reduced);
        let round = kernel.run_steps(FOR_RELAXATION, &mut rest, &weigh, false, &mut callback);
        if !kernel.is_over(&round, false, &mut callback) {
            kernel.search(rest, &weigh, false, &mut callback);
        }
        let tree = piece.lift(&callback.best.best.1?);
        phase.end(format_args!("{} edges, tree {}", piece.edges.len(), weights.value(&tree)));
        Some(tree)
    }
}

/// Content with any bound once its turns are used up.
struct Impatient<'a> {
    best: NominalCallback<'a>,
    turns: usize,
}

impl IncumbentCallback for Impatient<'_> {
    fn cutoff(&self) -> f64 {
        self.best.cutoff()
    }

    fn submit(&mut self, tree: Tree) {
        self.best.submit(tree);
    }

    fn raise_bound(&mut self, bound: f64) -> bool {
        self.turns = self.turns.saturating_sub(1);
        self.turns == 0 || self.best.raise_bound(bound)
    }
}
