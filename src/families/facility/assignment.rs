//! Better early assignments for sites that stay as they are.
//!
//! A customer's choice moves every scenario's cost, and only the largest counts, so single moves soon get stuck on
//! that maximum. They are therefore judged by a smooth maximum, the log of a sum of exponentials, which is sharpened
//! step by step.

use super::costs::{ASSIGN, Costs, EarlyLink, REASSIGN};
use super::decision::Decision;
use crate::base::Clock;

/// The widths of the smooth maximum, as shares of what a customer costs on average.
const WIDTHS: [f64; 5] = [1.0, 0.4, 0.15, 0.05, 0.01];
const MOST_SWEEPS: usize = 4;

/// An early link, or none, with its cost now and in each scenario.
struct Choice {
    link: Option<EarlyLink>,
    now: f64,
    late: Vec<f64>,
}

/// The decision must be feasible in `scenarios`. It may not be afterwards, but once it is recovered it is no worse there.
pub fn reassign(costs: &Costs, decision: &mut Decision, scenarios: &[usize], clock: &Clock) {
    let choices = choices(costs, decision, scenarios);
    let first_stage = &mut decision.first_stage;
    let id = |link: Option<EarlyLink>| link.map(|early| early.link);
    let position =
        |(own, link): (&Vec<Choice>, &Option<EarlyLink>)| own.iter().position(|choice| id(choice.link) == id(*link));
    let mut chosen: Vec<_> = choices.iter().zip(&first_stage.links).map(|pair| position(pair).unwrap_or(0)).collect();
    let site_costs: Vec<_> = scenarios
        .iter()
        .map(|&index| first_stage.site_cost(&costs.scenarios[index], &decision.is_open[index]))
        .collect();
    let totals = |chosen: &[usize]| {
        let (mut now, mut late) = (0.0, site_costs.clone());
        for (own, &index) in choices.iter().zip(chosen) {
            now += own[index].now;
            late.iter_mut().zip(&own[index].late).for_each(|(sum, cost)| *sum += cost);
        }
        (now + late.iter().copied().fold(0.0, f64::max), late)
    };
    let (mut least, mut late) = totals(&chosen);
    let mean = least / choices.len() as f64;
    for width in WIDTHS.map(|share| share * mean).into_iter().filter(|width| width.is_normal()) {
        for _ in 0..MOST_SWEEPS {
            if clock.expired() || !sweep(&choices, &mut chosen, &mut late, width) {
                break;
            }
        }
        let value;
        (value, late) = totals(&chosen);
        if value < least {
            least = value;
            first_stage.links = choices.iter().zip(&chosen).map(|(own, &index)| own[index].link).collect();
        }
    }
}

/// Gives each customer in turn its best choice, and says whether any has changed.
fn sweep(choices: &[Vec<Choice>], chosen: &mut [usize], late: &mut [f64], width: f64) -> bool {
    let mut has_moved = false;
    for (own, current) in choices.iter().zip(chosen).filter(|(own, _)| own.len() > 1) {
        late.iter_mut().zip(&own[*current].late).for_each(|(sum, cost)| *sum -= cost);
        let smooth = |choice: &Choice, limit: f64| {
            let sums = || late.iter().zip(&choice.late).map(|(sum, cost)| sum + cost);
            let most = sums().fold(0.0, f64::max);
            let spread = || width * sums().map(|sum| ((sum - most) / width).exp()).sum::<f64>().ln();
            choice.now + most + if choice.now + most < limit { spread() } else { 0.0 }
        };
        let mut least = smooth(&own[*current], f64::INFINITY);
        for (index, choice) in own.iter().enumerate() {
            let value = smooth(choice, least);
            if value < least {
                (least, *current, has_moved) = (value, index, true);
            }
        }
        late.iter_mut().zip(&own[*current].late).for_each(|(sum, cost)| *sum += cost);
    }
    has_moved
}

/// By customer, with no link first.
fn choices(costs: &Costs, decision: &Decision, scenarios: &[usize]) -> Vec<Vec<Choice>> {
    let choice = |link: Option<EarlyLink>| Choice {
        link,
        now: link.map_or(0.0, |link| link.cost),
        late: vec![0.0; scenarios.len()],
    };
    let own = |links: &Vec<EarlyLink>| {
        let open = links.iter().filter(|link| decision.first_stage.is_open[link.site]);
        [None].into_iter().chain(open.copied().map(Some)).map(choice).collect()
    };
    let mut choices: Vec<Vec<_>> = costs.early.iter().map(own).collect();
    for (position, &index) in scenarios.iter().enumerate() {
        for demand in &costs.scenarios[index].demands {
            let prices = [ASSIGN, REASSIGN].map(|need| {
                let offer = demand.best_offer(need, &decision.is_open[index]);
                offer.map_or(f64::INFINITY, |offer| offer.prices[need]).min(demand.ceilings[need])
            });
            for choice in &mut choices[demand.customer] {
                choice.late[position] = demand.need(choice.link).map_or(0.0, |need| prices[need]);
            }
        }
    }
    choices
}
