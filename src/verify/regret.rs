//! Checks a regret tree: that it and its rival are trees, that the regret is their difference in the tree's worst
//! scenario, and that no better rival is found.
//!
//! A best rival is a minimum spanning tree of its own nodes. Where the sets of nodes are few, all are tried, which
//! confirms the regret. Otherwise only those that differ from the rival's in one node are, and the verdict says so.

use std::collections::BTreeSet;

use petgraph::unionfind::UnionFind;
use serde::Deserialize;

use super::index::Index;
use super::{Claim, HAS_SOLUTION, NOT_CONNECTED, Rejection, agrees, components, join, read};
use crate::io::input::Input;
use crate::model::{EdgeId, Network, NodeId};

/// The search for a better rival looks at about this many nodes and edges.
const MOST_STEPS: usize = 50_000_000;
/// The share of the trees' values that rounding may add to their difference.
const NOISE: f64 = 1e-12;

#[derive(Deserialize)]
struct Details {
    regret_at_least: Option<f64>,
    regret_at_most: Option<f64>,
    tree_value: Option<f64>,
    rival_value: Option<f64>,
    #[serde(default)]
    rival_nodes: Vec<String>,
    #[serde(default)]
    rival_edges: Vec<[String; 2]>,
    rival_edge_numbers: Option<Vec<usize>>,
    high_cost_edge_numbers: Option<BTreeSet<usize>>,
    high_prize_nodes: Option<BTreeSet<String>>,
}

/// Which nodes a tree holds, and its edges.
type Tree = (Vec<bool>, BTreeSet<EdgeId>);

pub fn check(input: &mut Input, claim: &Claim) -> Result<String, Rejection> {
    input.allow_edges_alone()?;
    let (details, network) = (claim.details::<Details>()?, read(input, false)?.network);
    input.accept_no_prizes();
    if let Some(feature) = network.feature() {
        return Err(format!("the instance has {feature}, which a regret tree ignores").into());
    }
    let is_spanning = network.nodes().all(|node| !network.is_required(node) && network.prize(node) == 0.0.into());
    let required: Vec<_> = network.nodes().map(|node| is_spanning || network.is_required(node)).collect();
    let is_range = claim.is_stopped_without_objective() && !claim.nodes.is_empty();
    if !is_range && let Some(verdict) = claim.verdict_without_solution(|| infeasibility(&network, &required))? {
        return Ok(verdict);
    }
    let index = Index::new(&network);
    let resolve = |name: &str, nodes, edges, numbers: &Option<Vec<usize>>| {
        let edges = index.edges(edges, numbers.as_deref());
        edges
            .and_then(|edges| tree(&network, &index, &required, nodes, edges))
            .map_err(|fault| format!("{name}: {fault}"))
    };
    let own = resolve("the tree", &claim.nodes, &claim.edges, &claim.edge_numbers)?;
    let rival = resolve("the rival", &details.rival_nodes, &details.rival_edges, &details.rival_edge_numbers)?;
    let scenario = Scenario::worst_for(&network, &own);
    scenario.check_listed(&details)?;
    let [value, rival_value] = [&own, &rival].map(|tree| scenario.value(&tree.0, tree.1.iter().copied()));
    agrees("tree_value", details.tree_value, value, 0.0)?;
    agrees("rival_value", details.rival_value, rival_value, 0.0)?;
    let (regret, noise) = (value - rival_value, NOISE * value);
    agrees("regret_at_least", details.regret_at_least, regret, noise)?;
    let (best, is_complete) = scenario.best_value(&required, &rival.0);
    let most = if is_range { details.regret_at_most.unwrap_or(f64::INFINITY) } else { regret };
    if value - best > most + noise {
        return Err(format!("a better rival is worth {best}, so the regret is at least {}", value - best).into());
    }
    if is_range {
        return Ok(format!("a tree whose regret is at least {regret}; the run was stopped before it was proved"));
    }
    agrees("regret_at_most", details.regret_at_most, regret, noise)?;
    let verdict = claim.verdict("a tree with the regret", regret, noise, false)?;
    Ok(if is_complete { verdict } else { format!("{verdict} against its rival, which is not proved best again") })
}

