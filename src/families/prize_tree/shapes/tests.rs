//! Random combinations of shapes against the enumeration of all forests, judged from the definitions alone.

use crate::base::Settings;
use crate::testing::{assert_close, assert_truthful, seeds};
use crate::{
    EdgeId, Interval, Limit, Method, Network, NodeId, Options, Problem, SolveError, Status, Variant, solve, sweep,
};

pub fn random_case(random: &mut fastrand::Rng, most_nodes: usize, most_edges: usize) -> (Network, Problem) {
    let mut rate =
        |chance: f64, rates: &[f64]| if random.f64() < chance { rates[random.usize(..rates.len())] } else { 0.0 };
    let [arcs, costly, negative, sources] =
        [rate(0.4, &[0.4, 1.0]), rate(0.4, &[0.3, 1.0]), rate(0.3, &[0.3, 0.9]), rate(0.25, &[0.3])];
    let [required, forbidden, free, uncertain] =
        [rate(0.4, &[0.1, 0.2]), rate(0.3, &[0.15]), rate(0.4, &[0.3, 1.0]), rate(0.8, &[0.7])];
    let (is_whole, top) = (random.f64() < 0.7, [3.0, 30.0][random.usize(..2)]);
    let value = |random: &mut fastrand::Rng, scale: f64| {
        let value = random.f64() * top * scale;
        if is_whole { value.round() } else { value }
    };
    let interval = |random: &mut fastrand::Rng, scale: f64| {
        let low = value(random, scale);
        Interval { low, high: low + if random.f64() < uncertain { value(random, 0.7 * scale) } else { 0.0 } }
    };
    let variant = random.usize(..6);
    let mut network = Network::new();
    for index in 0..random.usize(1..=most_nodes) {
        let Interval { low, high } = if random.f64() < 0.7 { interval(random, 2.0) } else { Interval::default() };
        let shift = if variant >= 3 && random.bool() { 0.5 * (low + high) } else { low + high };
        let shift = if random.f64() < negative { shift } else { 0.0 };
        let node = network.add_node(index.to_string(), (low - shift, high - shift)).unwrap();
        network.set_node_cost(node, if random.f64() < costly { value(random, 0.8) } else { 0.0 }).unwrap();
        (random.f64() < sources).then(|| network.add_source(node).unwrap());
        (random.f64() < forbidden).then(|| network.forbid(node).unwrap());
    }
    let count = network.node_count();
    for _ in 0..random.usize(count - 1..=most_edges.min(3 * count)) {
        let [source, target] = [(); 2].map(|()| NodeId::new(random.usize(..count)));
        let cost = if random.f64() < free { Interval::default() } else { interval(random, 1.0) };
        let edge = network.add_edge(source, target, cost).unwrap();
        (random.f64() < arcs).then(|| network.direct(edge).unwrap());
        (random.f64() < 0.6 * required && source != target).then(|| network.require_edge(edge).unwrap());
        (random.f64() < forbidden).then(|| network.forbid_edge(edge).unwrap());
    }
    for _ in 0..random.usize(..5).saturating_sub(2) {
        let node = NodeId::new(random.usize(..count));
        if random.bool() { network.add_root(node) } else { network.require(node) }.unwrap();
    }
    let limit = if random.f64() < 0.2 {
        Limit::Share(random.f64())
    } else {
        Limit::Absolute(value(random, 0.6 * count as f64))
    };
    let variants = [
        Variant::GoemansWilliamson,
        Variant::Budget(limit),
        Variant::Quota(limit),
        Variant::NetWorth,
        Variant::Prize(None),
        Variant::Prize(Some(limit)),
    ];
    let [edges, nodes] = [(); 2].map(|()| [0.0, 0.0, 0.5, 1.0, 1.5, 2.0, 20.0][random.usize(..7)]);
    let mut problem = Problem::new(variants[variant]).with_gamma(edges, nodes);
    problem.shape.trees = (random.f64() < 0.35).then(|| random.usize(1..4));
    problem.shape.tree_cost = (random.f64() < 0.3).then(|| value(random, 1.5));
    match random.usize(..6) {
        0 => problem.shape.size = Some(random.usize(1..=count)),
        1 => problem.shape.max_size = Some(random.usize(1..=count)),
        _ => {}
    }
    (network, problem)
}

