//! The box search as a library function, against brute force.

use hedgerow::general::{Program, Subproblem, Sum};
use hedgerow::{Options, SolveError, Status};
use petgraph::algo::{all_simple_paths, astar};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;

struct RandomSum {
    values: Vec<f64>,
    groups: Vec<(Vec<f64>, f64)>,
}

impl RandomSum {
    fn new(random: &mut fastrand::Rng, items: usize, least: i32, groups: usize) -> Self {
        let values = (0..items).map(|_| f64::from(random.i32(least..10))).collect();
        let mut group =
            || ((0..items).map(|_| f64::from(random.i32(-6..12).max(0))).collect(), f64::from(random.u32(0..7)) / 2.0);
        Self { values, groups: (0..groups).map(|_| group()).collect() }
    }

    fn sum(&self) -> Sum {
        self.groups
            .iter()
            .fold(Sum::new(self.values.clone()), |sum, (deviations, gamma)| sum.with_group(deviations.clone(), *gamma))
    }

    fn worst_case(&self, chosen: &[bool]) -> f64 {
        let top = |(deviations, gamma): &(Vec<f64>, f64)| {
            let mut exposed: Vec<_> =
                deviations.iter().zip(chosen).filter(|pair| *pair.1).map(|pair| *pair.0).collect();
            exposed.sort_by(|first, second| second.total_cmp(first));
            exposed
                .iter()
                .enumerate()
                .map(|(rank, deviation)| deviation * (gamma - rank as f64).clamp(0.0, 1.0))
                .sum::<f64>()
        };
        total(&self.values, chosen) + self.groups.iter().map(top).sum::<f64>()
    }
}

fn total(values: &[f64], chosen: &[bool]) -> f64 {
    values.iter().zip(chosen).filter(|pair| *pair.1).map(|pair| pair.0).sum()
}

#[test]
fn shortest_paths_with_three_groups_match_brute_force() {
    for seed in 0..300 {
        let mut random = fastrand::Rng::with_seed(seed);
        let arcs = (0..7).flat_map(|tail| (tail + 1..8).map(move |head| (tail, head)));
        let graph = DiGraph::<(), ()>::from_edges(
            arcs.filter(|&(tail, head)| head == tail + 1 || (head - tail < 4 && random.bool())),
        );
        let (start, end) = (NodeIndex::new(0), NodeIndex::new(7));
        let flags = |path: Vec<NodeIndex>| {
            graph
                .edge_references()
                .map(|arc| path.windows(2).any(|step| step == [arc.source(), arc.target()]))
                .collect::<Vec<_>>()
        };
        let cost = RandomSum::new(&mut random, graph.edge_count(), 0, 3);

        let solver = |ordinary: &Subproblem| {
            astar(&graph, start, |node| node == end, |arc| ordinary.costs[arc.id().index()], |_| 0.0)
                .map(|found| flags(found.1))
        };
        let outcome = Program::new(cost.sum()).solve(&Options::default(), solver).unwrap();

        let paths = all_simple_paths::<Vec<_>, _, std::hash::RandomState>(&graph, start, end, 0, None);
        let best = paths.map(|path| cost.worst_case(&flags(path))).reduce(f64::min);
        assert_eq!((outcome.status, outcome.objective, outcome.bound), (Status::Optimal, best, best), "seed {seed}");
        assert_eq!(Some(cost.worst_case(&outcome.chosen.unwrap())), best, "seed {seed}");
    }
}

#[test]
fn uncertain_rows_match_brute_force() {
    let choices: Vec<Vec<bool>> = (0..128_u32)
        .filter(|mask| mask.count_ones() >= 2)
        .map(|mask| (0..7).map(|item| mask >> item & 1 == 1).collect())
        .collect();
    let solver = |ordinary: &Subproblem| {
        let fits = |chosen: &&Vec<bool>| {
            ordinary
                .weights
                .iter()
                .zip(&ordinary.capacities)
                .all(|(weights, &capacity)| total(weights, chosen) <= capacity)
        };
        choices
            .iter()
            .filter(fits)
            .min_by(|first, second| total(&ordinary.costs, first).total_cmp(&total(&ordinary.costs, second)))
            .cloned()
    };
    let mut infeasible = 0;
    for seed in 0..300 {
        let mut random = fastrand::Rng::with_seed(seed);
        let cost = RandomSum::new(&mut random, 7, -25, 1);
        let rows = [2, 1].map(|groups| (RandomSum::new(&mut random, 7, 0, groups), f64::from(random.u32(5..50))));
        let program = rows
            .iter()
            .fold(Program::new(cost.sum()), |program, (load, capacity)| program.with_row(load.sum(), *capacity));
        let outcome = program.solve(&Options::default(), solver).unwrap();

        let feasible =
            choices.iter().filter(|chosen| rows.iter().all(|(load, capacity)| load.worst_case(chosen) <= *capacity));
        let best = feasible.map(|chosen| cost.worst_case(chosen)).reduce(f64::min);
        assert_eq!(
            (outcome.status, outcome.objective),
            (if best.is_some() { Status::Optimal } else { Status::Infeasible }, best),
            "seed {seed}"
        );
        infeasible += usize::from(best.is_none());
    }
    assert!((1..150).contains(&infeasible));
}

#[test]
fn bad_data_and_bad_solvers_are_errors() {
    let solve =
        |program: Program, answer: Vec<bool>| program.solve(&Options::default(), |_| Some(answer.clone())).unwrap_err();
    let plain = || Sum::new(vec![1.0, 2.0]);
    assert!(matches!(solve(Program::new(plain().with_group(vec![1.0], 1.0)), vec![true; 2]), SolveError::Model(_)));
    assert!(matches!(
        solve(Program::new(plain().with_group(vec![1.0, -1.0], 1.0)), vec![true; 2]),
        SolveError::Model(_)
    ));
    assert!(solve(Program::new(plain()), vec![true]).to_string().contains("one flag for each item"));
    assert!(solve(Program::new(plain()).with_row(plain(), 2.0), vec![true; 2]).to_string().contains("breaks a row"));
}
