//! The model that a practitioner would write: multi-commodity flows with compact protection, built
//! with good_lp and handed whole to HiGHS. It has no reductions and no heuristics of ours.

#[cfg(feature = "cli")]
mod export;
mod formulation;
mod suitability;

use std::sync::Arc;

#[cfg(feature = "cli")]
pub use export::FlowExport;
use formulation::FlowModel;

use crate::base::tolerances;
use crate::base::tolerances::OPTIMALITY_GAP;
use crate::families::prize_tree::lemma::Formulation;
use crate::gamma::Priced;
use crate::lp::{IntegerReport, exact_scale, solve_integer};
use crate::model::{Network, Problem, Tree};
use crate::search::{Candidate, Goal, SearchContext, SearchResult, search_alone};
use crate::steiner::is_beyond_rounding;

/// An estimate of what HiGHS holds while it solves the root of a large model.
const BYTES_PER_VARIABLE: u64 = 2500;
/// The data are scaled so that the largest value is about this, as HiGHS's tolerances are absolute.
const LARGEST_SCALED: f64 = 65536.0;
/// A second solve may scale up by this much more.
const FINEST: f64 = 16384.0;

/// Fails with a sentence if the model is too large, or its numbers too far apart.
pub fn solve(
    network: &Network,
    problem: &Problem,
    formulation: &Formulation,
    known: Vec<Arc<Candidate<Priced<Tree>>>>,
    goal: &Goal,
) -> Result<SearchResult<Priced<Tree>>, String> {
    let [_, largest] = suitability::value_range(network)
        .and_then(|range| suitability::check_size(network, BYTES_PER_VARIABLE).map(|()| range))
        .map_err(|reason| reason + "; use another method")?;
    let scale = if largest > 0.0 { exact_scale(LARGEST_SCALED / largest) } else { 1.0 };
    let bound = formulation.prior_bound(&formulation.grid.whole_region());
    Ok(search_alone(bound, known, goal, |context| Flow { network, problem, formulation, scale }.solve(context)))
}

struct Flow<'a> {
    network: &'a Network,
    problem: &'a Problem,
    formulation: &'a Formulation,
    scale: f64,
}

impl Flow<'_> {
    fn solve(&self, context: &mut SearchContext<Priced<Tree>>) {
        self.run(self.scale, context);
        // An optimum far below the largest value needs a finer scale than that value suggested.
        let objective = context.goal.shown(context.best_value()).abs();
        let finer = exact_scale((LARGEST_SCALED / objective).min(FINEST * self.scale));
        if !context.raise(0.0) && !context.goal.clock.expired() && finer > self.scale {
            self.run(finer, context);
        }
    }

    fn run(&self, scale: f64, context: &mut SearchContext<Priced<Tree>>) {
        let (network, problem, goal, error) =
            (self.network.clone(), *self.problem, context.goal.clone(), tolerances::MIP_OBJECTIVE / scale);
        let build = move |clock: &_| FlowModel::new(&network, &problem, scale, clock).and_then(FlowModel::into_highs);
        solve_integer(build, goal.gap, goal.clock, &mut |IntegerReport { point, bound, nodes }| {
            if let Some(tree) = point.and_then(|point| FlowModel::tree(self.network, &point)) {
                context.record(self.formulation.candidate(tree));
            }
            context.effort.nodes = nodes;
            // `shown` is its own inverse.
            let (Some(bound), best) = (bound.map(|objective| goal.shown(objective / scale)), context.best_value())
            else {
                return;
            };
            let is_zero = goal.shown(best).abs() <= error;
            let meets = bound >= best - error
                && (2.0 * error <= OPTIMALITY_GAP * goal.shown(best).abs()
                    || is_beyond_rounding(self.network, self.problem, 2.0 * error, is_zero));
            context.raise(if meets { best } else { (bound - error).min(best - error) });
        });
    }
}
