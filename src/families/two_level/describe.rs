//! A two-level plan as a description: the tree is the solution, and each scenario is a row of a table.

use serde_json::Value;

use super::{Plan, Upgrades};
use crate::families::description::wording::{counted, number};
use crate::families::description::{
    Colour, Datum, Description, EdgeLayer, Figure, Headline, Picture, Place, Stage, Table, View,
};
use crate::model::{EdgeId, Network};
use crate::search::Outcome;

const SHOWN_SCENARIOS: usize = 20;

pub fn describe<'a>(
    variant: &'static str,
    network: &'a Network,
    upgrades: &'a Upgrades,
    outcome: &'a Outcome<Plan>,
) -> Description<'a> {
    let plan = outcome.plan.as_ref();
    let (nodes, edges) = plan.map_or((&[][..], &[][..]), |plan| (&plan.tree.nodes, &plan.tree.edges));
    let (early, recoveries) = plan.map_or((&[][..], &[][..]), |plan| (&plan.early, &plan.recoveries));
    let worst = plan.and_then(Plan::worst_scenario).map(|scenario| scenario + 1);
    let saving = |key, caption, other: fn(&Plan) -> f64| {
        let saving = plan.zip(outcome.objective).map(|(plan, objective)| other(plan) - objective);
        let note = plan.map(|plan| format!("the same tree would cost {}", number(other(plan))));
        Figure::new(key, saving).captioned(caption).noted(note.unwrap_or_default()).placed(Place::AfterBound)
    };
    let figures = [
        Figure::new("tree_cost", plan.map(|plan| plan.tree_cost))
            .captioned("  tree")
            .noted(counted(edges.len(), "edge")),
        Figure::new("early_cost", plan.map(|plan| plan.early_cost))
            .captioned("  upgraded now")
            .noted(counted(early.len(), "edge")),
        Figure::new("late_cost", plan.map(Plan::late_cost))
            .captioned("  late at worst")
            .noted(format!("scenario {}", worst.unwrap_or(0))),
        Figure::stored("worst_scenario", worst),
        saving("saving_over_all_early", "saving, all early", |plan| plan.all_early_cost),
        saving("saving_over_all_late", "saving, all late", |plan| plan.all_late_cost),
        Figure::stored("early_edges", Datum::Edges(early)),
        Figure::stored("early_edge_numbers", Datum::EdgeNumbers(early)),
    ];
    let table = Table { most_shown: SHOWN_SCENARIOS, ..Table::new("scenarios", recoveries.len()) }
        .shown("scenario", |row| row + 1)
        .shown("primary_nodes", move |row| upgrades.primary[row].len())
        .shown("late_upgrades", move |row| recoveries[row].edges.len())
        .column("cost", move |row| recoveries[row].cost)
        .stored_edges(move |row| &recoveries[row].edges);
    Description::new(Headline::of(variant, outcome), network, nodes, edges)
        .with_figures(figures)
        .with_table(table)
        .with_picture(move || picture(network, upgrades, plan))
        .with_stages(move || plan.map(|plan| stages(network, upgrades, plan)).unwrap_or_default())
        .with_views(move || plan.map(|plan| views(upgrades, plan)).unwrap_or_default())
}

fn stages<'a>(network: &'a Network, upgrades: &'a Upgrades, plan: &'a Plan) -> Vec<Stage<'a>> {
    let columns = |stage: &str, scenario: Value| vec![("stage", stage.into()), ("scenario", scenario)];
    let upgrade =
        |columns, edges, costs: &'a [f64]| Stage { columns, edges, nodes: &[], cost: Box::new(|edge| costs[edge]) };
    let (edges, nodes, cost) = (&plan.tree.edges, &plan.tree.nodes, Box::new(|edge| network.cost(edge).low));
    let now = [
        Stage { columns: columns("build", Value::Null), edges, nodes, cost },
        upgrade(columns("early", Value::Null), &plan.early, &upgrades.early),
    ];
    let late = plan.recoveries.iter().zip(&upgrades.late).zip(1..);
    let late = late.map(|((recovery, late), number)| upgrade(columns("late", number.into()), &recovery.edges, late));
    now.into_iter().chain(late).collect()
}

fn layers(plan: &Plan, late_name: &str, late: Vec<EdgeId>) -> Vec<EdgeLayer> {
    vec![
        EdgeLayer::new("secondary", Colour::Fixed, 0.6, plan.tree.edges.clone()),
        EdgeLayer::new(late_name, Colour::Contingent, 1.1, late),
        EdgeLayer::new("upgraded now", Colour::Main, 1.7, plan.early.clone()),
    ]
}

fn views(upgrades: &Upgrades, plan: &Plan) -> Vec<View> {
    let views = plan.recoveries.iter().zip(&upgrades.primary).zip(1..).map(|((recovery, primary), number)| View {
        name: format!("scenario {number}"),
        figures: vec![("paid now", plan.tree_cost + plan.early_cost), ("upgraded late", recovery.cost)],
        layers: layers(plan, "upgraded late", recovery.edges.clone()),
        served: primary.clone(),
        marked: Default::default(),
        left_out_name: "primary in other scenarios",
    });
    views.collect()
}

fn picture<'a>(network: &'a Network, upgrades: &Upgrades, plan: Option<&Plan>) -> Picture<'a> {
    let mut demand = vec![0.0; network.node_count()];
    upgrades.primary.iter().flatten().for_each(|&node| demand[node] += 1.0);
    let mut late: Vec<_> = plan.iter().flat_map(|plan| &plan.recoveries).flat_map(|one| one.edges.clone()).collect();
    late.sort_unstable();
    late.dedup();
    let layers = plan.map(|plan| layers(plan, "upgraded late in some scenario", late)).unwrap_or_default();
    let nodes = plan.map(|plan| plan.tree.nodes.clone()).unwrap_or_default();
    let mut picture = Picture::new(network, counted(upgrades.late.len(), "scenario"), layers, nodes);
    picture.served.name = "primary node, sized by its scenarios";
    Picture { objective_name: "worst-case cost", size: Box::new(move |node| demand[node]), ..picture }
}
