//! Branch-and-cut for one scenario.

use super::{Connectivity, LocalRows, Memory, Model};
use crate::branch_and_cut::{Cuts, Effort, Plugin, Proof, Separator, Start, branch_and_cut};
use crate::model::Clock;
use crate::nominal::heuristics::Heuristics;
use crate::nominal::reduce::Fixing;
use crate::nominal::{Dual, Edits, Referee};

/// The search starts again once fixing has ruled out this share of the columns.
const RESTART_SHARE: f64 = 0.3;
/// Small programs are solved sooner than they are rebuilt.
const RESTART_COLUMNS: usize = 400;

/// Node exchange follows every few trees from the program, and less often as the search goes on.
const WANDER_INTERVAL: usize = 4;
const WANDER_EFFORT: usize = 200;

pub struct Outcome {
    pub bound: f64,
    pub effort: Effort,
    /// The search stopped because these edits make the problem much smaller.
    pub restart: Option<Edits>,
    pub memory: Memory,
}

/// Searches until no tree is below the cutoff or, if `may_give_up`, until one refutes the scenario.
/// `dual` seeds the cuts and rules out arcs; it may belong to any relaxation with the given cutoff.
pub fn search(referee: &mut Referee, dual: Option<(&Dual, f64)>, may_give_up: bool, clock: &Clock) -> Outcome {
    let remnant = referee.remnant;
    let fixing = dual.map(|(dual, cutoff)| Fixing::new(&remnant.graph, dual, &remnant.possible_leaves(), cutoff));
    let root = dual.map_or(remnant.required_nodes().next(), |(dual, _)| dual.root);
    let model = Model::new(remnant, root, fixing.as_ref());
    let mut program = model.program(referee.weights, 2.0 * referee.cutoff());
    program.rows.extend(referee.knapsack.map(|knapsack| model.knapsack_row(knapsack)));
    program.rows.extend(LocalRows(&model).neighbourhoods(referee.weights));
    let mut connectivity = Connectivity::new(&model, clock);
    let seeds = connectivity.seed(dual.map_or(&[], |(dual, _)| &dual.cuts));
    let start = Start { program, seeds, bound: referee.weights.offset, step: referee.step() };
    let mut plugin = Scenario {
        heuristics: Heuristics::new(&remnant.graph, referee.weights, 0, clock),
        model: &model,
        connectivity,
        referee,
        may_give_up,
        is_assisted: dual.is_some(),
        root_point: Vec::new(),
        restart: None,
        calls: 0,
    };
    let report = branch_and_cut(start, &mut plugin, clock);
    let is_over = report.bound == f64::INFINITY;
    let memory = if is_over {
        Memory::default()
    } else {
        Memory::new(remnant, root, plugin.connectivity.tight_cuts(&plugin.root_point))
    };
    Outcome { bound: report.bound, effort: report.effort, restart: plugin.restart, memory }
}

struct Scenario<'a, 'b> {
    model: &'a Model<'a>,
    connectivity: Connectivity<'a>,
    heuristics: Heuristics<'a>,
    referee: &'a mut Referee<'b>,
    may_give_up: bool,
    /// Whether heuristics and reductions may help.
    is_assisted: bool,
    root_point: Vec<f64>,
    calls: usize,
    restart: Option<Edits>,
}

impl Separator for Scenario<'_, '_> {
    fn separate(&mut self, point: &[f64], cuts: &mut Cuts) {
        LocalRows(self.model).separate(point, cuts);
        self.connectivity.separate(point, cuts);
    }
}

impl Plugin for Scenario<'_, '_> {
    fn improve(&mut self, point: &[f64]) {
        let Some(rounded) = self.model.rounded_tree(point) else { return };
        self.referee.offer(&rounded);
        if self.is_assisted {
            let is_chosen = |node| self.model.possible_leaves[node] && point[self.model.node_column(node)] >= 0.5;
            let customers: Vec<_> = self.model.graph.nodes().map(is_chosen).collect();
            let tree = self.heuristics.follow_usage(rounded.nodes[0], &self.model.usage(point), &customers);
            let mut tree = self.heuristics.improve(tree);
            self.calls += 1;
            if self.calls.is_multiple_of(WANDER_INTERVAL + self.calls / 40) {
                tree = self.heuristics.wander(&tree, WANDER_EFFORT);
            }
            self.referee.offer(&tree);
        }
    }

    fn cutoff(&self) -> f64 {
        self.referee.cutoff()
    }

    fn is_satisfied(&mut self, bound: f64) -> bool {
        self.referee.judge.is_content(bound)
            || (self.may_give_up && self.referee.is_refuted())
            || self.restart.is_some()
    }

    fn review(&mut self, proof: &Proof) -> Vec<usize> {
        if proof.is_root {
            self.root_point = proof.point.to_vec();
        }
        if !self.is_assisted {
            return Vec::new();
        }
        let dual = self.model.dual(proof.bound, proof.reduced_costs);
        let fixing = Fixing::new(self.model.graph, &dual, &self.model.possible_leaves, self.cutoff());
        let ruled_out = self.model.ruled_out(&fixing);
        let column_count = proof.point.len();
        if proof.is_root
            && column_count >= RESTART_COLUMNS
            && ruled_out.len() as f64 >= RESTART_SHARE * column_count as f64
        {
            self.restart = fixing.edits(self.referee.remnant).filter(|edits| !edits.is_empty());
        }
        ruled_out
    }
}
