//! Each bound and each fixing against all plans.

use super::super::schedule::Step;
use super::super::tests::{all_schedules, random_case};
use super::expansion::Expansion;
use super::nominal::Nominal;
use super::tables::{Failure, Fronts, Tables};
use super::*;
use crate::base::Clock;
use crate::testing::{assert_close, seeds};

/// Runs `check` on the whole of rooted problems with certain costs, with random multipliers.
fn for_each_rooted_case(count: u64, mut check: impl FnMut(u64, &Nominal, Choices, &[f64])) {
    for (seed, mut random) in seeds(count) {
        let (network, horizon) = random_case(&mut random);
        let horizon = horizon.with_gamma(0.0);
        let problem = FlatProblem::new(&network, &horizon);
        let (mut choices, thresholds) = (Choices::all(&problem), Thresholds::new(&problem));
        let nominal = Nominal::new(&problem, thresholds.surcharges(&thresholds.whole(), None));
        let multipliers: Vec<_> = nominal.limits.iter().map(|_| f64::from(random.u32(0..4)) / 2.0).collect();
        if problem.root.is_some() && choices.settle(problem.periods) {
            check(seed, &nominal, choices, &multipliers);
        }
    }
}

fn value(problem: &FlatProblem, schedule: &Schedule) -> f64 {
    Plan::new(problem, schedule).audit(problem.network, problem.horizon).unwrap_or(f64::INFINITY)
}

fn optimum(problem: &FlatProblem) -> f64 {
    all_schedules(problem).iter().map(|schedule| value(problem, schedule)).fold(f64::INFINITY, f64::min)
}

#[test]
fn dual_ascent_and_its_fixing_keep_a_best_plan() {
    let (mut tight, mut removed) = (0, 0);
    for_each_rooted_case(300, |seed, nominal, mut choices, multipliers| {
        let (problem, optimum, size) = (nominal.problem, optimum(nominal.problem), choices.connections.len());
        Expansion::new(problem, &choices).keep_within_reach(nominal, &mut choices);
        if optimum.is_infinite() {
            return;
        }
        let expansion = Expansion::new(problem, &choices);
        let dual = expansion.ascend(nominal, &choices, multipliers, &Clock::default()).dual;
        assert!(dual.bound <= optimum, "seed {seed}: {} is above {optimum}", dual.bound);
        let left = expansion.fix(&choices, &dual, optimum + 0.01);
        let is_left = |schedule: &&Schedule| {
            let is_allowed = |step: &Step| {
                left.connections
                    .iter()
                    .any(|own| (own.node, own.edge, own.period()) == (step.node, step.edge, step.period))
            };
            let mut times = schedule.times(problem).into_iter().zip(&left.deadlines);
            schedule.steps.iter().all(is_allowed) && times.all(|(time, &deadline)| time <= deadline as usize)
        };
        let best =
            all_schedules(problem).iter().filter(is_left).map(|own| value(problem, own)).fold(f64::INFINITY, f64::min);
        assert_close(best, optimum, format!("seed {seed}"));
        (tight, removed) = (tight + usize::from(dual.bound > optimum - 1e-6), removed + size - left.connections.len());
    });
    assert!(tight > 30 && removed > 300, "{tight} bounds were tight, and {removed} connections went");
}

#[test]
fn the_tables_solve_the_relaxation_and_the_fronts_the_problem() {
    let (mut solved, clock) = (0, Clock::default());
    for_each_rooted_case(300, |seed, nominal, choices, multipliers| {
        let (problem, optimum) = (nominal.problem, optimum(nominal.problem));
        let expansion = Expansion::new(problem, &choices);
        let dual = expansion.ascend(nominal, &choices, multipliers, &clock).dual;
        let tables = match Tables::build(problem, &choices, &expansion, &dual, f64::INFINITY, 1_000_000, &clock) {
            Ok(tables) => tables,
            Err(Failure::NoPlan) => return assert_eq!(optimum, f64::INFINITY, "seed {seed}"),
            Err(Failure::TooLarge) => return,
        };
        let is_possible = |schedule: &Schedule| {
            let times = schedule.times(problem);
            schedule.steps.iter().all(|step| problem.fits(step.edge, step.period))
                && problem.graph.nodes().all(|node| !problem.required[node] || times[node] < problem.periods)
        };
        let lines = all_schedules(problem).into_iter().filter(is_possible).map(|own| nominal.line(own).at(multipliers));
        let (relaxed, best) = (lines.fold(f64::INFINITY, f64::min), tables.best(nominal, multipliers).unwrap());
        assert_close(nominal.line(best).at(multipliers), relaxed, format!("seed {seed}"));
        assert_close(tables.bound(nominal, multipliers), relaxed, format!("seed {seed}"));
        let search = |target: f64| match tables.search(nominal, multipliers, target, &mut { usize::MAX }, &clock) {
            Fronts::Best(schedule) => Some(value(problem, &schedule)),
            Fronts::Empty => None,
            Fronts::TooLong => panic!("seed {seed}: the fronts gave up"),
        };
        assert_close(search(problem.ceiling).unwrap_or(f64::INFINITY), optimum, format!("seed {seed}"));
        assert_eq!(search(optimum.min(problem.ceiling) - 0.01), None, "seed {seed}");
        solved += 1;
    });
    assert!(solved > 100, "only {solved} had tables");
}

#[test]
fn a_box_never_charges_more_than_a_cell_in_it_and_the_own_cell_charges_the_protection() {
    let mut protected = 0;
    for (seed, mut random) in seeds(150) {
        let (network, horizon) = random_case(&mut random);
        let problem = FlatProblem::new(&network, &horizon);
        let (thresholds, schedules) = (Thresholds::new(&problem), all_schedules(&problem));
        let [schedule, reference] = [(); 2].map(|()| &schedules[random.usize(..schedules.len())]);
        let (cell, mut spans, plan) = (thresholds.cell_of(schedule), thresholds.whole(), Plan::new(&problem, schedule));
        for period in 0..problem.periods {
            loop {
                let surcharges = thresholds.surcharges(&spans, Some(reference));
                let steps = schedule.steps.iter().filter(|step| step.period == period);
                let charged =
                    surcharges[period].fixed + steps.map(|step| surcharges[period].on(step.edge)).sum::<f64>();
                let shortfall = thresholds.underpricing(&spans, &surcharges, schedule)[period];
                assert_close(charged + shortfall, plan.periods[period].protection, format!("seed {seed}"));
                let Some(halves) = thresholds.split(&spans, period) else { break };
                spans = halves.into_iter().find(|half| half[period].contains(cell[period].start())).unwrap();
            }
            protected += usize::from(plan.periods[period].protection > 0.0);
        }
    }
    assert!(protected > 20, "only {protected} periods were protected");
}
