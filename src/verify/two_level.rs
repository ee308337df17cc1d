//! Checks a two-level plan: that it is a tree, that its upgrades serve every scenario, and what it costs at worst.

use std::collections::BTreeSet;

use petgraph::unionfind::UnionFind;
use serde::Deserialize;

use super::index::Index;
use super::{Claim, HAS_SOLUTION, NOT_CONNECTED, Rejection, TOLERANCE, agrees, components, join};
use crate::io::input::Input;
use crate::io::table::named::{Column, Field, Form, network_of};
use crate::model::{EdgeId, Network};

const EDGES: &[Field] = &[
    Field::SOURCE,
    Field::TARGET,
    Field::number("secondary"),
    Field::number("primary"),
    Field::number("late").by_scenario(),
];
const NODES: &[Field] = &[
    Field::NODE,
    Field::X,
    Field::Y,
    Field::flag("root"),
    Field::flag("required").optional(),
    Field::flag("primary").by_scenario(),
];

#[derive(Deserialize)]
struct Details {
    tree_cost: Option<f64>,
    early_cost: Option<f64>,
    late_cost: Option<f64>,
    saving_over_all_early: Option<f64>,
    saving_over_all_late: Option<f64>,
    #[serde(default)]
    early_edges: Vec<[String; 2]>,
    early_edge_numbers: Option<Vec<usize>>,
    #[serde(default)]
    scenarios: Vec<Recovery>,
}

#[derive(Deserialize)]
struct Recovery {
    edges: Vec<[String; 2]>,
    edge_numbers: Option<Vec<usize>>,
    cost: Option<f64>,
}

struct Instance {
    network: Network,
    root: usize,
    required: Vec<bool>,
    primary_costs: Vec<f64>,
    /// Each scenario's primary nodes and late costs.
    scenarios: Vec<(Vec<bool>, Vec<f64>)>,
}

pub fn check(input: &mut Input, claim: &Claim) -> Result<String, Rejection> {
    let (details, instance) = (claim.details::<Details>()?, read(input)?);
    let infeasibility = || {
        let pieces = components(&instance.network).into_iter().zip(&instance.required).filter(|entry| *entry.1);
        if pieces.collect::<BTreeSet<_>>().len() > 1 {
            Ok(NOT_CONNECTED.to_owned())
        } else {
            Err(HAS_SOLUTION.to_owned())
        }
    };
    if let Some(verdict) = claim.verdict_without_solution(infeasibility)? {
        return Ok(verdict);
    }
    Ok(claim.verdict("a plan with the worst-case cost", instance.cost(claim, &details)?, 0.0, false)?)
}

fn read(input: &mut Input) -> Result<Instance, Rejection> {
    let [edges, nodes] = input.tables([Form::new("edges", EDGES), Form::new("nodes", NODES)])?;
    let (primary, roots) = (nodes.by_scenario("primary", Column::flags)?, nodes.column("root").flags()?);
    let [root] = (0..roots.len()).filter(|&node| roots[node]).collect::<Vec<_>>()[..] else {
        return Err(nodes.fault(None, "there must be one root").into());
    };
    let (is_spanning, listed) = (!nodes.column("required").is_present(), nodes.column("required").flags()?);
    let is_required = |node: usize| is_spanning || listed[node] || roots[node] || primary.iter().any(|one| one[node]);
    Ok(Instance {
        network: network_of(&nodes, &edges, "secondary")?,
        root,
        required: (0..roots.len()).map(is_required).collect(),
        primary_costs: edges.column("primary").amounts()?,
        scenarios: primary.into_iter().zip(edges.by_scenario("late", Column::amounts)?).collect(),
    })
}

