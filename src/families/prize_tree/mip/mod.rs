//! The alternative to the decomposition: one branch-and-cut in which the thresholds are variables.
//!
//! It gets everything that holds for the whole problem: the interval reductions, the heuristics,
//! and dual ascent with its fixing and its cuts, in the scenario that is worst for the best tree. Under a limit it
//! shares the decomposition's whole search, and starts where that would split a box. With one cell the two are the same.
//!
//! Source: Alvarez-Miranda, Ljubic and Toth (2013), sections on the MIP approach.

mod cut_model;
pub mod flow;
pub(super) mod protection;

use std::sync::Arc;

pub use protection::Style;

use crate::base::Settings;
use crate::families::prize_tree::lemma::{Formulation, Limited, RobustCallback, Unlimited, opening};
use crate::gamma::{Priced, Region, Scenario, is_cell};
use crate::model::Tree;
use crate::search::{Candidate, Goal, SearchResult, search, search_alone};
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
    let mip = Mip { formulation, styles, settings };
    if !formulation.grid.limits.is_empty() {
        let finish = |reduced, scenario, multiplier, kernel: &mut Kernel, callback: &mut RobustCallback| {
            mip.finish_under_limit(reduced, scenario, multiplier, kernel, callback);
        };
        let processor = Limited { formulation, settings, undivided: Some(&finish) };
        return search(&processor, processor.root(reduced), known, goal);
    }
    let region = formulation.grid.whole_region();
    search_alone(formulation.prior_bound(&region), known, goal, |context| {
        let mut kernel = Kernel::for_goal(settings, goal);
        mip.run_without_limit(&region, reduced, &mut kernel, &mut RobustCallback { formulation, context });
        context.effort.add(&kernel.effort);
    })
}

struct Mip<'a> {
    formulation: &'a Formulation,
    styles: [Style; 2],
    settings: Settings,
}

impl Mip<'_> {
    fn run_without_limit(
        &self,
        region: &Region,
        mut reduced: ReducedGraph,
        kernel: &mut Kernel,
        callback: &mut RobustCallback,
    ) -> Option<()> {
        let (formulation, settings) = (self.formulation, self.settings);
        opening::without_limit(&mut reduced, region, kernel, callback)?;
        loop {
            formulation.set_ranges(&mut reduced, region);
            let (scenario, _) =
                Unlimited { formulation, settings }.shrink(&mut reduced, region.clone(), false, kernel, callback)?;
            let weigh = |reduced: &ReducedGraph| formulation.weigh(reduced, &scenario, [1.0; 2]);
            if is_cell(region) {
                // With nothing to protect, the model is the kernel's own.
                let round = kernel.presolve(&mut reduced, &weigh, false, callback);
                (!callback.is_done(round.bound)).then_some(())?;
                let round = kernel.search(reduced, &weigh, false, callback);
                return callback.is_done(round.bound).then_some(());
            }
            let round = kernel.polish(&mut reduced, &weigh, callback);
            (!callback.is_done(round.bound)).then_some(())?;
            self.cut(&mut reduced, &scenario, 0.0, kernel, callback)?;
        }
    }

    fn finish_under_limit(
        &self,
        mut reduced: ReducedGraph,
        mut scenario: Scenario,
        mut multiplier: f64,
        kernel: &mut Kernel,
        callback: &mut RobustCallback,
    ) -> Option<()> {
        let limited = Limited { formulation: self.formulation, settings: self.settings, undivided: None };
        loop {
            self.cut(&mut reduced, &scenario, multiplier, kernel, callback)?;
            let (next, bracket) =
                limited.shrink(&mut reduced, scenario.region, false, Some(multiplier), kernel, callback)?;
            (scenario, multiplier) = (next, bracket.multiplier);
        }
    }

    /// One run of branch-and-cut. `None` unless it has fixed so much that it wants a restart.
    fn cut(
        &self,
        reduced: &mut ReducedGraph,
        scenario: &Scenario,
        multiplier: f64,
        kernel: &mut Kernel,
        callback: &mut RobustCallback,
    ) -> Option<()> {
        let outcome = cut_model::search(reduced, scenario, multiplier, self.styles, kernel, callback);
        kernel.effort.add(&outcome.effort);
        kernel.inherited_cuts = outcome.inherited_cuts;
        (!callback.is_done(outcome.bound)).then_some(())?;
        outcome.restart?.apply(reduced);
        Some(())
    }
}
