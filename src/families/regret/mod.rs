//! Minmax regret trees: the tree that one would regret least, whatever the values in the intervals turn out to be.
//!
//! A tree's value is its cost plus the prizes that it loses. Its regret is the most by which that can exceed the value
//! of the best tree. That happens when its own edges are dear and all others cheap, and its own prizes low and all
//! others high. So one ordinary solve gives the regret, and the *rival* tree that is best there.
//!
//! ```
//! use hedgerow::{Network, Options, regret};
//!
//! let mut network = Network::new();
//! let [plant, town] = [network.add_node("plant", 0.0)?, network.add_node("town", 0.0)?];
//! network.add_edge(plant, town, (1.0, 9.0))?;
//! let steady = network.add_edge(plant, town, (4.0, 5.0))?;
//! let outcome = regret::solve(&network, &Options::default())?;
//! assert_eq!((outcome.objective, outcome.plan.unwrap().tree.edges), (Some(4.0), vec![steady]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Sources: Yaman, Karasan and Pinar (2001); Alvarez-Miranda's thesis, chapter 6.

mod compact;
mod cut_model;
mod describe;
mod equilibrium;
mod family;
mod game;
mod incumbent;
mod nominal;
mod plan;
mod recombination;
mod rival_cut;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::cell::Cell;

pub(crate) use family::Regret;
pub use plan::Plan;

use super::interface::plan::check_is_tree;
use super::prize_tree::feasibility::obstacle;
use crate::base::{Clock, Method, Options, Status};
use crate::model::{Network, SolveError, Tree};
use crate::search::{Candidate, Outcome, SearchContext};
use game::Game;
use incumbent::Incumbent;

const ONLY_A_RANGE: &str = "the best rival is not proved, so only a range of this tree's regret is known";

/// Finds the tree of least regret, with a proof. Without prizes and required nodes it spans the network.
///
/// A run that is stopped before any tree's regret is proved has a plan with a range, and no objective.
/// Limits, progress and determinism are as for [`solve`](crate::solve).
pub fn solve(network: &Network, options: &Options) -> Result<Outcome<Plan>, SolveError> {
    let network = &*posed(network)?;
    let method = match options.method {
        Method::Auto => "branch-and-cut",
        Method::MipFlow => compact::check(network).map(|()| Method::MipFlow.name()).map_err(SolveError::Unsuitable)?,
        other => return Err(SolveError::Unsuitable(format!("regret needs the method auto or mip-flow, not {other}"))),
    };
    if let Some(reason) = obstacle(network) {
        return Ok(Outcome::infeasible(method, reason));
    }
    let unproved = Cell::new(None);
    let work = |context: &mut SearchContext<Plan>| match options.method {
        Method::MipFlow => compact::search(network, options.settings, context),
        _ => unproved.set(search(network, options, context)),
    };
    let fallback = || unproved.take().or_else(|| Some(without_search(network, None, options)));
    Outcome::of(method, options, work, fallback, |plan| plan.audit(network)).map(withholding_a_range)
}

/// The regret of any tree of the network, with its rival. The status is optimal if the regret is exact.
pub fn evaluate(network: &Network, tree: &Tree, options: &Options) -> Result<Outcome<Plan>, SolveError> {
    let network = &*posed(network)?;
    let is_known = tree.nodes.iter().all(|node| node.index() < network.node_count())
        && tree.edges.iter().all(|edge| edge.index() < network.edge_count());
    if !is_known {
        return Err(SolveError::Unsuitable("the tree is one of another network".to_owned()));
    }
    let tree = &tree.clone().sorted();
    check_is_tree(network, tree).map_err(SolveError::Unsuitable)?;
    let work = |context: &mut SearchContext<Plan>| {
        let game = Game::new(network, options.settings, context.goal.clock);
        let plan = game.plan(&game.contest(game.own_tree(tree), &context.goal.workers));
        let (value, bound) = (plan.regret.high, plan.regret.low);
        context.record(Candidate { solution: plan, value });
        context.raise(bound);
    };
    let fallback = || Some(without_search(network, Some(tree), options));
    let mut outcome = Outcome::of("adversary", options, work, fallback, |plan| plan.audit(network))?;
    if outcome.plan.as_ref().is_some_and(Plan::is_exact) {
        (outcome.status, outcome.bound) = (Status::Optimal, outcome.objective);
    }
    Ok(withholding_a_range(outcome))
}

/// The network with every node required, if it asks for a spanning tree.
fn posed(network: &Network) -> Result<Cow<'_, Network>, SolveError> {
    network.check_is_not_presolved()?;
    if let Some(feature) = network.feature() {
        return Err(SolveError::Unsuitable(format!("the regret model cannot use {feature}")));
    }
    if network.node_count() == 0 {
        return Err(SolveError::Unsuitable("the network has no nodes".to_owned()));
    }
    let is_bare = |node| !network.is_required(node) && network.prize(node) == 0.0.into();
    if !network.nodes().all(is_bare) {
        return Ok(Cow::Borrowed(network));
    }
    let mut spanned = network.clone();
    network.nodes().try_for_each(|node| spanned.require(node))?;
    Ok(Cow::Owned(spanned))
}

/// Gives the first tree if not even its regret could be proved.
fn search(network: &Network, options: &Options, context: &mut SearchContext<Plan>) -> Option<Plan> {
    let mut game = Game::new(network, options.settings, context.goal.clock);
    if options.settings.reductions {
        game.reduce(&context.goal.workers);
    }
    let first = game.first_tree();
    game.limit_values(&first);
    let contest = game.contest(first, &context.goal.workers);
    if !contest.is_exact() {
        return Some(game.plan(&contest));
    }
    let mut incumbent = Incumbent::new(&game, contest, context);
    if let Some(seeds) = equilibrium::approach(&mut incumbent) {
        cut_model::search(&mut incumbent, &seeds);
    }
    None
}

/// What can be said with no time at all. For a spanning tree that is still the exact regret.
fn without_search(network: &Network, tree: Option<&Tree>, options: &Options) -> Plan {
    let clock = Clock::start(Some(std::time::Duration::ZERO), options.cancel.clone());
    let game = Game::new(network, options.settings, &clock);
    game.plan(&game.contest(tree.map_or_else(|| game.first_tree(), |tree| game.own_tree(tree)), &Default::default()))
}

fn withholding_a_range(outcome: Outcome<Plan>) -> Outcome<Plan> {
    match &outcome.plan {
        Some(plan) if !plan.is_exact() => Outcome { objective: None, reason: Some(ONLY_A_RANGE.to_owned()), ..outcome },
        _ => outcome,
    }
}
