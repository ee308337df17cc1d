//! How sure each part of the best tree is: its *margin* is how much worse the best solution gets if it is reversed.
//!
//! On a graph of small width, `tables/` gives all margins from a few passes over one dynamic program. Otherwise
//! `solves.rs` takes a solve for each item that the others leave open. Both narrow a pair of true bounds in the `ledger`,
//! so a stopped run has bounds too.

mod alternatives;
mod describe;
mod ledger;
mod picture;
mod shortlist;
mod solves;
mod tables;
#[cfg(test)]
mod tests;

use std::time::Instant;

pub use alternatives::Alternative;
pub use ledger::Margin;
use ledger::{Item, Ledger};

use crate::base::{Clock, Method, Options, Status};
use crate::families::prize_tree::{Solution, shapes, solve_within};
use crate::model::{EdgeId, Inquiry, Network, NodeId, Problem, SolveError, Tree};

/// The answer of [`explain`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// The solve whose tree is explained. Unless it is optimal, margins are only bounded, and may be negative.
    pub solution: Solution,
    /// `Optimal` if all that was asked is proved, and otherwise what stopped the run.
    pub status: Status,
    /// For each edge of the tree, how much worse the best solution without it is.
    pub edge_margins: Vec<(EdgeId, Margin)>,
    /// For each customer, the same for leaving it out if the tree holds it, and otherwise for holding it.
    pub customer_margins: Vec<(NodeId, Margin)>,
    /// For [`Inquiry::within`]: the edges that every near solution is proved to hold, ascending.
    pub essential_edges: Vec<EdgeId>,
    /// The customers that every near solution holds.
    pub essential_customers: Vec<NodeId>,
    /// The customers that none holds.
    pub excluded_customers: Vec<NodeId>,
    /// Other good trees, the best first.
    pub alternatives: Vec<Alternative>,
    /// How many margins are not known as well as was asked.
    unsettled: usize,
}

/// Solves the problem, and finds the margin of each edge of the best tree and of each customer.
///
/// A share of a budget or quota keeps the value that it has for the whole network. The time limit is for all of it, and
/// a gap is refused. The method is that of the first solve.
pub fn explain(
    network: &Network,
    problem: &Problem,
    inquiry: &Inquiry,
    options: &Options,
) -> Result<Explanation, SolveError> {
    let (start, clock) = (Instant::now(), Clock::start(options.time_limit, options.cancel.clone()));
    inquiry.check()?;
    if options.gap != 0.0 {
        return Err(SolveError::Unsuitable("margins are measured from the optimum, so they allow no gap".to_owned()));
    }
    let solution = solve_within(network, problem, options, &clock)?;
    let mut ledger = Ledger::new(network, problem, &solution, inquiry.within);
    let (mut status, mut alternatives) = (solution.status, Vec::new());
    if let (Status::Optimal, Some(tree), Some(objective)) = (status, &solution.tree, solution.objective()) {
        let variant = solution.limit.map_or(problem.variant, |limit| problem.variant.limited_to(limit));
        let options = &Options { method: Method::Auto, progress: None, ..options.clone() };
        let optimum =
            Optimum { network, problem: Problem { variant, ..*problem }, tree, objective, options, clock: &clock };
        if !tables::narrow(&optimum, &mut ledger) {
            solves::narrow(&optimum, &mut ledger)?;
        }
        alternatives = alternatives::find(&optimum, &ledger, inquiry.alternatives)?;
        status = match (ledger.open().next(), alternatives.len() < inquiry.alternatives && clock.expired()) {
            (None, false) => Status::Optimal,
            _ if clock.is_cancelled() => Status::Interrupted,
            _ if clock.expired() => Status::TimeLimit,
            _ => Status::GapLimit,
        };
    }
    let (edge_margins, customer_margins) = ledger.margins();
    let is_served = |node: &NodeId| solution.tree.iter().any(|tree| tree.nodes.binary_search(node).is_ok());
    let (essential_customers, excluded_customers) = ledger.essential(&customer_margins).partition(is_served);
    let essential_edges = ledger.essential(&edge_margins).collect();
    Ok(Explanation {
        solution: Solution { elapsed: start.elapsed(), ..solution }.with_fixed_cost(network),
        status,
        edge_margins,
        customer_margins,
        essential_edges,
        essential_customers,
        excluded_customers,
        alternatives,
        unsettled: ledger.open().count(),
    })
}

/// A proved best tree, with what further solves may use. Any limit is absolute.
struct Optimum<'a> {
    network: &'a Network,
    problem: Problem,
    tree: &'a Tree,
    /// Without any fixed cost.
    objective: f64,
    options: &'a Options,
    clock: &'a Clock,
}

impl Optimum<'_> {
    /// How much worse than the optimum an objective is.
    fn loss(&self, objective: f64) -> f64 {
        if self.problem.variant.is_maximised() { self.objective - objective } else { objective - self.objective }
    }

    /// The best solution that reverses all these items.
    fn solve_reversed(&self, items: impl Iterator<Item = Item>, options: &Options) -> Result<Solution, SolveError> {
        let mut network = self.network.clone();
        for item in items {
            match item {
                Item::Edge(edge) => network.forbid_edge(edge),
                Item::Served(node) => network.forbid(node),
                Item::LeftOut(node) => network.require(node),
            }?;
        }
        shapes::solve(&network, &self.problem, &[], options, self.clock)
    }
}
