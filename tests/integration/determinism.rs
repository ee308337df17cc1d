use hedgerow::{Network, Options, Problem, Status, read_instance, solve};

use crate::common::{Scratch, run};

/// A grid with few distinct costs, so that many trees tie.
fn tied_network(seed: u64) -> Network {
    const SIDE: usize = 12;
    let mut random = fastrand::Rng::with_seed(seed);
    let mut interval = |least: u32, most: u32| {
        let low = f64::from(random.u32(least..=most));
        (low, low + f64::from(random.u32(0..=6)) / 2.0)
    };
    let mut network = Network::new();
    let nodes: Vec<_> = (0..SIDE * SIDE)
        .map(|index| {
            network.add_node(index.to_string(), if index % 5 == 0 { interval(2, 7) } else { (0.0, 0.0) }).unwrap()
        })
        .collect();
    for (index, &node) in nodes.iter().enumerate() {
        for neighbour in [(index + 1) % nodes.len(), (index + SIDE) % nodes.len()] {
            network.add_edge(node, nodes[neighbour], interval(1, 3)).unwrap();
        }
    }
    network
}

#[test]
fn the_tree_is_the_same_at_one_two_and_eight_threads() {
    let mut most_subproblems = 0;
    for seed in 0..8 {
        let (network, problem) = (tied_network(seed), Problem::default().with_gamma(6.0, 3.0));
        let [one, two, eight] =
            [1, 2, 8].map(|threads| solve(&network, &problem, &Options::default().with_threads(threads)).unwrap());
        assert_eq!(one.status, Status::Optimal);
        for other in [two, eight] {
            assert_eq!(
                (&other.tree, other.subproblems, &other.effort),
                (&one.tree, one.subproblems, &one.effort),
                "seed {seed}"
            );
        }
        most_subproblems = most_subproblems.max(one.subproblems);
    }
    assert!(most_subproblems > 8, "the pool had nothing to share");
}

/// Large enough for the extended tests, the tables and the terminals' sets to run as several jobs.
#[test]
fn large_sparse_graphs_give_one_tree_too() {
    let scratch = Scratch::new();
    let file = scratch.path("grid.stp");
    run(&["generate", "grid", "--nodes", "4000", "--output", &file]).succeeds();
    let with_prizes = read_instance(&file).unwrap().network;
    let mut steiner = with_prizes.clone();
    for node in with_prizes.nodes() {
        steiner.set_prize(node, 0.0).unwrap();
        if node.index() % 293 == 0 {
            steiner.require(node).unwrap();
        }
    }
    for (network, gamma) in [(&with_prizes, 0.0), (&with_prizes, 3.0), (&steiner, 0.0)] {
        let problem = Problem::default().with_gamma(gamma, gamma);
        let [one, five] =
            [1, 5].map(|threads| solve(network, &problem, &Options::default().with_threads(threads)).unwrap());
        assert_eq!((one.status, one.tree, one.subproblems), (Status::Optimal, five.tree, five.subproblems));
    }
}