/// The number of trees, if the edges make a forest of the nodes that keeps the rules of the network.
fn count_trees(network: &Network, nodes: u32, edges: &[EdgeId]) -> Option<usize> {
    let bit = |node: NodeId| 1_u32 << node.index();
    let reach = |start: NodeId, follows_arcs: bool| {
        (0..edges.len()).fold(bit(start), |reached, _| {
            edges.iter().fold(reached, |reached, &edge| match network.ends(edge).map(bit) {
                [source, target] if reached & source != 0 => reached | target,
                [source, target] if reached & target != 0 && !(follows_arcs && network.is_arc(edge)) => {
                    reached | source
                }
                _ => reached,
            })
        })
    };
    let members = |set: u32| network.nodes().filter(move |&node| set & bit(node) != 0);
    let mut trees: Vec<_> = members(nodes).map(|node| reach(node, false)).collect();
    trees.sort_unstable();
    trees.dedup();
    let can_grow = |&tree: &u32| {
        let sources: Vec<_> = members(tree).filter(|&node| network.is_source(node)).collect();
        match network.first_root().filter(|&root| tree & bit(root) != 0) {
            _ if network.has_sources() => sources.len() == 1 && reach(sources[0], true) == tree,
            Some(root) => reach(root, true) == tree,
            None => members(tree).any(|top| reach(top, true) == tree),
        }
    };
    (edges.len() + trees.len() == nodes.count_ones() as usize && trees.iter().all(can_grow)).then_some(trees.len())
}

fn top(mut deviations: Vec<f64>, gamma: f64) -> f64 {
    deviations.sort_by(|first, second| second.total_cmp(first));
    deviations.iter().enumerate().map(|(rank, deviation)| deviation * (gamma - rank as f64).clamp(0.0, 1.0)).sum()
}

/// The worst cost, lost prize and collected prize of every solution of the shape.
fn all_solutions(network: &Network, problem: &Problem) -> Vec<[f64; 3]> {
    let (shape, mut solutions) = (problem.shape, Vec::new());
    let is_forest = shape.tree_cost.is_some() || network.has_sources();
    let trees = usize::from(shape.tree_cost.is_none())..=shape.trees.unwrap_or(if is_forest { usize::MAX } else { 1 });
    for nodes in 0..1_u32 << network.node_count() {
        let (holds, size) = (|node: &NodeId| nodes >> node.index() & 1 == 1, nodes.count_ones() as usize);
        let breaks = |node: NodeId| if holds(&node) { network.is_forbidden(node) } else { network.is_required(node) };
        if network.nodes().any(breaks)
            || shape.size.is_some_and(|own| own != size)
            || shape.max_size.is_some_and(|most| size > most)
        {
            continue;
        }
        let (inside, outside): (Vec<_>, Vec<_>) = network.nodes().partition(holds);
        let tolls =
            inside.iter().map(|&node| (-network.prize(node).low).max(0.0) * f64::from(!problem.variant.is_maximised()));
        let node_cost = tolls.chain(inside.iter().map(|&node| network.node_cost(node))).sum::<f64>();
        let lost =
            outside.iter().map(|&node| network.prize(node)).map(|prize| [prize.low.max(0.0), prize.high.max(0.0)]);
        let lost = lost.clone().map(|prize| prize[0]).sum::<f64>()
            + top(lost.map(|[low, high]| high - low).collect(), problem.gamma_nodes);
        let held = inside.iter().map(|&node| network.prize(node));
        let collected = held.clone().map(|prize| prize.high).sum::<f64>()
            - top(held.map(Interval::deviation).collect(), problem.gamma_nodes);
        let usable: Vec<_> = network
            .edges()
            .filter(|&edge| !network.is_edge_forbidden(edge) && network.ends(edge).iter().all(holds))
            .collect();
        for choice in (0..1_u32 << usable.len())
            .filter(|choice| trees.contains(&size.saturating_sub(choice.count_ones() as usize)))
        {
            let edges: Vec<_> =
                (0..usable.len()).filter(|index| choice >> index & 1 == 1).map(|index| usable[index]).collect();
            let has_required = network.required_edges().all(|edge| edges.contains(&edge));
            if let Some(count) = has_required.then(|| count_trees(network, nodes, &edges)).flatten() {
                let costs = edges.iter().map(|&edge| network.cost(edge));
                let built = costs.clone().map(|cost| cost.low).sum::<f64>()
                    + top(costs.map(Interval::deviation).collect(), problem.gamma_edges);
                solutions.push([built + node_cost + shape.tree_cost.unwrap_or(0.0) * count as f64, lost, collected]);
            }
        }
    }
    solutions
}

