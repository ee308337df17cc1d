//! The first-order bound against brute force. A solve would skip it on graphs this small.

use super::super::first_order::{self as method, PLAIN};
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

#[test]
fn the_cuts_of_every_iterate_hold_for_every_first_stage() {
    let (mut total, mut tight) = (0, 0);
    for (seed, network, scenarios, settings, optimum) in cases(80) {
        let late: Vec<_> = scenarios.iter().map(|scenario| recourse_costs(&network, scenario)).collect();
        outcome_of(&network, &scenarios, settings, |stages, context| {
            let (mut solver, mut iterate) = method::Pdhg::start(stages, 1.0);
            let anchor = iterate.clone();
            let is_possible = |&set: &usize| edges_of(&network, set).all(|edge| stages.is_open[edge]);
            let first_stages: Vec<_> = (0..1 << network.edge_count()).filter(is_possible).collect();
            for steps in [1, 4, 15, 60, 600] {
                (0..steps).for_each(|_| solver.step(stages, &mut iterate, &anchor, PLAIN));
                for (cut, late) in solver.cuts(&iterate).iter().zip(&late) {
                    let value =
                        |set: usize| cut.constant - edges_of(&network, set).map(|edge| cut.slopes[edge]).sum::<f64>();
                    assert!(first_stages.iter().all(|&set| value(set) <= late[set] + 1e-9), "seed {seed}");
                }
            }
            let bound = lagrangian::bound_and_fix(stages, &solver.cuts(&iterate), context);
            assert!(bound <= optimum + 1e-9, "seed {seed}: {bound} is above {optimum}");
            (total, tight) = (total + 1, tight + usize::from(bound >= 0.99 * optimum));
        });
    }
    assert!(total > 30 && 2 * tight > total, "{tight} of {total} bounds are tight");
}

#[test]
fn the_restarted_method_proves_only_true_optima() {
    let mut proved = 0;
    for (seed, network, scenarios, settings, optimum) in cases(80) {
        let outcome =
            outcome_of(&network, &scenarios, settings, |stages, context| _ = method::iterate(stages, context));
        assert_truthful(outcome.status, [outcome.bound, outcome.objective], optimum, seed);
        proved += usize::from(outcome.status == Status::Optimal);
    }
    assert!(proved > 20, "only {proved} were proved");
}
