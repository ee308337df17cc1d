//! The JSON answer. `docs/formats.md` lists its keys; they are only ever added to.

use std::collections::BTreeMap;

use serde::{Serialize, Serializer};
use serde_json::{Map, Value, json};

use crate::base::relative_gap;
use crate::families::prize_tree::Solution;
use crate::model::{EdgeId, Network, NodeId, Problem, Valuation};
use crate::multi_period::{self, Horizon, Period};
use crate::search::Outcome;
use crate::{Effort, Instance, stochastic};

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
    #[serde(flatten)]
    pub figures: Figures,
    nodes: Vec<Label<'a>>,
    edges: Vec<[Label<'a>; 2]>,
    /// Positions in the file, from 1, which tell parallel edges apart.
    edge_numbers: Vec<usize>,
    /// The keys that only one kind of problem has.
    #[serde(flatten)]
    details: Map<String, Value>,
}

/// What every kind of problem reports.
#[derive(Clone, Default, Serialize)]
pub struct Figures {
    pub variant: &'static str,
    gamma_edges: f64,
    gamma_nodes: f64,
    pub status: String,
    reason: Option<String>,
    pub objective: Option<f64>,
    pub bound: Option<f64>,
    pub gap: Option<f64>,
    method: &'static str,
    pub subproblems: Subproblems,
    pub search: Search,
    pub seconds: f64,
}

#[derive(Clone, Default, Serialize)]
pub struct Subproblems {
    total: u64,
    pub solved: usize,
}

#[derive(Clone, Default, Serialize)]
pub struct Search {
    pub nodes: usize,
    iterations: usize,
    pub cuts: BTreeMap<&'static str, usize>,
}

/// Looked up while it is written, so that a large tree is not copied into strings.
struct Label<'a>(&'a Network, NodeId);

impl Serialize for Label<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0.own_label(self.1) {
            Some(label) => serializer.serialize_str(label),
            None => serializer.serialize_str(itoa::Buffer::new().format(self.1.index() + 1)),
        }
    }
}

impl From<&Effort> for Search {
    fn from(effort: &Effort) -> Self {
        Self { nodes: effort.nodes, iterations: effort.iterations, cuts: effort.cuts.clone() }
    }
}

impl Figures {
    fn of<Plan>(variant: &'static str, outcome: &Outcome<Plan>, total: usize) -> Self {
        Self {
            variant,
            status: outcome.status.to_string(),
            reason: outcome.reason.clone(),
            objective: outcome.objective,
            bound: outcome.bound,
            gap: relative_gap(outcome.objective, outcome.bound),
            method: outcome.method,
            subproblems: Subproblems { total: total as u64, solved: outcome.subproblems },
            search: (&outcome.effort).into(),
            seconds: outcome.elapsed.as_secs_f64(),
            ..Self::default()
        }
    }
}

impl<'a> Answer<'a> {
    pub fn new(source: &'a Source, network: &'a Network, problem: &Problem, solution: &Solution) -> Self {
        let figures = Figures {
            variant: problem.variant.name(),
            gamma_edges: problem.gamma_edges,
            gamma_nodes: problem.gamma_nodes,
            status: solution.status.to_string(),
            reason: solution.reason.clone(),
            objective: solution.objective(),
            bound: solution.bound,
            gap: solution.gap(),
            method: solution.method,
            subproblems: Subproblems { total: solution.cells, solved: solution.subproblems },
            search: (&solution.effort).into(),
            seconds: solution.elapsed.as_secs_f64(),
        };
        let (valuations, part) =
            (solution.valuation.iter(), |part: fn(&Valuation) -> f64| solution.valuation.as_ref().map(part));
        let edges = valuations
            .clone()
            .flat_map(|valuation| &valuation.deviating_edges)
            .map(|&(edge, deviation)| json!({"edge": ends(network, edge), "deviation": deviation}));
        let nodes = valuations
            .flat_map(|valuation| &valuation.deviating_nodes)
            .map(|&(node, deviation)| json!({"node": Label(network, node), "deviation": deviation}));
        let details = json!({
            "limit": solution.limit,
            "parallelism": solution.parallelism,
            "nominal_cost": part(|valuation| valuation.nominal_cost),
            "edge_protection": part(|valuation| valuation.edge_protection),
            "lost_prize": part(|valuation| valuation.lost_prize),
            "collected_prize": part(|valuation| valuation.collected_prize),
            "node_protection": part(|valuation| valuation.node_protection),
            "deviating_edges": edges.collect::<Vec<_>>(),
            "deviating_nodes": nodes.collect::<Vec<_>>(),
        });
        let (nodes, edges) = solution.tree.as_ref().map_or((&[][..], &[][..]), |tree| (&tree.nodes, &tree.edges));
        Self::with(source, network, figures, nodes, edges, details)
    }

