//! A solution as the methods hold it: the first stage, and the sites that are open in each scenario.

use super::costs::{Costs, EarlyLink, Scenario};

#[derive(Clone)]
pub struct FirstStage {
    /// By site.
    pub is_open: Vec<bool>,
    /// By customer, at an open site.
    pub links: Vec<Option<EarlyLink>>,
}

#[derive(Clone)]
pub struct Decision {
    pub first_stage: FirstStage,
    /// By scenario and site, the early ones included. Customers take their cheapest link to one.
    pub is_open: Vec<Vec<bool>>,
}

impl FirstStage {
    pub fn cost(&self, costs: &Costs) -> f64 {
        let sites = costs.open.iter().zip(&self.is_open).filter(|pair| *pair.1).map(|pair| *pair.0);
        sites.chain(self.links.iter().flatten().map(|link| link.cost)).fold(0.0, |sum, cost| sum + cost)
    }

    /// The penalties and the late openings of a scenario.
    pub fn site_cost(&self, scenario: &Scenario, is_open: &[bool]) -> f64 {
        let cost = |site: usize| match (self.is_open[site], is_open[site]) {
            (true, _) => scenario.penalties[site],
            (false, true) => scenario.open[site],
            (false, false) => 0.0,
        };
        (0..is_open.len()).fold(0.0, |sum, site| sum + cost(site))
    }

    /// Infinite if these sites leave a customer unserved.
    pub fn late_cost(&self, scenario: &Scenario, is_open: &[bool]) -> f64 {
        let links = scenario.demands.iter().filter_map(|demand| {
            let need = demand.need(self.links[demand.customer])?;
            Some(demand.best_offer(need, is_open).map_or(f64::INFINITY, |offer| offer.prices[need]))
        });
        links.fold(self.site_cost(scenario, is_open), |sum, cost| sum + cost)
    }
}

impl Decision {
    /// Nothing is open, so it has yet to be recovered.
    pub fn empty(costs: &Costs) -> Self {
        let closed = vec![false; costs.open.len()];
        let first_stage = FirstStage { is_open: closed.clone(), links: vec![None; costs.early.len()] };
        Self { first_stage, is_open: vec![closed; costs.scenarios.len()] }
    }

    /// Every available site is opened late, which needs no search.
    pub fn all_late(costs: &Costs) -> Self {
        let available = |scenario: &Scenario| scenario.open.iter().map(|cost| cost.is_finite()).collect();
        Self { is_open: costs.scenarios.iter().map(available).collect(), ..Self::empty(costs) }
    }

    pub fn late_cost(&self, costs: &Costs, scenario: usize) -> f64 {
        self.first_stage.late_cost(&costs.scenarios[scenario], &self.is_open[scenario])
    }

    /// The cost now, plus the largest late cost among `scenarios`.
    pub fn value(&self, costs: &Costs, scenarios: &[usize]) -> f64 {
        self.first_stage.cost(costs) + scenarios.iter().map(|&index| self.late_cost(costs, index)).fold(0.0, f64::max)
    }
}
