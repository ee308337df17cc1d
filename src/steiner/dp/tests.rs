use super::*;
use crate::base::Settings;
use crate::model::Limit;
use crate::steiner::{ReducedGraph, Weights};
use crate::testing::{Shape, all_trees, assert_close, random_gamma, random_network, random_weights, seeds};
use crate::{Method, Network, NodeId, Options, Problem, Variant, solve};

#[test]
fn the_recovered_tree_is_a_best_tree() {
    let mut cyclic = 0;
    for (seed, mut random) in seeds(3000) {
        let network = random_network(&mut random, Shape::SIGNED);
        let reduced = ReducedGraph::new(&network);
        let Some(program) = TwoTreeProgram::compile(network.node_count(), reduced.graph.all_ends()) else { continue };
        cyclic += usize::from(!program.is_forest());
        let weights = random_weights(&mut random, &network)(&reduced);
        let trees = all_trees(network.node_count(), reduced.graph.all_ends());
        let best = trees.iter().map(|tree| weights.value(tree)).fold(f64::INFINITY, f64::min);
        let found = program.solve(&weights, &mut Workspace::default()).map(|tree| tree.sorted());
        assert!(found.as_ref().is_none_or(|tree| trees.contains(tree)), "seed {seed}: not a tree");
        assert_close(found.map_or(f64::INFINITY, |tree| weights.value(&tree)), best, format!("seed {seed}"));
    }
    assert!(cyclic > 1000);
}

/// A random 2-tree with some edges gone and some doubled, in random order.
fn partial_two_tree(random: &mut fastrand::Rng, node_count: usize) -> Vec<[NodeId; 2]> {
    let mut names: Vec<_> = (0..node_count).map(NodeId::new).collect();
    random.shuffle(&mut names);
    let mut edges = vec![[names[0], names[1]]];
    for &node in &names[2..] {
        let [source, target] = edges[random.usize(..edges.len())];
        edges.extend([[source, node], [node, target]]);
    }
    let mut kept: Vec<_> =
        edges.into_iter().flat_map(|ends| vec![ends; [0, 1, 1, 1, 1, 2][random.usize(..6)]]).collect();
    random.shuffle(&mut kept);
    kept
}

fn thin_network(random: &mut fastrand::Rng, least_prize: i32, required: u32) -> Network {
    let ends = partial_two_tree(random, 40);
    let mut interval = |least: i32, most: i32| {
        let low = f64::from(random.i32(least..most));
        (low, low + f64::from(random.u32(0..8)))
    };
    let prizes: Vec<_> = (0..40).map(|_| interval(least_prize, 20)).collect();
    let mut network =
        Network::from_arrays(prizes, ends.iter().map(|ends| (ends[0].index(), ends[1].index(), interval(0, 25))))
            .unwrap();
    (0..required).for_each(|index| network.require(NodeId(index)).unwrap());
    network
}

#[test]
fn partial_two_trees_agree_with_the_general_kernel() {
    for (seed, mut random) in seeds(450) {
        let share = Limit::Share(random.f64());
        let (variant, least_prize, method) = match seed % 6 {
            0 | 1 => (Variant::GoemansWilliamson, 0, Method::Dp),
            2 | 3 => (Variant::NetWorth, -25, Method::Dp),
            4 => (Variant::Budget(share), 0, Method::Dp),
            _ => (Variant::Quota(share), 0, Method::Lemma),
        };
        let network = thin_network(&mut random, least_prize, seed as u32 / 6 % 3);
        let problem = Problem::new(variant).with_gamma(random_gamma(&mut random), random_gamma(&mut random));
        let [by_dp, in_general] = [(method, true), (Method::Lemma, false)].map(|(method, dp_finish)| {
            let settings = Settings { dp_finish, ..Settings::MINIATURE };
            solve(&network, &problem, &Options { settings, ..Options::default().with_method(method) }).unwrap()
        });
        assert_eq!(by_dp.status, in_general.status, "seed {seed}");
        assert_close(by_dp.objective().unwrap_or(0.0), in_general.objective().unwrap_or(0.0), format!("seed {seed}"));
    }
}

#[test]
fn k4_is_not_recognised_however_it_is_subdivided() {
    for (seed, mut random) in seeds(200) {
        let mut edges = [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]].map(|ends| ends.map(NodeId)).to_vec();
        let node_count = 4 + seed as usize % 30;
        for node in (4..node_count).map(NodeId::new) {
            let [source, target] = edges.swap_remove(random.usize(..edges.len()));
            edges.extend([[source, node], [node, target]]);
        }
        random.shuffle(&mut edges);
        assert!(TwoTreeProgram::compile(node_count, &edges).is_none(), "seed {seed}");
        assert!(TwoTreeProgram::compile(node_count, &edges[1..]).is_some(), "seed {seed}");
    }
}

#[test]
fn a_path_of_ten_million_nodes_needs_no_stack() {
    const COUNT: usize = 10_000_000;
    let ends: Vec<_> = (1..COUNT).map(|node| [node - 1, node].map(NodeId::new)).collect();
    let program = TwoTreeProgram::compile(COUNT, &ends).unwrap();
    let weights = Weights { cost: vec![1.0; COUNT - 1], prize: vec![2.0; COUNT], offset: 0.0 };
    assert_eq!(program.solve(&weights, &mut Workspace::default()).unwrap().nodes.len(), COUNT);
}
