//! The compact model, for HiGHS alone: the extensive form, with a column for each usable link and need in each scenario.

use super::costs::{ASSIGN, Costs, REASSIGN, Scenario};
use super::decision::Decision;
use crate::lp::{Column, LinearProgram, Row, exact_scale};
use crate::search::benders::optimality_row;
use crate::search::{Candidate, SearchContext, compact};

/// The largest price in the unit of the late cost.
const LARGEST_SCALED: f64 = 1024.0;

pub fn column_count(costs: &Costs) -> usize {
    let demands = costs.scenarios.iter().flat_map(|scenario| &scenario.demands);
    costs.early.iter().map(Vec::len).sum::<usize>() + demands.map(|demand| 2 * demand.offers.len()).sum::<usize>()
}

/// The columns begin with the sites, and then the links.
pub fn solve(costs: &Costs, context: &mut SearchContext<Decision>) {
    let (sites, mut program) = (costs.open.len(), LinearProgram::default());
    program.columns.extend(costs.open.iter().map(|&cost| Column::binary(cost, 0)));
    program.columns.resize(sites + costs.early.iter().map(Vec::len).sum::<usize>(), Column::binary(0.0, 0));
    for links in &costs.early {
        for early in links {
            program.columns[sites + early.link].cost = early.cost;
            program.rows.push(Row::at_most(vec![(early.site, -1.0), (sites + early.link, 1.0)], 0.0));
        }
        program.rows.push(Row::at_most(links.iter().map(|early| (sites + early.link, 1.0)).collect(), 1.0));
    }
    let largest = costs.values().filter(|cost| cost.is_finite()).fold(f64::MIN_POSITIVE, f64::max);
    let unit = 1.0 / exact_scale(LARGEST_SCALED / largest);
    let worst = program.add_column(Column::continuous(unit, f64::INFINITY));
    let openings: Vec<_> =
        costs.scenarios.iter().map(|scenario| add(costs, scenario, (worst, unit), &mut program)).collect();
    let all: Vec<_> = (0..openings.len()).collect();
    compact::solve(program, context, |point| {
        let mut decision = Decision::empty(costs);
        decision.first_stage.is_open = point[..sites].iter().map(|&value| value > 0.5).collect();
        let chosen =
            costs.early.iter().map(|links| links.iter().find(|early| point[sites + early.link] > 0.5).copied());
        decision.first_stage.links = chosen.collect();
        for (is_open, &first) in decision.is_open.iter_mut().zip(&openings) {
            *is_open = (0..sites).map(|site| point[site] + point[first + site] > 0.5).collect();
        }
        Some(Candidate { value: decision.value(costs, &all), solution: decision })
    });
}

/// Returns the column of the first site's late opening. `worst` is the column of the largest late cost, with its unit.
fn add(costs: &Costs, scenario: &Scenario, worst: (usize, f64), program: &mut LinearProgram) -> usize {
    let (sites, first) = (costs.open.len(), program.columns.len());
    let mut late: Vec<_> = scenario.penalties.iter().copied().enumerate().collect();
    for &cost in &scenario.open {
        let column = program.add_column(Column { upper: cost.is_finite().into(), ..Column::binary(0.0, 0) });
        late.extend(cost.is_finite().then_some((column, cost)));
    }
    for demand in &scenario.demands {
        let early = &costs.early[demand.customer];
        let mut assigned: Vec<_> = early.iter().map(|early| (sites + early.link, 1.0)).collect();
        let broken = early.iter().filter(|early| demand.offer(early.link).is_none());
        let mut reassigned: Vec<_> = broken.map(|early| (sites + early.link, -1.0)).collect();
        for offer in &demand.offers {
            let columns = [ASSIGN, REASSIGN].map(|_| program.add_column(Column::continuous(0.0, 1.0)));
            late.extend(columns.into_iter().zip(offer.prices));
            assigned.push((columns[ASSIGN], 1.0));
            reassigned.push((columns[REASSIGN], 1.0));
            let used = columns.into_iter().chain([sites + offer.link]).map(|column| (column, 1.0));
            program
                .rows
                .push(Row::at_most(used.chain([(offer.site, -1.0), (first + offer.site, -1.0)]).collect(), 0.0));
        }
        program.rows.extend([Row::equal(assigned, 1.0), Row::equal(reassigned, 0.0)]);
    }
    program.rows.push(optimality_row(worst.0, worst.1, 0.0, late.into_iter().map(|(column, cost)| (column, -cost))));
    first
}
