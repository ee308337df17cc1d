//! A shape without arcs or a size as one undirected tree, for the undirected kernel.
//!
//! A forest is a tree through an artificial root. The result is a relaxation in that it may hold any number of trees,
//! no tree, or a forbidden node alone; under a limit `loads.rs` may undercharge it too. Its bound always holds, and its
//! tree is checked.
//!
//! With sources, the cost of a tree is a cost of its source. A tree that passes through a second source has then paid
//! for it, and is cut there at no loss.

use super::loads::{self, Costs};
use super::{Run, tree_price};
use crate::families::prize_tree::Knowledge;
use crate::families::prize_tree::dispatch::Algorithm;
use crate::families::prize_tree::limits::{Prepared, prepare};
use crate::graph::Graph;
use crate::model::{EdgeId, Interval, Network, NodeId, Problem, SolveError, Tree, Variant};
use crate::search::Goal;

/// False if the problem has no such form.
pub fn solve(run: &mut Run) -> Result<bool, SolveError> {
    let Some(relaxed) = relax(run, 0.0)? else { return Ok(false) };
    tree_price::search(run, &relaxed).map(|()| true)
}

/// The best solution that was found for a relaxation, and how far its value may be from the best.
pub struct Relaxed {
    pub forest: Tree,
    pub value: f64,
    pub doubt: f64,
}

/// Solves with `price` more on each tree, which must be 0 under a budget. `None` if the problem has no undirected
/// form, or that has no solution. The forest is offered to the run, and without a price the bound is too.
pub fn relax(run: &mut Run, price: f64) -> Result<Option<Relaxed>, SolveError> {
    let Some(Undirected { network, problem, edges }) = Undirected::new(run, price)? else { return Ok(None) };
    let (options, goal) =
        (run.options, Goal { observer: run.goal.observer.filter(|_| price == 0.0), ..run.goal.clone() });
    let algorithm = Algorithm::new(&network, &problem, options.method)?;
    let Prepared::Ready(problem, known, _) = prepare(&network, &problem, options, goal.clock)? else { return Ok(None) };
    let knowledge = Knowledge { trees: known.into_iter().collect(), ..Knowledge::default() };
    let (best, _) = algorithm.run(&network, &problem, knowledge, options.settings, goal)?;
    let forest = lift(run, &network, &edges, &best.tree);
    run.method = algorithm.name();
    run.offer(forest.clone());
    run.add_work(if price == 0.0 { best.proof.bound } else { 0.0 }, best.solved, &best.effort);
    Ok(Some(Relaxed { forest, value: best.value, doubt: best.value - best.proof.bound }))
}

/// The nodes keep their ids, and any artificial root follows them.
struct Undirected {
    network: Network,
    problem: Problem,
    /// The original of each edge, up to those at the artificial root.
    edges: Vec<EdgeId>,
}

