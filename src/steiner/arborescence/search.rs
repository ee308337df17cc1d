//! Branch-and-cut for one scenario.

use super::{Connectivity, CutSearchEnd, LocalRows, Model, TreeModel};
use crate::base::Effort;
use crate::search::branch_and_cut::{Cuts, Plugin, Proof, Separator, Separators, Start, branch_and_cut};
use crate::steiner::reduce::Fixing;
use crate::steiner::{Dual, Kernel, Racers, ScenarioIncumbent};

/// Searches until no tree is below the cutoff or, if `may_give_up`, until one refutes the scenario.
/// `dual` seeds the cuts and rules out arcs; it may belong to any relaxation with the given cutoff.
pub fn search(
    incumbent: &mut ScenarioIncumbent,
    dual: Option<(&Dual, f64)>,
    may_give_up: bool,
    racers: &mut Racers,
    kernel: &Kernel,
) -> CutSearchEnd {
    let (reduced, weights, knapsack) = (incumbent.reduced, incumbent.weights, incumbent.knapsack);
    let clock = kernel.clock;
    let fixing = dual.map(|(dual, cutoff)| Fixing::new(&reduced.graph, dual, &reduced.possible_leaves(), cutoff));
    let model =
        Model::new(reduced, dual.map_or(reduced.required_nodes().next(), |(dual, _)| dual.root), fixing.as_ref());
    let mut program = model.program(weights, 2.0 * incumbent.cutoff());
    program.rows.extend(LocalRows(&model).neighbourhoods(&reduced.lowest_costs()));
    program.rows.extend(knapsack.map(|knapsack| model.limit(knapsack)));
    let mut tree_model = TreeModel::new(&model, reduced, weights, knapsack, dual.is_some(), clock);
    let separators: Separators = &|| Box::new(Connectivity::new(&model, clock));
    let start = Start {
        program,
        seeds: tree_model.seed(dual.map(|(dual, _)| dual)),
        bound: weights.offset,
        step: incumbent.step(),
        separators: Some(separators),
    };
    let mut plugin = OneScenario { tree_model, incumbent, may_give_up, racers };
    let report = branch_and_cut(start, &mut plugin, &kernel.workers, clock);
    plugin.tree_model.outcome(report)
}

struct OneScenario<'a, 'b, 'r> {
    tree_model: TreeModel<'a>,
    incumbent: &'a mut ScenarioIncumbent<'b>,
    may_give_up: bool,
    racers: &'a mut Racers<'r>,
}

impl Separator for OneScenario<'_, '_, '_> {
    fn separate(&mut self, point: &[f64], cuts: &mut Cuts) {
        self.tree_model.separate(point, cuts);
    }
}

impl Plugin for OneScenario<'_, '_, '_> {
    fn improve(&mut self, point: &[f64], iterations: usize) {
        self.tree_model.suggest(point, iterations, &mut |tree| self.incumbent.offer(tree));
    }

    fn cutoff(&self) -> f64 {
        self.incumbent.cutoff()
    }

    fn is_satisfied(&mut self, bound: f64) -> bool {
        self.incumbent.callback.raise_bound(bound)
            || (self.may_give_up && self.incumbent.is_refuted())
            || self.tree_model.wants_restart()
    }

    fn is_overtaken(&mut self, effort: &Effort) -> bool {
        self.racers.keep_up(self.incumbent, effort)
    }

    fn review(&mut self, proof: &Proof) -> Vec<usize> {
        self.tree_model.review(proof, self.incumbent.cutoff())
    }
}
