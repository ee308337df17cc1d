//! Primal-dual steps on the linear relaxation of the extensive form.
//!
//! Each scenario steps on its own prices, at a pace that does not depend on its weight. The first stage sees the weighted
//! sum of those prices, and the weights see the Benders cuts that they make. With the weights held, this is the method
//! of Pock and Chambolle (2011). Moving them is not known to converge, but no bound rests on that.

use wide::CmpGt;

use super::super::costs::{ASSIGN, REASSIGN};
use super::super::fixings::Fixings;
use super::iterate::{Customer, Iterate, Site};
use super::table::Table;
use crate::base::Clock;
use crate::search::halpern::{Blend, LANES, Lanes, Variable, by_lane};

/// What a row that keeps a link within its site counts for in the sizes of steps, where a customer's row counts 1.
const RENT_ROW: f32 = 0.3;
/// The ratio of the prices' steps to the flows', for a customer of average cost. Half of it grows with that cost.
const SCALE: f32 = 1.5;
/// Few of a site's links are in use, so its openings bear steps this much longer than their rows would allow.
const OPENING_PACE: f32 = 1.5;
/// A weight's step, as a share of the one that its curvature would allow.
const WEIGHT_PACE: f32 = 0.1;
/// The curvature that is assumed for a customer before it has prices, in its scale.
const LEAST_CURVATURE: f32 = 0.3;

/// Takes so many steps, or fewer if the time is up, and restarts.
pub fn advance(table: &Table, fixings: &Fixings, iterate: &mut Iterate, steps: usize, clock: &Clock) {
    let (mut pass, work) = (Pass::new(table, fixings, iterate), iterate.core_size() * table.groups * LANES);
    for step in 1..=steps {
        clock.spend(work);
        let is_last = step == steps || clock.expired();
        let blend = Blend::at(step, is_last);
        pass.weights.iter_mut().zip(&iterate.weights).for_each(|(now, weight)| *now = weight.now);
        pass.totals.fill(Lanes::ZERO);
        iterate.sites.iter_mut().enumerate().for_each(|(index, site)| pass.step_site(index, site, blend));
        iterate.customers.iter_mut().enumerate().for_each(|(index, own)| pass.step_customer(index, own, blend));
        pass.step_weights(&mut iterate.weights, blend);
        if is_last {
            return;
        }
    }
}

/// What a site tells its links, and they tell it.
#[derive(Clone, Default)]
struct EarlyExchange {
    /// The reflected opening.
    room: f32,
    rents: f32,
}

#[derive(Clone, Copy, Default)]
struct LateExchange {
    /// Early and late together.
    room: Lanes,
    rents: Lanes,
}

/// The sizes of the steps, and the sums that one step hands to the next.
struct Pass<'a> {
    table: &'a Table<'a>,
    fixings: &'a Fixings,
    /// By customer, the ratio of its prices' steps to its flows'.
    scales: Vec<f32>,
    /// By site, the sum of the scales of its links.
    loads: Vec<f32>,
    early: Vec<EarlyExchange>,
    /// By site and group.
    late: Vec<LateExchange>,
    late_ranges: Vec<[Lanes; 2]>,
    /// The rest are by group.
    weights: Vec<Lanes>,
    weight_steps: Vec<Lanes>,
    /// The scenarios' late costs, by their prices.
    totals: Vec<Lanes>,
    /// How much of each need the links of the customer at hand cover.
    covered: Vec<[Lanes; 2]>,
}

