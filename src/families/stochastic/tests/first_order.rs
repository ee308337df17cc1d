//! The first-order bound against brute force. A solve would skip it on graphs this small.

use super::super::first_order::{self as method, Pdhg};
use super::*;

/// Runs `work` after the first plan has been found.
fn outcome_of(
    network: &Network,
    scenarios: &[Scenario],
    settings: Settings,
    work: impl FnOnce(&mut Stages, &mut SearchContext<Plan>),
) -> Outcome<Plan> {
    let after_first_plan = |context: &mut SearchContext<Plan>| {
        let mut stages = Stages::new(network, scenarios, NodeId(0), settings, context.goal);
        stages.complete(Vec::new(), context).unwrap();
        work(&mut stages, context);
    };
    let audit = |plan: &Plan| plan.audit(network, scenarios, NodeId(0));
    Outcome::of("first-order", &Options::default().with_threads(1), after_first_plan, || None, audit).unwrap()
}

/// Cases with a positive, finite optimum, with the reductions on and off in turn.
fn cases(count: u64) -> impl Iterator<Item = (u64, Network, Vec<Scenario>, Settings, f64)> {
    seeds(count).filter_map(|(seed, mut random)| {
        let (network, scenarios) = random_case(&mut random, 7, 10);
        let (optimum, settings) = (brute_force(&network, &scenarios), [Settings::MINIATURE, BARE][seed as usize % 2]);
        optimum.is_normal().then_some((seed, network, scenarios, settings, optimum))
    })
}

fn late_costs(scenarios: &[Scenario]) -> Vec<Vec<f64>> {
    scenarios.iter().map(|scenario| scenario.costs.clone()).collect()
}

#[test]
fn the_cuts_of_every_iterate_hold_for_every_first_stage() {
    let (mut total, mut tight) = (0, 0);
    for (seed, network, scenarios, settings, optimum) in cases(80) {
        let late: Vec<_> = scenarios.iter().map(|scenario| recourse_costs(&network, scenario)).collect();
        outcome_of(&network, &scenarios, settings, |stages, _| {
            let mut method = Pdhg::start(stages, &late_costs(&scenarios));
            let has_trees: Vec<_> =
                (0..scenarios.len()).map(|index| (seed as usize + index).is_multiple_of(3)).collect();
            method.use_trees(stages, &has_trees).unwrap();
            let is_possible = |&set: &usize| edges_of(&network, set).all(|edge| stages.is_open[edge]);
            let (first_stages, mut bound): (Vec<_>, _) =
                ((0..1 << network.edge_count()).filter(is_possible).collect(), 0.0);
            for steps in [1, 4, 15, 60, 60, 100, 200] {
                method.run(stages, steps).unwrap();
                let cuts = method.cuts(stages).unwrap();
                for (cut, late) in cuts.iter().zip(&late) {
                    let value =
                        |set: usize| cut.constant - edges_of(&network, set).map(|edge| cut.slopes[edge]).sum::<f64>();
                    assert!(first_stages.iter().all(|&set| value(set) <= late[set] + 1e-9), "seed {seed}");
                }
                bound = method.fixed.clone().tighten(stages, &cuts, 2.0 * optimum).0;
                assert!(bound <= optimum + 1e-9, "seed {seed}: {bound} is above {optimum}");
                method.restart(stages, 0.01);
            }
            (total, tight) = (total + 1, tight + usize::from(bound >= 0.99 * optimum));
        });
    }
    assert!(total > 30 && 2 * tight > total, "{tight} of {total} bounds are tight");
}

#[test]
fn fixing_keeps_a_best_plan() {
    let mut decided = 0;
    for (seed, network, scenarios, settings, optimum) in cases(80) {
        outcome_of(&network, &scenarios, settings, |stages, _| {
            let (mut method, cutoff) = (Pdhg::start(stages, &late_costs(&scenarios)), optimum + 0.01);
            for steps in [10, 30, 60, 100] {
                method.run(stages, steps).unwrap();
                let cuts = method.cuts(stages).unwrap();
                let (bound, margins) = method.fixed.tighten(stages, &cuts, cutoff);
                assert!(bound <= optimum + 1e-9, "seed {seed}: {bound} is above {optimum}");
                assert!(method.fix(stages, &cuts, &margins, cutoff - bound).is_some(), "seed {seed}");
                method.restart(stages, 0.01);
            }
            let is_kept = |set: usize| {
                let is_bought = |edge: EdgeId| set >> edge.index() & 1 == 1;
                network.edges().all(|edge| {
                    if is_bought(edge) { method.fixed.is_open[edge] } else { !method.fixed.is_forced[edge] }
                })
            };
            let kept = expected_costs(&network, &scenarios).into_iter().enumerate().filter(|entry| is_kept(entry.0));
            assert_close(kept.map(|entry| entry.1).fold(f64::INFINITY, f64::min), optimum, format!("seed {seed}"));
            decided += stages.open_count() - method.fixed.free().count();
        });
    }
    assert!(decided > 100, "only {decided} edges were decided");
}

#[test]
fn the_search_proves_only_true_optima() {
    let mut proved = 0;
    for (seed, network, scenarios, settings, optimum) in cases(120) {
        let outcome = outcome_of(&network, &scenarios, settings, |stages, context| {
            method::search(stages, &late_costs(&scenarios), 0, context);
        });
        assert_truthful(outcome.status, [outcome.bound, outcome.objective], optimum, seed);
        proved += usize::from(outcome.status == Status::Optimal);
    }
    assert!(proved > 60, "only {proved} were proved");
}
