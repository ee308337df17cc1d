//! The search, its cuts and its reduction against all first stages and all recoveries.

use super::costs::{Costs, EarlyLink};
use super::cuts::BendersCuts;
use super::decision::{Decision, FirstStage};
use super::duals::{Supply, best_duals, value};
use super::fixings::Fixings;
use super::master::{Master, useful_links};
use super::{Instance, LinkPrices, SiteState, solve};
use crate::base::{Cancel, Workers};
use crate::lp::with_random_failures;
use crate::search::branch_and_cut::{Cuts, Separator};
use crate::testing::{assert_close, assert_truthful, seeds};
use crate::{Method, Options, Status};

/// Late prices may be below early ones, and reassigning cheaper than assigning.
pub(super) fn random_instance(random: &mut fastrand::Rng, [sites, customers, count]: [usize; 3]) -> Instance {
    let (unit, is_wild) = (random.choice([1.0, 1.0, 0.7e-7, 1.3e9]).unwrap(), random.u32(0..4) == 0);
    let price = |random: &mut fastrand::Rng, most: u32| {
        unit * f64::from(random.u32(0..most)) * if is_wild && random.u32(0..8) == 0 { 1e12 } else { 1.0 }
    };
    let (mut instance, mut nodes) = (Instance::new(count), Vec::new());
    for site in 0..sites {
        let state = |_| match site > 0 && random.u32(0..4) == 0 {
            true => SiteState::Unavailable { penalty: price(random, 6) },
            false => SiteState::Available { open: price(random, 30) },
        };
        let states: Vec<_> = (0..count).map(state).collect();
        nodes.push(instance.add_site(format!("s{site}"), price(random, 14), &states).unwrap());
    }
    for label in 0..customers {
        let is_present: Vec<_> = (0..count).map(|_| random.u32(0..4) > 0).collect();
        let customer = instance.add_customer(format!("c{label}"), &is_present).unwrap();
        for (index, &site) in nodes.iter().enumerate() {
            let late = |_| {
                let is_usable = random.u32(0..if index == 0 { 80 } else { 4 }) > 0;
                is_usable.then(|| LinkPrices { assign: price(random, 20), reassign: price(random, 25) })
            };
            let prices: Vec<_> = (0..count).map(late).collect();
            instance.add_link(customer, site, price(random, 10), &prices).unwrap();
        }
    }
    instance
}

pub(super) fn small_instance(random: &mut fastrand::Rng) -> Instance {
    let sizes = [random.usize(1..4), random.usize(0..4), random.usize(0..8)];
    random_instance(random, sizes)
}

pub(super) fn first_stages(sites: usize, early: &[Vec<EarlyLink>]) -> Vec<FirstStage> {
    let with_sites = |mask: usize| {
        let is_open: Vec<_> = (0..sites).map(|site| mask >> site & 1 == 1).collect();
        let all = early.iter().fold(vec![Vec::new()], |all, links| {
            let choices = links.iter().filter(|link| is_open[link.site]).copied().map(Some).chain([None]);
            choices.flat_map(|choice| all.iter().map(move |before| [&before[..], &[choice]].concat())).collect()
        });
        all.into_iter().map(move |links| FirstStage { is_open: is_open.clone(), links })
    };
    (0..1 << sites).flat_map(with_sites).collect()
}

/// By the definition, from the instance.
fn least_late_cost(instance: &Instance, first_stage: &FirstStage, index: usize) -> f64 {
    let cost = |late: usize| {
        let is_open = |site: usize| first_stage.is_open[site] || late >> site & 1 == 1;
        let sites = instance.sites.iter().enumerate().map(|(position, site)| match site.states[index] {
            SiteState::Available { open } if late >> position & 1 == 1 => open,
            SiteState::Unavailable { penalty } if first_stage.is_open[position] => penalty,
            _ => 0.0,
        });
        let customers = instance.customers.iter().enumerate().filter(|(_, customer)| customer.is_present[index]);
        let links = customers.map(|(position, _)| {
            let own = instance.links.iter().filter(|link| link.customer == position && is_open(link.site));
            let prices = own.filter_map(|link| link.prices[index]);
            match first_stage.links[position] {
                Some(early) if instance.links[early.link].prices[index].is_some() => 0.0,
                Some(_) => prices.map(|late| late.reassign).fold(f64::INFINITY, f64::min),
                None => prices.map(|late| late.assign).fold(f64::INFINITY, f64::min),
            }
        });
        sites.chain(links).sum::<f64>()
    };
    (0..1 << instance.sites.len()).map(cost).fold(f64::INFINITY, f64::min)
}

pub(super) fn optimum(instance: &Instance, costs: &Costs, early: &[Vec<EarlyLink>]) -> f64 {
    let worst = |first_stage: &FirstStage| {
        (0..instance.scenario_count).map(|index| least_late_cost(instance, first_stage, index)).fold(0.0, f64::max)
    };
    first_stages(costs.open.len(), early).iter().map(|one| one.cost(costs) + worst(one)).fold(f64::INFINITY, f64::min)
}

