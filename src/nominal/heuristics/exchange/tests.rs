use super::*;
use crate::model::Tree;
use crate::nominal::Remnant;
use crate::testing::{Shape, all_trees, random_network, random_weights, seeds};

#[test]
fn annealing_gains_what_it_claims_and_often_reaches_the_optimum() {
    let (mut poor_starts, mut mended) = (0, 0);
    for (seed, mut random) in seeds(600) {
        let network = random_network(&mut random, if seed % 3 == 0 { Shape::SIGNED } else { Shape::SMALL });
        let remnant = Remnant::new(&network);
        let (graph, weights) = (&remnant.graph, random_weights(&mut random, &network)(&remnant));
        let mut trees = all_trees(graph.node_count(), graph.all_ends());
        trees.retain(|tree| weights.value(tree).is_finite());
        let Some(first) = random.choice(&trees) else { continue };
        let on_nodes = |nodes: &[NodeId]| {
            let has_them = |tree: &&Tree| tree.nodes == nodes;
            trees.iter().filter(has_them).map(|tree| weights.value(tree)).fold(f64::INFINITY, f64::min)
        };
        let start = Skeleton::spanning(graph, &first.nodes, |edge| weights.cost[edge]);
        let neighbours = NearestFirst::new(graph, &weights.cost, |_| true);
        let (change, nodes) = Exchange::new(&neighbours, &weights, &start, random).anneal(2000, &Clock::default());
        assert!(on_nodes(&nodes) <= on_nodes(&first.nodes) + change + 1e-9, "seed {seed}");
        let optimum = trees.iter().map(|tree| weights.value(tree)).fold(f64::INFINITY, f64::min) + 1e-9;
        poor_starts += usize::from(on_nodes(&first.nodes) > optimum);
        mended += usize::from(on_nodes(&first.nodes) > optimum && on_nodes(&nodes) <= optimum);
    }
    assert!(2 * mended > poor_starts, "{mended} of {poor_starts}");
}
