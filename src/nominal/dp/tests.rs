use super::*;
use crate::nominal::Remnant;
use crate::testing::{Shape, all_trees, assert_close, random_network, random_weights, seeds};

#[test]
fn the_recovered_tree_is_a_best_tree() {
    let mut cyclic = 0;
    for (seed, mut random) in seeds(3000) {
        let network = random_network(&mut random, Shape::SIGNED);
        let remnant = Remnant::new(&network);
        let Some(program) = Program::compile(network.node_count(), remnant.graph.all_ends()) else { continue };
        cyclic += usize::from(!program.is_forest());
        let weights = random_weights(&mut random, &network)(&remnant);
        let trees = all_trees(network.node_count(), remnant.graph.all_ends());
        let best = trees.iter().map(|tree| weights.value(tree)).fold(f64::INFINITY, f64::min);
        let found = program.solve(&weights, &mut Workspace::default()).map(|tree| tree.sorted());
        assert!(found.as_ref().is_none_or(|tree| trees.contains(tree)), "seed {seed}: not a tree");
        assert_close(found.map_or(f64::INFINITY, |tree| weights.value(&tree)), best, format!("seed {seed}"));
    }
    assert!(cyclic > 1000);
}
