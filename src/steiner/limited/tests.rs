use fastrand::Rng;

use super::*;
use crate::base::{Clock, Settings};
use crate::model::Interval;
use crate::steiner::ScenarioIncumbent;
use crate::steiner::incumbent::NominalCallback;
use crate::testing::{Shape, all_trees, assert_close, random_network, random_weights, seeds};

/// A budget or quota in one scenario, with its optimum.
struct Case {
    reduced: ReducedGraph,
    objective: Weights,
    knapsack: Knapsack,
    optimum: f64,
}

impl Case {
    /// With `has_unit`, the weights are whole but for a few small remainders.
    fn random(random: &mut Rng, has_unit: bool) -> Self {
        let shape = [Shape::SMALL, Shape::DENSE, Shape::SPARSE][random.usize(..3)];
        let network = random_network(random, shape);
        let without_loops = ReducedGraph::new(&network);
        let mut weights = random_weights(random, &network)(&without_loops);
        let mut reduced = ReducedGraph::from_ends(network.node_count(), without_loops.graph.all_ends(), |node| {
            network.is_required(node)
        });
        let spread = [0.1, 1e-5][random.usize(..2)];
        for weight in weights.cost.iter_mut().chain(&mut weights.prize).filter(|_| has_unit) {
            *weight = (*weight / 4.0).ceil() * if random.u32(..4) == 0 { 1.0 + spread * random.f64() } else { 1.0 };
        }
        reduced.set_ranges(&weights, &weights);
        for prize in reduced.prize.iter_mut().filter(|prize| prize.low.is_finite() && prize.high > 0.0) {
            *prize = Interval { low: 0.0, high: f64::INFINITY };
        }
        let Weights { cost, prize, .. } = weights;
        let required = prize.iter().map(|&prize| if prize.is_finite() { 0.0 } else { prize }).collect();
        let mut sums = [
            Weights { cost: vec![0.0; cost.len()], prize, offset: 1.0 },
            Weights { cost, prize: required, offset: 0.5 },
        ];
        random.shuffle(&mut sums);
        let ([objective, load], trees) = (sums, all_trees(network.node_count(), reduced.graph.all_ends()));
        let capacity = load.value(&trees[random.usize(..trees.len())]).min(50.0)
            * [1.0 + 1e-10, 1.0 - 1e-7, 0.9001][random.usize(..3)];
        let mut case = Self { reduced, objective, knapsack: Knapsack { load, capacity }, optimum: 0.0 };
        case.optimum = case.best_value_in(&case.problem().whole());
        case
    }

    fn problem(&self) -> LimitedProblem<'_> {
        LimitedProblem { reduced: &self.reduced, objective: &self.objective, knapsack: &self.knapsack }
    }

    fn best_value_in(&self, rest: &ReducedGraph) -> f64 {
        let trees = all_trees(rest.graph.node_count(), rest.graph.all_ends()).into_iter();
        let trees = trees.filter(|tree| rest.required_nodes().all(|node| tree.nodes.contains(&node)));
        let admitted = trees.map(|tree| rest.lift(&tree)).filter(|tree| self.knapsack.admits(tree));
        admitted.map(|tree| self.objective.value(&tree)).fold(f64::INFINITY, f64::min)
    }

    /// Runs `work` below a cutoff, and returns the best value that was submitted too. Unless `learns`, that is none.
    fn run<Output>(
        &self,
        cutoff: f64,
        learns: bool,
        work: impl FnOnce(&mut Kernel, &mut ScenarioIncumbent) -> Output,
    ) -> (Output, f64) {
        let (clock, value) = (Clock::default(), |tree: &Tree| self.objective.value(tree));
        let mut callback = NominalCallback { value: &value, best: (cutoff, None), tie: 1e-10 };
        let closed = Knapsack { capacity: -1.0, ..self.knapsack.clone() };
        let knapsack = if learns { &self.knapsack } else { &closed };
        let mut incumbent = ScenarioIncumbent::new(&self.reduced, &self.objective, Some(knapsack), &mut callback);
        (
            work(&mut Kernel::new(Settings { insists_on_tables: true, ..Settings::MINIATURE }, &clock), &mut incumbent),
            callback.best.0,
        )
    }

    #[track_caller]
    fn assert_bounded_by(&self, bound: f64, cutoff: f64, seed: u64) {
        assert!(bound.min(cutoff) <= self.optimum * (1.0 + 1e-12), "seed {seed}: {bound} is above {}", self.optimum);
    }
}

