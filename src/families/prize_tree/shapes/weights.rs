//! What a scenario and a box mean for a rooted graph: its weights, and the items that its solutions expose.

use crate::families::prize_tree::lemma::{EDGES, Formulation, NODES};
use crate::gamma::{Exposure, Scenario};
use crate::model::{EdgeId, NodeId, Shape, within_limit};
use crate::steiner::directed::{Instance, Limit, ROOT, RootedGraph, Terms};

/// The ordinary problem of a scenario. Its limits are the budget or quota, the sides of the size, and a number of
/// trees above one.
pub fn instance(formulation: &Formulation, shape: Shape, rooted: RootedGraph, scenario: &Scenario) -> Instance {
    let weigh = |row: usize| terms(formulation, &rooted, scenario, formulation.factors(row));
    let mut limits: Vec<_> =
        formulation.grid.limits.iter().map(|&capacity| Limit { load: weigh(1), capacity }).collect();
    let (nodes, arcs) = (rooted.graph.node_count(), rooted.graph.arc_count());
    let count = |held: f64, left_out: f64, capacity: f64| Limit {
        load: Terms {
            offset: 0.0,
            arc: vec![held; arcs],
            prize: rooted.graph.nodes().map(|node| f64::from(node != ROOT) * left_out).collect(),
        },
        capacity: within_limit(capacity),
    };
    limits.extend(shape.most_nodes().filter(|&most| most < nodes - 1).map(|most| count(1.0, 0.0, most as f64)));
    limits.extend(shape.size.map(|size| count(0.0, 1.0, (nodes - 1) as f64 - size as f64)));
    if rooted.most_trees > 1 && rooted.limits_trees() {
        let mut trees = count(0.0, 0.0, rooted.most_trees as f64);
        rooted.tops().for_each(|(arc, _)| trees.load.arc[arc] = 1.0);
        limits.push(trees);
    }
    Instance { objective: weigh(0), limits, rooted }
}

/// The costs times the first of the `factors`, and the prizes times the second.
fn terms(formulation: &Formulation, rooted: &RootedGraph, scenario: &Scenario, factors: [f64; 2]) -> Terms {
    let (graph, [edges, nodes]) = (&rooted.graph, [EDGES, NODES].map(|axis| scenario.extras(&formulation.grid, axis)));
    let price = |node: NodeId| formulation.prize_price(node, nodes.of(node.index()));
    let mut lost: Vec<_> =
        (0..formulation.prizes.len()).map(|node| factors[NODES] * price(NodeId::new(node)).outside).collect();
    let (mut arc, mut prize) = (Vec::with_capacity(graph.arc_count()), vec![0.0; graph.node_count()]);
    for head in rooted.real_nodes() {
        let node = rooted.nodes[head];
        let held = factors[EDGES] * formulation.node_cost(node) + factors[NODES] * price(node).inside;
        let cost = |edge: EdgeId| match edge {
            EdgeId::NONE => formulation.tree_cost,
            edge => formulation.costs[edge] + edges.of(edge.index()),
        };
        arc.extend(rooted.edges[graph.arcs_into(head)].iter().map(|&edge| held + factors[EDGES] * cost(edge)));
        prize[head] = std::mem::take(&mut lost[node]);
    }
    let offset = factors[EDGES] * edges.constant + factors[NODES] * nodes.constant + lost.iter().sum::<f64>();
    Terms { offset, arc, prize }
}

/// For each axis the items that some solution exposes, each once.
pub fn exposures(formulation: &Formulation, rooted: &RootedGraph) -> [Vec<Exposure>; 2] {
    let (graph, axes) = (&rooted.graph, &formulation.grid.axes);
    // By item: whether it is certain, if it is exposed at all.
    let list = |items: Vec<Option<bool>>| {
        let exposure =
            |(item, is_certain): (usize, Option<bool>)| Some(Exposure { item: item as u32, is_certain: is_certain? });
        items.into_iter().enumerate().filter_map(exposure).collect()
    };
    let edges = || {
        let mut edges = vec![None; formulation.costs.len()];
        for arc in graph.arcs().filter(|&arc| graph.tail(arc) != ROOT) {
            let is_certain = rooted.required[graph.head(arc)] && graph.arcs_into(graph.head(arc)).len() == 1;
            *edges[rooted.edges[arc]].get_or_insert(false) |= is_certain;
        }
        list(edges)
    };
    let nodes = || {
        let inside = formulation.exposes_inside();
        let mut nodes = vec![(!inside).then_some(true); formulation.prizes.len()];
        for node in rooted.real_nodes() {
            nodes[rooted.nodes[node]] = if rooted.required[node] { inside.then_some(true) } else { Some(false) };
        }
        list(nodes)
    };
    [(EDGES, &edges as &dyn Fn() -> Vec<_>), (NODES, &nodes)]
        .map(|(axis, items)| if axes[axis].gamma > 0.0 { items() } else { Vec::new() })
}
