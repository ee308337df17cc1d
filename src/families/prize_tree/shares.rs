//! What a share amounts to, and an answer for a run that is stopped before that is known.
//!
//! A share of a budget refers to an optimal Steiner tree, which can be the harder problem. A tree within the share of
//! its lower bound is feasible, and a bound for the share of its upper bound is true.

use std::collections::hash_map::Entry;
use std::sync::Arc;
use std::time::Duration;

use rustc_hash::FxHashMap;

use super::lemma::{Formulation, RobustCallback, opening};
use super::{Method, Options, Solution, SolveError, Status, feasibility, leaves, solve_within};
use crate::base::{Cancel, Clock};
use crate::model::{Interval, Limit, Network, NodeId, Problem, Tree, Variant, price, within_limit};
use crate::search::{Goal, search_alone};
use crate::steiner::{Kernel, ReducedGraph};

/// A network of this share of a huge one gets its draft first, from the reference's first bounds: a tight gap could take
/// all of the time.
const LARGE_SHARE: usize = 4;
const ROUGH_GAP: f64 = 0.5;
/// A smaller one gets it once the reference has been stopped, in this much more time.
const GRACE: Duration = Duration::from_millis(250);

/// An answer for every budget in a range.
pub struct Draft {
    /// The least of them, which the tree keeps.
    pub limit: f64,
    pub tree: Option<Tree>,
    pub bound: f64,
}

/// The problem with an absolute limit, unless the clock stopped the solve that this needs.
pub fn resolve(
    network: &Network,
    problem: &Problem,
    options: &Options,
    clock: &Clock,
) -> Result<(Option<Problem>, Option<Draft>), SolveError> {
    let share = match problem.variant {
        Variant::Budget(Limit::Share(share)) => share,
        Variant::Quota(Limit::Share(share)) => {
            let total: f64 = network.nodes().map(|node| network.prize(node).low).sum();
            return Ok((Some(Problem { variant: Variant::Quota(Limit::Absolute(share * total)), ..*problem }), None));
        }
        _ => return Ok((Some(*problem), None)),
    };
    let budgets = |gap: f64| {
        reference(network, problem, &Options { gap, ..options.clone() }, clock)
            .map(|cost| Interval { low: share * cost.low, high: share * cost.high })
    };
    let is_large = network.node_count() + network.edge_count() > options.settings.huge_graph / LARGE_SHARE;
    let has_grace = !is_large && !clock.expired();
    let (mut range, mut draft) = (budgets(if is_large { ROUGH_GAP } else { 0.0 })?, None);
    if range.low < range.high {
        let grace = Clock::start(Some(GRACE), Cancel::new());
        draft = Some(Draft::new(network, problem, range, options, if has_grace { &grace } else { clock })?);
        if is_large && !clock.expired() {
            range = budgets(0.0)?;
        }
    }
    Ok(((range.low == range.high).then(|| with_budget(problem, range.low)), draft))
}

/// The problems with absolute budgets, from one solve for each pair of Gammas. A share stays if that was stopped.
pub fn resolve_all(
    network: &Network,
    problems: &[Problem],
    options: &Options,
    clock: &Clock,
) -> Result<Vec<Problem>, SolveError> {
    let (mut costs, options) = (FxHashMap::default(), Options { gap: 0.0, ..options.clone() });
    let is_connected = feasibility::obstacle(network).is_none();
    let resolve = |problem: &Problem| {
        let (Variant::Budget(Limit::Share(share)), true) = (problem.variant, is_connected) else { return Ok(*problem) };
        let cost = match costs.entry([problem.gamma_edges, problem.gamma_nodes].map(f64::to_bits)) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(place) => *place.insert(reference(network, problem, &options, clock)?),
        };
        Ok(if cost.low == cost.high { with_budget(problem, share * cost.low) } else { *problem })
    };
    problems.iter().map(resolve).collect()
}

/// The tree of least worst-case cost that holds these nodes, to the gap of the `options`.
pub fn steiner_tree(
    network: &Network,
    terminals: &[NodeId],
    problem: &Problem,
    options: &Options,
    clock: &Clock,
) -> Result<Solution, SolveError> {
    let mut plain = network.clone();
    network.nodes().try_for_each(|node| plain.set_prize(node, 0.0))?;
    terminals.iter().try_for_each(|&node| plain.require(node))?;
    let options = Options { method: Method::Auto, progress: None, ..options.clone() };
    solve_within(&plain, &Problem::default().with_gamma(problem.gamma_edges, 0.0), &options, clock)
}

/// Bounds on the least cost of a tree that loses as little prize as can be.
fn reference(network: &Network, problem: &Problem, options: &Options, clock: &Clock) -> Result<Interval, SolveError> {
    let mut least = Interval { low: f64::INFINITY, high: f64::INFINITY };
    for customers in feasibility::richest_components(network, problem.gamma_nodes) {
        if least.high > 0.0 {
            let solution = steiner_tree(network, &customers, problem, options, clock)?;
            let high = solution.objective().unwrap_or(f64::INFINITY);
            let low = if solution.status == Status::Optimal {
                high
            } else {
                solution.bound.unwrap_or(0.0).min(high.next_down())
            };
            least = Interval { low: least.low.min(low), high: least.high.min(high) };
        }
    }
    Ok(least)
}

fn with_budget(problem: &Problem, budget: f64) -> Problem {
    Problem { variant: Variant::Budget(Limit::Absolute(budget)), ..*problem }
}

impl Draft {
    /// Fills the answer of a stopped run.
    pub fn answer(self, network: &Network, problem: &Problem, blank: Solution) -> Solution {
        let Some(tree) = self.tree.map(Tree::sorted) else { return Solution { bound: Some(self.bound), ..blank } };
        let tree = leaves::without_useless_leaves(network, problem, &tree).unwrap_or(tree);
        let valuation = price(network, &with_budget(problem, self.limit), &tree);
        let reason = "stopped before the share's budget was known: the tree keeps the least that it can be, and the bound holds for the most";
        Solution {
            bound: Some(self.bound.min(valuation.objective)),
            limit: Some(self.limit),
            reason: Some(reason.to_owned()),
            valuation: Some(valuation),
            tree: Some(tree),
            ..blank
        }
    }

    fn new(
        network: &Network,
        problem: &Problem,
        budgets: Interval,
        options: &Options,
        clock: &Clock,
    ) -> Result<Self, SolveError> {
        let (formulation, goal) =
            (&Formulation::new(network, &with_budget(problem, budgets.low)), Goal::new(options, clock)?);
        let known = vec![Arc::new(formulation.candidate(feasibility::any_tree(network)))];
        let result = search_alone(0.0, known, &goal, |context| {
            opening::under_limit(
                &mut ReducedGraph::new(network),
                &formulation.grid.whole_region(),
                Some(within_limit(budgets.high)),
                &mut Kernel::for_goal(options.settings, &goal),
                &mut RobustCallback { formulation, context },
            );
        });
        Ok(Self {
            limit: budgets.low,
            tree: result.incumbent.map(|best| best.solution.choice.clone()),
            bound: result.bound,
        })
    }
}
