//! Each bound, reduction and cut against the list of all arborescences. Heuristics would hide their faults in a whole
//! solve of a graph this small.

use super::cuts::{Connectivity, Model};
use super::{Arborescence, Instance, Limit, ROOT, Removal, RootedGraph, Terms};
use crate::base::Clock;
use crate::graph::Digraph;
use crate::model::{EdgeId, NodeId, within_limit};
use crate::search::branch_and_cut::{Cuts, Separator};
use crate::testing::{assert_close, seeds};

fn random_instance(random: &mut fastrand::Rng) -> Instance {
    let (count, top_share, is_node_weighted) = (random.usize(2..8), random.f64(), random.bool());
    let (mut tails, mut heads) = (Vec::new(), Vec::new());
    for head in (1..count).map(NodeId::new) {
        tails.extend((head.index() == 1 || random.f64() < top_share).then_some(ROOT));
        tails.extend((0..random.usize(..4)).map(|_| NodeId::new(random.usize(1..count))).filter(|&tail| tail != head));
        heads.resize(tails.len(), head);
    }
    let graph = Digraph::new(count, tails, heads);
    let required: Vec<_> = graph.nodes().map(|node| node != ROOT && random.f64() < 0.15).collect();
    let possible_leaves = required.iter().map(|&is_required| is_required || random.f64() < 0.7).collect();
    let mut terms = || {
        let mut value = |most: u32| f64::from(random.u32(..most).saturating_sub(2));
        let own: Vec<_> = graph.nodes().map(|_| value(9)).collect();
        let cost = |arc| if is_node_weighted && graph.tail(arc) != ROOT { own[graph.head(arc)] } else { value(9) };
        let arc = graph.arcs().map(cost).collect();
        Terms {
            offset: value(5),
            arc,
            prize: graph.nodes().map(|node| if node == ROOT { 0.0 } else { value(14) }).collect(),
        }
    };
    let (objective, load) = (terms(), terms());
    let rooted = RootedGraph {
        required,
        possible_leaves,
        nodes: graph.nodes().collect(),
        edges: graph.arcs().map(EdgeId::new).collect(),
        most_trees: [1, 1, 2, usize::MAX][random.usize(..4)],
        allows_empty: random.f64() < 0.3,
        is_ordered: random.f64() < 0.3,
        graph,
    };
    Instance { rooted, objective, limits: vec![Limit { load, capacity: within_limit(30.0 * random.f64()) }] }
}

/// All that keep the rules of the graph, whatever their load.
fn arborescences(rooted: &RootedGraph) -> Vec<Arborescence> {
    let (graph, mut all) = (&rooted.graph, vec![Arborescence::empty(rooted.graph.node_count())]);
    for node in rooted.real_nodes() {
        let with = |(mut solution, arc): (Arborescence, usize)| {
            solution.attach(node, arc);
            solution
        };
        all.extend(
            all.clone().into_iter().flat_map(|own| graph.arcs_into(node).map(move |arc| (own.clone(), arc))).map(with),
        );
    }
    all.retain(|solution| {
        let is_sound = |(node, _): (NodeId, usize)| {
            let parent = |&own: &NodeId| solution.arc_into(own).map(|arc| graph.tail(arc));
            let path: Vec<_> = std::iter::successors(Some(node), parent).take(graph.node_count()).collect();
            let has_child = solution.members().any(|(_, arc)| graph.tail(arc) == node);
            matches!(path[..], [.., top, ROOT] if top <= node || !rooted.is_ordered)
                && (has_child || rooted.possible_leaves[node])
        };
        rooted.admits(solution) && solution.members().all(is_sound)
    });
    all
}

/// The solutions below `cutoff` by their original arcs, each with its value.
fn solutions_below(instance: &Instance, cutoff: f64) -> Vec<(Vec<EdgeId>, f64)> {
    let named =
        |own: Arborescence| (own.members().map(|(_, arc)| instance.rooted.edges[arc]).collect(), instance.value(&own));
    arborescences(&instance.rooted).into_iter().map(named).filter(|solution| solution.1 < cutoff).collect()
}

#[test]
fn no_solution_is_below_the_dual_bound_plus_its_reduced_costs() {
    for (seed, mut random) in seeds(1500) {
        let Instance { rooted, objective, .. } = random_instance(&mut random);
        let dual = rooted.ascend(&objective, 0, &Clock::default());
        let reduced = Terms { offset: dual.bound, arc: dual.arc_cost, prize: dual.unspent };
        assert!(reduced.values().all(|slack| slack >= 0.0), "seed {seed}");
        for solution in arborescences(&rooted) {
            assert!(reduced.value(&solution) <= objective.value(&solution) + 1e-9, "seed {seed}");
        }
    }
}

#[test]
fn reductions_keep_every_solution_below_the_cutoff() {
    let (mut removed, clock) = (0, Clock::default());
    for (seed, mut random) in seeds(2500) {
        let mut instance = random_instance(&mut random);
        let least = solutions_below(&instance, f64::INFINITY).iter().map(|own| own.1).fold(100.0, f64::min);
        let cutoff = least + 0.5 + f64::from(random.u32(..6));
        let (expected, size) = (solutions_below(&instance, cutoff), instance.rooted.size());
        instance.round_capacities();
        let smaller = instance.within_limits(&clock).and_then(|instance| {
            let ((terms, allowance), mut removal) =
                (instance.lagrangian(&[random.f64()]), Removal::none(&instance.rooted));
            removal.fix(&instance.rooted, &instance.rooted.ascend(&terms, 0, &clock), cutoff + allowance);
            instance.without(removal)
        });
        removed += smaller.as_ref().map_or(0, |smaller| size - smaller.rooted.size());
        assert_eq!(
            smaller.map(|smaller| solutions_below(&smaller, cutoff)).unwrap_or_default(),
            expected,
            "seed {seed}"
        );
    }
    assert!(removed > 2500);
}

#[test]
fn both_models_price_every_solution_and_cut_none_off() {
    let (mut found, clock) = (0, Clock::default());
    for (seed, mut random) in seeds(600) {
        let instance = random_instance(&mut random);
        let (rooted, model) =
            (&instance.rooted, Model::new(&instance.rooted, instance.is_node_weighted() && random.bool()));
        let (program, mut cuts) = (model.program(&instance.objective, f64::INFINITY), Cuts::default());
        for _ in 0..5 {
            let point: Vec<_> = program.columns.iter().map(|_| (2.0 * random.f64() - 0.8).clamp(0.0, 1.0)).collect();
            Connectivity::new(&model, &clock).separate(&point, &mut cuts);
        }
        found += cuts.len();
        let rows = [cuts.into_rows(), program.rows].concat();
        for solution in arborescences(rooted) {
            let mut point = vec![0.0; program.columns.len()];
            for (node, arc) in solution.members() {
                [node.index()].into_iter().chain(model.arc_column(arc)).for_each(|column| point[column] = 1.0);
            }
            let value = program.offset
                + program.columns.iter().zip(&point).map(|(column, value)| column.cost * value).sum::<f64>();
            assert_close(value, instance.objective.value(&solution), format!("seed {seed}"));
            assert!(rows.iter().all(|row| row.violation(&point) <= 0.0), "seed {seed}");
        }
    }
    assert!(found > 600);
}