/// As a minimum; infinite if there is no solution.
pub fn optimum(network: &Network, problem: &Problem) -> f64 {
    let solutions = all_solutions(network, problem);
    let least = |value: &dyn Fn([f64; 3]) -> f64, part: usize, limit: f64| {
        solutions
            .iter()
            .filter(|own| own[part] <= limit * (1.0 + 1e-12))
            .map(|&own| value(own))
            .fold(f64::INFINITY, f64::min)
    };
    let limit = match (problem.variant, problem.variant.limit()) {
        (Variant::Quota(_), Some(Limit::Share(share))) => {
            share * network.nodes().map(|node| network.prize(node).low.max(0.0)).sum::<f64>()
        }
        (_, Some(Limit::Share(share))) => share * least(&|own| own[0], 1, least(&|own| own[1], 0, f64::INFINITY)),
        (variant, _) => variant.absolute_limit().unwrap_or(f64::INFINITY),
    };
    match problem.variant {
        Variant::GoemansWilliamson => least(&|own| own[0] + own[1], 0, limit),
        Variant::NetWorth => least(&|own| own[0] - own[2], 0, limit),
        Variant::Budget(_) => least(&|own| own[1], 0, limit),
        Variant::Quota(_) => least(&|own| own[0], 1, limit),
        Variant::Prize(_) => least(&|own| -own[2], 0, limit),
    }
}

/// Plain problems have their own tests.
fn shaped_cases(count: u64, most_nodes: usize, most_edges: usize) -> impl Iterator<Item = (u64, Network, Problem)> {
    let cases = seeds(count).map(move |(seed, mut random)| (seed, random_case(&mut random, most_nodes, most_edges)));
    cases.map(|(seed, (network, problem))| (seed, network, problem)).filter(|case| !case.2.is_plain(&case.1))
}

fn minimised(problem: &Problem, value: Option<f64>) -> Option<f64> {
    value.map(|value| if problem.variant.is_maximised() { -value } else { value })
}

#[track_caller]
fn assert_solves(network: &Network, problem: &Problem, options: &Options, expected: f64, context: &str) {
    let context = format!("{context}, {}, {problem:?}", options.method);
    let solution = match solve(network, problem, options) {
        Err(SolveError::Unsuitable(_)) if matches!(options.method, Method::Dp | Method::MipMixed) => return,
        result => result.unwrap_or_else(|error| panic!("{context}: {error}")),
    };
    assert_close(minimised(problem, solution.objective()).unwrap_or(f64::INFINITY), expected, &context);
    let status = if expected.is_finite() { Status::Optimal } else { Status::Infeasible };
    assert_eq!((solution.status, solution.reason.is_some()), (status, !expected.is_finite()), "{context}");
}

#[test]
fn every_method_finds_the_optimum_of_random_shapes() {
    let others = [
        Method::Lemma,
        Method::Dp,
        Method::MipCompact,
        Method::MipCompactCuts,
        Method::MipRobustCuts,
        Method::MipMixed,
    ];
    for (seed, network, problem) in shaped_cases(1500, 7, 11) {
        let (expected, context) = (optimum(&network, &problem), format!("seed {seed}"));
        let options = Options::default().with_threads(1);
        let bare = Options { settings: Settings { reductions: false, ..Settings::MINIATURE }, ..options.clone() };
        for options in [options.clone(), bare, options.with_method(others[seed as usize % others.len()])] {
            assert_solves(&network, &problem, &options, expected, &context);
        }
    }
}

