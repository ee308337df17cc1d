//! The master problem over some of the scenarios.
//!
//! Its columns are the first stage, each scenario's late openings, an estimate of what each present customer pays for
//! a link there, and the largest late cost. Late links have no columns: `cuts` prices them. Leaving scenarios out can
//! only lower the optimum, so every master gives a true bound on its subproblem.

use super::costs::{ASSIGN, Costs, Demand, EarlyLink, Offer, REASSIGN, Scenario};
use super::decision::Decision;
use super::fixings::Fixings;
use crate::lp::{Column, LinearProgram, Row, exact_scale};
use crate::search::benders::optimality_row;

/// The incumbent's value in the unit of the estimates.
const SCALED_VALUE: f64 = 4096.0;
/// Early sites are branched on before all else.
const SITE_PRIORITY: u8 = 1;

/// The columns of a customer's early choice, which add up to 1.
pub struct Choices {
    pub unassigned: usize,
    /// Ascending by link.
    pub links: Vec<(EarlyLink, usize)>,
}

pub struct Block {
    /// Its position among all scenarios.
    pub index: usize,
    /// The demands whose cost depends on a free site; the others are priced in `row`. Each keeps the offers that could
    /// be taken, and those of its early links. No ceiling is above the cap, or above an offer that is sure to be there.
    pub demands: Vec<Demand>,
    /// By site.
    pub openings: Vec<Option<usize>>,
    /// The estimate of the first demand, which the others follow.
    pub first_estimate: usize,
    /// Keeps its cost below the largest.
    pub row: Row,
}

/// Where each variable is. A site's early opening has the site's number.
pub struct Master {
    pub customers: Vec<Choices>,
    pub blocks: Vec<Block>,
    /// What 1 in an estimate stands for.
    pub unit: f64,
    /// Dearer things are priced at this, twice the incumbent's value.
    pub cap: f64,
    pub integers: Vec<usize>,
}

impl Master {
    /// `best` is the incumbent's value, which is positive.
    pub fn new(costs: &Costs, fixings: &Fixings, scenarios: &[usize], best: f64) -> (Self, LinearProgram) {
        let (unit, cap, mut program) = (1.0 / exact_scale(SCALED_VALUE / best), 2.0 * best, LinearProgram::default());
        let sites = costs.open.iter().zip(&fixings.early);
        program.columns.extend(sites.map(|(cost, &fixed)| binary(cost.min(cap), SITE_PRIORITY, fixed)));
        let mut master = Self { customers: Vec::new(), blocks: Vec::new(), unit, cap, integers: Vec::new() };
        for (customer, useful) in useful_links(costs, scenarios, best).into_iter().enumerate() {
            // A link is useless only beside staying unassigned.
            let may_wait = fixings.may_wait[customer];
            let links = if may_wait { useful } else { costs.early[customer].clone() };
            let mut add = |link: EarlyLink| (link, program.add_column(Column::binary(link.cost.min(cap), 0)));
            let links: Vec<_> = links.into_iter().filter(|link| fixings.links[link.link]).map(&mut add).collect();
            let unassigned = program.add_column(binary(0.0, 0, (!may_wait).then_some(false)));
            let terms = links.iter().map(|link| link.1).chain([unassigned]).map(|column| (column, 1.0));
            program.rows.push(Row::equal(terms.collect(), 1.0));
            master.customers.push(Choices { unassigned, links });
        }
        let worst = program.add_column(Column::continuous(unit, cap / unit));
        for &index in scenarios {
            master.add_block(index, &costs.scenarios[index], fixings, worst, &mut program);
        }
        master.integers =
            (0..program.columns.len()).filter(|&column| program.columns[column].priority.is_some()).collect();
        (master, program)
    }

