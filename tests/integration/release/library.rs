//! Every public item of the library, with its types written out so that a changed one fails to compile.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::PathBuf;
use std::sync::mpsc;
use std::time::Duration;

use hedgerow::general::{self, Subproblem, Sum};
use hedgerow::multi_period::{self, Horizon, Period, PeriodData};
use hedgerow::stochastic::{self, Recourse, Scenario};
use hedgerow::{
    Cancel, Decimal, EdgeId, Effort, Instance, Interval, Limit, Method, ModelError, Network, NodeId, Options, Outcome,
    Problem, Progress, ReadError, ReadOptions, Solution, SolveError, Status, Tree, Valuation, Variant, read_instance,
    solve, sweep,
};

use crate::common::Scratch;

type Fallible = Result<(), Box<dyn Error>>;

macro_rules! implement {
    ($bounds:tt for $($kind:ty),+) => { $(implement!(@one $bounds $kind);)+ };
    (@one ($($bound:tt)+) $kind:ty) => {
        const _: fn() = {
            fn check<T: $($bound)+>() {}
            check::<$kind>
        };
    };
}

implement!((Clone + Debug + Send + Sync + Unpin) for Options);
implement!((Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe) for
    Cancel, Decimal, EdgeId, Effort, Instance, Interval, Limit, Method, ModelError, Network, NodeId, Problem, Progress,
    ReadError, ReadOptions, Solution, SolveError, Status, Tree, Valuation, Variant, Outcome<stochastic::Plan>,
    Outcome<multi_period::Plan>, Recourse, Scenario, Horizon, Period, PeriodData, general::Program, general::Outcome,
    Subproblem, Sum);
implement!((Copy + PartialEq) for Interval, Limit, Problem, Progress, Variant);
implement!((Copy + Eq) for Decimal, Method, Status);
implement!((Copy + Ord + Hash) for EdgeId, NodeId);
implement!((Eq) for Effort, ReadError, Tree);
implement!((PartialEq) for
    ModelError, Network, SolveError, Valuation, stochastic::Plan, multi_period::Plan, Recourse, Scenario, Horizon,
    Period, PeriodData);
implement!((Default) for
    Cancel, Effort, Interval, Method, Network, Options, Problem, ReadOptions, Tree, Variant, Period, PeriodData);
implement!((Display) for Method, Status);
implement!((Error) for ModelError, ReadError, SolveError);
implement!((clap::ValueEnum) for Decimal, Method);

/// An exchange, a school behind an edge of 10 to 14, and a farm that is not worth its edge.
fn village() -> Result<(Network, [NodeId; 3], [EdgeId; 2]), ModelError> {
    let mut network = Network::new();
    let exchange: NodeId = network.add_node("exchange", 0.0)?;
    let school = network.add_node(String::from("school"), Interval { low: 40.0, high: 50.0 })?;
    let farm = network.add_node("farm", (3.0, 5.0))?;
    let edges = [network.add_edge(exchange, school, (10.0, 14.0))?, network.add_edge(school, farm, 9.0)?];
    network.add_root(exchange)?;
    Ok((network, [exchange, school, farm], edges))
}

#[test]
fn networks() -> Fallible {
    let (mut network, [exchange, school, farm], [road, track]) = village()?;
    network.set_prize(farm, 4.0)?;
    network.require(school)?;
    network.set_position(farm, [1.0, 2.0])?;
    network.scale_prizes(2.0)?;
    assert_eq!((network.node_count(), network.edge_count(), farm.index(), track.index()), (3_usize, 2_usize, 2, 1));
    assert_eq!((network.nodes().clone().len(), network.edges().clone().len()), (3, 2));
    assert_eq!((network.label(farm), network.find("farm"), network.node(2)?), (Cow::from("farm"), Some(farm), farm));
    assert_eq!((network.roots(), network.is_required(school)), (&[exchange][..], true));
    assert_eq!((network.position(farm), network.ends(road)), (Some([1.0, 2.0]), [exchange, school]));
    assert_eq!((network.prize(farm), network.cost(road).deviation()), (Interval::from(8.0), 4.0));

    let (mut vector, slice) = (Vec::from([0, 1, 2]), &mut [0, 1, 2][..]);
    (vector[farm], vector[track], slice[exchange], slice[track]) =
        (vector[road], vector[farm], slice[farm], slice[road]);
    assert_eq!((vector, &slice[..]), (vec![0, 2, 0], &[2, 0, 2][..]));

    let mut arrays = Network::from_arrays::<f64, f64>([5.0, 7.0], [(0_usize, 1_usize, 2.0)])?;
    let mut graph = petgraph::graph::UnGraph::<f64, f64>::new_undirected();
    let [first, second] = [5.0, 7.0].map(|prize| graph.add_node(prize));
    graph.add_edge(first, second, 2.0);
    assert_eq!(Network::from_petgraph::<_, f64, f64>(&graph, |&prize| prize, |&cost| cost)?, arrays);
    arrays.widen(0.5, 0.0)?;
    assert_eq!(arrays.cost(road), Interval::from((2.0, 3.0)));
    Ok(())
}

