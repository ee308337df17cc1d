use super::*;
use crate::base::{Clock, Workers};
use crate::graph::Elimination;
use crate::model::Network;
use crate::steiner::ReducedGraph;
use crate::testing::{
    Shape, all_trees, assert_close, best_value, keeps_every_optimum, random_network, random_scenario, seeds,
};

fn elimination(reduced: &ReducedGraph, seed: u64) -> Elimination {
    Elimination::new(&reduced.graph, MOST_WIDTH, |node| reduced.is_settled(node), seed, &Clock::default())
}

#[test]
fn complete_tables_give_the_best_tree_below_the_cutoff() {
    for (seed, mut random) in seeds(3000) {
        let shape = [Shape::SMALL, Shape::SIGNED, Shape::DENSE][seed as usize % 3];
        let network = random_network(&mut random, shape);
        let (reduced, weigh) = random_scenario(&mut random, &network);
        let (weights, elimination) = (weigh(&reduced), elimination(&reduced, seed));
        let optimum = best_value(&reduced, &weights);
        for cutoff in [f64::INFINITY, optimum + 1e-6, optimum - 1e-6] {
            let mut program = TreewidthProgram::new(&reduced, &elimination, weights.offset, cutoff);
            let tree =
                program.run(1 << 20, &Workers::Alone, &Clock::default()).then(|| program.optimum().unwrap()).flatten();
            assert!(tree.iter().all(|tree| reduced.graph.is_tree(tree)), "seed {seed}");
            let expected = if optimum < cutoff { optimum } else { f64::INFINITY };
            assert_close(tree.map_or(f64::INFINITY, |tree| weights.value(&tree)), expected, format!("seed {seed}"));
        }
    }
}

fn reduce_by_tables(reduced: &mut ReducedGraph, most_states: usize) {
    let elimination = elimination(reduced, 0);
    let mut program = TreewidthProgram::new(reduced, &elimination, 0.0, f64::INFINITY);
    if program.run(most_states, &Workers::Alone, &Clock::default()) {
        program.edits().apply(reduced);
    }
}

#[test]
fn incomplete_tables_keep_every_optimum_of_a_box() {
    for most_states in [4, 12, 1000] {
        keeps_every_optimum(|reduced| reduce_by_tables(reduced, most_states));
    }
}

/// On a clique of equal edges most partitions occur.
#[test]
fn the_rank_bounds_a_table() {
    let clique = (0..7).flat_map(|first| (0..first).map(move |second| (first, second, 1.0)));
    let mut network = Network::from_arrays([0.0; 7], clique).unwrap();
    network.nodes().for_each(|node| network.require(node).unwrap());
    let (reduced, weigh) = random_scenario(&mut fastrand::Rng::with_seed(0), &network);
    let elimination = elimination(&reduced, 0);
    let mut program = TreewidthProgram::new(&reduced, &elimination, 0.0, f64::INFINITY);
    assert!(program.run(1 << 20, &Workers::Alone, &Clock::default()));
    assert_eq!(weigh(&reduced).value(&program.optimum().flatten().unwrap()), 6.0);
    for &node in &elimination.order {
        let (_, states) = program.bags[node].steps.last().unwrap();
        assert!(states.len() <= 8.max(1 << elimination.separator[node].len().saturating_sub(1)));
    }
}

#[test]
fn tables_with_a_slack_keep_every_tree_within_it() {
    let mut ruled_out = 0;
    for (seed, mut random) in seeds(3000) {
        let network = random_network(&mut random, [Shape::SMALL, Shape::DENSE][seed as usize % 2]);
        let (reduced, weigh) = random_scenario(&mut random, &network);
        let (weights, elimination, slack) = (weigh(&reduced), elimination(&reduced, seed), 3.0 * random.f64());
        let optimum = best_value(&reduced, &weights);
        let mut program =
            TreewidthProgram::new(&reduced, &elimination, weights.offset, f64::INFINITY).with_slack(slack);
        if !program.run([6, 1 << 20][random.usize(..2)], &Workers::Alone, &Clock::default()) || optimum == f64::INFINITY
        {
            continue;
        }
        let (graph, edits) = (&reduced.graph, program.derivations().edits(&reduced, &weights, slack));
        ruled_out += usize::from(!edits.is_empty());
        let mut trees = all_trees(graph.node_count(), graph.all_ends());
        trees.retain(|tree| weights.value(tree) < optimum + slack);
        for node in graph.nodes().filter(|&node| edits.is_required(node)) {
            assert!(trees.iter().all(|tree| tree.nodes.contains(&node)), "seed {seed}");
        }
        // An edge that is gone has been deleted or fixed.
        for edge in graph.edges().filter(|&edge| !edits.has_edge(edge)) {
            let holders = trees.iter().filter(|tree| tree.edges.contains(&edge)).count();
            assert!(holders == 0 || holders == trees.len(), "seed {seed}");
        }
    }
    assert!(ruled_out > 1000, "{ruled_out}");
}