impl<'a> Pass<'a> {
    fn new(table: &'a Table, fixings: &'a Fixings, iterate: &Iterate) -> Self {
        let (sites, groups, most) = (iterate.sites.len(), table.groups, iterate.customers.len() as f32);
        let scale = |customer: &Customer| 0.5 * SCALE * (1.0 + customer.price.now.clamp(0.0, most));
        let late_range = |entry: usize| {
            let of_lane = |lane: usize| fixings.late.get(entry % groups * LANES + lane);
            [0, 1].map(|end| by_lane(|lane| of_lane(lane).map_or(0.0, |late| range(late[entry / groups])[end])))
        };
        let mut pass = Self {
            table,
            fixings,
            scales: iterate.customers.iter().map(scale).collect(),
            loads: vec![1.0; sites],
            early: vec![EarlyExchange::default(); sites],
            late: vec![LateExchange::default(); sites * groups],
            late_ranges: (0..sites * groups).map(late_range).collect(),
            weights: vec![Lanes::ZERO; groups],
            weight_steps: Vec::new(),
            totals: vec![Lanes::ZERO; groups],
            covered: vec![[Lanes::ZERO; 2]; groups],
        };
        for (customer, scale) in iterate.customers.iter().zip(&pass.scales) {
            for link in &customer.links {
                let site = link.link.site;
                pass.loads[site] += scale;
                pass.early[site].rents += link.rent.now;
                pass.late[site * groups..].iter_mut().zip(&link.late).for_each(|(sum, own)| sum.rents += own.rent.now);
            }
        }
        pass.weight_steps = pass.weight_steps(iterate);
        pass
    }

    /// A weight moves the first stage by its scenario's prices, and that moves the scenario's cost by the same prices.
    fn weight_steps(&self, iterate: &Iterate) -> Vec<Lanes> {
        let (groups, count) = (self.table.groups, self.table.costs.scenarios.len());
        let mut curvatures = vec![Lanes::splat(LEAST_CURVATURE * self.scales.iter().sum::<f32>()); groups];
        for (customer, scale) in iterate.customers.iter().zip(&self.scales) {
            curvatures
                .iter_mut()
                .zip(customer.squared_prices())
                .for_each(|(sum, square)| *sum += square * (0.5 / scale));
        }
        for entry in (0..self.late.len()).filter(|entry| self.fixings.early[entry / groups].is_none()) {
            let slope = self.table.penalties[entry] - self.late[entry].rents;
            curvatures[entry % groups] += slope * slope * (0.5 / (RENT_ROW * self.loads[entry / groups]));
        }
        let pace = |group: usize| by_lane(|lane| if group * LANES + lane < count { WEIGHT_PACE } else { 0.0 });
        (0..groups).map(|group| pace(group) / curvatures[group]).collect()
    }

    fn step_site(&mut self, index: usize, site: &mut Site, blend: Blend) {
        let (table, size) = (self.table, OPENING_PACE / (RENT_ROW * self.loads[index]));
        let (open, penalties) = (table.row(&table.open, index), table.row(&table.penalties, index));
        let (early, late) = (&mut self.early[index], &mut self.late[index * table.groups..]);
        let later = sum(table.groups, |group| self.weights[group] * (penalties[group] - late[group].rents));
        let slope = table.scaled(table.costs.open[index]) - std::mem::take(&mut early.rents) + later;
        let [least, most] = range(self.fixings.early[index]);
        early.room = site.early.step((site.early.now - 0.5 * size * slope).clamp(least, most), blend);
        for (group, (own, [least, most])) in site.late.iter_mut().zip(table.row(&self.late_ranges, index)).enumerate() {
            let rents = late[group].rents;
            let opened = own.step((own.now - (open[group] - rents) * size).fast_max(*least).fast_min(*most), blend);
            late[group] = LateExchange { room: opened + early.room, rents: Lanes::ZERO };
            self.totals[group] += opened * (open[group] - rents) + (penalties[group] - rents) * early.room;
        }
    }

