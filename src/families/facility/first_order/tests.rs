//! The bound, the fixings and the search against all decisions.

use super::super::fixings::{Fixings, Opening};
use super::super::search::record_first_decision;
use super::super::tests::{first_stages, optimum, random_instance, small_instance};
use super::super::{LinkPrices, SiteState, benders};
use super::bound::Bound;
use super::iterate::Iterate;
use super::table::Table;
use super::*;
use crate::base::{Cancel, Clock, Options};
use crate::search::{Goal, SearchResult, search_alone};
use crate::testing::{assert_close, seeds};

/// Runs a method from the first decision.
fn run(
    costs: &Costs,
    options: &Options,
    method: impl FnOnce(Decision, &mut SearchContext<Decision>),
) -> SearchResult<Decision> {
    let clock = Clock::start(None, options.cancel.clone());
    let goal = Goal::new(options, &clock).unwrap();
    search_alone(0.0, Vec::new(), &goal, |context| method(record_first_decision(costs, context), context))
}

fn value(result: &SearchResult<Decision>) -> f64 {
    result.incumbent.as_ref().map_or(f64::INFINITY, |best| best.value)
}

/// All feasible decisions of an instance with two scenarios, with their values.
fn decisions(costs: &Costs) -> Vec<(Decision, f64)> {
    let (sites, mut all) = (costs.open.len(), Vec::new());
    for first_stage in first_stages(sites, &costs.early) {
        for mask in 0..1_usize << (2 * sites) {
            let is_late = |index: usize, site: usize| mask >> (index * sites + site) & 1 == 1;
            if (0..sites).any(|site| first_stage.is_open[site] && (is_late(0, site) || is_late(1, site))) {
                continue;
            }
            let is_open = |index| (0..sites).map(|site| first_stage.is_open[site] || is_late(index, site)).collect();
            let decision = Decision { first_stage: first_stage.clone(), is_open: vec![is_open(0), is_open(1)] };
            let value = decision.value(costs, &[0, 1]);
            all.extend(value.is_finite().then_some((decision, value)));
        }
    }
    all
}

fn allows(fixings: &Fixings, decision: &Decision) -> bool {
    let (early, agrees) = (&decision.first_stage.is_open, |fixed: Option<bool>, is_open: bool| fixed != Some(!is_open));
    let mut links = decision.first_stage.links.iter().zip(&fixings.may_wait);
    let site_agrees = |site: usize| {
        let mut late = fixings.late.iter().zip(&decision.is_open);
        agrees(fixings.early[site], early[site])
            && late.all(|(fixed, own)| agrees(fixed[site], own[site] && !early[site]))
    };
    links.all(|(link, &may_wait)| link.map_or(may_wait, |link| fixings.links[link.link]))
        && (0..early.len()).all(site_agrees)
}

fn least(fixings: &Fixings, all: &[(Decision, f64)]) -> f64 {
    all.iter().filter(|own| allows(fixings, &own.0)).map(|own| own.1).fold(f64::INFINITY, f64::min)
}

fn random_fixings(costs: &Costs, random: &mut fastrand::Rng) -> Fixings {
    let mut fixings = Fixings::new(costs);
    for _ in 0..random.usize(..5) {
        let (site, customer) = (random.usize(..costs.open.len()), random.usize(..costs.early.len()));
        let opening =
            if random.bool() { Opening::Early { site } } else { Opening::Late { scenario: random.usize(..2), site } };
        let choices: Vec<_> = fixings.choices(costs, customer).collect();
        match random.choice(choices) {
            Some(choice) if random.u32(..3) == 0 => fixings.fix_choice(costs, customer, choice, random.bool()),
            _ if fixings.get(opening).is_none() => fixings.fix(costs, opening, random.bool()),
            _ => {}
        }
    }
    fixings
}

/// Random subproblems, each with all decisions of its instance.
fn subproblems(count: u64) -> impl Iterator<Item = (u64, fastrand::Rng, Costs, Fixings, Vec<(Decision, f64)>)> {
    seeds(count).filter_map(|(seed, mut random)| {
        let costs = Costs::new(&random_instance(&mut random, [3, 3, 2])).ok()?;
        let (fixings, all) = (random_fixings(&costs, &mut random), decisions(&costs));
        (least(&Fixings::new(&costs), &all) > 0.0).then_some((seed, random, costs, fixings, all))
    })
}

fn iterate_after(table: &Table, fixings: &Fixings, rounds: usize) -> Iterate {
    let mut iterate = Iterate::first(table);
    (0..rounds).for_each(|_| steps::advance(table, fixings, &mut iterate, 50, &Clock::default()));
    iterate
}

#[test]
fn any_prices_give_a_bound_and_fixings_that_keep_every_better_decision() {
    let (mut close, mut removed) = (0, 0);
    for (seed, mut random, costs, fixings, all) in subproblems(200) {
        let best = least(&fixings, &all);
        if best.is_infinite() {
            continue;
        }
        let table = Table::new(&costs, best);
        let mut prices = iterate_after(&table, &fixings, 6).prices(&table);
        let noise = random.choice([0.0, 0.0, 0.3, 3.0]).unwrap();
        for price in prices.needs.iter_mut().flatten().flatten().chain(&mut prices.choices) {
            *price = (*price + noise * table.unit * (random.f64() - 0.5)).max(0.0);
        }
        let (bound, cutoff, mut tighter) =
            (Bound::new(&costs, &fixings, &prices), best * (1.0 + 0.3 * random.f64()), fixings.clone());
        assert!(bound.value <= best, "seed {seed}");
        bound.fix(&costs, &mut tighter, cutoff);
        for (_, value) in all.iter().filter(|own| allows(&fixings, &own.0) && !allows(&tighter, &own.0)) {
            assert!(*value >= cutoff, "seed {seed}");
            removed += 1;
        }
        close += usize::from(bound.value > 0.95 * best);
    }
    assert!(close > 30 && removed > 1000, "{close} {removed}");
}

