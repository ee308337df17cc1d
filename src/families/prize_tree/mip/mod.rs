//! The alternative to the decomposition: one branch-and-cut in which the thresholds are variables.
//!
//! It gets everything that holds for the whole problem: the interval reductions, the heuristics,
//! and dual ascent with its fixing and its cuts, in the scenario that is worst for the best tree.
//! It gets nothing that reasons about thresholds, which is the decomposition's own part.
//!
//! Source: Alvarez-Miranda, Ljubic and Toth (2013), sections on the MIP approach.

mod cut_model;
pub mod flow;
pub(super) mod protection;

use std::sync::Arc;

pub use protection::Style;

use crate::base::Settings;
use crate::families::prize_tree::lemma::{Formulation, Limited, RobustCallback, Unlimited};
use crate::gamma::{Priced, Region, is_cell};
use crate::model::Tree;
use crate::search::{Candidate, Goal, SearchResult, search_alone};
use crate::steiner::{Kernel, ReducedGraph};

/// `styles` are for the objective and for the limit's row.
pub fn solve(
    formulation: &Formulation,
    reduced: ReducedGraph,
    styles: [Style; 2],
    settings: Settings,
    known: Vec<Arc<Candidate<Priced<Tree>>>>,
    goal: &Goal,
) -> SearchResult<Priced<Tree>> {
    let region = formulation.grid.whole_region();
    search_alone(formulation.prior_bound(&region), known, goal, |context| {
        let mut kernel = Kernel::for_goal(settings, goal);
        Mip { formulation, styles, settings }.run(
            &region,
            reduced,
            &mut kernel,
            &mut RobustCallback { formulation, context },
        );
        context.effort.add(&kernel.effort);
    })
}

struct Mip<'a> {
    formulation: &'a Formulation,
    styles: [Style; 2],
    settings: Settings,
}

impl Mip<'_> {
    fn run(
        &self,
        region: &Region,
        mut reduced: ReducedGraph,
        kernel: &mut Kernel,
        callback: &mut RobustCallback,
    ) -> Option<()> {
        let (formulation, settings) = (self.formulation, self.settings);
        let mut multiplier = None;
        loop {
            let scenario = if formulation.grid.limits.is_empty() {
                formulation.set_ranges(&mut reduced, region);
                let (scenario, _) = Unlimited { formulation, settings }.shrink(
                    &mut reduced,
                    region.clone(),
                    false,
                    kernel,
                    callback,
                )?;
                let weigh = |reduced: &ReducedGraph| formulation.weigh(reduced, &scenario, [1.0; 2]);
                let round = if is_cell(region) {
                    kernel.presolve(&mut reduced, &weigh, false, callback)
                } else {
                    kernel.polish(&mut reduced, &weigh, callback)
                };
                (!callback.is_done(round.bound)).then_some(scenario)?
            } else {
                let limited = Limited { formulation, settings };
                let (scenario, mut bracket) =
                    limited.shrink(&mut reduced, region.clone(), false, multiplier, kernel, callback)?;
                if is_cell(region) {
                    limited.finish_by_dp(&reduced, &scenario, &mut bracket, kernel, callback)?;
                }
                limited.polish(&mut reduced, &scenario, &mut bracket, kernel, callback)?;
                multiplier = Some(bracket.multiplier);
                scenario
            };
            let outcome =
                cut_model::search(&reduced, &scenario, multiplier.unwrap_or(0.0), self.styles, kernel, callback);
            kernel.effort.add(&outcome.effort);
            kernel.inherited_cuts = outcome.inherited_cuts;
            if callback.is_done(outcome.bound) {
                return None;
            }
            outcome.restart?.apply(&mut reduced);
        }
    }
}