    /// `nodes` and `edges` are the first stage.
    pub fn stochastic(source: &'a Source, instance: &'a Instance, outcome: &Outcome<stochastic::Plan>) -> Self {
        let (network, plan) = (&instance.network, outcome.plan.as_ref());
        let edges = plan.map_or(&[][..], |plan| &plan.first_stage);
        let scenario = |(scenario, recourse): (&stochastic::Scenario, &stochastic::Recourse)| {
            let (edges, numbers) = listed(network, &recourse.edges);
            json!({"probability": scenario.probability, "cost": recourse.cost, "edges": edges, "edge_numbers": numbers})
        };
        let scenarios: Vec<_> =
            instance.scenarios.iter().zip(plan.iter().flat_map(|plan| &plan.recourse)).map(scenario).collect();
        let mut nodes: Vec<_> = edges.iter().flat_map(|&edge| network.ends(edge)).collect();
        nodes.sort_unstable();
        nodes.dedup();
        let details = json!({"first_stage_cost": plan.map(|plan| plan.first_stage_cost), "scenarios": scenarios});
        Self::with(
            source,
            network,
            Figures::of("stochastic", outcome, instance.scenarios.len()),
            &nodes,
            edges,
            details,
        )
    }

    /// `nodes` and `edges` are the network after the last period.
    pub fn multi_period(
        source: &'a Source,
        network: &'a Network,
        horizon: &Horizon,
        outcome: &Outcome<multi_period::Plan>,
    ) -> Self {
        let periods = || outcome.plan.iter().flat_map(|plan| &plan.periods);
        let period = |(index, period): (usize, &Period)| {
            let ((edges, numbers), labels) =
                (listed(network, &period.edges), period.nodes.iter().map(|&node| Label(network, node)));
            let (nodes, customers): (Vec<_>, Vec<_>) =
                (labels.clone().collect(), labels.filter(|label| horizon.is_customer(network, label.1)).collect());
            json!({
                "period": index + 1, "length": period.length, "spending": period.spending, "earnings": period.earnings,
                "customers": customers, "nodes": nodes, "edges": edges, "edge_numbers": numbers,
            })
        };
        let budgets = horizon
            .budgets
            .iter()
            .map(|(range, budget)| json!({"first": range.start(), "last": range.end(), "budget": budget}));
        let details = json!({
            "horizon": {"periods": horizon.periods, "length_limits": horizon.length_limits, "budgets": budgets.collect::<Vec<_>>()},
            "net_worth": outcome.plan.as_ref().map(multi_period::Plan::net_worth),
            "periods": periods().enumerate().map(period).collect::<Vec<_>>(),
        });
        let (nodes, edges): (Vec<_>, Vec<_>) = (
            periods().flat_map(|period| period.nodes.clone()).collect(),
            periods().flat_map(|period| period.edges.clone()).collect(),
        );
        Self::with(source, network, Figures::of("multi-period", outcome, 0), &nodes, &edges, details)
    }

    /// One line.
    pub fn write(&self, writer: &mut dyn std::io::Write) -> std::io::Result<()> {
        // Many tiny writes are slow through a trait object.
        writer.write_all(&serde_json::to_vec(self)?)?;
        writeln!(writer)
    }

    fn with(
        source: &'a Source,
        network: &'a Network,
        figures: Figures,
        nodes: &[NodeId],
        edges: &[EdgeId],
        details: Value,
    ) -> Self {
        let ((edges, edge_numbers), Value::Object(details)) = (listed(network, edges), details) else {
            unreachable!("details are an object")
        };
        Self {
            format_version: FORMAT_VERSION,
            source,
            figures,
            nodes: nodes.iter().map(|&node| Label(network, node)).collect(),
            edges,
            edge_numbers,
            details,
        }
    }
}

fn ends(network: &Network, edge: EdgeId) -> [Label<'_>; 2] {
    network.ends(edge).map(|end| Label(network, end))
}

fn listed<'a>(network: &'a Network, edges: &[EdgeId]) -> (Vec<[Label<'a>; 2]>, Vec<usize>) {
    edges.iter().map(|&edge| (ends(network, edge), edge.index() + 1)).unzip()
}