/// The relaxation does not get to keep its trees, so the core has to find the best one.
#[test]
fn the_core_gives_the_best_tree_within_a_limit() {
    let mut with_gap = 0;
    for (seed, mut random) in seeds(4000) {
        let case = Case::random(&mut random, seed % 4 == 0);
        let (cutoff, guess) = ([1e3, 30.0 * random.f64()][random.usize(..2)], 3.0 * random.f64());
        let (relaxation, _) =
            case.run(cutoff, false, |kernel, incumbent| kernel.relax(case.problem(), guess, false, incumbent));
        case.assert_bounded_by(relaxation.bound, cutoff, seed);
        let (round, best) = case.run(cutoff, true, |kernel, incumbent| {
            let proof = kernel.search_core(case.problem(), &relaxation, usize::MAX, incumbent);
            incumbent.conclude(proof.bound)
        });
        assert_close(best, case.optimum.min(cutoff), format!("seed {seed}"));
        assert!(round.bound >= best * (1.0 - 1e-9), "seed {seed}: no proof");
        with_gap += usize::from(case.optimum < cutoff && relaxation.bound < 0.99 * case.optimum);
    }
    assert!(with_gap > 300, "{with_gap}");
}

#[test]
fn a_core_that_is_cut_short_keeps_a_true_bound_and_a_best_tree() {
    let mut reduced_count = 0;
    for (seed, mut random) in seeds(4000) {
        let case = Case::random(&mut random, false);
        let cutoff = case.optimum.min(1e3) + 2.0 * random.f64();
        let (proof, _) = case.run(cutoff, false, |kernel, incumbent| {
            let relaxation = kernel.relax(case.problem(), 1.0, false, incumbent);
            kernel.search_core(case.problem(), &relaxation, seed as usize % 20, incumbent)
        });
        case.assert_bounded_by(proof.bound, cutoff, seed);
        let mut rest = case.reduced.clone();
        if proof.edits.is_some_and(|edits| edits.apply(&mut rest)) && case.optimum < cutoff {
            assert_close(case.best_value_in(&rest), case.optimum, format!("seed {seed}"));
            reduced_count += 1;
        }
    }
    assert!(reduced_count > 1000, "{reduced_count}");
}

#[test]
fn a_rounded_relaxation_is_a_bound() {
    let mut stronger = 0;
    for (seed, mut random) in seeds(4000) {
        let case = Case::random(&mut random, true);
        let cutoff = case.optimum.min(1e3) + 0.2 * random.f64();
        let (bounds, _) = case.run(cutoff, false, |kernel, incumbent| {
            let relaxation = kernel.relax(case.problem(), 1.0, false, incumbent);
            let rounding = kernel.round(case.problem(), &relaxation, false, incumbent)?;
            let proof =
                kernel.search_core(rounding.problem(&case.reduced), &rounding.relaxation, usize::MAX, incumbent);
            Some([relaxation.bound, rounding.relaxation.bound, proof.bound])
        });
        let Some([plain, rounded, searched]) = bounds else { continue };
        case.assert_bounded_by(rounded.max(searched), cutoff, seed);
        stronger += usize::from(rounded > plain + 0.01);
    }
    assert!(stronger > 100, "{stronger}");
}

/// Every subset ties in the relaxation, and the fronts outgrow the first pass.
#[test]
fn thinned_fronts_solve_a_subset_sum() {
    let mut random = Rng::with_seed(1);
    let sizes: Vec<_> = (0..50).map(|_| f64::from(random.u32(100_000..1_000_000))).collect();
    let budget: f64 = sizes.iter().step_by(2).sum();
    let edges = sizes.iter().enumerate().map(|(leaf, &size)| (0, leaf + 1, size));
    let mut star = crate::Network::from_arrays([0.0].iter().chain(&sizes).copied(), edges).unwrap();
    star.require(NodeId(0)).unwrap();
    let problem = crate::Problem::new(crate::Variant::Budget(crate::Limit::Absolute(budget)));
    let solution = crate::solve(&star, &problem, &crate::Options::default()).unwrap();
    assert_eq!(solution.objective(), Some(sizes.iter().sum::<f64>() - budget));
}

#[test]
fn the_clock_stops_the_fronts() {
    let front: Vec<_> = (0..3000)
        .map(|step| front::Point { sums: [-f64::from(step), f64::from(step)], ..front::Point::UNCHANGED })
        .collect();
    let (lanes, cancel) = (front::Lanes::around(1.0), crate::Cancel::new());
    let clock = Clock::start(None, cancel.clone());
    let mut adder = front::Adder {
        lanes: &lanes,
        noise: [0.0; 2],
        recipes: Vec::new(),
        most_points: 1 << 20,
        allowance: 1 << 30,
        is_exact: true,
        clock: &clock,
    };
    assert_eq!(adder.add(&front, &front[..5], &[f64::INFINITY; front::LANES]).map(|sum| sum.len()), Some(3004));
    cancel.cancel();
    assert!(adder.add(&front, &front, &[f64::INFINITY; front::LANES]).is_none() && !adder.is_exact);
}
