//! What every branch-and-cut over the directed cut model does: separate, find trees, fix, restart.

use super::{Connectivity, Memory, Model};
use crate::base::{Clock, Effort, Workers};
use crate::lp::Row;
use crate::model::{NodeId, Tree};
use crate::search::branch_and_cut::{Cuts, Proof, Report, Separator, VIOLATION};
use crate::steiner::heuristics::{Heuristics, Trade, Walk};
use crate::steiner::reduce::Fixing;
use crate::steiner::{Dual, Edits, Knapsack, Remnant, Weights};

/// The search starts again once fixing has ruled out this share of the columns.
const RESTART_SHARE: f64 = 0.3;
/// Small programs are solved sooner than they are rebuilt.
const RESTART_COLUMNS: usize = 400;
/// Simplex iterations earn annealing its passes over the graph, at a falling rate. It waits for this many.
const SHORTEST_WALK: usize = 60;

pub struct Outcome {
    pub bound: f64,
    pub effort: Effort,
    /// The search stopped because these edits make the problem much smaller.
    pub restart: Option<Edits>,
    pub memory: Memory,
}

pub struct TreeModel<'a> {
    model: &'a Model<'a>,
    remnant: &'a Remnant,
    connectivity: Connectivity<'a>,
    heuristics: Heuristics<'a>,
    knapsack: Option<&'a Knapsack>,
    trade: Option<Trade<'a>>,
    clock: &'a Clock,
    /// Whether heuristics and reductions may help.
    is_assisted: bool,
    /// The walks of annealing so far, and the simplex iterations before the last.
    walks: usize,
    last_walk: usize,
    root_point: Vec<f64>,
    restart: Option<Edits>,
}

impl<'a> TreeModel<'a> {
    /// The heuristics aim at `objective` and `knapsack`.
    pub fn new(
        model: &'a Model<'a>,
        remnant: &'a Remnant,
        objective: &'a Weights,
        knapsack: Option<&'a Knapsack>,
        is_assisted: bool,
        clock: &'a Clock,
    ) -> Self {
        let trade = knapsack.map(|knapsack| Trade::new(model.graph, objective, knapsack));
        let heuristics = Heuristics::new(model.graph, trade.as_ref().map_or(objective, Trade::cost), 0, clock);
        Self {
            model,
            remnant,
            connectivity: Connectivity::new(model, clock),
            heuristics,
            knapsack,
            trade,
            clock,
            is_assisted,
            walks: 0,
            last_walk: 0,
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
        let (remnant, required) = (self.remnant, self.remnant.required_nodes().count());
        let mut offer_if_complete = |tree: &Tree| {
            if tree.nodes.iter().filter(|&&node| remnant.is_required(node)).count() == required {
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
        let mut tree = match &self.trade {
            Some(trade) => trade.fit(&nodes, self.clock),
            None => self.heuristics.improve(self.heuristics.complete(&nodes)),
        };
        let effort = (iterations - self.last_walk) / (2 + self.walks / 8);
        if effort >= SHORTEST_WALK {
            (self.last_walk, self.walks) = (iterations, self.walks + 1);
            // The point's own nodes are few, and hold good trees.
            let is_allowed = |node: NodeId| point[model.node_column(node)] > VIOLATION;
            let walk = Walk { effort, is_allowed: &is_allowed, workers: &Workers::Alone };
            offer_if_complete(&tree);
            tree = match &self.trade {
                Some(trade) => trade.wander(&tree, &walk, self.walks as u64, self.clock),
                None => self.heuristics.wander(&tree, &walk),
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
                fixing.edits(self.remnant).filter(|edits| 10 * edits.len() >= self.remnant.graph.node_count());
        }
        ruled_out
    }

    pub fn wants_restart(&self) -> bool {
        self.restart.is_some()
    }

    pub fn outcome(self, report: Report) -> Outcome {
        let memory = match report.bound {
            f64::INFINITY => Memory::default(),
            _ => Memory::new(self.remnant, self.model.fixed_root, self.connectivity.tight_cuts(&self.root_point)),
        };
        Outcome { bound: report.bound, effort: report.effort, restart: self.restart, memory }
    }
}

impl Separator for TreeModel<'_> {
    fn separate(&mut self, point: &[f64], cuts: &mut Cuts) {
        self.connectivity.separate(point, cuts);
    }
}
