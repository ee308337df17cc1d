//! A plan as a description: the early sites and links are the solution, and each recovery is a row of a table.

use serde_json::Value;

use super::instance::Role;
use super::{Instance, LinkPrices, Plan};
use crate::families::description::wording::counted;
use crate::families::description::{
    Attributes, Colour, Datum, Description, EdgeLayer, Figure, Headline, NodeLayer, Picture, Stage, Table, View,
    ends_of,
};
use crate::model::{EdgeId, NodeId};
use crate::search::Outcome;

const SHOWN_SCENARIOS: usize = 20;

pub fn describe<'a>(variant: &'static str, instance: &'a Instance, outcome: &'a Outcome<Plan>) -> Description<'a> {
    let (network, plan) = (instance.network(), outcome.plan.as_ref());
    let (sites, links, late) =
        plan.map_or((&[][..], &[][..], &[][..]), |plan| (&plan.sites, &plan.links, &plan.recoveries));
    let table = Table { most_shown: SHOWN_SCENARIOS, ..Table::new("scenarios", late.len()) }
        .shown("scenario", |row| row + 1)
        .column("cost", move |row| late[row].cost)
        .shown("assigned", move |row| late[row].assigned.len())
        .shown("reassigned", move |row| late[row].reassigned.len())
        .column("sites", move |row| Datum::Nodes(late[row].sites.as_slice().into()))
        .stored("assigned", move |row| Datum::Edges(&late[row].assigned))
        .stored("reassigned", move |row| Datum::Edges(&late[row].reassigned));
    let (worst, mut nodes) =
        (plan.and_then(Plan::worst_scenario), [sites, &ends_of(network, links.iter().copied())].concat());
    nodes.sort_unstable();
    nodes.dedup();
    let early = format!("{} and {}", counted(sites.len(), "site"), counted(links.len(), "link"));
    let headline = Headline { total_subproblems: instance.scenario_count as u64, ..Headline::of(variant, outcome) };
    Description::new(headline, network, nodes, links)
        .with_figures([
            Figure::new("first_stage_cost", plan.map(|plan| plan.first_stage_cost)).captioned("  now").noted(early),
            Figure::new("recovery_cost", worst.map(|worst| late[worst].cost)).captioned("  later, at worst"),
            Figure::new("worst_scenario", worst.map(|worst| worst + 1)),
            Figure {
                caption: sites.first().map(|_| "sites".to_owned()),
                ..Figure::stored("sites", Datum::Nodes(sites.into()))
            },
        ])
        .with_table(table)
        .with_attributes(move || Attributes { of_nodes: Vec::new(), ..Attributes::costs_and_prizes(network) })
        .with_picture(move || picture(instance, plan))
        .with_stages(move || plan.map(|plan| stages(instance, plan)).unwrap_or_default())
        .with_views(move || plan.map(|plan| views(instance, plan)).unwrap_or_default())
}

fn stages<'a>(instance: &'a Instance, plan: &'a Plan) -> Vec<Stage<'a>> {
    let columns = |stage: &str, scenario: Value| vec![("stage", stage.into()), ("scenario", scenario)];
    let cost = Box::new(|edge: EdgeId| instance.links[edge].assign);
    let now = Stage { columns: columns("now", Value::Null), edges: &plan.links, nodes: &[], cost };
    let late = plan.recoveries.iter().enumerate().flat_map(|(index, recovery)| {
        let stage = |name: &str, edges: &'a [EdgeId], price: fn(LinkPrices) -> f64| Stage {
            columns: columns(name, (index + 1).into()),
            edges,
            nodes: &[],
            cost: Box::new(move |edge| instance.links[edge].prices[index].map_or(0.0, price)),
        };
        [
            stage("assigned", &recovery.assigned, |late| late.assign),
            stage("reassigned", &recovery.reassigned, |late| late.reassign),
        ]
    });
    [now].into_iter().chain(late).collect()
}

/// The early links, and what a scenario makes of them.
fn layers(instance: &Instance, plan: &Plan, index: usize, when: &str) -> Vec<EdgeLayer> {
    let is_broken = |edge: &EdgeId| {
        let link = &instance.links[*edge];
        link.prices[index].is_none() && instance.customers[link.customer].is_present[index]
    };
    let (recovery, (broken, kept)) = (&plan.recoveries[index], plan.links.iter().copied().partition(is_broken));
    vec![
        EdgeLayer::new(
            format!("assigned late{when}"),
            Colour::Contingent,
            0.8,
            [&recovery.assigned[..], &recovery.reassigned].concat(),
        ),
        EdgeLayer::new(format!("assigned now, but unusable{when}"), Colour::Alert, 0.8, broken),
        EdgeLayer::new("assigned now", Colour::Main, 1.2, kept),
    ]
}

fn open_sites(plan: &Plan, index: usize) -> NodeLayer {
    let late = &plan.recoveries[index].sites;
    let name = if late.is_empty() { "site opened now" } else { "site opened now or late" };
    NodeLayer { name, nodes: [&plan.sites[..], late].concat() }
}

fn views(instance: &Instance, plan: &Plan) -> Vec<View> {
    let view = |index: usize| {
        let present =
            instance.customers.iter().filter(|customer| customer.is_present[index]).map(|customer| customer.node);
        View {
            name: format!("scenario {}", index + 1),
            figures: vec![("now", plan.first_stage_cost), ("later", plan.recoveries[index].cost)],
            layers: layers(instance, plan, index, ""),
            served: present.chain(open_sites(plan, index).nodes).collect(),
            marked: open_sites(plan, index),
            left_out_name: "absent customer",
        }
    };
    (0..plan.recoveries.len()).map(view).collect()
}

/// It shows the worst scenario.
fn picture<'a>(instance: &'a Instance, plan: Option<&Plan>) -> Picture<'a> {
    let worst = plan.and_then(|plan| Some((plan, plan.worst_scenario()?)));
    let layers = worst.map(|(plan, index)| layers(instance, plan, index, " at worst")).unwrap_or_default();
    let sites = worst.map(|(plan, index)| open_sites(plan, index)).unwrap_or_default();
    let present = instance.customers.iter().filter(|customer| worst.is_none_or(|worst| customer.is_present[worst.1]));
    let served = present.map(|customer| customer.node).chain(sites.nodes.iter().copied()).collect();
    let presence = |node: NodeId| match instance.roles[node] {
        Role::Customer(position) => instance.customers[position].is_present.iter().filter(|&&is| is).count() as f64,
        Role::Site(_) => 0.0,
    };
    Picture {
        objective_name: "cost at worst",
        served: NodeLayer { name: "customer, sized by presence", nodes: served },
        left_out_name: "customer, absent at worst",
        marked: sites,
        size: Box::new(presence),
        has_background: false,
        ..Picture::new(instance.network(), counted(instance.scenario_count, "scenario"), layers, Vec::new())
    }
}
