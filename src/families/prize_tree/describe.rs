//! A robust tree as a description: the parts of its objective, and the costs and prizes of its worst case.

use std::collections::HashMap;
use std::hash::Hash;

use super::Solution;
use crate::families::description::wording::{counted, number, rounded};
use crate::families::description::{
    Attribute, Attributes, Colour, Datum, Description, EdgeLayer, Figure, GROUP_COLOURS, Headline, NodeLayer, Picture,
    Place, Table,
};
use crate::model::{EdgeId, Network, NodeId, Problem, Shape, Tree, Valuation, Variant};

const MOST_NAMED: usize = 15;

pub fn describe<'a>(network: &'a Network, problem: &'a Problem, solution: &'a Solution) -> Description<'a> {
    let headline = Headline {
        is_maximised: problem.variant.is_maximised(),
        gamma_edges: problem.gamma_edges,
        gamma_nodes: problem.gamma_nodes,
        reason: solution.reason.clone(),
        objective: solution.objective(),
        bound: solution.bound,
        subproblem_noun: Some("cell"),
        total_subproblems: solution.cells,
        solved_subproblems: solution.subproblems,
        effort: solution.effort.clone(),
        elapsed: solution.elapsed,
        ..Headline::new(problem.variant.name(), solution.method, solution.status)
    };
    let (nodes, edges) = solution.tree.as_ref().map_or((&[][..], &[][..]), |tree| (&tree.nodes, &tree.edges));
    let part = |key, part: fn(&Valuation) -> f64| Figure::stored(key, solution.valuation.as_ref().map(part));
    let (deviating_edges, deviating_nodes) = worst_case(solution);
    Description::new(headline, network, nodes, edges)
        .with_figures([
            Figure::new("limit", solution.limit).captioned(problem.variant.limit_name()).placed(Place::BeforeObjective),
            Figure::stored("parallelism", solution.parallelism),
            part("nominal_cost", |valuation| valuation.nominal_cost),
            part("edge_protection", |valuation| valuation.edge_protection),
            part("lost_prize", |valuation| valuation.lost_prize),
            part("collected_prize", |valuation| valuation.collected_prize),
            part("node_protection", |valuation| valuation.node_protection),
        ])
        .with_figures(shape(network, problem, solution))
        .with_figures(solution.valuation.iter().flat_map(|valuation| breakdown(problem.variant, valuation)))
        .with_figures(solution.tree.as_ref().map(|tree| size(network, problem, tree)))
        .with_figures(served(network, nodes))
        .with_figures(note(network, problem))
        .with_table(deviations("deviating_edges", "edge", deviating_edges, Datum::Edge))
        .with_table(deviations("deviating_nodes", "node", deviating_nodes, Datum::Node))
        .with_attributes(move || attributes(network, problem, solution))
        .with_picture(move || picture(network, problem, solution))
}

/// Edges or nodes, each with how far it deviates.
type Deviations<'a, Id> = &'a [(Id, f64)];

fn worst_case(solution: &Solution) -> (Deviations<'_, EdgeId>, Deviations<'_, NodeId>) {
    solution.valuation.as_ref().map_or((&[], &[]), |valuation| (&valuation.deviating_edges, &valuation.deviating_nodes))
}

fn ids<Id: Copy>(deviations: Deviations<Id>) -> Vec<Id> {
    deviations.iter().map(|entry| entry.0).collect()
}

fn deviations<'a, Id: Copy>(
    key: &'static str,
    item: &'static str,
    rows: Deviations<'a, Id>,
    name: fn(Id) -> Datum<'a>,
) -> Table<'a> {
    Table::new(key, rows.len()).stored(item, move |row| name(rows[row].0)).stored("deviation", move |row| rows[row].1)
}