#[test]
fn children_share_out_the_decisions_and_useless_sites_are_not_missed() {
    let mut closed = 0;
    for (seed, mut random, costs, fixings, all) in subproblems(150) {
        let table = Table::new(&costs, least(&Fixings::new(&costs), &all));
        let mut iterate = iterate_after(&table, &fixings, 0);
        steps::advance(&table, &fixings, &mut iterate, random.usize(1..40), &Clock::default());
        let (gap, mut rest) = (table.unit * random.f64().powi(4), fixings.clone());
        let others = branching::settle_sites(&costs, &mut rest, &iterate, |_| random.bool().then_some(0.0));
        let settled = || others.into_iter().map(|other| other.0).chain([rest]).collect();
        let children =
            branching::halves(&table, &fixings, &iterate, gap, random.bool()).map_or_else(settled, Vec::from);
        for (decision, _) in &all {
            let holders = children.iter().filter(|child| allows(child, decision)).count();
            assert_eq!(holders, usize::from(allows(&fixings, decision)), "seed {seed}");
        }
        let mut reduced = fixings.clone();
        reduced.drop_useless_late_openings(&costs);
        let [before, after] = [&fixings, &reduced].map(|own| least(own, &all));
        assert!(after <= before * (1.0 + 1e-12), "seed {seed}");
        closed += usize::from(reduced.late != fixings.late);
    }
    assert!(closed > 30);
}

#[test]
fn branch_and_cut_misses_no_decision_of_its_subproblem() {
    for (seed, _, costs, fixings, all) in subproblems(150) {
        let result = run(&costs, &Options::default().with_threads(1), |first, context| {
            benders::search(&costs, &fixings, first, vec![seed as usize % 2], usize::MAX, context);
        });
        assert!(value(&result) <= least(&fixings, &all) * (1.0 + 1e-9), "seed {seed}");
        assert!(result.bound >= value(&result) * (1.0 - 1e-9), "seed {seed}");
    }
}

#[test]
fn a_snapshot_restores_the_iterate() {
    for (seed, _, costs, fixings, all) in subproblems(20) {
        let table = Table::new(&costs, least(&Fixings::new(&costs), &all));
        let iterates =
            [iterate_after(&table, &fixings, 1), Iterate::restore(&table, &iterate_after(&table, &fixings, 1).save())];
        let [kept, restored] = iterates.map(|mut iterate| {
            steps::advance(&table, &fixings, &mut iterate, 5, &Clock::default());
            iterate.prices(&table)
        });
        assert_eq!((kept.needs, kept.weights), (restored.needs, restored.weights), "seed {seed}");
    }
}

#[test]
fn the_search_agrees_with_enumeration_and_stops_with_true_bounds() {
    for (seed, mut random) in seeds(200) {
        let instance = small_instance(&mut random);
        let Ok(costs) = Costs::new(&instance) else { continue };
        let (best, options) = (optimum(&instance, &costs, &costs.early), Options::default().with_threads(1));
        let whole = run(&costs, &options, |_, context| search(&costs, context));
        assert!(value(&whole) <= best * (1.0 + 1e-9) && whole.bound >= best * (1.0 - 1e-9), "seed {seed}");
        let options = options.with_cancel(Cancel::new().with_work_limit(random.u64(..300_000)));
        let stopped = run(&costs, &options, |_, context| search(&costs, context));
        assert!(stopped.bound <= best * (1.0 + 1e-9), "seed {seed}");
    }
}

#[test]
fn larger_instances_agree_with_branch_and_cut_on_any_threads() {
    // The last has many plans that differ by less than the steps can see.
    for (seed, mut random) in seeds(12).chain([(379, fastrand::Rng::with_seed(379))]) {
        let Ok(costs) = Costs::new(&random_instance(&mut random, [7, 10, 6])) else { continue };
        let [one, two] = [1, 2].map(|threads| {
            run(&costs, &Options::default().with_threads(threads), |_, context| search(&costs, context))
        });
        let simplex = run(&costs, &Options::default().with_threads(1), |first, context| {
            benders::search(&costs, &Fixings::new(&costs), first, Vec::new(), usize::MAX, context);
        });
        assert_close(value(&one), value(&simplex), format!("seed {seed}"));
        assert_eq!((value(&one), one.bound, one.effort), (value(&two), two.bound, two.effort), "seed {seed}");
    }
}

#[test]
fn free_sites_that_nobody_uses_add_no_subproblems() {
    for (seed, mut random) in seeds(8) {
        let mut instance = random_instance(&mut random, [4, 10, 6]);
        let Ok(costs) = Costs::new(&instance) else { continue };
        let options = Options::default().with_threads(1);
        let before = run(&costs, &options, |_, context| search(&costs, context));
        let far = 10.0 * value(&before);
        for label in 0..10 {
            let site = instance.add_site(format!("far{label}"), 0.0, &[SiteState::Available { open: far }; 6]).unwrap();
            for customer in instance.customers.clone() {
                instance
                    .add_link(customer.node, site, far, &[Some(LinkPrices { assign: far, reassign: far }); 6])
                    .unwrap();
            }
        }
        let costs = Costs::new(&instance).unwrap();
        let after = run(&costs, &options, |_, context| search(&costs, context));
        assert_close(value(&after), value(&before), format!("seed {seed}"));
        assert!(after.effort.nodes < 200 + 10 * before.effort.nodes, "seed {seed}");
    }
}
