//! The extensive form, or deterministic equivalent: all scenarios' blocks in one branch-and-cut.

use super::Plan;
use super::block::{self, Block};
use super::stages::Stages;
use super::two_stage::FirstStage;
use crate::lp::LinearProgram;
use crate::search::SearchContext;
use crate::search::branch_and_cut::{Blocks, Cuts, Plugin, Report, Separator, Start, branch_and_cut};
use crate::steiner::arborescence::Connectivity;

pub fn search(stages: &Stages, context: &mut SearchContext<Plan>) -> Report {
    let (models, mut program) = (block::models(stages), LinearProgram::default());
    let first_stage = FirstStage::new(stages, &mut program);
    let (mut parts, mut seeds) = (Vec::new(), Vec::new());
    for (index, model) in models.iter().enumerate() {
        let probability = stages.scenarios[index].probability;
        let Block { program: own, links } =
            Block::new(stages, index, model, (2.0 * context.best_value() / probability).min(f64::MAX));
        let start = program.append(own, probability);
        for (edge, _, row) in links {
            let mut row = row.shifted(start);
            row.terms.push((first_stage.column(edge), 1.0));
            program.rows.push(row);
        }
        let mut connectivity = Connectivity::new(model, stages.clock);
        seeds.extend(block::seeds(stages, index, &mut connectivity).into_iter().map(|row| row.shifted(start)));
        parts.push((connectivity, start));
    }
    let start = Start { program, seeds, bound: context.bound, step: None, separators: None };
    let blocks = Blocks { parts, workers: stages.workers.clone() };
    branch_and_cut(start, &mut Extensive { stages, first_stage, blocks, context }, &stages.workers, stages.clock)
}

struct Extensive<'a, 's> {
    stages: &'a Stages<'a>,
    first_stage: FirstStage,
    blocks: Blocks<Connectivity<'a>>,
    context: &'a mut SearchContext<'s, Plan>,
}

impl Separator for Extensive<'_, '_> {
    fn separate(&mut self, point: &[f64], cuts: &mut Cuts) {
        self.blocks.separate(point, cuts);
    }
}

impl Plugin for Extensive<'_, '_> {
    /// The exact completion of a whole first stage is at least as good as the point itself.
    fn improve(&mut self, point: &[f64], _: usize) {
        self.stages.complete(self.first_stage.rounded(point), self.context);
    }

    fn has_evaluated(&self, point: &[f64]) -> bool {
        self.stages.is_completed(&self.first_stage.rounded(point))
    }

    fn cutoff(&self) -> f64 {
        self.stages.cutoff(self.context)
    }

    fn is_satisfied(&mut self, bound: f64) -> bool {
        self.context.raise(bound)
    }
}