    fn step_customer(&mut self, index: usize, customer: &mut Customer, blend: Blend) {
        let (table, groups, scale) = (self.table, self.table.groups, self.scales[index]);
        let (weights, totals) = (&self.weights[..groups], &mut self.totals[..groups]);
        let (needs, covered) = (&mut customer.needs[..groups], &mut self.covered[..groups]);
        let (price, unassigned) = (&mut customer.price, &mut customer.unassigned);
        let expected = [ASSIGN, REASSIGN].map(|need| sum(groups, |group| weights[group] * needs[group][need].now));
        // A variable's step is the inverse of the weight of its rows, and a price's that of its row's length.
        let (early_size, flow_size) = (0.5 / scale, Lanes::splat(1.0 / (scale * (1.0 + RENT_ROW))));
        let (early_rent_size, rent_size) = (scale * RENT_ROW / 2.0, Lanes::splat(scale * RENT_ROW / 5.0));
        let next = (unassigned.now - early_size * (expected[ASSIGN] - price.now)).max(0.0);
        // Reassignments and kept links together cover the share that is assigned early.
        let mut shares = [unassigned.step(if self.fixings.may_wait[index] { next } else { 0.0 }, blend), 0.0];
        covered.fill([Lanes::ZERO; 2]);
        for link in &mut customer.links {
            let (offers, late) = (table.row(&table.offers, link.link.link), &mut link.late[..groups]);
            let (site, exchange) =
                (&mut self.early[link.link.site], &mut self.late[link.link.site * groups..][..groups]);
            let mut early = 0.0;
            if self.fixings.links[link.link.link] {
                // Where the link is usable, it pays the rent and spares the reassignment.
                let change = |group: usize| late[group].rent.now - offers[group].usable * needs[group][REASSIGN].now;
                let later = expected[REASSIGN] + sum(groups, |group| weights[group] * change(group));
                let slope = table.scaled(link.link.cost) + link.rent.now + later - price.now;
                early = link.early.step((link.early.now - early_size * slope).max(0.0), blend);
                link.rent.step((link.rent.now + early_rent_size * (early - site.room)).max(0.0), blend);
                site.rents += link.rent.now;
                if early != 0.0 {
                    (0..groups).for_each(|group| totals[group] += change(group) * early);
                }
            } else {
                (link.early, link.rent) = Default::default();
            }
            shares[REASSIGN] += early;
            for group in 0..groups {
                let (offer, own, need) = (&offers[group], &mut late[group], &needs[group]);
                let mut flow = |kind: usize| {
                    let (flow, slope) = (&mut own.flows[kind], offer.prices[kind] + own.rent.now - need[kind].now);
                    flow.step((flow.now - flow_size * offer.usable * slope).fast_max(Lanes::ZERO), blend)
                };
                let (assigned, kept_or_reassigned) = (flow(ASSIGN), flow(REASSIGN) + offer.usable * early);
                let excess = offer.usable * (assigned + kept_or_reassigned - exchange[group].room);
                own.rent.step((own.rent.now + rent_size * excess).fast_max(Lanes::ZERO), blend);
                exchange[group].rents += own.rent.now;
                covered[group][ASSIGN] += assigned;
                covered[group][REASSIGN] += kept_or_reassigned;
            }
        }
        let size = scale / (customer.links.len() + 1) as f32;
        price.step(price.now + size * (1.0 - shares[ASSIGN] - shares[REASSIGN]), blend);
        for (group, ceilings) in table.row(&table.ceilings, index).iter().enumerate() {
            for (kind, need) in needs[group].iter_mut().enumerate() {
                totals[group] += need.now * shares[kind];
                let next = need.now + size * (shares[kind] - covered[group][kind]);
                need.step(next.fast_max(Lanes::ZERO).fast_min(ceilings[kind]), blend);
            }
        }
    }

    /// Projects on the weights that add up to 1, by Michelot's method (1986).
    fn step_weights(&self, weights: &mut [Variable], blend: Blend) {
        let (groups, sizes) = (weights.len(), &self.weight_steps);
        let raised: Vec<_> = (0..groups).map(|group| weights[group].now + sizes[group] * self.totals[group]).collect();
        let mut level = (sum(groups, |group| raised[group]) - 1.0) / sum(groups, |group| sizes[group]);
        for _ in 0..groups * LANES {
            let above = |list: &[Lanes]| sum(groups, |group| raised[group].cmp_gt(sizes[group] * level) & list[group]);
            let next = (above(&raised) - 1.0) / above(sizes);
            if next <= level {
                break;
            }
            level = next;
        }
        for (group, weight) in weights.iter_mut().enumerate() {
            weight.step((raised[group] - sizes[group] * level).fast_max(Lanes::ZERO), blend);
        }
    }
}

#[inline(always)]
fn sum(groups: usize, term: impl Fn(usize) -> Lanes) -> f32 {
    (0..groups).fold(Lanes::ZERO, |sum, group| sum + term(group)).reduce_add()
}

fn range(fixed: Option<bool>) -> [f32; 2] {
    fixed.map_or([0.0, 1.0], |is_open| [is_open.into(); 2])
}