#[test]
fn the_search_agrees_with_enumeration_and_each_recovery_is_cheapest() {
    for (seed, mut random) in seeds(150) {
        let instance = small_instance(&mut random);
        let outcome = solve(&instance, &Options::default().with_threads(1)).unwrap();
        let Ok(costs) = Costs::new(&instance) else {
            let closed =
                FirstStage { is_open: vec![false; instance.sites.len()], links: vec![None; instance.customers.len()] };
            assert!((0..instance.scenario_count).any(|index| least_late_cost(&instance, &closed, index).is_infinite()));
            assert_eq!(outcome.status, Status::Infeasible);
            continue;
        };
        let (plan, optimum) = (outcome.plan.unwrap(), optimum(&instance, &costs, &costs.early));
        assert_eq!(outcome.status, Status::Optimal, "seed {seed}");
        assert!((outcome.objective.unwrap() - optimum).abs() <= 1e-9 * optimum, "seed {seed}");
        let is_chosen = |link: &&EarlyLink| plan.links.iter().any(|edge| edge.index() == link.link);
        let first_stage = FirstStage {
            is_open: instance.sites.iter().map(|site| plan.sites.contains(&site.node)).collect(),
            links: costs.early.iter().map(|links| links.iter().find(is_chosen).copied()).collect(),
        };
        for (index, recovery) in plan.recoveries.iter().enumerate() {
            assert_close(recovery.cost, least_late_cost(&instance, &first_stage, index), format!("seed {seed}"));
        }
    }
}

#[test]
fn stops_and_failures_leave_true_bounds_and_useless_links_are_not_missed() {
    for (seed, mut random) in seeds(60) {
        let instance = small_instance(&mut random);
        let Ok(costs) = Costs::new(&instance) else { continue };
        let (best, all) = (optimum(&instance, &costs, &costs.early), Vec::from_iter(0..instance.scenario_count));
        assert_close(
            optimum(&instance, &costs, &useful_links(&costs, &all, f64::INFINITY)),
            best,
            format!("seed {seed}"),
        );
        let options =
            Options::default().with_threads(1).with_cancel(Cancel::new().with_work_limit(random.u64(..200_000)));
        let outcome = with_random_failures(seed, || solve(&instance, &options)).unwrap();
        assert_truthful(outcome.status, [outcome.bound, outcome.objective], best, seed);
    }
}

#[test]
fn larger_instances_agree_with_the_compact_model_on_any_threads() {
    for (seed, mut random) in seeds(6) {
        let instance = random_instance(&mut random, [5, 7, 5]);
        let [one, two, compact] =
            [(Method::Auto, 1), (Method::Auto, 2), (Method::MipFlow, 1)].map(|(method, threads)| {
                solve(&instance, &Options::default().with_method(method).with_threads(threads)).unwrap()
            });
        assert!(matches!(one.status, Status::Optimal | Status::Infeasible) && one.plan == two.plan, "seed {seed}");
        assert_truthful(
            compact.status,
            [compact.bound, compact.objective],
            one.objective.unwrap_or(f64::INFINITY),
            seed,
        );
    }
}

#[test]
fn the_duals_are_the_best_of_all_whole_prices() {
    for (seed, mut random) in seeds(300) {
        let mut supply = |_| Supply {
            prices: [(); 2].map(|()| f64::from(random.u32(0..12))),
            room: f64::from(random.u32(1..6)) / 10.0,
        };
        let supplies: Vec<_> = (0..seed % 7).map(&mut supply).collect();
        let (shares, ceilings) =
            ([(); 2].map(|()| f64::from(random.u32(0..6)) / 10.0), [(); 2].map(|()| random.u32(0..14)));
        let prices =
            (0..=ceilings[0]).flat_map(|first| (0..=ceilings[1]).map(move |second| [first, second].map(f64::from)));
        let best = prices.map(|duals| value(duals, shares, &supplies)).fold(0.0, f64::max);
        let duals = best_duals(shares, ceilings.map(f64::from), &mut supplies.clone());
        assert_close(value(duals, shares, &supplies), best, format!("seed {seed}"));
    }
}

#[test]
fn cuts_from_any_point_hold_for_every_decision() {
    let mut checked = 0;
    for (seed, mut random) in seeds(40) {
        let Ok(costs) = Costs::new(&random_instance(&mut random, [3, 2, 1])) else { continue };
        let (master, program) =
            Master::new(&costs, &Fixings::new(&costs), &[0], costs.values().filter(|cost| cost.is_finite()).sum());
        let (mut point, mut cuts) = (vec![0.0; program.columns.len()], Cuts::default());
        master.integers.iter().for_each(|&column| point[column] = random.f64() / 3.0);
        BendersCuts { master: &master, workers: &Workers::Alone }.separate(&point, &mut cuts);
        let (rows, early) =
            (cuts.into_rows(), master.customers.iter().map(|own| own.links.iter().map(|link| link.0).collect()));
        for first_stage in first_stages(3, &early.collect::<Vec<_>>()) {
            let is_open: Vec<_> = first_stage.is_open.iter().map(|&is_early| is_early || random.bool()).collect();
            let decision = Decision { first_stage, is_open: vec![is_open] };
            let mut point = master.point(&decision, point.len());
            for (own, estimate) in master.blocks[0].demands.iter().zip(master.blocks[0].first_estimate..) {
                let demand = costs.scenarios[0].demands.iter().find(|demand| demand.customer == own.customer).unwrap();
                let price = |need| {
                    demand.best_offer(need, &decision.is_open[0]).map_or(f64::INFINITY, |offer| offer.prices[need])
                };
                point[estimate] =
                    demand.need(decision.first_stage.links[demand.customer]).map_or(0.0, price) / master.unit;
            }
            assert!(rows.iter().all(|row| row.violation(&point).max(0.0) < 1e-9), "seed {seed}");
            checked += rows.len();
        }
    }
    assert!(checked > 500);
}
