//! The tree shaded by its margins, and each alternative against it.

use super::{Alternative, Explanation, Margin};
use crate::families::description::wording::{percent, rounded};
use crate::families::description::{Colour, EdgeLayer, NodeLayer, Picture, View};
use crate::families::prize_tree::describe::picture;
use crate::model::{EdgeId, Inquiry, Network, Problem};

/// The edges with a finite margin fall into this many shades, with about as many edges each.
const SHADES: usize = 4;

pub fn shaded<'a>(
    network: &'a Network,
    problem: &Problem,
    explanation: &Explanation,
    inquiry: &Inquiry,
) -> Picture<'a> {
    let plain = picture(network, problem, &explanation.solution);
    let customers = explanation.customer_margins.iter();
    let (layers, marked) = match inquiry.within {
        Some(share) => {
            let lists = [&explanation.essential_customers, &explanation.excluded_customers];
            let open = customers
                .map(|entry| entry.0)
                .filter(|node| lists.iter().all(|list| list.binary_search(node).is_err()));
            (
                near_layers(explanation, share),
                NodeLayer { name: "customer whose fate may differ", nodes: open.collect() },
            )
        }
        None => {
            let ceilings = ceilings(explanation);
            let close = customers.filter(|entry| ceilings.first().is_some_and(|&least| entry.1.at_most <= least));
            let nodes = close.map(|entry| entry.0).collect();
            (
                margin_layers(explanation, &ceilings),
                NodeLayer { name: "customer with a margin of the lowest shade", nodes },
            )
        }
    };
    Picture { layers, marked, ..plain }
}

/// The greatest margin of each shade, ascending.
fn ceilings(explanation: &Explanation) -> Vec<f64> {
    let exact = explanation.edge_margins.iter().filter_map(|entry| entry.1.exact());
    let mut margins: Vec<_> = exact.filter(|margin| margin.is_finite()).collect();
    margins.sort_by(f64::total_cmp);
    let last_of = |shade: usize| margins.get((shade * margins.len()).div_ceil(SHADES).checked_sub(1)?).copied();
    let mut ceilings: Vec<_> = (1..=SHADES).filter_map(last_of).collect();
    ceilings.dedup();
    ceilings
}

fn edges_with(explanation: &Explanation, test: impl Fn(Margin) -> bool) -> Vec<EdgeId> {
    explanation.edge_margins.iter().filter(|entry| test(entry.1)).map(|entry| entry.0).collect()
}

/// The surer an edge is, the darker and wider.
fn margin_layers(explanation: &Explanation, ceilings: &[f64]) -> Vec<EdgeLayer> {
    let shade_of = |margin: Margin| margin.exact().map(|exact| ceilings.partition_point(|&ceiling| ceiling < exact));
    let layer = |shade: usize| {
        let name = ceilings.get(shade).map(|&ceiling| format!("margin up to {}", rounded(ceiling)));
        let rank = if name.is_some() { shade } else { SHADES };
        let (colour, weight) = (Colour::Step { index: SHADES - rank, count: SHADES + 1 }, 1.2 + 0.2 * rank as f64);
        let edges = edges_with(explanation, |margin| shade_of(margin) == Some(shade));
        EdgeLayer::new(name.unwrap_or_else(|| "no alternative".to_owned()), colour, weight, edges)
    };
    let unproved = edges_with(explanation, |margin| margin.exact().is_none());
    (0..=ceilings.len()).map(layer).chain([EdgeLayer::new("margin not proved", Colour::Fixed, 0.8, unproved)]).collect()
}

fn near_layers(explanation: &Explanation, share: f64) -> Vec<EdgeLayer> {
    let essential = &explanation.essential_edges;
    let others =
        explanation.edge_margins.iter().map(|entry| entry.0).filter(|edge| essential.binary_search(edge).is_err());
    vec![
        EdgeLayer::new("other edge of the tree", Colour::Contingent, 1.2, others.collect()),
        EdgeLayer::new(format!("in every solution within {}", percent(share)), Colour::Main, 1.8, essential.clone()),
    ]
}

pub fn alternatives(explanation: &Explanation) -> Vec<View> {
    let best = explanation.solution.tree.as_ref().map_or(&[][..], |tree| &tree.edges);
    let view = |(index, Alternative { tree, valuation, excess, .. }): (usize, &Alternative)| {
        let (shared, own) = tree.edges.iter().partition(|edge| best.binary_search(edge).is_ok());
        let dropped = best.iter().copied().filter(|edge| tree.edges.binary_search(edge).is_err()).collect();
        View {
            name: format!("alternative {}", index + 1),
            figures: vec![("objective", valuation.objective), ("excess", *excess)],
            layers: vec![
                EdgeLayer::new("only in the best tree", Colour::Alert, 0.8, dropped),
                EdgeLayer::new("in both", Colour::Main, 1.0, shared),
                EdgeLayer::new("only in this alternative", Colour::Contingent, 1.7, own),
            ],
            served: tree.nodes.clone(),
            marked: Default::default(),
            left_out_name: "customer left out",
        }
    };
    explanation.alternatives.iter().enumerate().map(view).collect()
}
