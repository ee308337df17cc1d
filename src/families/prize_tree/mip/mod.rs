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

use crate::base::Settings;
use crate::families::prize_tree::lemma::{Appraiser, Formulation, Limited, Unlimited};
use crate::gamma::{Priced, Region, is_cell};
use crate::model::Tree;
use crate::search::{Candidate, Finding, Goal, search_alone};
use crate::steiner::{Kernel, Remnant};

/// `styles` are for the objective and for the limit's row.
pub fn solve(
    formulation: &Formulation,
    remnant: Remnant,
    styles: [Style; 2],
    settings: Settings,
    known: Vec<Arc<Candidate<Priced<Tree>>>>,
    goal: &Goal,
) -> Finding<Priced<Tree>> {
    let region = formulation.grid.whole_region();
    search_alone(formulation.prior_bound(&region), known, goal, |scout| {
        let mut kernel = Kernel::for_goal(settings, goal);
        Mip { formulation, styles, settings }.run(&region, remnant, &mut kernel, &mut Appraiser { formulation, scout });
        scout.effort.add(&kernel.effort);
    })
}

struct Mip<'a> {
    formulation: &'a Formulation,
    styles: [Style; 2],
    settings: Settings,
}

impl Mip<'_> {
    fn run(&self, region: &Region, mut remnant: Remnant, kernel: &mut Kernel, appraiser: &mut Appraiser) -> Option<()> {
        let (formulation, settings) = (self.formulation, self.settings);
        let mut multiplier = None;
        loop {
            let scenario = if formulation.grid.limits.is_empty() {
                formulation.set_ranges(&mut remnant, region);
                let (scenario, _) = Unlimited { formulation, settings }.shrink(
                    &mut remnant,
                    region.clone(),
                    false,
                    kernel,
                    appraiser,
                )?;
                let weigh = |remnant: &Remnant| formulation.weigh(remnant, &scenario, [1.0; 2]);
                let round = if is_cell(region) {
                    kernel.presolve(&mut remnant, &weigh, false, appraiser)
                } else {
                    kernel.polish(&mut remnant, &weigh, appraiser)
                };
                (!appraiser.is_done(round.bound)).then_some(scenario)?
            } else {
                let limited = Limited { formulation, settings };
                let (scenario, mut bracket) =
                    limited.shrink(&mut remnant, region.clone(), false, multiplier, kernel, appraiser)?;
                if is_cell(region) {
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