/// The parts of the objective, then the sum that a limit holds down above its own parts.
fn breakdown(variant: Variant, valuation: &Valuation) -> Vec<Figure<'static>> {
    let [sign, node_sign] = [variant == Variant::NetWorth, variant.is_maximised()]
        .map(|is_taken_off| if is_taken_off { -1.0 } else { 1.0 });
    let protection = |caption, amount: f64, count: usize, noun: &str| {
        Figure::shown(caption, amount).noted(counted(count, noun) + " deviating")
    };
    let parts =
        [(valuation.node_cost, "nodes"), (valuation.tree_cost, "trees")].into_iter().filter(|part| part.0 > 0.0);
    let parts: Vec<_> = parts.map(|(cost, what)| format!("{} for {what}", number(cost))).collect();
    let edges = [
        Figure {
            note: (!parts.is_empty()).then(|| format!("with {}", parts.join(" and "))),
            ..Figure::shown("  nominal cost", sign * valuation.nominal_cost)
        },
        protection("  edge protection", sign * valuation.edge_protection, valuation.deviating_edges.len(), "edge"),
    ];
    let prizes = if variant.is_maximised() {
        Figure::shown("  collected prizes", valuation.collected_prize)
    } else {
        Figure::shown("  lost prizes", valuation.lost_prize)
    };
    let nodes = [
        prizes,
        protection(
            "  node protection",
            node_sign * valuation.node_protection,
            valuation.deviating_nodes.len(),
            "prize",
        ),
    ];
    match variant {
        Variant::GoemansWilliamson => [edges, nodes].concat(),
        Variant::NetWorth => [nodes, edges].concat(),
        Variant::Budget(_) | Variant::Prize(_) => {
            [&nodes[..], &[Figure::shown("worst-case cost", valuation.worst_cost())], &edges].concat()
        }
        Variant::Quota(_) => [&edges[..], &[Figure::shown("worst-case loss", valuation.worst_loss())], &nodes].concat(),
    }
}

/// The keys that only some shapes have.
fn shape<'a>(network: &Network, problem: &Problem, solution: &Solution) -> Vec<Figure<'a>> {
    let Shape { size, max_size, trees, tree_cost } = problem.shape;
    let counts = [("size", size), ("max_size", max_size), ("max_trees", trees)];
    let mut figures: Vec<_> = counts.into_iter().filter_map(|(key, count)| Some(Figure::stored(key, count?))).collect();
    figures.extend(tree_cost.map(|cost| Figure::stored("cost_per_tree", cost)));
    if let Some((tree, valuation)) = solution.tree.as_ref().zip(solution.valuation.as_ref()) {
        figures.extend(
            (network.has_node_costs() || valuation.node_cost > 0.0)
                .then(|| Figure::stored("node_cost", valuation.node_cost)),
        );
        if problem.shape.is_forest(network) {
            let numbers: Vec<_> = tree.components(network).into_iter().map(|tree| tree + 1).collect();
            figures.extend([Figure::stored("tree_count", tree.tree_count()), Figure::stored("node_trees", numbers)]);
        }
    }
    figures
}

fn size(network: &Network, problem: &Problem, tree: &Tree) -> Figure<'static> {
    let served = tree.nodes.iter().filter(|&&node| network.prize(node).high > 0.0).count();
    let (nodes, edges) = (counted(tree.nodes.len(), "node"), counted(tree.edges.len(), "edge"));
    let text = format!("{nodes}, {edges}, {served} of {}", counted(network.customer_count(), "customer"));
    match problem.shape.is_forest(network) {
        true => Figure::shown("forest", format!("{}, {text}", counted(tree.tree_count(), "tree"))),
        false => Figure::shown("tree", text),
    }
    .placed(Place::AfterBound)
}

/// The names of the customers in the tree, if they are few.
fn served(network: &Network, nodes: &[NodeId]) -> Option<Figure<'static>> {
    let customers = nodes.iter().filter(|&&node| network.prize(node).high > 0.0);
    let names: Vec<_> = customers.take(MOST_NAMED + 1).map(|&node| network.label(node)).collect();
    (1..=MOST_NAMED).contains(&names.len()).then(|| Figure::shown("served", names.join(", ")).placed(Place::AfterBound))
}