impl Undirected {
    fn new(run: &Run, price: f64) -> Result<Option<Self>, SolveError> {
        let Run {
            network: original, contraction, problem: &Problem { variant, shape, gamma_edges, gamma_nodes }, ..
        } = *run;
        let has_size = shape.size.is_some() || shape.max_size.is_some_and(|size| size < original.node_count());
        let is_certain = gamma_nodes == 0.0 || !original.has_uncertain_prizes();
        let own_variant = match variant {
            _ if original.has_arcs() || has_size => return Ok(None),
            Variant::Prize(None) => Variant::NetWorth,
            // Certain prizes that are collected are those that are not lost.
            Variant::Prize(Some(budget))
                if is_certain && original.nodes().all(|node| original.prize(node).high >= 0.0) =>
            {
                Variant::Budget(budget)
            }
            Variant::Prize(_) => return Ok(None),
            variant => variant,
        };
        let (has_costs, count) = (f64::from(variant != Variant::Prize(None)), original.node_count());
        let tree_cost = has_costs * shape.tree_cost.unwrap_or(0.0) + price;
        let [source_cost, top_cost] = if original.has_sources() { [tree_cost, 0.0] } else { [0.0, tree_cost] };
        let has_root = original.has_sources() || shape.allows_empty() || shape.most_trees(original) > 1;
        let free = contraction.free_edges(original).map(|(edge, ends)| (edge, ends.map(|end| contraction.centre(end))));
        let (edges, ends): (Vec<_>, Vec<_>) = free.chain(contraction.spokes()).unzip();
        let scaled = |cost: Interval| Interval { low: has_costs * cost.low, high: has_costs * cost.high };
        let node_cost = |node: NodeId| match original.is_forbidden(node) {
            true => 0.0,
            false => {
                has_costs * variant.node_terms(original, node).0
                    + f64::from(contraction.is_fixed_top[node]) * source_cost
            }
        };
        let is_useful = |node| original.has_sources() || contraction.required[node] || original.prize(node).high > 0.0;
        let is_top = |node| has_root && contraction.may_be_top(original, node) && is_useful(node);
        let mut costs = Costs {
            edges: edges.iter().map(|&edge| scaled(original.cost(edge))).collect(),
            nodes: original.nodes().map(node_cost).collect(),
            tops: original.nodes().map(|node| is_top(node).then_some(top_cost)).collect(),
            constant: 0.0,
        };
        if own_variant.limit().is_some() && !loads::move_to_edges(&mut costs, &ends, contraction, top_cost) {
            return Ok(None);
        }

        let mut network = Network::numbered(count + usize::from(has_root) + usize::from(costs.constant > 0.0));
        for node in original.nodes() {
            let (_, prize) = variant.node_terms(original, node);
            network
                .set_prize(node, if matches!(variant, Variant::Prize(Some(_))) { prize.high.into() } else { prize })?;
            network.set_node_cost(node, costs.nodes[node])?;
        }
        let required: Vec<_> =
            network.nodes().filter(|node| *contraction.required.get(node.index()).unwrap_or(&true)).collect();
        required.iter().try_for_each(|&node| network.require(node))?;
        let tops = original.nodes().filter_map(|top| Some(([NodeId::new(count), top], costs.tops[top]?.into())));
        // The last node hangs on another required one, by an edge that every tree pays for.
        let constant =
            (costs.constant > 0.0).then(|| ([required[0], required[required.len() - 1]], costs.constant.into()));
        for ([source, target], cost) in ends.into_iter().zip(costs.edges).chain(tops).chain(constant) {
            network.add_edge(source, target, cost)?;
        }
        Ok(Some(Self { network, problem: Problem::new(own_variant).with_gamma(gamma_edges, gamma_nodes), edges }))
    }
}

/// The forest that is left without the artificial root, cut apart between any two sources.
fn lift(run: &Run, network: &Network, edges: &[EdgeId], tree: &Tree) -> Tree {
    let nodes: Vec<_> = tree.nodes.iter().copied().filter(|node| node.index() < run.network.node_count()).collect();
    let mut kept: Vec<_> = tree.edges.iter().copied().filter(|edge| edge.index() < edges.len()).collect();
    if run.network.has_sources() {
        let graph = Graph::new(network.node_count(), kept.iter().map(|&edge| network.ends(edge)).collect());
        let mut is_reached = run.contraction.is_fixed_top.clone();
        let mut waiting: Vec<_> = nodes.iter().copied().filter(|&node| is_reached[node]).collect();
        let all = std::mem::take(&mut kept);
        while let Some(node) = waiting.pop() {
            for link in
                graph.links(node).iter().filter(|link| !std::mem::replace(&mut is_reached[link.neighbour], true))
            {
                kept.push(all[link.edge]);
                waiting.push(link.neighbour);
            }
        }
    }
    Tree { nodes, edges: kept.into_iter().map(|edge| edges[edge]).collect() }
}
