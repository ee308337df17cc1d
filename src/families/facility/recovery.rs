//! A good recovery for one scenario, by local search: open a site, close one, or swap two.
//!
//! Source: Resende and Werneck, *A hybrid multistart heuristic for the uncapacitated facility location problem* (2006).

use super::costs::{Costs, Demand, Need, Scenario};
use super::decision::{Decision, FirstStage};
use crate::base::tolerances::DOMINANCE;
use crate::search::Goal;

/// Makes the decision feasible in these scenarios and improves it there, from the sites that it has open.
pub fn recover_all(costs: &Costs, decision: &mut Decision, scenarios: &[usize], goal: &Goal) {
    let jobs = scenarios.iter().map(|&index| (index, std::mem::take(&mut decision.is_open[index]))).collect();
    let recovered = goal.workers.map(jobs, |(index, is_open)| {
        let mut recovery = Recovery::new(&costs.scenarios[index], &decision.first_stage, is_open);
        while !goal.clock.expired() && recovery.improve() {}
        recovery.is_open
    });
    scenarios.iter().zip(recovered).for_each(|(&index, is_open)| decision.is_open[index] = is_open);
}

struct Recovery<'a> {
    scenario: &'a Scenario,
    is_early: &'a [bool],
    needs: Vec<(&'a Demand, Need)>,
    /// They serve every need.
    is_open: Vec<bool>,
}

impl<'a> Recovery<'a> {
    fn new(scenario: &'a Scenario, first_stage: &'a FirstStage, mut is_open: Vec<bool>) -> Self {
        for (site, is_open) in is_open.iter_mut().enumerate() {
            *is_open = (*is_open || first_stage.is_open[site]) && scenario.open[site].is_finite();
        }
        let need = |demand: &'a Demand| Some((demand, demand.need(first_stage.links[demand.customer])?));
        let needs = scenario.demands.iter().filter_map(need).collect();
        let mut recovery = Self { scenario, is_early: &first_stage.is_open, needs, is_open };
        recovery.serve();
        recovery
    }

    /// Gives a site of its own to each customer that pays more than that would cost.
    fn serve(&mut self) {
        for &(demand, need) in &self.needs {
            if demand.best_offer(need, &self.is_open).is_none_or(|offer| offer.prices[need] > demand.ceilings[need]) {
                let alone = |price: f64, site: usize| price + self.scenario.open[site] <= demand.ceilings[need];
                let own = demand.offers.iter().find(|offer| alone(offer.prices[need], offer.site));
                own.into_iter().for_each(|offer| self.is_open[offer.site] = true);
            }
        }
    }

    /// Makes the best move, and says whether there was one that gains.
    fn improve(&mut self) -> bool {
        let (open, count) = (&self.scenario.open, self.is_open.len());
        let mut opening: Vec<_> = open.iter().map(|cost| -cost).collect();
        let (mut served, mut total) = (vec![Vec::new(); count], 0.0);
        for &(demand, need) in &self.needs {
            let (mut site, mut best, mut second) = (0, f64::INFINITY, f64::INFINITY);
            for offer in demand.offers.iter().filter(|offer| self.is_open[offer.site]) {
                let price = offer.prices[need];
                second = second.min(best.max(price));
                if price < best {
                    (site, best) = (offer.site, price);
                }
            }
            demand.offers.iter().for_each(|offer| opening[offer.site] += (best - offer.prices[need]).max(0.0));
            served[site].push((demand, need, best, second.min(demand.ceilings[need]).max(best)));
            total += best;
        }
        let is_late = |&site: &usize| self.is_open[site] && !self.is_early[site];
        let mut choice = (DOMINANCE * (total + (0..count).filter(is_late).map(|site| open[site]).sum::<f64>()), None);
        let mut consider =
            |gain: f64, sites: [Option<usize>; 2]| choice = if gain > choice.0 { (gain, Some(sites)) } else { choice };
        let closed = || (0..count).filter(|&site| !self.is_open[site]);
        closed().for_each(|site| consider(opening[site], [Some(site), None]));
        for site in (0..count).filter(is_late) {
            let (mut closing, mut swapping) = (open[site], opening.clone());
            for &(demand, need, best, second) in &served[site] {
                closing -= second - best;
                for offer in &demand.offers {
                    swapping[offer.site] += second - offer.prices[need].clamp(best, second);
                }
            }
            consider(closing, [None, Some(site)]);
            closed().for_each(|other| consider(closing + swapping[other], [Some(other), Some(site)]));
        }
        let Some(sites) = choice.1 else { return false };
        sites.into_iter().flatten().for_each(|site| self.is_open[site] ^= true);
        self.serve();
        true
    }
}