#[test]
fn the_search_agrees_with_the_mip_on_larger_shapes_and_on_any_number_of_threads() {
    for (seed, network, problem) in shaped_cases(120, 26, 60) {
        let options = Options { settings: Settings::MINIATURE, ..Options::default().with_threads(1) };
        let own = solve(&network, &problem, &options).unwrap();
        let expected = minimised(&problem, own.objective()).unwrap_or(f64::INFINITY);
        assert!(matches!(own.status, Status::Optimal | Status::Infeasible), "seed {seed}");
        assert_solves(
            &network,
            &problem,
            &options.clone().with_method(Method::MipCompact),
            expected,
            &format!("seed {seed}"),
        );
        assert_eq!(solve(&network, &problem, &options.with_threads(3)).unwrap().tree, own.tree, "seed {seed}");
    }
}

#[test]
fn a_run_that_stops_early_claims_nothing_false() {
    for (seed, network, problem) in shaped_cases(300, 7, 11) {
        let expected = optimum(&network, &problem);
        for options in [Options::default().with_gap(0.2), Options::default().with_time_limit(std::time::Duration::ZERO)]
        {
            let solution = solve(&network, &problem, &options.with_threads(1)).unwrap();
            assert_truthful(
                solution.status,
                [solution.bound, solution.objective()].map(|value| minimised(&problem, value)),
                expected,
                seed,
            );
        }
    }
}

#[test]
fn a_sweep_may_mix_shapes() {
    for (seed, network, problem) in shaped_cases(100, 7, 11) {
        let plain = Problem::new(problem.variant).with_gamma(1.0, 1.0);
        let problems = [problem.nominal(), plain.with_trees(2), problem, plain.with_max_size(3)];
        for (problem, solution) in problems.iter().zip(sweep(&network, &problems, &Options::default()).unwrap()) {
            let value = minimised(problem, solution.objective()).unwrap_or(f64::INFINITY);
            assert_close(value, optimum(&network, problem), format!("seed {seed}, {problem:?}"));
        }
    }
}

#[test]
fn values_of_any_magnitude_give_no_false_claim() {
    // With this seed, a difference of 2e-13 of the total prize decides.
    let (network, problem) = random_case(&mut fastrand::Rng::with_seed(4365), 6, 9);
    for (seed, case, mut problem) in shaped_cases(400, 6, 9).chain([(4365, network, problem)]) {
        let (mut random, mut network) = (fastrand::Rng::with_seed(seed), Network::new());
        let unit = [1e-30, 1e-7, 1e9, 1e40][random.usize(..4)];
        let mut scaled = |value: Interval| {
            let factor = unit * [1.0, 1.0, 1.0, 1e-5, 1e8][random.usize(..5)];
            Interval { low: factor * value.low, high: factor * value.high }
        };
        for node in case.nodes() {
            network.add_node(case.label(node), scaled(case.prize(node))).unwrap();
            network.set_node_cost(node, scaled(case.node_cost(node).into()).low).unwrap();
            case.is_required(node).then(|| network.require(node).unwrap());
        }
        for edge in case.edges() {
            network.add_edge(case.ends(edge)[0], case.ends(edge)[1], scaled(case.cost(edge))).unwrap();
            case.is_arc(edge).then(|| network.direct(edge).unwrap());
        }
        problem.shape.tree_cost = problem.shape.tree_cost.map(|cost| unit * cost);
        problem.variant = problem.variant.limited_to(unit * problem.variant.absolute_limit().unwrap_or(9.0));
        let expected = optimum(&network, &problem) / unit;
        for method in [Method::Auto, Method::MipCompact] {
            let solution = solve(&network, &problem, &Options::default().with_method(method).with_threads(1));
            let solution = solution.unwrap_or_else(|error| panic!("seed {seed}, {method}: {error}"));
            let claims =
                [solution.bound, solution.objective()].map(|value| minimised(&problem, value.map(|own| own / unit)));
            assert_truthful(solution.status, claims, expected, seed);
        }
    }
}
