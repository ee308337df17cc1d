//! The two-stage stochastic Steiner tree: what to build now, and what once the demand is known.
//!
//! Edges bought now cost what the [`Network`] says. Then one [`Scenario`] comes true, and its
//! terminals must be joined to the root, with further edges at its own prices. The aim is the least
//! expected cost. What is bought now need not be connected.
//!
//! ```
//! use hedgerow::{Options, read_instance, stochastic};
//!
//! let instance = read_instance("data/estate.stp")?;
//! let outcome = stochastic::solve(&instance.network, &instance.scenarios, &Options::default())?;
//! assert!(!outcome.plan.unwrap().first_stage.is_empty());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Sources: Bomze, Chimani, Junger, Ljubic, Mutzel and Zey (2010); Leitner, Ljubic, Luipersbeck and
//! Sinnl, *Decomposition methods for the two-stage stochastic Steiner tree problem* (2018).

mod block;
mod describe;
mod extensive;
mod family;
mod first_order;
mod fixed;
mod footprint;
mod gains;
mod lagrangian;
mod multipliers;
mod plan;
mod scenario;
mod stages;
mod subproblem;
#[cfg(test)]
mod tests;
mod two_stage;

pub(crate) use family::Stochastic;
pub use gains::MeanPlan;
pub use plan::{Plan, Recourse};

use crate::base::{Method, Options};
use crate::graph::DisjointSets;
pub use crate::model::Scenario;
use crate::model::{Network, SolveError, Subnetwork};
use crate::search::{Outcome, SearchContext};
use gains::Gains;
use stages::Stages;

/// Finds the first stage of least expected cost, with a proof.
///
/// The network needs one root, and has no prizes or intervals. Its other required nodes are
/// terminals of every scenario. Limits, progress and determinism are as for [`solve`](crate::solve).
pub fn solve(network: &Network, scenarios: &[Scenario], options: &Options) -> Result<Outcome<Plan>, SolveError> {
    let root = scenario::check(network, scenarios).map_err(SolveError::Unsuitable)?;
    let method = match options.method {
        Method::Auto | Method::TwoStage => Method::TwoStage,
        Method::Extensive => Method::Extensive,
        other => {
            return Err(SolveError::Unsuitable(format!(
                "method {other} is for the robust problem; scenarios need two-stage or extensive"
            )));
        }
    };
    if let Some(part) =
        Subnetwork::new(network, scenarios.iter().flat_map(|scenario| scenario.terminals.iter().copied()))?
    {
        // A plan names only edges, whose ids are the same.
        return solve(
            &part.network,
            &scenarios.iter().map(|scenario| scenario.within(&part)).collect::<Vec<_>>(),
            options,
        );
    }
    let mut components = DisjointSets::components(network);
    for (index, scenario) in scenarios.iter().enumerate() {
        if let Some(node) =
            scenario.all_terminals(network).find(|node| components.find(node.index()) != components.find(root.index()))
        {
            let reason = format!(
                "terminal {} of scenario {} cannot be reached from the root {}",
                network.label(node),
                index + 1,
                network.label(root)
            );
            return Ok(Outcome::infeasible(method.name(), reason));
        }
    }
    footprint::check_presolve(network, scenarios).map_err(SolveError::Unsuitable)?;
    let (mut shortage, mut gains) = (None, Gains::default());
    let work = |context: &mut SearchContext<Plan>| {
        let stages = Stages::new(network, scenarios, root, options.settings, context.goal);
        shortage = gains.find(&stages, context).and_then(|()| search(stages, method, context));
    };
    let mut outcome = Outcome::of(
        method.name(),
        options,
        work,
        || Some(Plan::without_search(network, scenarios)),
        |plan| plan.audit(network, scenarios, root),
    )?;
    outcome.explain_gap(shortage);
    if let Some(plan) = &mut outcome.plan {
        (plan.mean_plan, plan.perfect_foresight) = (gains.mean_plan, gains.perfect_foresight);
    }
    Ok(outcome)
}

/// Cheap bounds first; each may end the work, and each leaves fewer edges open for the next.
/// Returns a sentence if it had to stop for lack of memory.
fn search(mut stages: Stages, method: Method, context: &mut SearchContext<Plan>) -> Option<String> {
    stages.find_step(context.best_value());
    if stages.is_done(context.bound, context) {
        return None;
    }
    let (mut seeds, mut core_point) = (Vec::new(), vec![0.0; stages.network.edge_count()]);
    if stages.settings.reductions {
        stages.share_served_terminals();
        stages.close_long_edges();
        stages.reduce();
        let (cuts, prices) = lagrangian::presolve(&mut stages, context)?;
        let relaxed = first_order::relax(&mut stages, &prices, context)?;
        (seeds, core_point) = (vec![cuts, relaxed.cuts], relaxed.bought);
        stages.reduce_fully();
    }
    if let Err(shortage) = footprint::check_programs(&stages, method) {
        return Some(shortage);
    }
    let report = if method == Method::Extensive {
        extensive::search(&stages, context)
    } else {
        two_stage::search(&stages, seeds, &core_point, context)
    };
    context.effort.add(&report.effort);
    context.raise(report.bound);
    None
}
