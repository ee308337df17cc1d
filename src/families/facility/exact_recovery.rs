//! The cheapest recoveries for a first stage. The search itself cares only for the worst scenario.

use super::benders;
use super::costs::{Costs, Demand, Offer, Scenario};
use super::decision::Decision;
use super::fixings::Fixings;
use super::search::record_first_decision;
use crate::search::{Goal, search_alone};

/// Gives each scenario its cheapest recovery, by branch-and-cut on an instance with no first stage.
pub fn recover_exactly(costs: &Costs, decision: &mut Decision, goal: &Goal) {
    let first_stage = &decision.first_stage;
    let quiet = Goal { observer: None, ..goal.clone() };
    goal.workers.map(costs.scenarios.iter().zip(&mut decision.is_open).collect(), |(scenario, is_open)| {
        let sites = scenario.open.iter().zip(&first_stage.is_open);
        let open: Vec<_> =
            sites.map(|(&cost, &is_early)| if is_early && cost.is_finite() { 0.0 } else { cost }).collect();
        let demands = scenario.demands.iter().filter_map(|demand| {
            let need = demand.need(first_stage.links[demand.customer])?;
            let offers = demand.offers.iter().map(|&offer| Offer { prices: [offer.prices[need]; 2], ..offer });
            Some(Demand::new(demand.customer, offers.collect(), &open))
        });
        let alone = Scenario { demands: demands.collect(), penalties: vec![0.0; open.len()], open };
        let (open, early) = (vec![f64::INFINITY; is_open.len()], vec![Vec::new(); costs.early.len()]);
        let alone = Costs { open, early, scenarios: vec![alone] };
        let result = search_alone(0.0, Vec::new(), &quiet, |context| {
            let first = record_first_decision(&alone, context);
            benders::search(&alone, &Fixings::new(&alone), first, Vec::new(), usize::MAX, context);
        });
        let Some(best) = result.incumbent else { return };
        let found: Vec<_> =
            best.solution.is_open[0].iter().zip(&first_stage.is_open).map(|(late, early)| late | early).collect();
        if first_stage.late_cost(scenario, &found) < first_stage.late_cost(scenario, is_open) {
            *is_open = found;
        }
    });
}
