//! Lower bounds for special cases. Each relaxes the limits of the periods in its own way.
//!
//! - Without limits, building everything at once at the least costs is an ordinary problem.
//! - With few customers, a dynamic program over subsets keeps only the cumulative limits.

use super::flat_problem::FlatProblem;
use super::schedule::{Schedule, Step};
use crate::base::{Clock, Settings, memory, tolerances};
use crate::graph::Dijkstra;
use crate::model::{Network, NodeId, Problem, Tree, price};
use crate::steiner::{Kernel, NodePrice, ReducedGraph};

/// The most steps that the tables over customer subsets may take.
const SUBSET_STEPS: f64 = 6e9;

/// Without limits, the best plan if every edge had its least cost in the first period. That is an
/// ordinary problem, and its value is a lower bound. `None` if there is no tree, or no time.
pub fn single_period_relaxation(problem: &FlatProblem, clock: &Clock) -> Option<(f64, Schedule)> {
    let edges = problem
        .graph
        .edges()
        .zip(problem.least_costs())
        .map(|(edge, cost)| (problem.graph.ends(edge)[0].index(), problem.graph.ends(edge)[1].index(), cost));
    let mut network = Network::from_arrays(problem.earnings[0].iter().copied(), edges).ok()?;
    problem.graph.nodes().filter(|&node| problem.required[node]).try_for_each(|node| network.require(node)).ok()?;
    let weigh = |reduced: &ReducedGraph| {
        reduced.weigh(|edge| network.cost(edge).low, |node| NodePrice::of(problem.earnings[0][node]))
    };
    let value = |tree: &Tree| price(&network, &Problem::default(), tree).objective;
    let tree = Kernel::new(Settings::default(), clock).solve(ReducedGraph::new(&network), &weigh, &value)?.sorted();
    let ordered = problem
        .graph
        .reach(problem.root.unwrap_or(tree.nodes[0]), |_, link| tree.edges.binary_search(&link.edge).is_ok());
    let steps =
        ordered.nodes[1..].iter().zip(&ordered.edges).map(|(&node, &edge)| Step { node, edge, period: 0 }).collect();
    Some((value(&tree), Schedule { start: ordered.nodes[0], steps }))
}

/// The best chain of nested customer sets, each of which can be joined within the cumulative limits.
/// `None` if there are too many customers for the time or the memory.
pub fn nested_subsets_bound(problem: &FlatProblem, clock: &Clock) -> Option<f64> {
    let customers: Vec<_> =
        problem.graph.nodes().filter(|&node| problem.is_customer(node) && problem.root != Some(node)).collect();
    let (count, size) = (customers.len() as i32, problem.graph.node_count() + problem.graph.arc_count());
    if 3_f64.powi(count) * problem.graph.node_count() as f64 + 100.0 * 2_f64.powi(count) * size as f64 > SUBSET_STEPS {
        return None;
    }
    memory::check("the table", (problem.graph.node_count() as u64 + 8) * (8 << count)).ok()?;
    let costs = problem.least_costs();
    let least_cost = dreyfus_wagner(problem, &customers, &costs, clock)?;
    let least_length = if problem.lengths == costs {
        least_cost.clone()
    } else {
        dreyfus_wagner(problem, &customers, &problem.lengths, clock)?
    };
    let mut missed = vec![0.0; least_cost.len()];
    for (period, [length, money]) in problem.cumulative_limits().into_iter().enumerate() {
        for bit in (0..count).map(|position| 1 << position) {
            (0..missed.len())
                .filter(|set| set & bit != 0)
                .for_each(|set| missed[set] = f64::min(missed[set], missed[set ^ bit]));
        }
        for (set, missed) in missed.iter_mut().enumerate() {
            let outside =
                customers.iter().enumerate().filter(|(position, _)| set >> position & 1 == 0).map(|(_, &node)| node);
            let is_last = period + 1 == problem.periods;
            let fits = least_length[set] <= length * (1.0 + tolerances::ROUNDING)
                && least_cost[set] <= money * (1.0 + tolerances::ROUNDING)
                && !(is_last && outside.clone().any(|node| problem.required[node]));
            *missed += if fits { outside.map(|node| problem.prizes[period][node]).sum() } else { f64::INFINITY };
        }
    }
    Some(
        (1.0 - tolerances::ROUNDING)
            * missed.iter().zip(&least_cost).map(|(missed, cost)| missed + cost).fold(f64::INFINITY, f64::min),
    )
}

/// The weight of the lightest tree on each set of customers and the root (Dreyfus and Wagner, 1971).
fn dreyfus_wagner(problem: &FlatProblem, customers: &[NodeId], weights: &[f64], clock: &Clock) -> Option<Vec<f64>> {
    let graph = &problem.graph;
    let mut trees = vec![vec![0.0; graph.node_count()]];
    for set in 1..1_usize << customers.len() {
        if clock.expired() {
            return None;
        }
        let (mut with_node, lowest) = (vec![f64::INFINITY; graph.node_count()], 1 << set.trailing_zeros());
        if set == lowest {
            with_node[customers[set.trailing_zeros() as usize]] = 0.0;
        }
        let rest = set ^ lowest;
        for part in
            std::iter::successors(Some(rest), |part| Some(part.wrapping_sub(1) & rest)).take_while(|&part| part != 0)
        {
            for (best, (first, second)) in with_node.iter_mut().zip(trees[part].iter().zip(&trees[set ^ part])) {
                *best = if first + second < *best { first + second } else { *best };
            }
        }
        let arcs = |node: NodeId| graph.links(node).iter().map(|link| (link.neighbour, weights[link.edge]));
        trees.push(Dijkstra::from_distances(with_node, f64::INFINITY).run(f64::INFINITY, arcs));
    }
    Some(
        trees
            .iter()
            .map(|with_node| {
                problem
                    .root
                    .map_or_else(|| with_node.iter().copied().fold(f64::INFINITY, f64::min), |root| with_node[root])
            })
            .collect(),
    )
}
