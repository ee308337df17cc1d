//! A build plan as a description: the final network is the solution, and each period is a row and a layer.

use serde_json::{Value, json};

use super::{Horizon, Period, Plan};
use crate::families::description::wording::counted;
use crate::families::description::{
    Colour, Datum, Description, EdgeLayer, Figure, Headline, Picture, Place, Stage, Table, View,
};
use crate::model::{Network, NodeId};
use crate::search::Outcome;

pub fn describe<'a>(
    variant: &'static str,
    network: &'a Network,
    horizon: &'a Horizon,
    outcome: &'a Outcome<Plan>,
) -> Description<'a> {
    let periods = outcome.plan.as_ref().map_or(&[][..], |plan| &plan.periods);
    let connected = move |row: usize, is_listed: &dyn Fn(NodeId) -> bool| {
        Datum::Nodes(periods[row].nodes.iter().copied().filter(|&node| is_listed(node)).collect())
    };
    let table = Table::new("periods", periods.len())
        .column("period", |row| row + 1)
        .shown("edges", move |row| periods[row].edges.len())
        .column("length", move |row| periods[row].length)
        .column("spending", move |row| periods[row].spending)
        .stored("discount_factor", move |row| periods[row].discount_factor);
    let protection = move |row: usize| periods[row].protection;
    let table = if horizon.gamma > 0.0 {
        table.column("protection", protection)
    } else {
        table.stored("protection", protection)
    }
    .column("earnings", move |row| periods[row].earnings)
    .shown("new_customers", move |row| connected(row, &|node| network.prize(node).low > 0.0))
    .stored("customers", move |row| connected(row, &|node| horizon.is_customer(network, node)))
    .stored("nodes", move |row| connected(row, &|_| true))
    .stored_edges(move |row| &periods[row].edges);
    let edges: Vec<_> = periods.iter().flat_map(|period| period.edges.iter().copied()).collect();
    let headline = Headline { gamma_edges: horizon.gamma, ..Headline::of(variant, outcome) };
    Description::new(headline, network, nodes(periods), edges)
        .with_figures([
            Figure::stored("horizon", limits(horizon)),
            Figure::new("net_worth", outcome.plan.as_ref().map(Plan::net_worth)),
        ])
        .with_figures(note(network))
        .with_table(table)
        .with_picture(move || picture(network, periods))
        .with_stages(move || stages(network, horizon, periods))
        .with_views(move || views(periods))
}

/// Where the data count otherwise than without periods.
fn note(network: &Network) -> Option<Figure<'static>> {
    let is_map = network.geography().is_some_and(|geography| !geography.courses.is_empty());
    let prizes = "prizes count at their low values; --objective net-worth starts from the high ones";
    let roots = "the roots count as joined already; without --periods the tree must connect them";
    let notes = [(network.has_uncertain_prizes(), prizes), (network.roots().len() > 1 && !is_map, roots)];
    let notes: Vec<_> = notes.into_iter().filter_map(|(applies, note)| applies.then_some(note)).collect();
    (!notes.is_empty()).then(|| Figure::new("note", notes.join("; and ")).placed(Place::AfterBound))
}

fn stages<'a>(network: &'a Network, horizon: &'a Horizon, periods: &'a [Period]) -> Vec<Stage<'a>> {
    let stage = |(index, period): (usize, &'a Period)| Stage {
        columns: vec![("period", (index + 1).into())],
        edges: &period.edges,
        nodes: &period.nodes,
        cost: Box::new(move |edge| horizon.cost(network, edge, index)),
    };
    periods.iter().enumerate().map(stage).collect()
}

/// The network as it stands after each period.
fn views(periods: &[Period]) -> Vec<View> {
    let view = |(index, period): (usize, &Period)| View {
        name: format!("period {}", index + 1),
        figures: vec![("length built", period.length), ("spending", period.spending), ("earnings", period.earnings)],
        layers: vec![
            EdgeLayer::new(
                "built before",
                Colour::Main,
                1.0,
                periods[..index].iter().flat_map(|own| own.edges.clone()).collect(),
            ),
            EdgeLayer::new("built in this period", Colour::Contingent, 1.7, period.edges.clone()),
        ],
        served: nodes(&periods[..=index]),
        marked: Default::default(),
        left_out_name: "customer not yet connected",
    };
    periods.iter().enumerate().map(view).collect()
}

fn nodes(periods: &[Period]) -> Vec<NodeId> {
    periods.iter().flat_map(|period| period.nodes.iter().copied()).collect()
}

fn limits(horizon: &Horizon) -> Value {
    let budgets = horizon.budgets.iter();
    let budgets = budgets.map(|(range, budget)| json!({"first": range.start(), "last": range.end(), "budget": budget}));
    json!({
        "periods": horizon.periods,
        "length_limits": horizon.length_limits,
        "budgets": budgets.collect::<Value>(),
        "discount_rate": horizon.discount_rate,
    })
}

fn picture<'a>(network: &'a Network, periods: &[Period]) -> Picture<'a> {
    let layer = |(index, period): (usize, &Period)| {
        let colour = Colour::Step { index, count: periods.len() };
        EdgeLayer::new(format!("built in period {}", index + 1), colour, 1.5, period.edges.clone())
    };
    let layers = periods.iter().enumerate().map(layer).collect();
    Picture::new(network, counted(periods.len(), "period"), layers, nodes(periods))
}
