//! A two-stage plan as a description: the first stage is the solution, and each scenario is a row of a table.

use std::ops::Range;

use serde_json::Value;

use super::{Plan, Scenario};
use crate::families::description::wording::counted;
use crate::families::description::{
    Colour, Datum, Description, EdgeLayer, Figure, Headline, Picture, Place, Stage, Table, View, ends_of,
};
use crate::model::Network;
use crate::search::Outcome;

const SHOWN_SCENARIOS: usize = 20;

pub fn describe<'a>(
    variant: &'static str,
    network: &'a Network,
    scenarios: &'a [Scenario],
    outcome: &'a Outcome<Plan>,
) -> Description<'a> {
    let plan = outcome.plan.as_ref();
    let (first_stage, recourse) = plan.map_or((&[][..], &[][..]), |plan| (&plan.first_stage, &plan.recourse));
    let now = plan.map(|plan| plan.first_stage_cost);
    let table = Table { most_shown: SHOWN_SCENARIOS, ..Table::new("scenarios", recourse.len()) }
        .shown("scenario", |row| row + 1)
        .column("probability", move |row| scenarios[row].probability)
        .shown("terminals", move |row| scenarios[row].terminals.len())
        .shown("extra_edges", move |row| recourse[row].edges.len())
        .column("cost", move |row| recourse[row].cost)
        .stored_edges(move |row| &recourse[row].edges);
    let headline = Headline { total_subproblems: scenarios.len() as u64, ..Headline::of(variant, outcome) };
    Description::new(headline, network, ends_of(network, first_stage.iter().copied()), first_stage)
        .with_figures([
            Figure::new("first_stage_cost", now).captioned("  bought now").noted(counted(first_stage.len(), "edge")),
            Figure::shown("  expected later", outcome.objective.zip(now).map(|(objective, now)| objective - now)),
        ])
        .with_figures(gains(outcome))
        .with_table(table)
        .with_picture(move || picture(network, scenarios, plan))
        .with_stages(move || plan.map(|plan| stages(network, scenarios, plan)).unwrap_or_default())
        .with_views(move || plan.map(|plan| views(network, scenarios, plan)).unwrap_or_default())
}

/// What the plan for the mean scenario and perfect foresight cost, beside the objective.
fn gains(outcome: &Outcome<Plan>) -> [Figure<'_>; 4] {
    let (mean, foreseen) =
        outcome.plan.as_ref().map_or((None, None), |plan| (plan.mean_plan.as_ref(), plan.perfect_foresight));
    let beside = |key, caption, cost: Option<f64>| {
        let figure = Figure::new(key, cost).captioned(caption).placed(Place::AfterBound);
        match cost.zip(outcome.objective).filter(|&(_, objective)| objective > 0.0) {
            Some((cost, objective)) => figure.noted(format!("{:+.2}%", 100.0 * (cost - objective) / objective)),
            None => figure,
        }
    };
    let first_stage = mean.map_or(&[][..], |mean| &mean.first_stage);
    [
        beside("mean_plan_cost", "plan for the mean", mean.map(|mean| mean.expected_cost)),
        Figure::stored("mean_plan_edges", Datum::Edges(first_stage)),
        Figure::stored("mean_plan_edge_numbers", Datum::EdgeNumbers(first_stage)),
        beside("perfect_foresight_cost", "perfect foresight", foreseen),
    ]
}

/// The first stage has no scenario, and is certain. So probability times cost adds up to the objective.
fn stages<'a>(network: &'a Network, scenarios: &'a [Scenario], plan: &'a Plan) -> Vec<Stage<'a>> {
    let columns = |stage: &str, scenario: Value, probability: f64| {
        vec![("stage", stage.into()), ("scenario", scenario), ("probability", probability.into())]
    };
    let cost = Box::new(|edge| network.cost(edge).low);
    let now = Stage { columns: columns("now", Value::Null, 1.0), edges: &plan.first_stage, nodes: &[], cost };
    let late = scenarios.iter().zip(&plan.recourse).zip(1..).map(|((scenario, recourse), number)| Stage {
        columns: columns("late", number.into(), scenario.probability),
        edges: &recourse.edges,
        nodes: &[],
        cost: Box::new(|edge| scenario.costs[edge]),
    });
    [now].into_iter().chain(late).collect()
}

fn views(network: &Network, scenarios: &[Scenario], plan: &Plan) -> Vec<View> {
    let mut is_terminal = vec![false; network.node_count()];
    scenarios.iter().flat_map(|scenario| &scenario.terminals).for_each(|&node| is_terminal[node] = true);
    let views = scenarios.iter().zip(&plan.recourse).zip(1..).map(|((scenario, recourse), number)| {
        let ends = ends_of(network, plan.first_stage.iter().chain(&recourse.edges).copied());
        View {
            name: format!("scenario {number}"),
            figures: vec![
                ("probability", scenario.probability),
                ("bought now", plan.first_stage_cost),
                ("bought late", recourse.cost),
            ],
            layers: vec![
                EdgeLayer::new("bought late", Colour::Contingent, 1.0, recourse.edges.clone()),
                EdgeLayer::new("bought now", Colour::Main, 1.7, plan.first_stage.clone()),
            ],
            served: ends
                .into_iter()
                .filter(|node| !is_terminal[*node])
                .chain(scenario.terminals.iter().copied())
                .collect(),
            marked: Default::default(),
            left_out_name: "terminal of other scenarios",
        }
    });
    views.collect()
}

/// Late edges are drawn by how likely they are to be bought, and terminals by how likely they are to be asked for.
fn picture<'a>(network: &'a Network, scenarios: &[Scenario], plan: Option<&Plan>) -> Picture<'a> {
    let (mut late, mut demand) = (vec![0.0; network.edge_count()], vec![0.0; network.node_count()]);
    for (scenario, recourse) in scenarios.iter().zip(plan.iter().flat_map(|plan| &plan.recourse)) {
        recourse.edges.iter().for_each(|&edge| late[edge] += scenario.probability.max(f64::MIN_POSITIVE));
        scenario.terminals.iter().for_each(|&node| demand[node] += scenario.probability);
    }
    let bought_late = |name: &str, weight: f64, range: Range<f64>| {
        let edges = network.edges().filter(|&edge| range.contains(&late[edge])).collect();
        EdgeLayer::new(name, Colour::Contingent, weight, edges)
    };
    let layers = vec![
        bought_late("bought late, under 25% likely", 0.4, f64::MIN_POSITIVE..0.25),
        bought_late("bought late, at least 25% likely", 1.0, 0.25..2.0),
        EdgeLayer::new("bought now", Colour::Main, 1.7, plan.map(|plan| plan.first_stage.clone()).unwrap_or_default()),
    ];
    let mut nodes = ends_of(network, layers.iter().flat_map(|layer| layer.edges.iter().copied()));
    nodes.extend(network.required_nodes());
    nodes.sort_unstable();
    nodes.dedup();
    let mut picture = Picture::new(network, counted(scenarios.len(), "scenario"), layers, nodes);
    picture.served.name = "terminal, sized by probability";
    Picture { objective_name: "expected cost", size: Box::new(move |node| demand[node]), ..picture }
}
