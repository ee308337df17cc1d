//! The rival of the decomposition: one branch-and-cut in which the thresholds are variables.
//!
//! It gets everything that holds for the whole problem: the interval reductions, the heuristics,
//! and dual ascent with its fixing and its cuts, in the scenario that is worst for the best tree.
//! It gets nothing that reasons about thresholds, which is the decomposition's own part.
//!
//! Source: Alvarez-Miranda, Ljubic and Toth (2013), sections on the MIP approach.

mod cut_model;
pub mod flow;
mod protection;

use std::sync::Arc;

pub use protection::Style;

use crate::model::Tree;
use crate::nominal::{Kernel, Remnant, Settings};
use crate::robust::steiner::{Appraiser, Formulation, Limited, Unlimited};
use crate::robust::{Candidate, Explorer, Finding, Goal, Scout, Task, is_cell, search};

/// `styles` are for the objective and for the limit's row.
pub fn solve(
    formulation: &Formulation,
    remnant: Remnant,
    styles: [Style; 2],
    settings: Settings,
    known: Vec<Arc<Candidate<Tree>>>,
    goal: &Goal,
) -> Finding<Tree> {
    search(&Mip { formulation, styles, settings }, formulation.root(remnant), known, goal)
}

/// A search with one box, which is never split.
struct Mip<'a> {
    formulation: &'a Formulation,
    styles: [Style; 2],
    settings: Settings,
}

impl Mip<'_> {
    fn run(&self, task: Task<Remnant>, kernel: &mut Kernel, appraiser: &mut Appraiser) -> Option<()> {
        let (formulation, settings, mut remnant) = (self.formulation, self.settings, task.state);
        let mut multiplier = None;
        loop {
            let scenario = if formulation.grid.limits.is_empty() {
                formulation.set_ranges(&mut remnant, &task.region);
                let (scenario, _) = Unlimited { formulation, settings }.shrink(
                    &mut remnant,
                    task.region.clone(),
                    false,
                    kernel,
                    appraiser,
                )?;
                let weigh = |remnant: &Remnant| formulation.weigh(remnant, &scenario, [1.0; 2]);
                let round = if is_cell(&task.region) {
                    kernel.presolve(&mut remnant, &weigh, false, appraiser)
                } else {
                    kernel.polish(&mut remnant, &weigh, appraiser)
                };
                (!appraiser.is_done(round.bound)).then_some(scenario)?
            } else {
                let limited = Limited { formulation, settings };
                let (scenario, mut bracket) =
                    limited.shrink(&mut remnant, task.region.clone(), false, multiplier, kernel, appraiser)?;
                if is_cell(&task.region) {
                    limited.finish_by_dp(&remnant, &scenario, &mut bracket, kernel, appraiser)?;
                }
                limited.polish(&mut remnant, &scenario, &mut bracket, kernel, appraiser)?;
                multiplier = Some(bracket.multiplier);
                scenario
            };
            let outcome =
                cut_model::search(&remnant, &scenario, multiplier.unwrap_or(0.0), self.styles, kernel, appraiser);
            kernel.effort.add(&outcome.effort);
            kernel.memory = outcome.memory;
            if appraiser.is_done(outcome.bound) {
                return None;
            }
            outcome.restart?.apply(&mut remnant);
        }
    }
}

impl Explorer for Mip<'_> {
    type Solution = Tree;
    type State = Remnant;

    fn explore(&self, task: Task<Remnant>, scout: &mut Scout<Tree>) -> Vec<Task<Remnant>> {
        let mut kernel = scout.goal.kernel(self.settings);
        self.run(task, &mut kernel, &mut Appraiser { formulation: self.formulation, scout });
        scout.effort.add(&kernel.effort);
        Vec::new()
    }
}
