//! What a subproblem has decided.

use fixedbitset::FixedBitSet;

use super::costs::{ASSIGN, Costs, Demand, EarlyLink, REASSIGN};
use super::duals::rent;

/// The opening of a site, now or in one scenario.
#[derive(Clone, Copy, Debug)]
pub enum Opening {
    Early { site: usize },
    Late { scenario: usize, site: usize },
}

#[derive(Clone)]
pub struct Fixings {
    /// By site, whether it is opened early.
    pub early: Vec<Option<bool>>,
    /// By scenario and site, whether it is opened late. No site is opened twice.
    pub late: Vec<Vec<Option<bool>>>,
    /// The links that may be assigned early. None is at a site that stays closed.
    pub links: FixedBitSet,
    /// By customer, whether it may stay unassigned.
    pub may_wait: Vec<bool>,
}

impl Fixings {
    /// Nothing is decided.
    pub fn new(costs: &Costs) -> Self {
        let closed = |cost: &f64| cost.is_infinite().then_some(false);
        let late = costs.scenarios.iter().map(|scenario| scenario.open.iter().map(closed).collect()).collect();
        Self {
            early: vec![None; costs.open.len()],
            late,
            links: (0..costs.link_count()).collect(),
            may_wait: vec![true; costs.early.len()],
        }
    }

    pub fn get(&self, opening: Opening) -> Option<bool> {
        match opening {
            Opening::Early { site } => self.early[site],
            Opening::Late { scenario, site } => self.late[scenario][site],
        }
    }

    /// The opening must not be fixed the other way.
    pub fn fix(&mut self, costs: &Costs, opening: Opening, is_open: bool) {
        match opening {
            Opening::Early { site } if is_open => {
                self.early[site] = Some(true);
                self.late.iter_mut().for_each(|late| late[site] = Some(false));
            }
            Opening::Early { site } => {
                self.early[site] = Some(false);
                costs
                    .early
                    .iter()
                    .flatten()
                    .filter(|link| link.site == site)
                    .for_each(|link| self.links.remove(link.link));
            }
            Opening::Late { scenario, site } => {
                self.late[scenario][site] = Some(is_open);
                if is_open && self.early[site].is_none() {
                    self.fix(costs, Opening::Early { site }, false);
                }
            }
        }
    }

    /// The customer's early choices, with `None` for staying unassigned.
    pub fn choices(&self, costs: &Costs, customer: usize) -> impl Iterator<Item = Option<EarlyLink>> {
        let links = costs.early[customer].iter().filter(|link| self.links[link.link]);
        self.may_wait[customer].then_some(None).into_iter().chain(links.copied().map(Some))
    }

    /// Makes one of a customer's [`choices`](Self::choices) its only one, or rules it out.
    pub fn fix_choice(&mut self, costs: &Costs, customer: usize, choice: Option<EarlyLink>, is_taken: bool) {
        if is_taken {
            costs.early[customer].iter().for_each(|link| self.links.remove(link.link));
            self.may_wait[customer] = false;
        }
        match choice {
            Some(link) => self.links.set(link.link, is_taken),
            None => self.may_wait[customer] = is_taken,
        }
        if let Some(link) = choice.filter(|_| is_taken) {
            self.fix(costs, Opening::Early { site: link.site }, true);
        }
    }

    /// Rules out each late opening that costs at least what it can save beside the sites that are sure to be open.
    pub fn drop_useless_late_openings(&mut self, costs: &Costs) {
        for (index, scenario) in costs.scenarios.iter().enumerate() {
            let mut savings = vec![0.0; self.early.len()];
            for demand in &scenario.demands {
                let sure = self.sure_prices(index, demand);
                demand.offers.iter().for_each(|offer| savings[offer.site] += rent(sure, offer.prices));
            }
            for ((late, saving), &cost) in self.late[index].iter_mut().zip(savings).zip(&scenario.open) {
                *late = late.or((saving <= cost).then_some(false));
            }
        }
    }

    /// For each need, the cheapest offer at a site that is sure to be open. Infinite if there is none.
    pub fn sure_prices(&self, scenario: usize, demand: &Demand) -> [f64; 2] {
        let sure = demand.offers.iter().filter(|offer| self.service(scenario, offer.site) == Some(true));
        sure.fold([f64::INFINITY; 2], |least, offer| [ASSIGN, REASSIGN].map(|need| least[need].min(offer.prices[need])))
    }

    /// Whether the site is open in the scenario, early or late, if that is decided.
    pub fn service(&self, scenario: usize, site: usize) -> Option<bool> {
        match [self.early[site], self.late[scenario][site]] {
            [Some(true), _] | [_, Some(true)] => Some(true),
            [Some(false), Some(false)] => Some(false),
            _ => None,
        }
    }
}