/// A maximum and a minimum of the same file look alike, but start from opposite ends of its prizes.
fn note(network: &Network, problem: &Problem) -> Option<Figure<'static>> {
    let note = "prizes start from their high values; other objectives and --periods start from the low ones";
    (problem.variant.is_maximised() && network.has_uncertain_prizes())
        .then(|| Figure::new("note", note).placed(Place::AfterBound))
}

pub fn attributes<'a>(network: &'a Network, problem: &Problem, solution: &Solution) -> Attributes<'a> {
    fn deviation<'a, Id: Copy + Eq + Hash + 'a>(deviations: Deviations<Id>) -> Attribute<'a, Id> {
        let by_id: HashMap<_, _> = deviations.iter().copied().collect();
        ("worst_case_deviation", Box::new(move |id| by_id.get(&id).copied().unwrap_or(0.0)))
    }
    let ((edges, nodes), mut attributes) = (worst_case(solution), Attributes::intervals(network));
    attributes.of_edges.push(deviation(edges));
    attributes.of_nodes.push(deviation(nodes));
    let mut attributes = attributes.with_shapes(network);
    if let Some(tree) = solution.tree.as_ref().filter(|_| problem.shape.is_forest(network)) {
        let mut numbers = vec![0.0; network.node_count()];
        tree.nodes.iter().zip(tree.components(network)).for_each(|(&node, tree)| numbers[node] = (tree + 1) as f64);
        let of_ends = numbers.clone();
        attributes.of_edges.push(("tree", Box::new(move |edge| of_ends[network.ends(edge)[0]])));
        attributes.of_nodes.push(("tree", Box::new(move |node| numbers[node])));
    }
    Attributes { marked_edges: ids(edges), marked_nodes: ids(nodes), ..attributes }
}

pub fn picture<'a>(network: &'a Network, problem: &Problem, solution: &Solution) -> Picture<'a> {
    let (tree, (edges, nodes)) = (solution.tree.clone().unwrap_or_default(), worst_case(solution));
    let limit = solution
        .limit
        .map(|limit| format!(", {} {}", problem.variant.limit_name(), rounded(limit)))
        .unwrap_or_default();
    let setting = format!("\u{393} = {} for edges and {} for prizes{limit}", problem.gamma_edges, problem.gamma_nodes);
    let mut layers = built(network, &tree);
    layers.push(EdgeLayer::new("cost deviates in the worst case", Colour::Alert, 1.7, ids(edges)));
    Picture {
        objective_name: "worst-case objective",
        marked: NodeLayer { name: "prize deviates in the worst case", nodes: ids(nodes) },
        size: Box::new(|node| network.prize(node).high.max(0.0)),
        ..Picture::new(network, setting, layers, tree.nodes)
    }
}

/// The trees of a forest take the colours in turn.
fn built(network: &Network, tree: &Tree) -> Vec<EdgeLayer> {
    if tree.tree_count() <= 1 {
        return vec![EdgeLayer::new("edge of the tree", Colour::Main, 1.0, tree.edges.clone())];
    }
    let numbers: HashMap<_, _> = tree.nodes.iter().copied().zip(tree.components(network)).collect();
    let is_named = tree.tree_count() <= GROUP_COLOURS;
    let layer = |group: usize| {
        let edges = tree.edges.iter().copied().filter(|&edge| numbers[&network.ends(edge)[0]] % GROUP_COLOURS == group);
        let name = if is_named { format!("tree {}", group + 1) } else { "edge, coloured by its tree".to_owned() };
        EdgeLayer::new(name, Colour::Group(group), 1.0, edges.collect())
    };
    (0..GROUP_COLOURS).map(layer).collect()
}
