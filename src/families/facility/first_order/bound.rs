//! The Lagrangian bound of any prices, over all links and in double precision, and the fixings that follow from it.
//!
//! The largest late cost is at least their weighted mean. A customer is paid a price for its early choice and for each
//! late need, and what it would gain by a link goes to that link's site as rent. Each site then decides alone.
//! Source: for one stage, Erlenkotter, *A dual-based procedure for uncapacitated facility location* (1978).

use fixedbitset::FixedBitSet;

use super::super::costs::{ASSIGN, Costs, REASSIGN, Scenario};
use super::super::duals::rent;
use super::super::fixings::{Fixings, Opening};
use crate::base::tolerances::LAGRANGIAN_ROUNDING;

/// A link is wanted if it would gain at prices that are so many times higher.
const NEARLY: f64 = 1.1;

/// No number is negative.
pub struct Prices {
    /// By scenario. They add up to at most 1.
    pub weights: Vec<f64>,
    /// By scenario, customer and need.
    pub needs: Vec<Vec<[f64; 2]>>,
    /// By customer.
    pub choices: Vec<f64>,
}

pub struct Bound {
    pub value: f64,
    /// The links that gain at these prices, or nearly do.
    pub wanted: FixedBitSet,
    /// By site, what it adds if it is not opened early, and if it is. In the end both are less the smaller of the two.
    sites: Vec<[f64; 2]>,
    /// By scenario and site, the reduced cost of the late opening.
    late: Vec<Vec<f64>>,
    /// By link, the reduced cost of assigning it early.
    links: Vec<f64>,
    /// The sum of all prices and rents.
    magnitude: f64,
}

impl Bound {
    pub fn new(costs: &Costs, fixings: &Fixings, prices: &Prices) -> Self {
        let mut bound = Self {
            value: 0.0,
            wanted: FixedBitSet::with_capacity(costs.link_count()),
            sites: costs.open.iter().map(|&cost| [0.0, cost]).collect(),
            late: Vec::new(),
            links: vec![0.0; costs.link_count()],
            magnitude: 0.0,
        };
        let mut expected = vec![[0.0; 2]; costs.early.len()];
        for (index, scenario) in costs.scenarios.iter().enumerate() {
            bound.add_scenario(index, scenario, fixings, prices, &mut expected);
        }
        bound.add_customers(costs, fixings, prices, &expected);
        for (both, fixed) in bound.sites.iter_mut().zip(&fixings.early) {
            if let &Some(is_open) = fixed {
                both[usize::from(!is_open)] = f64::INFINITY;
            }
            let least = both[0].min(both[1]);
            bound.value += least;
            *both = both.map(|own| own - least);
        }
        bound.value -= LAGRANGIAN_ROUNDING * (bound.magnitude + bound.value.abs());
        bound
    }

    /// Adds the weighted prices of its needs to `expected`, by customer.
    fn add_scenario(
        &mut self,
        index: usize,
        scenario: &Scenario,
        fixings: &Fixings,
        prices: &Prices,
        expected: &mut [[f64; 2]],
    ) {
        let (weight, mut rents) = (prices.weights[index], vec![0.0; self.sites.len()]);
        let service: Vec<_> = (0..rents.len()).map(|site| fixings.service(index, site)).collect();
        for demand in scenario.demands.iter().filter(|_| weight > 0.0) {
            // A price above an offer that is sure to be there gains nothing.
            let (given, sure) = (prices.needs[index][demand.customer], fixings.sure_prices(index, demand));
            let needs = [ASSIGN, REASSIGN].map(|need| given[need].min(sure[need]));
            let raised = needs.map(|price| NEARLY * price);
            for offer in &demand.offers {
                let own = rent(needs, offer.prices);
                rents[offer.site] += own;
                self.links[offer.link] += weight * (own - needs[REASSIGN]);
                if rent(raised, offer.prices) > 0.0 && service[offer.site] != Some(false) {
                    self.wanted.insert(offer.link);
                }
            }
            expected[demand.customer].iter_mut().zip(needs).for_each(|(sum, price)| *sum += weight * price);
        }
        let reduced_cost = |(site, rent): (usize, f64)| {
            let fixed = fixings.late[index][site];
            let late = if fixed == Some(false) { 0.0 } else { weight * (scenario.open[site] - rent) };
            self.sites[site][0] += if fixed.is_some() { late } else { late.min(0.0) };
            self.sites[site][1] += weight * (scenario.penalties[site] - rent);
            self.magnitude += weight * rent;
            late
        };
        self.late.push(rents.into_iter().enumerate().map(reduced_cost).collect());
    }

    fn add_customers(&mut self, costs: &Costs, fixings: &Fixings, prices: &Prices, expected: &[[f64; 2]]) {
        for (customer, (early, expected)) in costs.early.iter().zip(expected).enumerate() {
            let allowed = early.iter().filter(|link| fixings.links[link.link]);
            allowed.clone().for_each(|link| self.links[link.link] += link.cost + expected[REASSIGN]);
            let sure = allowed.clone().filter(|link| fixings.early[link.site] == Some(true));
            // Staying unassigned pays no rent, so it must not gain.
            let waiting = fixings.may_wait[customer].then_some(expected[ASSIGN]);
            let price = sure.map(|link| self.links[link.link]).chain(waiting).fold(prices.choices[customer], f64::min);
            for link in allowed {
                let cost = &mut self.links[link.link];
                if *cost < NEARLY * price {
                    self.wanted.insert(link.link);
                }
                *cost -= price;
                self.sites[link.site][1] += cost.min(0.0);
                self.magnitude += expected[REASSIGN] + price;
            }
            self.value += price;
            self.magnitude += expected[ASSIGN];
        }
    }

    /// Fixes what all solutions below the cutoff agree on. The bound is below it, and made from these fixings.
    pub fn fix(&self, costs: &Costs, fixings: &mut Fixings, cutoff: f64) {
        let gap = cutoff - self.value + LAGRANGIAN_ROUNDING * cutoff;
        for link in costs.early.iter().flatten() {
            if self.sites[link.site][1] + self.links[link.link].max(0.0) >= gap {
                fixings.links.remove(link.link);
            }
        }
        for (site, &[closed, open]) in self.sites.iter().enumerate() {
            if fixings.early[site].is_none() && closed.max(open) >= gap {
                fixings.fix(costs, Opening::Early { site }, open < closed);
            }
            for (scenario, late) in self.late.iter().enumerate() {
                let opening = Opening::Late { scenario, site };
                let (without, with) = (open.min(closed - late[site].min(0.0)), closed + late[site].max(0.0));
                if fixings.get(opening).is_none() && with.max(without) >= gap {
                    fixings.fix(costs, opening, with < without);
                }
            }
        }
    }
}