fn tree(
    network: &Network,
    index: &Index,
    required: &[bool],
    nodes: &[String],
    edges: Vec<EdgeId>,
) -> Result<Tree, String> {
    let (mut inside, mut sets) = (vec![false; network.node_count()], UnionFind::new(network.node_count()));
    for label in nodes {
        if std::mem::replace(&mut inside[index.node(label)?], true) {
            return Err(format!("node {label} is listed twice"));
        }
    }
    if let Some(node) = network.nodes().find(|&node| required[node] && !inside[node]) {
        return Err(format!("the required node {} is missing", network.label(node)));
    }
    let joins = |&edge: &EdgeId| network.ends(edge).iter().all(|&end| inside[end]) && join(network, edge, &mut sets);
    if edges.len() + 1 != nodes.len() || !edges.iter().all(joins) {
        return Err("the edges are no tree on the nodes".to_owned());
    }
    Ok((inside, edges.into_iter().collect()))
}

struct Scenario<'a> {
    network: &'a Network,
    costs: Vec<f64>,
    prizes: Vec<f64>,
}

impl<'a> Scenario<'a> {
    fn worst_for(network: &'a Network, (inside, edges): &Tree) -> Self {
        let cost = |edge| if edges.contains(&edge) { network.cost(edge).high } else { network.cost(edge).low };
        let prize = |node: NodeId| if inside[node] { network.prize(node).low } else { network.prize(node).high };
        Self { network, costs: network.edges().map(cost).collect(), prizes: network.nodes().map(prize).collect() }
    }

    fn check_listed(&self, details: &Details) -> Result<(), String> {
        let network = self.network;
        let edges =
            network.edges().filter(|&edge| self.costs[edge] > network.cost(edge).low).map(|edge| edge.index() + 1);
        let nodes = network.nodes().filter(|&node| self.prizes[node] > network.prize(node).low);
        let is_right = details.high_cost_edge_numbers.as_ref().is_none_or(|listed| edges.eq(listed.iter().copied()))
            && (details.high_prize_nodes.as_ref())
                .is_none_or(|listed| *listed == nodes.map(|node| network.label(node).into_owned()).collect());
        if is_right { Ok(()) } else { Err("the high costs and prizes are not the tree's worst scenario".to_owned()) }
    }

    fn value(&self, inside: &[bool], edges: impl Iterator<Item = EdgeId>) -> f64 {
        let of_nodes =
            self.prizes.iter().zip(inside).map(|(&prize, &inside)| if inside { -prize } else { prize }.max(0.0));
        of_nodes.chain(edges.map(|edge| self.costs[edge])).sum()
    }

    /// The least value of the trees that are tried, and whether they are all that could be best.
    fn best_value(&self, required: &[bool], rival: &[bool]) -> (f64, bool) {
        let (network, mut sorted) = (self.network, self.network.edges().collect::<Vec<_>>());
        sorted.sort_by(|&first, &second| self.costs[first].total_cmp(&self.costs[second]));
        let optional: Vec<_> = network.nodes().filter(|&node| !required[node]).collect();
        let spanned = |flipped: &mut dyn Iterator<Item = &NodeId>| {
            let (mut inside, mut sets) = (rival.to_vec(), UnionFind::new(network.node_count()));
            flipped.for_each(|&node| inside[node] ^= true);
            let joins =
                |&edge: &EdgeId| network.ends(edge).iter().all(|&end| inside[end]) && join(network, edge, &mut sets);
            let edges: Vec<_> = sorted.iter().copied().filter(joins).collect();
            let is_tree = edges.len() + 1 == inside.iter().filter(|&&inside| inside).count();
            if is_tree { self.value(&inside, edges.into_iter()) } else { f64::INFINITY }
        };
        let most_sets = (MOST_STEPS / (network.node_count() + network.edge_count())).max(1);
        if optional.len() <= most_sets.ilog2() as usize {
            let subset = |mask: usize| optional.iter().enumerate().filter(move |entry| mask >> entry.0 & 1 == 1);
            let values = (0..1 << optional.len()).map(|mask| spanned(&mut subset(mask).map(|entry| entry.1)));
            return (values.fold(f64::INFINITY, f64::min), true);
        }
        let near = optional.iter().take(most_sets).map(|node| spanned(&mut std::iter::once(node)));
        (near.fold(spanned(&mut std::iter::empty()), f64::min), false)
    }
}

fn infeasibility(network: &Network, required: &[bool]) -> Result<String, String> {
    let pieces = components(network).into_iter().zip(required).filter(|entry| *entry.1);
    if pieces.collect::<BTreeSet<_>>().len() > 1 { Ok(NOT_CONNECTED.to_owned()) } else { Err(HAS_SOLUTION.to_owned()) }
}
