//! What every branch-and-cut over the directed cut model does: separate, find trees, fix, restart.

use super::{Connectivity, InheritedCuts, Model};
use crate::base::{Clock, Effort, Workers};
use crate::lp::Row;
use crate::model::{NodeId, Tree};
use crate::search::branch_and_cut::{Cuts, Proof, Report, Separator, VIOLATION};
use crate::steiner::heuristics::{Annealing, Heuristics, LimitRepair};
use crate::steiner::reduce::Fixing;
use crate::steiner::{Dual, Edits, Knapsack, ReducedGraph, Weights};

/// The search starts again once fixing has ruled out this share of the columns.
const RESTART_SHARE: f64 = 0.3;
/// Small programs are solved sooner than they are rebuilt.
const RESTART_COLUMNS: usize = 400;
/// Annealing runs in proportion to the simplex iterations since its last run, once that is this many passes
/// over the graph.
const LEAST_ANNEALING: usize = 60;

pub struct CutSearchEnd {
    pub bound: f64,
    pub effort: Effort,
    /// The search stopped because these edits make the problem much smaller.
    pub restart: Option<Edits>,
    pub inherited_cuts: InheritedCuts,
}

pub struct TreeModel<'a> {
    model: &'a Model<'a>,
    reduced: &'a ReducedGraph,
    connectivity: Connectivity<'a>,
    heuristics: Heuristics<'a>,
    knapsack: Option<&'a Knapsack>,
    repair: Option<LimitRepair<'a>>,
    clock: &'a Clock,
    /// Whether heuristics and reductions may help.
    is_assisted: bool,
    /// The runs of annealing so far, and the simplex iterations before the last.
    runs: usize,
    last_run: usize,
    root_point: Vec<f64>,
    restart: Option<Edits>,
}

impl<'a> TreeModel<'a> {
    /// The heuristics aim at `objective` and `knapsack`.
    pub fn new(
        model: &'a Model<'a>,
        reduced: &'a ReducedGraph,
        objective: &'a Weights,
        knapsack: Option<&'a Knapsack>,
        is_assisted: bool,
        clock: &'a Clock,
    ) -> Self {
        let repair = knapsack.map(|knapsack| LimitRepair::new(model.graph, objective, knapsack));
        let heuristics = Heuristics::new(model.graph, repair.as_ref().map_or(objective, LimitRepair::cost), 0, clock);
        Self {
            model,
            reduced,
            connectivity: Connectivity::new(model, clock),
            heuristics,
            knapsack,
            repair,
            clock,
            is_assisted,
            runs: 0,
            last_run: 0,
            root_point: Vec::new(),
            restart: None,
        }
    }

    pub fn seed(&mut self, dual: Option<&Dual>) -> Vec<Row> {
        let roundings = self.knapsack.map(Knapsack::roundings).unwrap_or_default();
        let mut seeds = self.connectivity.seed(dual.map_or(&[], |dual| &dual.cuts));
        seeds.extend(roundings.iter().map(|rounding| self.model.limit(rounding)));
        seeds
    }

    /// Offers the point's own tree, and a good one near it.
    pub fn suggest(&mut self, point: &[f64], iterations: usize, offer: &mut dyn FnMut(&Tree)) {
        let model = self.model;
        let Some(rounded) = model.rounded_tree(point) else { return };
        let (reduced, required) = (self.reduced, self.reduced.required_nodes().count());
        let mut offer_if_complete = |tree: &Tree| {
            if tree.nodes.iter().filter(|&&node| reduced.is_required(node)).count() == required {
                offer(tree);
            }
        };
        offer_if_complete(&rounded);
        if !self.is_assisted {
            return;
        }
        let customers: Vec<_> = model
            .graph
            .nodes()
            .map(|node| model.possible_leaves[node] && point[model.node_column(node)] >= 0.5)
            .collect();
        let nodes = self.heuristics.follow_usage(rounded.nodes[0], &model.usage(point), &customers);
        let mut tree = match &self.repair {
            Some(repair) => repair.fit(&nodes, self.clock),
            None => self.heuristics.improve(self.heuristics.complete(&nodes)),
        };
        // Later runs seldom find more, so they get less.
        let effort = (iterations - self.last_run) / (2 + self.runs / 8);
        if effort >= LEAST_ANNEALING {
            (self.last_run, self.runs) = (iterations, self.runs + 1);
            // The point's own nodes are few, and hold good trees.
            let is_allowed = |node: NodeId| point[model.node_column(node)] > VIOLATION;
            let annealing = Annealing { effort, is_allowed: &is_allowed, workers: &Workers::Alone };
            offer_if_complete(&tree);
            tree = match &self.repair {
                Some(repair) => repair.anneal(&tree, &annealing, self.runs as u64, self.clock),
                None => self.heuristics.anneal(&tree, &annealing),
            };
        }
        offer_if_complete(&tree);
    }

    /// The columns that `proof` rules out along paths.
    pub fn review(&mut self, proof: &Proof, cutoff: f64) -> Vec<usize> {
        if proof.is_root {
            self.root_point = proof.point.to_vec();
        }
        if !self.is_assisted {
            return Vec::new();
        }
        let dual = self.model.dual(proof.bound, proof.reduced_costs);
        let fixing = Fixing::new(self.model.graph, &dual, &self.model.possible_leaves, cutoff);
        let (ruled_out, column_count) = (self.model.ruled_out(&fixing), self.model.column_count());
        if proof.is_root
            && column_count >= RESTART_COLUMNS
            && ruled_out.len() as f64 >= RESTART_SHARE * column_count as f64
        {
            // Arcs that are ruled out one way only would come back, so the edges must go too.
            self.restart =
                fixing.edits(self.reduced).filter(|edits| 10 * edits.len() >= self.reduced.graph.node_count());
        }
        ruled_out
    }

    pub fn wants_restart(&self) -> bool {
        self.restart.is_some()
    }

    pub fn outcome(self, report: Report) -> CutSearchEnd {
        let inherited_cuts = match report.bound {
            f64::INFINITY => InheritedCuts::default(),
            _ => {
                InheritedCuts::new(self.reduced, self.model.fixed_root, self.connectivity.tight_cuts(&self.root_point))
            }
        };
        CutSearchEnd { bound: report.bound, effort: report.effort, restart: self.restart, inherited_cuts }
    }
}

impl Separator for TreeModel<'_> {
    fn separate(&mut self, point: &[f64], cuts: &mut Cuts) {
        self.connectivity.separate(point, cuts);
    }
}