    fn add_block(
        &mut self,
        index: usize,
        scenario: &Scenario,
        fixings: &Fixings,
        worst: usize,
        program: &mut LinearProgram,
    ) {
        let (mut demands, mut openings, mut linear) =
            (scenario.demands.clone(), vec![None; scenario.open.len()], Vec::new());
        let mut add_opening = |site: usize| {
            let fixed = fixings.late[index][site];
            if fixed != Some(false) && scenario.open[site] < self.cap {
                openings[site].get_or_insert_with(|| program.add_column(binary(0.0, 0, fixed)));
            }
        };
        (0..scenario.open.len()).filter(|&site| fixings.late[index][site] == Some(true)).for_each(&mut add_opening);
        demands.retain_mut(|demand| {
            // A ceiling stays even if its site is fixed closed: `useful_links` relies on it.
            let sure = fixings.sure_prices(index, demand);
            let ceilings = [ASSIGN, REASSIGN].map(|need| demand.ceilings[need].min(sure[need]).min(self.cap));
            let is_choice = |offer: &Offer| {
                (offer.prices[ASSIGN] < ceilings[ASSIGN] || offer.prices[REASSIGN] < ceilings[REASSIGN])
                    && fixings.service(index, offer.site).is_none()
            };
            let Choices { unassigned, links } = &self.customers[demand.customer];
            if !demand.offers.iter().any(is_choice) {
                let broken = links.iter().filter(|link| demand.offer(link.0.link).is_none());
                linear
                    .extend(broken.map(|link| (link.1, -ceilings[REASSIGN])).chain([(*unassigned, -ceilings[ASSIGN])]));
                return false;
            }
            demand.ceilings = ceilings;
            demand.offers.retain(|offer| {
                is_choice(offer) || links.binary_search_by_key(&offer.link, |link| link.0.link).is_ok()
            });
            demand.offers.iter().filter(|offer| is_choice(offer)).for_each(|offer| add_opening(offer.site));
            true
        });
        let penalties = scenario.penalties.iter().enumerate().map(|(site, penalty)| (site, -penalty.min(self.cap)));
        let late = openings.iter().zip(&scenario.open).filter_map(|(&column, cost)| Some((column?, -cost)));
        let (mut row, first_estimate) =
            (optimality_row(worst, self.unit, 0.0, penalties.chain(late).chain(linear)), program.columns.len());
        for Demand { ceilings, .. } in &demands {
            let most = ceilings[ASSIGN].max(ceilings[REASSIGN]) / self.unit;
            row.terms.push((program.add_column(Column::continuous(0.0, most)), -1.0));
        }
        program.rows.push(row.clone());
        self.blocks.push(Block { index, demands, openings, first_estimate, row });
    }

    /// The nearest decision, with the recoveries of `base` in the other scenarios. It has yet to be recovered.
    pub fn rounded(&self, point: &[f64], base: &Decision) -> Decision {
        let mut decision = base.clone();
        let first_stage = &mut decision.first_stage;
        first_stage.is_open.iter_mut().zip(point).for_each(|(is_open, &value)| *is_open = value > 0.5);
        for (link, choices) in first_stage.links.iter_mut().zip(&self.customers) {
            let open = choices.links.iter().filter(|link| first_stage.is_open[link.0.site]);
            let most = open.max_by(|first, second| point[first.1].total_cmp(&point[second.1]));
            *link = most.filter(|link| point[link.1] > point[choices.unassigned]).map(|link| link.0);
        }
        for block in &self.blocks {
            let is_open = |column: &Option<usize>| column.is_some_and(|column| point[column] > 0.5);
            decision.is_open[block.index] = block.openings.iter().map(is_open).collect();
        }
        decision
    }

    /// The point of a decision, with estimates of 0.
    pub fn point(&self, decision: &Decision, column_count: usize) -> Vec<f64> {
        let (first_stage, mut point) = (&decision.first_stage, vec![0.0; column_count]);
        point.iter_mut().zip(&first_stage.is_open).for_each(|(value, &is_open)| *value = is_open.into());
        for (choices, early) in self.customers.iter().zip(&first_stage.links) {
            let own = choices.links.iter().find(|link| early.is_some_and(|early| early.link == link.0.link));
            point[own.map_or(choices.unassigned, |link| link.1)] = 1.0;
        }
        for block in &self.blocks {
            for (site, column) in
                block.openings.iter().enumerate().filter_map(|(site, column)| Some((site, (*column)?)))
            {
                point[column] = (decision.is_open[block.index][site] && !first_stage.is_open[site]).into();
            }
        }
        point
    }
}

fn binary(cost: f64, priority: u8, fixed: Option<bool>) -> Column {
    let column = Column::binary(cost, priority);
    fixed.map_or(column, |value| Column { lower: value.into(), upper: value.into(), ..column })
}

/// By customer, the early links that cost less than `best`, and less than they can save in one of the scenarios.
pub fn useful_links(costs: &Costs, scenarios: &[usize], best: f64) -> Vec<Vec<EarlyLink>> {
    let mut savings: Vec<_> = costs.early.iter().map(|links| vec![0.0_f64; links.len()]).collect();
    for demand in scenarios.iter().flat_map(|&index| &costs.scenarios[index].demands) {
        let discounts = demand.offers.iter().map(|offer| offer.prices[ASSIGN] - offer.prices[REASSIGN]);
        let discount = discounts.fold(0.0, f64::max);
        for (saving, early) in savings[demand.customer].iter_mut().zip(&costs.early[demand.customer]) {
            let here = demand.offer(early.link).map_or(discount, |offer| offer.prices[ASSIGN]);
            *saving = saving.max(here.min(demand.ceilings[ASSIGN]));
        }
    }
    let useful = |(links, savings): (&Vec<EarlyLink>, Vec<f64>)| {
        links.iter().zip(savings).filter(|(link, saving)| link.cost < saving.min(best)).map(|pair| *pair.0).collect()
    };
    costs.early.iter().zip(savings).map(useful).collect()
}