impl Instance {
    fn cost(&self, claim: &Claim, details: &Details) -> Result<f64, String> {
        let (network, index) = (&self.network, Index::new(&self.network));
        let tree = index.edges(&claim.edges, claim.edge_numbers.as_deref())?;
        let (built, reached) = (tree.iter().copied().collect(), self.reached(&tree, &tree.iter().copied().collect())?);
        self.check_holds("the tree", &reached, &self.required)?;
        let listed = claim.nodes.iter().map(|label| index.node(label)).collect::<Result<BTreeSet<_>, _>>()?;
        if !listed.into_iter().eq((0..reached.len()).filter(|&node| reached[node])) {
            return Err("the nodes are not those of the tree".to_owned());
        }
        let early = index.edges(&details.early_edges, details.early_edge_numbers.as_deref())?;
        self.reached(&early, &built).map_err(|fault| format!("the early upgrades: {fault}"))?;
        if details.scenarios.len() != self.scenarios.len() {
            return Err(format!(
                "the plan has {} scenarios, but the instance {}",
                details.scenarios.len(),
                self.scenarios.len()
            ));
        }
        let mut worst = 0.0_f64;
        for (((primary, costs), recovery), number) in self.scenarios.iter().zip(&details.scenarios).zip(1..) {
            let (name, late) =
                (format!("scenario {number}"), index.edges(&recovery.edges, recovery.edge_numbers.as_deref())?);
            let reached =
                self.reached(&[&early[..], &late].concat(), &built).map_err(|fault| format!("{name}: {fault}"))?;
            self.check_holds(&name, &reached, primary)?;
            let cost = late.iter().map(|&edge| costs[edge]).sum();
            agrees(&format!("the cost of {name}"), recovery.cost, cost, 0.0)?;
            worst = worst.max(cost);
        }
        let tree_cost: f64 = tree.iter().map(|&edge| network.cost(edge).low).sum();
        let early_cost: f64 = early.iter().map(|&edge| self.upgrade(edge)).sum();
        let ([all_early, all_late], noise) = (self.extremes(&tree), TOLERANCE * (tree_cost + early_cost + worst));
        agrees("tree_cost", details.tree_cost, tree_cost, 0.0)?;
        agrees("early_cost", details.early_cost, early_cost, noise)?;
        agrees("late_cost", details.late_cost, worst, 0.0)?;
        agrees("saving_over_all_early", details.saving_over_all_early, all_early - early_cost - worst, noise)?;
        agrees("saving_over_all_late", details.saving_over_all_late, all_late - early_cost - worst, noise)?;
        Ok(tree_cost + early_cost + worst)
    }

    fn upgrade(&self, edge: EdgeId) -> f64 {
        self.primary_costs[edge] - self.network.cost(edge).low
    }

    /// The nodes that the edges join to the root, if they are built and form one tree there.
    fn reached(&self, edges: &[EdgeId], built: &BTreeSet<EdgeId>) -> Result<Vec<bool>, String> {
        let (network, mut sets) = (&self.network, UnionFind::new(self.network.node_count()));
        let fault = |edge: EdgeId, what: &str| {
            let [source, target] = network.ends(edge).map(|end| network.label(end));
            Err(format!("the edge {source} - {target} {what}"))
        };
        for &edge in edges {
            if !built.contains(&edge) {
                return fault(edge, "is not built");
            }
            if !join(network, edge, &mut sets) {
                return fault(edge, "comes twice or closes a cycle");
            }
        }
        match edges.iter().find(|&&edge| !sets.equiv(network.ends(edge)[0].index(), self.root)) {
            Some(&edge) => fault(edge, "does not hang from the root"),
            None => Ok((0..network.node_count()).map(|node| sets.equiv(node, self.root)).collect()),
        }
    }

    fn check_holds(&self, name: &str, reached: &[bool], wanted: &[bool]) -> Result<(), String> {
        let missed = self.network.nodes().find(|&node| wanted[node] && !reached[node]);
        missed.map_or(Ok(()), |node| Err(format!("{name} does not reach node {}", self.network.label(node))))
    }

    /// What upgrading the tree costs at worst if all is done early, and if all is done late.
    fn extremes(&self, tree: &[EdgeId]) -> [f64; 2] {
        let mut neighbours = vec![Vec::new(); self.network.node_count()];
        for (&edge, [source, target]) in tree.iter().map(|edge| (edge, self.network.ends(*edge))) {
            neighbours[source].push((target.index(), edge));
            neighbours[target].push((source.index(), edge));
        }
        let (mut above, mut waiting) = (vec![None; neighbours.len()], vec![self.root]);
        while let Some(node) = waiting.pop() {
            let own = above[node].map(|(_, edge)| edge);
            for &(child, edge) in neighbours[node].iter().filter(|entry| Some(entry.1) != own) {
                above[child] = Some((node, edge));
                waiting.push(child);
            }
        }
        let (mut ever, mut worst) = (BTreeSet::new(), 0.0_f64);
        for (primary, costs) in &self.scenarios {
            let mut needed = BTreeSet::new();
            for mut node in (0..primary.len()).filter(|&node| primary[node]) {
                while let Some((parent, _)) = above[node].filter(|&(_, edge)| needed.insert(edge)) {
                    node = parent;
                }
            }
            worst = worst.max(needed.iter().map(|&edge| costs[edge]).sum());
            ever.append(&mut needed);
        }
        [ever.into_iter().map(|edge| self.upgrade(edge)).sum(), worst]
    }
}
