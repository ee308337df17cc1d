//! A regret tree as a description: the tree is the solution, and its rival and worst scenario are figures.

use super::Plan;
use super::plan::without;
use crate::families::description::wording::{counted, number};
use crate::families::description::{
    Attributes, Colour, Datum, Description, EdgeLayer, Figure, Headline, Picture, View,
};
use crate::model::{EdgeId, Network, NodeId, Tree};
use crate::search::Outcome;

pub fn describe<'a>(variant: &'static str, network: &'a Network, outcome: &'a Outcome<Plan>) -> Description<'a> {
    let plan = outcome.plan.as_ref();
    let edges = |of: fn(&Plan) -> &[EdgeId]| plan.map_or(&[][..], of);
    let nodes = |of: fn(&Plan) -> &[NodeId]| plan.map_or(&[][..], of);
    let (rival, high_costs) = (edges(|plan| &plan.rival.edges), edges(|plan| &plan.high_costs));
    let range = plan.filter(|plan| !plan.is_exact()).map(|plan| plan.regret);
    let shared = plan.map_or(0, |plan| rival.len() - without(rival, &plan.tree.edges).count());
    let size = |tree: &Tree| format!("{}, {}", counted(tree.nodes.len(), "node"), counted(tree.edges.len(), "edge"));
    let figures = [
        Figure::shown("regret", range.map(|range| format!("between {} and {}", number(range.low), number(range.high)))),
        Figure::stored("regret_at_least", plan.map(|plan| plan.regret.low)),
        Figure::stored("regret_at_most", plan.map(|plan| plan.regret.high)),
        Figure::new("tree_value", plan.map(|plan| plan.tree_value))
            .captioned("  tree at worst")
            .noted(plan.map(|plan| size(&plan.tree)).unwrap_or_default()),
        Figure::new("rival_value", plan.map(|plan| plan.rival_value))
            .captioned("  rival there")
            .noted(plan.map(|plan| format!("{}, {shared} shared", size(&plan.rival))).unwrap_or_default()),
        Figure::stored("rival_nodes", Datum::Nodes(nodes(|plan| &plan.rival.nodes).into())),
        Figure::stored("rival_edges", Datum::Edges(rival)),
        Figure::stored("rival_edge_numbers", Datum::EdgeNumbers(rival)),
        Figure::stored("high_cost_edges", Datum::Edges(high_costs)),
        Figure::stored("high_cost_edge_numbers", Datum::EdgeNumbers(high_costs)),
        Figure::stored("high_prize_nodes", Datum::Nodes(nodes(|plan| &plan.high_prizes).into())),
    ];
    Description::new(
        Headline::of(variant, outcome),
        network,
        nodes(|plan| &plan.tree.nodes),
        edges(|plan| &plan.tree.edges),
    )
    .with_figures(figures)
    .with_attributes(move || {
        let mut attributes = Attributes::intervals(network);
        attributes.of_edges.push(("in_rival", Box::new(|edge| rival.binary_search(&edge).is_ok().into())));
        attributes
    })
    .with_picture(move || picture(network, plan))
    .with_views(move || plan.map(views).unwrap_or_default())
}

fn picture<'a>(network: &'a Network, plan: Option<&Plan>) -> Picture<'a> {
    let none = Tree::default();
    let (tree, rival) = plan.map_or((&none, &none), |plan| (&plan.tree, &plan.rival));
    let own: Vec<_> = without(&tree.edges, &rival.edges).collect();
    let layers = vec![
        EdgeLayer::new("rival only", Colour::Contingent, 0.7, without(&rival.edges, &tree.edges).collect()),
        EdgeLayer::new("tree and rival", Colour::Main, 1.0, without(&tree.edges, &own).collect()),
        EdgeLayer::new("tree only: regretted", Colour::Alert, 1.0, own),
    ];
    Picture { objective_name: "regret", ..Picture::new(network, "minmax regret", layers, tree.nodes.clone()) }
}

fn views(plan: &Plan) -> Vec<View> {
    let view = |name: &str, tree: &Tree, colour, value| View {
        name: format!("the {name} in the worst scenario"),
        figures: vec![("cost plus lost prize", value)],
        layers: vec![EdgeLayer::new(name, colour, 1.0, tree.edges.clone())],
        served: tree.nodes.clone(),
        marked: Default::default(),
        left_out_name: "customer left out",
    };
    vec![
        view("tree", &plan.tree, Colour::Main, plan.tree_value),
        view("rival", &plan.rival, Colour::Contingent, plan.rival_value),
    ]
}