#[test]
fn solving() -> Fallible {
    let (network, [exchange, school, farm], [road, _]) = village()?;
    let (sender, reports) = mpsc::channel::<(Option<f64>, f64, usize)>();
    let options = Options::default()
        .with_method(Method::Lemma)
        .with_threads(1_usize)
        .with_time_limit(Duration::from_secs(600))
        .with_gap(0.0)
        .with_cancel(Cancel::new())
        .with_progress(move |now: Progress| _ = sender.send((now.objective, now.bound, now.subproblems)));
    let problem = Problem::new(Variant::GoemansWilliamson).with_gamma(1.0, 0.5);
    assert_eq!((problem.variant, problem.gamma_edges, problem.gamma_nodes), (Variant::default(), 1.0, 0.5));

    let solution: Solution = solve(&network, &problem, &options)?;
    assert_eq!((solution.objective(), solution.gap()), (Some(18.0), Some(0.0)));
    assert!(reports.try_iter().any(|report| report.0 == Some(18.0)));
    let Solution { status, tree, valuation, bound, limit, reason, method, cells, .. } = solution.clone();
    assert_eq!((status, bound, limit, reason), (Status::Optimal, Some(18.0), None::<f64>, None::<String>));
    assert_eq!((method, cells), ("lemma", 9_u64));
    let _: (usize, f64, Duration) = (solution.subproblems, solution.parallelism, solution.elapsed);
    let Effort { nodes, iterations, cuts, .. } = solution.effort;
    let _: (usize, usize, BTreeMap<&'static str, usize>) = (nodes, iterations, cuts);
    let Tree { nodes, edges, .. } = tree.unwrap();
    assert_eq!((nodes, edges), (vec![exchange, school], vec![road]));
    let Valuation { objective, nominal_cost, edge_protection, lost_prize, collected_prize, node_protection, .. } =
        valuation.clone().unwrap();
    assert_eq!(
        [objective, nominal_cost, edge_protection, lost_prize, collected_prize, node_protection],
        [18.0, 10.0, 4.0, 3.0, 50.0, 1.0_f64]
    );
    let Valuation { deviating_edges, deviating_nodes, .. } = valuation.unwrap();
    assert_eq!((deviating_edges, deviating_nodes), (vec![(road, 4.0)], vec![(farm, 1.0)]));

    let variants = [Variant::NetWorth, Variant::Budget(Limit::Absolute(10.0)), Variant::Quota(Limit::Share(0.0))];
    let solutions: Vec<Solution> = sweep(&network, &variants.map(Problem::new), &Options::default())?;
    assert!(solutions.iter().map(Solution::objective).eq([40.0, 3.0, 19.0].map(Some)));

    let cancel = Cancel::new();
    cancel.cancel();
    assert!(cancel.is_cancelled());
    Ok(())
}

#[test]
fn names() {
    use Method::*;
    use Status::*;
    let methods = [Auto, Lemma, Dp, MipCompact, MipCompactCuts, MipRobustCuts, MipMixed, MipFlow, TwoStage, Extensive];
    assert_eq!(
        methods.map(|method| method.to_string()).join(" "),
        "auto lemma dp mip-compact mip-compact-cuts mip-robust-cuts mip-mixed mip-flow two-stage extensive"
    );
    assert_eq!(
        [Optimal, Infeasible, GapLimit, TimeLimit, Interrupted].map(|status| status.to_string()).join(" "),
        "optimal infeasible gap-limit time-limit interrupted"
    );
}

#[test]
fn errors() {
    let of_models = [
        ModelError::OutOfRange(1.0),
        ModelError::LowAboveHigh { low: 2.0, high: 1.0 },
        ModelError::NegativeCost(-1.0),
        ModelError::NegativePrize(String::new()),
        ModelError::UnknownNode(1_usize),
        ModelError::Empty,
        ModelError::Parameter { name: "alpha", value: -1.0 },
        ModelError::Length { expected: 1_usize, found: 2_usize },
        ModelError::IntervalsTwice,
    ];
    for error in of_models {
        assert_eq!(SolveError::from(error.clone()), SolveError::Model(error));
    }
    assert_ne!(SolveError::Unsuitable(String::new()), SolveError::Internal(String::new()));

    let scratch = Scratch::new();
    let file = scratch.stp(2, "E 1 3 1", "");
    let ReadError { path, line, cause, .. } = read_instance(&file).unwrap_err();
    let _: String = cause;
    assert_eq!((path, line), (PathBuf::from(file), Some(3_usize)));
}

#[test]
fn reading() -> Fallible {
    let scratch = Scratch::new();
    let read = |decimal| {
        ReadOptions::default()
            .with_prizes(scratch.write("nodes.csv", "node;worth\na;9\nb;9\n"))
            .with_edge_column("cost", "3")
            .with_node_column("prize", "worth")
            .with_decimal(decimal)
            .read(scratch.write("edges.csv", "from;to;outlay\na;b;1,234\n"))
    };
    for (decimal, cost) in [(Decimal::Point, 1234.0), (Decimal::Comma, 1.234)] {
        let Instance { network, variant, scenarios, period_data, warnings, .. } = read(decimal)?;
        let _: (Vec<Scenario>, PeriodData, Vec<String>) = (scenarios, period_data, warnings);
        assert!(network.edges().map(|edge| network.cost(edge).low).eq([cost]));
        assert_eq!(variant, Variant::GoemansWilliamson);
    }
    Ok(())
}

#[test]
fn scenarios() -> Fallible {
    let mut network = Network::from_arrays([0.0; 3], [(0, 1, 4.0), (1, 2, 4.0)])?;
    let ([root, near, far], edges) =
        ([0, 1, 2].map(|node| network.node(node).unwrap()), Vec::from_iter(network.edges()));
    network.add_root(root)?;
    let scenarios = [near, far].map(|terminal| Scenario::new(0.5, vec![terminal], vec![6.0, 6.0]));
    let Scenario { probability, terminals, costs, .. } = scenarios[0].clone();
    assert_eq!((probability, terminals, costs), (0.5, vec![near], vec![6.0, 6.0]));

    let outcome: Outcome<stochastic::Plan> = stochastic::solve(&network, &scenarios, &Options::default())?;
    let Outcome { status, plan, objective, bound, reason, method, subproblems, effort, elapsed, .. } = outcome;
    let _: (Option<String>, usize, Effort, Duration) = (reason, subproblems, effort, elapsed);
    assert_eq!((status, objective, bound, method), (Status::Optimal, Some(7.0), Some(7.0), "two-stage"));
    let stochastic::Plan { first_stage, first_stage_cost, recourse, .. } = plan.unwrap();
    let Recourse { edges: late, cost, .. } = recourse[1].clone();
    assert_eq!((first_stage, first_stage_cost, late, cost), (vec![edges[0]], 4.0, vec![edges[1]], 6.0));
    Ok(())
}

#[test]
fn periods() -> Fallible {
    let (network, [_, school, _], [road, _]) = village()?;
    let mut data = PeriodData::default();
    (data.lengths, data.costs, data.prizes) = (vec![1.0; 2], vec![vec![10.0, 9.0]; 2], vec![vec![0.0, 40.0, 3.0]; 2]);
    let horizon = Horizon::new(2).with_length_limits(vec![1.0]).with_budget(1..=1, 0.0).with_data(data);
    let outcome: Outcome<multi_period::Plan> = multi_period::solve(&network, &horizon, &Options::default())?;
    let plan = outcome.plan.unwrap();
    let Period { edges, nodes, length, spending, earnings, .. } = plan.periods[1].clone();
    assert_eq!((edges, nodes, [length, spending, earnings]), (vec![road], vec![school], [1.0, 10.0, 40.0]));
    assert_eq!(plan.net_worth(), 30.0);
    Ok(())
}

#[test]
fn any_binary_problem() -> Fallible {
    let one_item = |ordinary: &Subproblem| {
        let (costs, weights, capacities): (&Vec<f64>, &Vec<Vec<f64>>, &Vec<f64>) =
            (&ordinary.costs, &ordinary.weights, &ordinary.capacities);
        let fitting = (0..3).filter(|&item| weights[0][item] <= capacities[0]);
        let best = fitting.min_by(|&first, &second| costs[first].total_cmp(&costs[second]))?;
        Some((0..3).map(|item| item == best).collect())
    };
    let program = general::Program::new(Sum::new(vec![1.0, 2.0, 3.0]).with_group(vec![9.0, 0.0, 0.0], 1.0))
        .with_row(Sum::new(vec![1.0, 5.0, 1.0]), 2.0);
    let general::Outcome { status, chosen, objective, bound, subproblems, .. } =
        program.solve(&Options::default(), one_item)?;
    assert_eq!(
        (status, chosen, objective, bound),
        (Status::Optimal, Some(vec![false, false, true]), Some(3.0), Some(3.0))
    );
    assert!(subproblems > 0_usize);
    Ok(())
}
