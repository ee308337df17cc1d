use super::*;
use crate::base::{Clock, Workers};
use crate::graph::{DisjointSets, Graph};
use crate::model::{NodeId, Tree};
use crate::steiner::Weights;
use crate::testing::{assert_close, seeds};

/// A connected graph with up to 12 other nodes beside the terminals, and few distinct costs.
fn random_case(random: &mut fastrand::Rng) -> (Graph, Weights) {
    let terminal_count = random.usize(3..12);
    let count = terminal_count + random.usize(..12);
    let mut ends: Vec<_> = (1..count).map(|node| [node, random.usize(node.saturating_sub(4)..node)]).collect();
    ends.extend(
        (0..random.usize(..2 * count))
            .map(|_| [random.usize(..count), random.usize(..count)])
            .filter(|ends| ends[0] != ends[1])
            .collect::<Vec<_>>(),
    );
    let mut prize: Vec<_> = (0..count).map(|node| if node < terminal_count { f64::INFINITY } else { 0.0 }).collect();
    random.shuffle(&mut prize);
    let (most, unit, surcharge) =
        ([1, 3, 1000][random.usize(..3)], [1.0, 0.1][random.usize(..2)], [0.0, 50.0][random.usize(..2)]);
    let cost = ends.iter().map(|ends| {
        unit * f64::from(random.u32(1..=most)) + surcharge * ends.iter().filter(|&&end| prize[end] > 0.0).count() as f64
    });
    let cost = cost.collect();
    (
        Graph::new(count, ends.into_iter().map(|ends| ends.map(NodeId::new)).collect()),
        Weights { cost, prize, offset: 2.0 },
    )
}

/// The best minimum spanning tree over all sets of other nodes.
fn optimum(graph: &Graph, weights: &Weights) -> f64 {
    let others: Vec<_> = graph.nodes().filter(|&node| !weights.is_required(node)).collect();
    let mut edges: Vec<_> = graph.edges().collect();
    edges.sort_by_key(|&edge| weights.cost[edge].to_bits());
    let value = |set: usize| {
        let nodes =
            graph.nodes().filter(|node| others.binary_search(node).ok().is_none_or(|other| set >> other & 1 == 1));
        let (mut tree, mut components) =
            (Tree { nodes: nodes.collect(), edges: edges.clone() }, DisjointSets::new(graph.node_count()));
        let inside = tree.membership(graph.node_count());
        tree.edges.retain(|&edge| {
            let [source, target] = graph.ends(edge);
            inside[source] && inside[target] && components.merge(source.index(), target.index())
        });
        if tree.edges.len() + 1 == tree.nodes.len() { weights.value(&tree) } else { f64::INFINITY }
    };
    (0..1 << others.len()).map(value).fold(f64::INFINITY, f64::min)
}

#[test]
fn it_finds_the_best_tree_below_any_cutoff() {
    for (seed, mut random) in seeds(1500) {
        let (graph, weights) = random_case(&mut random);
        let (optimum, workers, clock) = (optimum(&graph, &weights), Workers::Alone, Clock::default());
        for cutoff in [3.0 * optimum, optimum + 1e-6, optimum - 1e-6] {
            let potentials = Potentials::by_dual_ascent(&graph, &weights, 3, &workers, &clock).unwrap();
            let mut program = FewTerminals::new(&graph, &weights, potentials, cutoff).unwrap();
            // It must give the same when it is paused and resumed.
            assert!((0..).any(|turn| program.advance(50 * turn, usize::MAX, cutoff, &workers, &clock)));
            let tree = program.best_tree();
            assert!(tree.iter().all(|tree| graph.is_tree(tree)), "seed {seed}");
            let expected = if optimum < cutoff { optimum } else { f64::INFINITY };
            assert_close(tree.map_or(f64::INFINITY, |tree| weights.value(&tree)), expected, format!("seed {seed}"));
        }
    }
}

#[test]
fn the_flow_bound_holds_and_improves_on_dual_ascent() {
    let (mut gaps, workers, clock) = ([0.0; 2], Workers::Alone, Clock::default());
    for (seed, mut random) in seeds(500) {
        let (graph, weights) = random_case(&mut random);
        let (optimum, mut potentials) =
            (optimum(&graph, &weights), Potentials::by_dual_ascent(&graph, &weights, 1, &workers, &clock).unwrap());
        gaps[0] += 1.0 - potentials.dual.bound / optimum;
        potentials.improve_by_flows(&graph, &weights, 500, optimum + 1.0, &clock);
        gaps[1] += 1.0 - potentials.dual.bound / optimum;
        assert!(potentials.dual.bound <= optimum, "seed {seed}");
        let mut program = FewTerminals::new(&graph, &weights, potentials, optimum + 1e-6).unwrap();
        assert!(program.advance(usize::MAX, usize::MAX, optimum + 1e-6, &workers, &clock));
        assert_close(weights.value(&program.best_tree().unwrap()), optimum, format!("seed {seed}"));
    }
    assert!(gaps[1] < 0.5 * gaps[0], "{gaps:?}");
}
