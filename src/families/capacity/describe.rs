//! Capacities as a description: the edges that have any are the solution, and each scenario's flow is a row of a table.

use super::Plan;
use super::demands::supply;
use super::family::Data;
use crate::families::description::wording::counted;
use crate::families::description::{
    Attributes, Colour, Datum, Description, EdgeLayer, Figure, Headline, NodeLayer, Picture, Table, View, ends_of,
};
use crate::model::{EdgeId, Network, NodeId};
use crate::search::Outcome;

const SHOWN_EDGES: usize = 20;
/// A picture draws amounts in at most this many widths.
const WIDTHS: u64 = 4;

pub fn describe<'a>(variant: &'static str, data: &'a Data, outcome: &'a Outcome<Plan>) -> Description<'a> {
    let (network, plan) = (&data.network, outcome.plan.as_ref());
    let (capacities, flows) = plan.map_or((&[][..], &[][..]), |plan| (&plan.capacities, &plan.flows));
    let edges: Vec<_> = (0..capacities.len()).map(EdgeId::new).filter(|&edge| capacities[edge] > 0).collect();
    let own = || edges.clone();
    let (named, sized, priced, carrying) = (own(), own(), own(), own());
    let total = move |edge: EdgeId| network.cost(edge).low * capacities[edge] as f64;
    let shown = Table { most_shown: SHOWN_EDGES, ..Table::new("capacities", edges.len()) }
        .column("edge", move |row| Datum::Edge(named[row]))
        .column("capacity", move |row| capacities[sized[row]])
        .column("cost", move |row| total(priced[row]));
    let scenarios = Table::new("scenarios", flows.len())
        .stored("supply", move |row| supply(&data.balances[row]))
        .stored("flows", move |row| carrying.iter().map(|&edge| flows[row][edge]).collect::<Vec<_>>());
    let attributes = move || Attributes {
        of_edges: vec![("capacity", Box::new(move |edge| capacities[edge] as f64)), ("cost", Box::new(total))],
        of_nodes: Vec::new(),
        ..Attributes::costs_and_prizes(network)
    };
    let units = Figure::new("total_capacity", plan.map(|_| capacities.iter().sum::<u64>()));
    let units = units.noted(format!("on {}", counted(edges.len(), "edge")));
    let headline = Headline { total_subproblems: data.balances.len() as u64, ..Headline::of(variant, outcome) };
    Description::new(headline, network, ends_of(network, own()), edges)
        .with_figures([units])
        .with_table(shown)
        .with_table(scenarios)
        .with_attributes(attributes)
        .with_picture(move || picture(data, capacities))
        .with_views(move || {
            flows.iter().enumerate().map(|(index, flows)| view(data, capacities, index, flows)).collect()
        })
}

/// The edges with a positive amount, in ranges up to `most` that are drawn ever wider.
fn layers(network: &Network, noun: &str, most: u64, amount: impl Fn(EdgeId) -> u64) -> Vec<EdgeLayer> {
    let size = most.div_ceil(WIDTHS);
    let layer = |step: u64| {
        let (low, high) = (step * size + 1, most.min((step + 1) * size));
        let name = if low == high { format!("{noun} {low}") } else { format!("{noun} {low} to {high}") };
        let edges = network.edges().filter(|&edge| (low..=high).contains(&amount(edge))).collect();
        EdgeLayer::new(name, Colour::Main, 0.7 + 0.7 * step as f64, edges)
    };
    (0..WIDTHS).filter(|step| step * size < most).map(layer).collect()
}

fn most(capacities: &[u64]) -> u64 {
    capacities.iter().copied().max().unwrap_or(0)
}

fn view(data: &Data, capacities: &[u64], index: usize, flows: &[i64]) -> View {
    let (network, balances) = (&data.network, &data.balances[index]);
    let idle = network.edges().filter(|&edge| capacities[edge] > 0 && flows[edge] == 0).collect();
    let carrying = layers(network, "flow", most(capacities), |edge| flows[edge].unsigned_abs());
    View {
        name: format!("scenario {}", index + 1),
        figures: vec![("supply", supply(balances) as f64)],
        layers: [EdgeLayer::new("idle", Colour::Contingent, 0.7, idle)].into_iter().chain(carrying).collect(),
        served: network.nodes().filter(|&node| balances[node] != 0).collect(),
        marked: Default::default(),
        left_out_name: "no balance in this scenario",
    }
}

fn picture<'a>(data: &'a Data, capacities: &[u64]) -> Picture<'a> {
    let network = &data.network;
    let layers = layers(network, "capacity", most(capacities), |edge| capacities[edge]);
    let nodes = ends_of(network, layers.iter().flat_map(|layer| layer.edges.iter().copied()));
    let largest = |node: NodeId| data.balances.iter().map(|balances| balances[node].abs()).max().unwrap_or(0) as f64;
    Picture {
        objective_name: "cost",
        served: NodeLayer { name: "node, sized by largest balance", nodes },
        size: Box::new(largest),
        ..Picture::new(network, counted(data.balances.len(), "scenario"), layers, Vec::new())
    }
}
