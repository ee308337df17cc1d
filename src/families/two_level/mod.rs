//! Recoverable robust two-level network design: lay a network now, and upgrade it now or once the demand is known.
//!
//! A tree over the required nodes is built at the [`Network`]'s costs. A subtree at the root is upgraded at once. Then one
//! scenario comes true, and further edges are upgraded at its prices until its primary nodes reach the root over upgraded
//! edges. The aim is the least cost now plus the largest late cost.
//!
//! ```
//! use hedgerow::two_level::{self, Upgrades};
//! use hedgerow::{Network, Options};
//!
//! let mut network = Network::new();
//! let exchange = network.add_node("exchange", 0.0)?;
//! let [school, clinic] = [network.add_node("school", 0.0)?, network.add_node("clinic", 0.0)?];
//! let trunk = network.add_edge(exchange, school, 10.0)?;
//! network.add_edge(school, clinic, 4.0)?;
//! network.add_root(exchange)?;
//! let upgrades = Upgrades::new(vec![5.0, 2.0])
//!     .with_scenario(vec![school], vec![9.0, 3.0])
//!     .with_scenario(vec![clinic], vec![9.0, 2.0]);
//! let outcome = two_level::solve(&network, &upgrades, &Options::default())?;
//! assert_eq!(outcome.objective, Some(21.0));
//! assert!(outcome.plan.unwrap().early.contains(&trunk));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Source: Alvarez-Miranda's thesis, chapter 3.

mod annealing;
mod bound;
mod branching;
mod columns;
mod compact;
mod cut_model;
mod describe;
mod design;
mod family;
mod flows;
mod layer_variables;
mod plan;
mod presolve;
mod problem;
mod route_variables;
mod routes;
mod separation;
mod split;
mod tables;
#[cfg(test)]
mod tests;
mod upgrades;

pub(crate) use family::TwoLevel;
pub use plan::{Plan, Recovery};
pub use upgrades::Upgrades;

use crate::base::{Method, Options};
use crate::model::{Network, SolveError};
use crate::search::{Outcome, SearchContext};
use design::{Design, Incumbent};
use problem::Problem;
use routes::Routes;

/// Finds the tree and the early upgrades with the least worst-case cost, with a proof.
///
/// The network needs one root, and has no prizes or intervals. A node that is ever primary is required.
/// Limits, progress and determinism are as for [`solve`](crate::solve).
pub fn solve(network: &Network, upgrades: &Upgrades, options: &Options) -> Result<Outcome<Plan>, SolveError> {
    let problem = Problem::new(network, upgrades, upgrades.check(network).map_err(SolveError::Unsuitable)?);
    let method = match options.method {
        Method::Auto => "branch-and-cut",
        Method::MipFlow => compact::check(&problem).map(|()| Method::MipFlow.name()).map_err(SolveError::Unsuitable)?,
        other => {
            return Err(SolveError::Unsuitable(format!("two-level needs the method auto or mip-flow, not {other}")));
        }
    };
    if let Some(node) = network.nodes().find(|&node| problem.is_required[node] && !problem.is_reached[node]) {
        let [node, root] = [node, problem.root].map(|node| network.label(node));
        return Ok(Outcome::infeasible(
            method,
            format!("the required node {node} cannot be reached from the root {root}"),
        ));
    }
    let mut shortage = None;
    let work = |context: &mut SearchContext<Plan>| match options.method {
        Method::MipFlow => compact::search(&problem, context),
        _ => shortage = search(&problem, options.settings.reductions, context).err(),
    };
    let fallback = || Some(Design::cheapest_tree(&problem).plan(&problem));
    let mut outcome = Outcome::of(method, options, work, fallback, |plan| plan.audit(network, upgrades))?;
    outcome.explain_gap(shortage);
    Ok(outcome)
}

/// Fails with a sentence if it had to stop for lack of memory.
fn search(problem: &Problem, presolves: bool, context: &mut SearchContext<Plan>) -> Result<(), String> {
    let mut incumbent = Incumbent::new(problem, Design::cheapest_tree(problem), context);
    if let Err(shortage) = flows::check_memory(problem) {
        presolve::anneal_alone(&mut incumbent);
        return Err(shortage);
    }
    let routes = Routes::new(problem);
    if incumbent.raise(0.0) {
        return Ok(());
    }
    if !presolves {
        let bound = cut_model::search(&routes, 0.0, f64::INFINITY, &mut incumbent);
        incumbent.raise(bound);
    } else if let Some(root) = presolve::narrow(routes, &mut incumbent) {
        branching::search(root, branching::SMALL, &mut incumbent);
    }
    Ok(())
}
