//! Branch-and-cut for one scenario.

use super::{Connectivity, LocalRows, Model};
use crate::branch_and_cut::{Cuts, Plugin, Report, Separator, branch_and_cut};
use crate::model::Clock;
use crate::nominal::heuristics::Heuristics;
use crate::nominal::reduce::Fixing;
use crate::nominal::{Dual, Referee};

/// Searches until no tree is below the cutoff or, if `may_give_up`, until one refutes the scenario.
/// `dual` seeds the cuts and rules out arcs; it may belong to any relaxation with `dual_cutoff`.
pub fn search(referee: &mut Referee, dual: Option<(&Dual, f64)>, may_give_up: bool, clock: &Clock) -> Report {
    let remnant = referee.remnant;
    let fixing = dual.map(|(dual, cutoff)| Fixing::new(&remnant.graph, dual, &remnant.possible_leaves(), cutoff));
    let root = dual.map_or(remnant.required_nodes().next(), |(dual, _)| dual.root);
    let model = Model::new(remnant, root, fixing.as_ref());
    let mut program = model.program(referee.weights, 2.0 * referee.cutoff());
    program.rows.extend(referee.knapsack.map(|knapsack| model.knapsack_row(knapsack)));
    let mut seeds = Cuts::default();
    let mut inside = vec![false; remnant.graph.node_count()];
    for (customer, set) in dual.iter().flat_map(|(dual, _)| &dual.cuts) {
        seeds.add("dual-ascent", model.cut(*customer, set, &mut inside));
    }
    let known_bound = dual.map_or(referee.weights.offset, |(dual, _)| dual.bound);
    let mut plugin = Scenario {
        separators: vec![Box::new(LocalRows(&model)), Box::new(Connectivity::new(&model, clock))],
        heuristics: Heuristics::new(&remnant.graph, referee.weights, 0, clock),
        model: &model,
        referee,
        may_give_up,
        is_guided: dual.is_some(),
    };
    branch_and_cut(program, seeds.into_rows(), known_bound, &mut plugin, clock)
}

struct Scenario<'a, 'b> {
    model: &'a Model<'a>,
    separators: Vec<Box<dyn Separator + 'a>>,
    heuristics: Heuristics<'a>,
    referee: &'a mut Referee<'b>,
    may_give_up: bool,
    is_guided: bool,
}

impl Separator for Scenario<'_, '_> {
    fn separate(&mut self, point: &[f64], cuts: &mut Cuts) {
        for separator in &mut self.separators {
            separator.separate(point, cuts);
        }
    }
}

impl Plugin for Scenario<'_, '_> {
    fn improve(&mut self, point: &[f64]) {
        let Some(rounded) = self.model.rounded_tree(point) else { return };
        self.referee.offer(&rounded);
        if self.is_guided {
            let is_chosen = |node| self.model.possible_leaves[node] && point[self.model.node_column(node)] >= 0.5;
            let customers: Vec<_> = self.model.graph.nodes().map(is_chosen).collect();
            let tree = self.heuristics.follow_usage(rounded.nodes[0], &self.model.usage(point), &customers);
            self.referee.offer(&self.heuristics.improve(tree));
        }
    }

    fn cutoff(&self) -> f64 {
        self.referee.cutoff()
    }

    fn is_satisfied(&mut self, bound: f64) -> bool {
        self.referee.judge.is_content(bound) || (self.may_give_up && self.referee.is_refuted())
    }
}
