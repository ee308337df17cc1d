//! The library as a caller uses it.

use hedgerow::{ModelError, Network, Options, Problem, SolveError, read_instance, solve};
use petgraph::stable_graph::StableUnGraph;
use rayon::prelude::*;

#[test]
fn solves_run_inside_a_callers_pool_and_on_plain_threads() {
    let network = read_instance("data/town.stp").unwrap().network;
    let tree = |gamma: u32| {
        let options = Options::default().with_method(if gamma.is_multiple_of(2) {
            hedgerow::Method::Auto
        } else {
            hedgerow::Method::MipCompact
        });
        solve(&network, &Problem::default().with_gamma(f64::from(gamma), 2.0), &options).unwrap().tree
    };
    let alone: Vec<_> = (0..8).map(tree).collect();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    assert_eq!(pool.install(|| (0..8).into_par_iter().map(tree).collect::<Vec<_>>()), alone);
    std::thread::scope(|scope| {
        let threads: Vec<_> = (0..8).map(|gamma| scope.spawn(move || tree(gamma))).collect();
        assert_eq!(threads.into_iter().map(|thread| thread.join().unwrap()).collect::<Vec<_>>(), alone);
    });
}

#[test]
fn labels_give_back_the_indices_of_a_graph_with_holes() {
    let mut graph = StableUnGraph::<f64, f64>::default();
    let nodes = [9.0, 9.0, 0.0, 9.0].map(|prize| graph.add_node(prize));
    graph.add_edge(nodes[1], nodes[3], 1.0);
    graph.remove_node(nodes[0]);
    let network = Network::from_petgraph(&graph, |&prize| prize, |&cost| cost).unwrap();
    let tree = solve(&network, &Problem::default(), &Options::default()).unwrap().tree.unwrap();
    assert!(tree.nodes.iter().map(|&node| network.label(node)).eq(["1", "3"]));
}

#[test]
fn errors_are_typed() {
    assert_eq!(Network::from_arrays([1.0], [(0, 1, 1.0)]), Err(ModelError::UnknownNode(1)));
    assert_eq!(Network::from_arrays([1.0], [(0, 0, -1.0)]), Err(ModelError::NegativeCost(-1.0)));
    let error = |network: Network| solve(&network, &Problem::default(), &Options::default()).unwrap_err();
    assert_eq!(error(Network::new()), SolveError::Model(ModelError::Empty));
    assert_eq!(
        error(Network::from_arrays([(-1.0, 1.0)], [(0, 0, 1.0)]).unwrap()),
        SolveError::Model(ModelError::NegativePrize("0".to_owned()))
    );
}
