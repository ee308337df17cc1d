//! A program that uses HiGHS itself, on the threads that it solves with.

use hedgerow::{Method, Network, Options, Problem, Status};
use highs::{HighsModelStatus, RowProblem, Sense};

fn solve_own_program(threads: i32) {
    let mut program = RowProblem::default();
    let columns = [1.0, 2.0].map(|cost| (program.add_integer_column(cost, 0..5), 2.0));
    program.add_row(..=7, columns);
    let mut model = program.optimise(Sense::Maximise);
    model.set_option("threads", threads);
    let solved = model.try_solve().expect("HiGHS refused the caller's run");
    assert_eq!((solved.status(), solved.objective_value()), (HighsModelStatus::Optimal, 6.0));
}

/// With every linear program failing, this was once "proved" to have the optimum 45.
fn solve_tree(method: Method, threads: usize) {
    let prizes = [(1, 7), (0, 0), (0, 0), (14, 14), (18, 19), (10, 15), (6, 15), (10, 15)];
    let edges = [
        (0, 6, 9, 9),
        (1, 2, 4, 6),
        (6, 4, 3, 4),
        (5, 0, 9, 9),
        (0, 6, 7, 16),
        (5, 5, 8, 14),
        (6, 2, 4, 9),
        (7, 2, 10, 10),
        (4, 5, 2, 3),
        (5, 6, 2, 6),
        (7, 3, 9, 10),
        (2, 1, 10, 14),
    ];
    let interval = |(low, high): (i32, i32)| (f64::from(low), f64::from(high));
    let edges = edges.map(|(source, target, low, high)| (source, target, interval((low, high))));
    let mut network = Network::from_arrays(prizes.map(interval), edges).unwrap();
    network.require(network.find("0").unwrap()).unwrap();
    let options = Options::default().with_method(method).with_threads(threads);
    let solution = hedgerow::solve(&network, &Problem::default().with_gamma(2.0, 0.0), &options).unwrap();
    assert_eq!((solution.status, solution.objective()), (Status::Optimal, Some(40.0)), "{method}");
    assert!(method == Method::MipFlow || solution.effort.iterations > 0, "no linear program was solved");
}

fn take_turns(is_caller_first: bool, threads: usize) {
    for (method, own_threads) in [(Method::MipCompact, 2), (Method::MipRobustCuts, 3)] {
        if is_caller_first {
            solve_own_program(2);
        }
        solve_tree(Method::MipFlow, threads);
        solve_tree(method, threads);
        solve_own_program(own_threads);
    }
}

#[test]
fn the_callers_solves_and_ours_work_in_either_order() {
    for is_caller_first in [true, false] {
        std::thread::spawn(move || take_turns(is_caller_first, 1)).join().unwrap();
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
        pool.install(|| take_turns(is_caller_first, 0));
    }
}
