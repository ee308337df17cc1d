use super::*;
use crate::model::Tree;
use crate::steiner::ReducedGraph;
use crate::testing::{Shape, all_trees, random_network, random_weights, seeds};

#[test]
fn annealing_gains_what_it_claims_and_often_reaches_the_optimum() {
    let (mut poor_starts, mut mended) = (0, 0);
    for (seed, mut random) in seeds(600) {
        let network = random_network(&mut random, if seed % 3 == 0 { Shape::SIGNED } else { Shape::SMALL });
        let reduced = ReducedGraph::new(&network);
        let (graph, weights) = (&reduced.graph, random_weights(&mut random, &network)(&reduced));
        let mut trees = all_trees(graph.node_count(), graph.all_ends());
        trees.retain(|tree| weights.value(tree).is_finite());
        let Some(first) = random.choice(&trees) else { continue };
        let on_nodes = |nodes: &[NodeId]| {
            let has_them = |tree: &&Tree| tree.nodes == nodes;
            trees.iter().filter(has_them).map(|tree| weights.value(tree)).fold(f64::INFINITY, f64::min)
        };
        let start = RootedTree::spanning(graph, &first.nodes, |edge| weights.cost[edge]);
        let neighbours = NearestFirst::new(graph, &weights.cost, |_| true);
        let (change, nodes) =
            Exchange::new(&neighbours, &weights, &start, random).anneal(Objective::Sum, 2000, &Clock::default());
        assert!(on_nodes(&nodes) <= on_nodes(&first.nodes) + change + 1e-9, "seed {seed}");
        let optimum = trees.iter().map(|tree| weights.value(tree)).fold(f64::INFINITY, f64::min) + 1e-9;
        poor_starts += usize::from(on_nodes(&first.nodes) > optimum);
        mended += usize::from(on_nodes(&first.nodes) > optimum && on_nodes(&nodes) <= optimum);
    }
    assert!(2 * mended > poor_starts, "{mended} of {poor_starts}");
}

#[test]
fn annealing_keeps_within_a_budget_or_quota() {
    let mut gains = 0;
    for (seed, mut random) in seeds(400) {
        let network = random_network(&mut random, Shape::MEDIUM);
        let reduced = ReducedGraph::new(&network);
        let (graph, weights) = (&reduced.graph, random_weights(&mut random, &network)(&reduced));
        let span = |nodes: &[NodeId]| RootedTree::spanning(graph, nodes, |edge| weights.cost[edge]);
        let sums = |tree: &RootedTree| {
            let prizes =
                tree.branches.iter().map(|branch| weights.prize[branch.node]).filter(|prize| prize.is_finite());
            [tree.branches[1..].iter().map(|branch| weights.cost[branch.edge]).sum(), -prizes.sum::<f64>()]
        };
        let start = span(&graph.nodes().filter(|node| node.0 == 0 || random.bool()).collect::<Vec<_>>());
        let (neighbours, slack) = (NearestFirst::new(graph, &weights.cost, |_| true), 10.0 * random.f64());
        for (objective, limited) in [(Objective::Budget(slack), 0), (Objective::Quota(slack), 1)] {
            let (score, nodes) =
                Exchange::new(&neighbours, &weights, &start, random.fork()).anneal(objective, 3000, &Clock::default());
            let (end, first) = (span(&nodes), sums(&start));
            assert_eq!(end.branches.len(), nodes.len(), "seed {seed}");
            assert!(sums(&end)[limited] <= first[limited] + slack + 1e-9, "seed {seed}");
            assert!(sums(&end)[1 - limited] <= first[1 - limited] + score + 1e-9, "seed {seed}");
            gains += usize::from(score < 0.0);
        }
    }
    assert!(gains > 200, "only {gains} runs gained");
}
