//! The rows of the master that are added when they are violated: a Benders cut for each customer in each scenario, and
//! the rows that keep early links at open sites.

use super::costs::{ASSIGN, Demand, REASSIGN};
use super::duals::{Supply, best_duals, rent, value};
use super::master::{Block, Master};
use crate::base::Workers;
use crate::lp::Row;
use crate::search::benders::{least_violation, optimality_row};
use crate::search::branch_and_cut::{Cuts, INTEGRALITY, Separator, VIOLATION};

#[derive(Clone, Copy)]
pub struct BendersCuts<'a> {
    pub master: &'a Master,
    pub workers: &'a Workers,
}

impl Separator for BendersCuts<'_> {
    fn separate(&mut self, point: &[f64], cuts: &mut Cuts) {
        let master = self.master;
        for &(link, column) in master.customers.iter().flat_map(|choices| &choices.links) {
            if point[column] > point[link.site] + VIOLATION {
                cuts.add("open-site", Row::at_most(vec![(column, 1.0), (link.site, -1.0)], 0.0));
            }
        }
        let is_whole = master.integers.iter().all(|&column| point[column].min(1.0 - point[column]) < INTEGRALITY);
        let tolerance = least_violation(is_whole);
        let found =
            self.workers.map(master.blocks.iter().collect(), |block| scenario_cuts(master, block, point, tolerance));
        found.into_iter().flatten().for_each(|row| _ = cuts.add("benders", row));
    }
}

/// None if the scenario would not be the worst even with its estimates corrected.
fn scenario_cuts(master: &Master, block: &Block, point: &[f64], tolerance: f64) -> Vec<Row> {
    let (mut supplies, mut underrated) = (Vec::new(), Vec::new());
    let mut excess = block.row.violation(point);
    for (demand, estimate) in block.demands.iter().zip(block.first_estimate..) {
        let recourse = Recourse { master, block, demand, estimate };
        let (duals, cost) = recourse.solve(point, &mut supplies);
        let error = cost / master.unit - point[estimate];
        excess += error;
        underrated.extend((error > tolerance).then_some((recourse, duals)));
    }
    let rows = underrated.into_iter().filter(|_| excess > 0.0).map(|(recourse, duals)| recourse.row(duals));
    rows.filter(|row| row.violation(point) > tolerance).collect()
}

/// One customer in one scenario.
struct Recourse<'a> {
    master: &'a Master,
    block: &'a Block,
    demand: &'a Demand,
    estimate: usize,
}

impl Recourse<'_> {
    /// The best prices, and the cost that they prove.
    fn solve(&self, point: &[f64], supplies: &mut Vec<Supply>) -> ([f64; 2], f64) {
        let (demand, choices) = (self.demand, &self.master.customers[self.demand.customer]);
        let mut shares = [point[choices.unassigned], 1.0 - point[choices.unassigned]];
        let mut links = choices.links.iter().filter(|link| point[link.1] > 0.0).peekable();
        supplies.clear();
        for offer in &demand.offers {
            while links.next_if(|link| link.0.link < offer.link).is_some() {}
            let kept = links.next_if(|link| link.0.link == offer.link).map_or(0.0, |link| point[link.1]);
            let room = point[offer.site] + self.block.openings[offer.site].map_or(0.0, |column| point[column]) - kept;
            shares[REASSIGN] -= kept;
            supplies.extend((room > 0.0).then_some(Supply { prices: offer.prices, room }));
        }
        let shares = shares.map(|share| share.max(0.0));
        let duals = best_duals(shares, demand.ceilings, supplies);
        (duals, value(duals, shares, supplies))
    }

    fn row(&self, duals: [f64; 2]) -> Row {
        let (demand, choices) = (self.demand, &self.master.customers[self.demand.customer]);
        // Each price may rise until it would raise a rent.
        let lifted = [ASSIGN, REASSIGN].map(|need| {
            let limits = demand.offers.iter().map(|offer| offer.prices[need] + rent(duals, offer.prices));
            limits.fold(demand.ceilings[need], f64::min)
        });
        let early = choices.links.iter().map(|&(early, column)| {
            (column, demand.offer(early.link).map_or(lifted[REASSIGN], |offer| rent(duals, offer.prices)))
        });
        let early: Vec<_> = early.chain([(choices.unassigned, lifted[ASSIGN])]).collect();
        // The choices add up to 1, so one price can move to the constant. The commoner one leaves the sparser row.
        let count = |price: f64| early.iter().filter(|choice| choice.1 == price).count();
        let constant = if count(lifted[REASSIGN]) > count(0.0) { lifted[REASSIGN] } else { 0.0 };
        let sites = demand.offers.iter().flat_map(|offer| {
            let columns = self.block.openings[offer.site].into_iter().chain([offer.site]);
            columns.map(|column| (column, rent(duals, offer.prices)))
        });
        let slopes = early.iter().map(|&(column, price)| (column, constant - price)).chain(sites);
        optimality_row(self.estimate, self.master.unit, constant, slopes.filter(|slope| slope.1 != 0.0))
    }
}
