//! A plan that a user brings: whether it is a solution, what it is worth, and how far that is from the optimum.

use std::time::Instant;

use crate::base::{Clock, Options, Status};
use crate::families::description::wording::number;
use crate::families::description::{Figure, Place};
use crate::families::interface::excess;
use crate::families::interface::plan::{check_has_no_cycle, check_is_tree, named, pieces};
use crate::families::prize_tree::{Solution, absolute_limit, shapes, solve_within};
use crate::model::{Network, NodeId, Problem, SolveError, Tree, Valuation, price, within_limit};

/// The summary names this many of the edges, and of the prizes, that go wrong.
const MOST_NAMED: usize = 5;

/// The answer of [`evaluate`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Evaluation {
    /// The plan's worst case.
    pub valuation: Valuation,
    /// Whether the plan keeps the budget or quota in its worst case. `None` if the run was stopped before it knew what a
    /// share comes to.
    pub keeps_limit: Option<bool>,
    /// The solve that it is set against.
    pub best: Solution,
    is_maximised: bool,
}

impl Evaluation {
    /// How much worse the plan is than the optimum, if that was proved. Only a plan beyond its limit can be better.
    pub fn excess(&self) -> Option<f64> {
        let optimum = self.best.objective().filter(|_| self.best.status == Status::Optimal)?;
        Some(excess(self.valuation.objective, optimum, self.is_maximised))
    }
}

/// Prices a plan in its worst case, and solves the problem to set it against the optimum.
///
/// A plan that breaks the budget or quota is priced all the same. One of the wrong shape is
/// [`Unsuitable`](SolveError::Unsuitable), with its cycle, its loose piece or the item at fault by name.
pub fn evaluate(
    network: &Network,
    problem: &Problem,
    plan: &Tree,
    options: &Options,
) -> Result<Evaluation, SolveError> {
    let clock = Clock::start(options.time_limit, options.cancel.clone());
    let Solution { valuation, status, limit, .. } = price_plan(network, problem, plan, options)?;
    let problem = limit.map_or(*problem, |limit| Problem { variant: problem.variant.limited_to(limit), ..*problem });
    Ok(Evaluation {
        valuation: valuation.ok_or_else(|| SolveError::Internal("a plan was not priced".to_owned()))?,
        keeps_limit: matches!(status, Status::Optimal | Status::Infeasible).then_some(status == Status::Optimal),
        best: solve_within(network, &problem, options, &clock)?.with_fixed_cost(network),
        is_maximised: problem.variant.is_maximised(),
    })
}

/// The plan as a solution without a bound. Its status is `Optimal` if it keeps its limit, and `Infeasible` if not.
pub fn price_plan(
    network: &Network,
    problem: &Problem,
    plan: &Tree,
    options: &Options,
) -> Result<Solution, SolveError> {
    let (start, clock) = (Instant::now(), Clock::start(options.time_limit, options.cancel.clone()));
    problem.check(network)?;
    let tree = completed(network, problem, plan)?;
    check_shape(network, problem, &tree).map_err(SolveError::Unsuitable)?;
    let (valuation, limit) = (price(network, problem, &tree), absolute_limit(network, problem, options, &clock)?);
    let (load, name) = (valuation.load(problem.variant), problem.variant.limit_name());
    let (status, reason) = match limit {
        Some(limit) if load > within_limit(limit) => (
            Status::Infeasible,
            Some(format!("in its worst case the plan breaks the {name} by {}", number(load - limit))),
        ),
        None if problem.variant.limit().is_some() => (
            if clock.is_cancelled() { Status::Interrupted } else { Status::TimeLimit },
            Some(format!("stopped before the share's {name} was known, so the plan may break it")),
        ),
        _ => (Status::Optimal, None),
    };
    let (tree, valuation, blank) = (Some(tree), Some(valuation), Solution::empty(network, problem, "none"));
    Ok(Solution { status, reason, limit, tree, valuation, elapsed: start.elapsed(), ..blank }.with_fixed_cost(network))
}

/// With the ends of its edges. A list of edges cannot name a tree of one node, so required nodes are added where they can
/// be such trees.
fn completed(network: &Network, problem: &Problem, plan: &Tree) -> Result<Tree, SolveError> {
    let mut tree = Tree::from_edges(network, plan.edges.iter().copied())?;
    for node in &plan.nodes {
        tree.nodes.push(network.node(node.index())?);
    }
    if tree.nodes.is_empty() || problem.shape.is_forest(network) {
        tree.nodes.extend(network.required_nodes());
    }
    Ok(tree.sorted())
}

fn check_shape(network: &Network, problem: &Problem, tree: &Tree) -> Result<(), String> {
    if problem.shape.is_forest(network) {
        check_has_no_cycle(network, tree)?;
    } else {
        check_is_tree(network, tree)?;
    }
    for piece in pieces(network, tree).iter().filter(|_| network.has_sources()) {
        match piece.iter().copied().filter(|&node| network.is_source(node)).collect::<Vec<_>>()[..] {
            [] => return Err(format!("the loose piece {} is connected to no source", named(network, piece, ", "))),
            [_] => {}
            ref sources => return Err(format!("the plan joins the sources {}", named(network, sources, ", "))),
        }
    }
    let fault = shapes::fault(network, problem, tree);
    fault.map_or(Ok(()), |fault| Err(format!("the plan has the wrong shape: {fault}")))
}

/// What goes wrong in the worst case, for the summary.
pub fn worst_case_line(network: &Network, valuation: &Valuation) -> Option<Figure<'static>> {
    let edge = |ends: [NodeId; 2]| ends.map(|end| network.label(end)).join(" - ");
    let edges = valuation.deviating_edges.iter().map(|entry| edge(network.ends(entry.0)));
    let nodes = valuation.deviating_nodes.iter().map(|entry| network.label(entry.0).into_owned());
    let listed = |noun: &str, names: Vec<String>| {
        let more = names.len().checked_sub(MOST_NAMED + 1).map(|more| format!(" and {} more", more + 1));
        let first = names.chunks(MOST_NAMED).next()?.join(", ");
        Some(format!("the {noun} of {first}{}", more.unwrap_or_default()))
    };
    let parts: Vec<_> = listed("cost", edges.collect()).into_iter().chain(listed("prize", nodes.collect())).collect();
    (!parts.is_empty()).then(|| Figure::shown("goes wrong", parts.join("; ")).placed(Place::AfterBound))
}
