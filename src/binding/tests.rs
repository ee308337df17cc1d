use fastrand::Rng;

use super::Ordinary;
use crate::model::{Network, Problem};
use crate::testing::{Shape, assert_close, assert_truthful, optimum, random_network, seeds};
use crate::{Cancel, Method, Options, Status, solve};

#[test]
fn a_solve_that_runs_out_of_work_is_truthful_and_repeatable() {
    let mut stopped = 0;
    for (seed, mut random) in seeds(300) {
        let (network, problem) = (random_network(&mut random, Shape::DENSE), Problem::default());
        let work = random.u64(..8000);
        let [first, second] = [(); 2].map(|()| {
            let options = Options::default().with_threads(1).with_cancel(Cancel::new().with_work_limit(work));
            solve(&network, &problem, &options).unwrap()
        });
        let best = optimum(&network, &problem).unwrap_or(f64::INFINITY);
        assert_truthful(first.status, [first.bound, first.objective()], best, seed);
        assert_eq!((first.status, &first.tree), (second.status, &second.tree), "seed {seed}");
        stopped += usize::from(first.status == Status::Interrupted);
    }
    assert!(stopped > 10);
}

/// Few customers among many edges, as early bounding needs.
fn sparse_customers(random: &mut Rng) -> (Vec<[i64; 2]>, Vec<f64>, Vec<f64>) {
    let (count, has_ties) = (random.usize(40..=96), random.bool());
    let ends: Vec<_> = (0..5 * count / 2).map(|_| [(); 2].map(|()| random.i64(0..count as i64))).collect();
    let mut draw = |scale: f64| if has_ties { (scale * random.f64()).ceil() } else { scale * random.f64() };
    let costs = ends.iter().map(|_| 1.0 + draw(1.5)).collect();
    let prizes = (0..count).map(|node| if node < count / 8 - 1 { draw(14.0) } else { 0.0 }).collect();
    (ends, costs, prizes)
}

#[test]
fn early_bounding_keeps_the_optimum() {
    for (seed, mut random) in seeds(150) {
        let (ends, costs, prizes) = sparse_customers(&mut random);
        let (root, effort) = (random.bool().then_some(30), (seed % 3 == 0).then(|| 1e-3 * random.f64()));
        let problem = Ordinary { ends: &ends, costs: &costs, prizes: &prizes, root, trees: 1, effort };
        let forest = problem.solve(&Cancel::new()).unwrap();

        let edges = ends.iter().zip(&costs).map(|(ends, &cost)| (ends[0] as usize, ends[1] as usize, cost));
        let mut network = Network::from_arrays(prizes.iter().copied(), edges).unwrap();
        root.iter().for_each(|&root| network.add_root(network.node(root).unwrap()).unwrap());
        let second_opinion = solve(&network, &Problem::default(), &Options::default().with_method(Method::MipCompact));
        let best = second_opinion.unwrap().objective().unwrap();
        let value = crate::model::price(&network, &Problem::default(), &forest.chosen).objective;
        assert!(best - 1e-9 <= value && value <= 2.0 * best && (forest.is_proved || effort.is_some()), "seed {seed}");
        if forest.is_proved {
            assert_close(value, best, seed);
        }
    }
}
