//! Branch-and-cut for one scenario.

use super::{Connectivity, LocalRows, Model, Outcome, TreeModel};
use crate::base::Effort;
use crate::search::branch_and_cut::{Cuts, Plugin, Proof, Separator, Separators, Start, branch_and_cut};
use crate::steiner::reduce::Fixing;
use crate::steiner::{Dual, Kernel, Referee, Rival};

/// Searches until no tree is below the cutoff or, if `may_give_up`, until one refutes the scenario.
/// `dual` seeds the cuts and rules out arcs; it may belong to any relaxation with the given cutoff.
pub fn search(
    referee: &mut Referee,
    dual: Option<(&Dual, f64)>,
    may_give_up: bool,
    rival: Option<&mut Rival>,
    kernel: &Kernel,
) -> Outcome {
    let (remnant, weights, knapsack) = (referee.remnant, referee.weights, referee.knapsack);
    let clock = kernel.clock;
    let fixing = dual.map(|(dual, cutoff)| Fixing::new(&remnant.graph, dual, &remnant.possible_leaves(), cutoff));
    let model =
        Model::new(remnant, dual.map_or(remnant.required_nodes().next(), |(dual, _)| dual.root), fixing.as_ref());
    let mut program = model.program(weights, 2.0 * referee.cutoff());
    program.rows.extend(LocalRows(&model).neighbourhoods(&remnant.lowest_costs()));
    program.rows.extend(knapsack.map(|knapsack| model.limit(knapsack)));
    let mut tree_model = TreeModel::new(&model, remnant, weights, knapsack, dual.is_some(), clock);
    let separators: Separators = &|| Box::new(Connectivity::new(&model, clock));
    let start = Start {
        program,
        seeds: tree_model.seed(dual.map(|(dual, _)| dual)),
        bound: weights.offset,
        step: referee.step(),
        separators: Some(separators),
    };
    let mut plugin = OneScenario { tree_model, referee, may_give_up, rival };
    let report = branch_and_cut(start, &mut plugin, &kernel.workers, clock);
    plugin.tree_model.outcome(report)
}

struct OneScenario<'a, 'b, 'r> {
    tree_model: TreeModel<'a>,
    referee: &'a mut Referee<'b>,
    may_give_up: bool,
    rival: Option<&'a mut Rival<'r>>,
}

impl Separator for OneScenario<'_, '_, '_> {
    fn separate(&mut self, point: &[f64], cuts: &mut Cuts) {
        self.tree_model.separate(point, cuts);
    }
}

impl Plugin for OneScenario<'_, '_, '_> {
    fn improve(&mut self, point: &[f64], iterations: usize) {
        self.tree_model.suggest(point, iterations, &mut |tree| self.referee.offer(tree));
    }

    fn cutoff(&self) -> f64 {
        self.referee.cutoff()
    }

    fn is_satisfied(&mut self, bound: f64) -> bool {
        self.referee.judge.is_content(bound)
            || (self.may_give_up && self.referee.is_refuted())
            || self.tree_model.wants_restart()
    }

    fn is_overtaken(&mut self, effort: &Effort) -> bool {
        self.rival.as_mut().is_some_and(|rival| rival.keep_up(self.referee.remnant, effort, self.referee.judge))
    }

    fn review(&mut self, proof: &Proof) -> Vec<usize> {
        self.tree_model.review(proof, self.referee.cutoff())
    }
}
