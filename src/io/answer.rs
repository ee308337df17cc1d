//! The JSON answer. `docs/formats.md` lists its keys; they are only ever added to.

use std::collections::BTreeMap;

use serde::{Serialize, Serializer};

use crate::model::{EdgeId, Network, NodeId, Problem};
use crate::solver::Solution;

pub const FORMAT_VERSION: u32 = 1;

/// How the network was made from its file, so that a saved answer can be checked without flags.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Source {
    pub instance: String,
    pub prizes: Option<String>,
    pub alpha: Option<f64>,
    pub beta: Option<f64>,
    pub prize_scale: Option<f64>,
    pub roots: Vec<String>,
}

#[derive(Serialize)]
pub struct Answer<'a> {
    format_version: u32,
    #[serde(flatten)]
    source: &'a Source,
    variant: &'static str,
    limit: Option<f64>,
    gamma_edges: f64,
    gamma_nodes: f64,
    status: String,
    reason: Option<&'a str>,
    objective: Option<f64>,
    bound: Option<f64>,
    gap: Option<f64>,
    nominal_cost: Option<f64>,
    edge_protection: Option<f64>,
    lost_prize: Option<f64>,
    collected_prize: Option<f64>,
    node_protection: Option<f64>,
    method: &'static str,
    subproblems: Subproblems,
    search: Search<'a>,
    seconds: f64,
    nodes: Vec<Label<'a>>,
    edges: Vec<[Label<'a>; 2]>,
    /// Positions in the file, from 1, which tell parallel edges apart.
    edge_numbers: Vec<usize>,
    deviating_edges: Vec<DeviatingEdge<'a>>,
    deviating_nodes: Vec<DeviatingNode<'a>>,
}

#[derive(Serialize)]
struct Subproblems {
    total: u64,
    solved: usize,
}

#[derive(Serialize)]
struct Search<'a> {
    nodes: usize,
    iterations: usize,
    cuts: &'a BTreeMap<&'static str, usize>,
}

#[derive(Serialize)]
struct DeviatingEdge<'a> {
    edge: [Label<'a>; 2],
    deviation: f64,
}

#[derive(Serialize)]
struct DeviatingNode<'a> {
    node: Label<'a>,
    deviation: f64,
}

/// Looked up while it is written, so that a large tree is not copied into strings.
struct Label<'a>(&'a Network, NodeId);

impl Serialize for Label<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.0.label(self.1))
    }
}

impl<'a> Answer<'a> {
    pub fn new(source: &'a Source, network: &'a Network, problem: &Problem, solution: &'a Solution) -> Self {
        let ends = |edge: EdgeId| network.ends(edge).map(|end| Label(network, end));
        let (valuation, edges) =
            (solution.valuation.as_ref(), solution.tree.iter().flat_map(|tree| tree.edges.iter().copied()));
        Self {
            format_version: FORMAT_VERSION,
            source,
            variant: problem.variant.name(),
            limit: solution.limit,
            gamma_edges: problem.gamma_edges,
            gamma_nodes: problem.gamma_nodes,
            status: solution.status.to_string(),
            reason: solution.reason.as_deref(),
            objective: solution.objective(),
            bound: solution.bound,
            gap: solution.gap(),
            nominal_cost: valuation.map(|valuation| valuation.nominal_cost),
            edge_protection: valuation.map(|valuation| valuation.edge_protection),
            lost_prize: valuation.map(|valuation| valuation.lost_prize),
            collected_prize: valuation.map(|valuation| valuation.collected_prize),
            node_protection: valuation.map(|valuation| valuation.node_protection),
            method: solution.method,
            subproblems: Subproblems { total: solution.cells, solved: solution.subproblems },
            search: Search {
                nodes: solution.effort.nodes,
                iterations: solution.effort.iterations,
                cuts: &solution.effort.cuts,
            },
            seconds: solution.elapsed.as_secs_f64(),
            nodes: solution.tree.iter().flat_map(|tree| &tree.nodes).map(|&node| Label(network, node)).collect(),
            edges: edges.clone().map(ends).collect(),
            edge_numbers: edges.map(|edge| edge.index() + 1).collect(),
            deviating_edges: valuation
                .iter()
                .flat_map(|valuation| &valuation.deviating_edges)
                .map(|&(edge, deviation)| DeviatingEdge { edge: ends(edge), deviation })
                .collect(),
            deviating_nodes: valuation
                .iter()
                .flat_map(|valuation| &valuation.deviating_nodes)
                .map(|&(node, deviation)| DeviatingNode { node: Label(network, node), deviation })
                .collect(),
        }
    }

    /// One line.
    pub fn write(&self, mut writer: impl std::io::Write) -> std::io::Result<()> {
        serde_json::to_writer(&mut writer, self)?;
        writeln!(writer)
    }
}
