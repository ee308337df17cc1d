//! Lower bounds that need no linear program.

use super::project::Project;
use super::schedule::{Schedule, Step};
use crate::base::{Clock, Settings, memory};
use crate::graph::Heap;
use crate::model::{Network, NodeId, Problem, Tree, price};
use crate::steiner::{Kernel, NodePrice, ReducedGraph, Weights, dual_ascent};

/// The most steps that the tables over customer subsets may take.
const SUBSET_STEPS: f64 = 6e9;
/// Multipliers tried for each period and limit.
const MULTIPLIERS: usize = 16;
const ROUNDING: f64 = 1e-13;

pub fn best(project: &Project, clock: &Clock) -> f64 {
    nested_sets(project, clock).unwrap_or_else(|| by_period(project, clock))
}

/// Without limits, the best plan if every edge had its least cost in the first period. That is an
/// ordinary problem, and its value is a lower bound. `None` if there is no tree, or no time.
pub fn at_once(project: &Project, clock: &Clock) -> Option<(f64, Schedule)> {
    let edges = project
        .graph
        .edges()
        .zip(project.least_costs())
        .map(|(edge, cost)| (project.graph.ends(edge)[0].index(), project.graph.ends(edge)[1].index(), cost));
    let mut network = Network::from_arrays(project.earnings[0].iter().copied(), edges).ok()?;
    project.graph.nodes().filter(|&node| project.required[node]).try_for_each(|node| network.require(node)).ok()?;
    let weigh = |reduced: &ReducedGraph| {
        reduced.weigh(|edge| network.cost(edge).low, |node| NodePrice::of(project.earnings[0][node]))
    };
    let value = |tree: &Tree| price(&network, &Problem::default(), tree).objective;
    let tree = Kernel::new(Settings::default(), clock).solve(ReducedGraph::new(&network), &weigh, &value)?.sorted();
    let ordered = project
        .graph
        .reach(project.root.unwrap_or(tree.nodes[0]), |_, link| tree.edges.binary_search(&link.edge).is_ok());
    let steps =
        ordered.nodes[1..].iter().zip(&ordered.edges).map(|(&node, &edge)| Step { node, edge, period: 0 }).collect();
    Some((value(&tree), Schedule { start: ordered.nodes[0], steps }))
}

/// The best chain of nested customer sets, each of which can be joined within the allowances so far.
/// `None` if there are too many customers for the time or the memory.
pub fn nested_sets(project: &Project, clock: &Clock) -> Option<f64> {
    let customers: Vec<_> =
        project.graph.nodes().filter(|&node| project.is_customer(node) && project.root != Some(node)).collect();
    let (count, size) = (customers.len() as i32, project.graph.node_count() + project.graph.arc_count());
    if 3_f64.powi(count) * project.graph.node_count() as f64 + 100.0 * 2_f64.powi(count) * size as f64 > SUBSET_STEPS {
        return None;
    }
    memory::check("the table", (project.graph.node_count() as u64 + 8) * (8 << count)).ok()?;
    let costs = project.least_costs();
    let least_cost = steiner_table(project, &customers, &costs, clock)?;
    let least_length = if project.lengths == costs {
        least_cost.clone()
    } else {
        steiner_table(project, &customers, &project.lengths, clock)?
    };
    let mut missed = vec![0.0; least_cost.len()];
    for (period, [length, money]) in project.allowances().into_iter().enumerate() {
        for bit in (0..count).map(|position| 1 << position) {
            (0..missed.len())
                .filter(|set| set & bit != 0)
                .for_each(|set| missed[set] = f64::min(missed[set], missed[set ^ bit]));
        }
        for (set, missed) in missed.iter_mut().enumerate() {
            let outside =
                customers.iter().enumerate().filter(|(position, _)| set >> position & 1 == 0).map(|(_, &node)| node);
            let is_last = period + 1 == project.periods;
            let fits = least_length[set] <= length * (1.0 + ROUNDING)
                && least_cost[set] <= money * (1.0 + ROUNDING)
                && !(is_last && outside.clone().any(|node| project.required[node]));
            *missed += if fits { outside.map(|node| project.prizes[period][node]).sum() } else { f64::INFINITY };
        }
    }
    Some(
        (1.0 - ROUNDING)
            * missed.iter().zip(&least_cost).map(|(missed, cost)| missed + cost).fold(f64::INFINITY, f64::min),
    )
}

/// The weight of the lightest tree on each set of customers and the root (Dreyfus and Wagner, 1971).
fn steiner_table(project: &Project, customers: &[NodeId], weights: &[f64], clock: &Clock) -> Option<Vec<f64>> {
    let (graph, mut heap) = (&project.graph, Heap::default());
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
        graph.nodes().filter(|&node| with_node[node].is_finite()).for_each(|node| heap.push(with_node[node], node));
        while let Some((weight, node)) = heap.pop() {
            for link in graph.links(node) {
                if weight + weights[link.edge] < with_node[link.neighbour] {
                    with_node[link.neighbour] = weight + weights[link.edge];
                    heap.push(with_node[link.neighbour], link.neighbour);
                }
            }
        }
        trees.push(with_node);
    }
    Some(
        trees
            .iter()
            .map(|with_node| {
                project
                    .root
                    .map_or_else(|| with_node.iter().copied().fold(f64::INFINITY, f64::min), |root| with_node[root])
            })
            .collect(),
    )
}

/// The sum over the periods of a Lagrangian bound on the prizes that each must miss. The last also
/// pays for the tree.
pub fn by_period(project: &Project, clock: &Clock) -> f64 {
    let (graph, costs) = (&project.graph, project.least_costs());
    let bound = |(period, allowances): (usize, [f64; 2])| {
        let is_last = period + 1 == project.periods;
        let prize: Vec<_> = graph
            .nodes()
            .map(|node| {
                if project.root == Some(node) || (is_last && project.required[node]) {
                    f64::INFINITY
                } else {
                    project.prizes[period][node]
                }
            })
            .collect();
        let root = project.root.or_else(|| graph.nodes().find(|&node| prize[node].is_infinite()));
        let relaxed = |loads: &[f64], allowance: f64, multiplier: f64| {
            let cost =
                costs.iter().zip(loads).map(|(cost, load)| f64::from(is_last) * cost + multiplier * load).collect();
            let dual = dual_ascent(
                graph,
                &Weights { cost, prize: prize.clone(), offset: 0.0 },
                &vec![true; prize.len()],
                root,
                0,
                clock,
            );
            dual.bound * (1.0 - ROUNDING) - multiplier * allowance * (1.0 + ROUNDING)
        };
        let mut best = relaxed(&costs, 0.0, 0.0).max(0.0);
        for (loads, allowance) in
            [&project.lengths, &costs].into_iter().zip(allowances).filter(|limit| limit.1.is_finite() && limit.1 > 0.0)
        {
            // The best multiplier is below the total prize for each unit of allowance.
            let (mut centre, mut stride, mut reached) =
                (0.25 * project.prizes[period].iter().sum::<f64>() / allowance, 4.0_f64, f64::NEG_INFINITY);
            for _ in (0..MULTIPLIERS / 2).take_while(|_| !clock.expired()) {
                for multiplier in [centre / stride, centre * stride] {
                    let value = relaxed(loads, allowance, multiplier);
                    (reached, centre) = if value > reached { (value, multiplier) } else { (reached, centre) };
                }
                stride = stride.powf(0.6);
            }
            best = best.max(reached);
        }
        best
    };
    project.allowances().into_iter().enumerate().take_while(|_| !clock.expired()).map(bound).sum()
}
