use super::*;
use crate::graph::DisjointSets;
use crate::testing::{all_trees, seeds};

fn random_instance(random: &mut fastrand::Rng, nodes: usize, edges: usize, has_ties: bool) -> (Graph, Weights) {
    let ends = (0..edges).map(|_| [(); 2].map(|()| NodeId::new(random.usize(..nodes)))).collect();
    let is_rooted = random.bool();
    let mut draw = |scale: f64| if has_ties { (scale * random.f64()).floor() } else { scale * random.f64() };
    let cost = (0..edges).map(|_| draw(4.0)).collect();
    let mut prize: Vec<_> = (0..nodes).map(|_| (draw(9.0) - 3.0).max(0.0)).collect();
    if is_rooted {
        prize[0] = f64::INFINITY;
    }
    (Graph::new(nodes, ends), Weights { cost, prize, offset: 0.0 })
}

/// The growth by its definition: all moats widen until the next edge is paid for or the next prize is spent.
fn paid_by_definition(graph: &Graph, weights: &Weights, clusters_left: usize) -> Vec<EdgeId> {
    let count = graph.node_count();
    let (mut sets, mut unspent, mut width) = (DisjointSets::new(count), weights.prize.clone(), vec![0.0; count]);
    let mut paid = Vec::new();
    loop {
        let cluster: Vec<_> = (0..count).map(|node| sets.find(node)).collect();
        let grows: Vec<_> = cluster.iter().map(|&top| unspent[top] > 0.0 && unspent[top].is_finite()).collect();
        let growing: Vec<_> = (0..count).filter(|&node| cluster[node] == node && grows[node]).collect();
        if growing.len() <= clusters_left {
            return paid;
        }
        let waits = graph.edges().filter_map(|edge| {
            let [source, target] = graph.ends(edge);
            let speed = f64::from(grows[source]) + f64::from(grows[target]);
            let lacking = weights.cost[edge] - width[source] - width[target];
            (cluster[source] != cluster[target] && speed > 0.0).then_some((lacking / speed, Some(edge)))
        });
        let events = waits.chain(growing.iter().map(|&top| (unspent[top], None)));
        let (wait, edge) = events.min_by(|first, second| first.0.total_cmp(&second.0)).unwrap();
        (0..count).filter(|&node| grows[node]).for_each(|node| width[node] += wait);
        growing.iter().for_each(|&top| unspent[top] -= wait);
        if let Some(edge) = edge {
            let [gone, kept] = graph.ends(edge).map(|end| cluster[end]);
            sets.merge(gone, kept);
            unspent[kept] += unspent[gone];
            paid.push(edge);
        }
    }
}

#[test]
fn moats_grow_as_defined() {
    for (seed, mut random) in seeds(300) {
        let ((graph, weights), left) = (random_instance(&mut random, 30, 60, false), random.usize(..3));
        assert_eq!(
            moats::paid_edges(&graph, &weights, left),
            paid_by_definition(&graph, &weights, left),
            "seed {seed}"
        );
    }
}

#[test]
fn the_tree_is_within_twice_the_optimum() {
    for (seed, mut random) in seeds(300) {
        let (graph, weights) = random_instance(&mut random, 8, 11, seed % 2 == 0);
        let optimum =
            all_trees(8, graph.all_ends()).iter().map(|tree| weights.value(tree)).fold(f64::INFINITY, f64::min);
        let [tree] = &primal_dual(&graph, &weights, 1)[..] else { panic!("seed {seed}: not one tree") };
        assert!(graph.is_tree(tree) && weights.value(tree) <= 2.0 * optimum + 1e-9, "seed {seed}");
    }
}
