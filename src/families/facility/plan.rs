//! The answer: what is decided now, and how each scenario is recovered.

use super::costs::{ASSIGN, Costs};
use super::decision::Decision;
use super::instance::Role;
use super::{Instance, SiteState};
use crate::model::{EdgeId, NodeId};

/// What is done once a scenario has come true. A customer whose early link is usable is not listed.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Recovery {
    /// The sites that are opened late.
    pub sites: Vec<NodeId>,
    /// The links of the present customers that were not assigned early.
    pub assigned: Vec<EdgeId>,
    /// The new links of the present customers whose early link is unusable.
    pub reassigned: Vec<EdgeId>,
    /// The cost of all these, and the penalties of early sites that are unavailable.
    pub cost: f64,
}

/// The early decisions, with a recovery for each scenario.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Plan {
    /// The sites that are opened now.
    pub sites: Vec<NodeId>,
    /// The links that are assigned now.
    pub links: Vec<EdgeId>,
    /// The cost of both.
    pub first_stage_cost: f64,
    /// In the order of the scenarios.
    pub recoveries: Vec<Recovery>,
}

impl Plan {
    pub(super) fn new(instance: &Instance, costs: &Costs, decision: &Decision) -> Self {
        let first_stage = &decision.first_stage;
        let nodes = |is_listed: &[bool]| {
            instance.sites.iter().zip(is_listed).filter(|pair| *pair.1).map(|pair| pair.0.node).collect()
        };
        let recoveries = costs.scenarios.iter().zip(&decision.is_open).map(|(scenario, is_open)| {
            let (mut recovery, mut is_used) = (Recovery::default(), vec![false; is_open.len()]);
            for demand in &scenario.demands {
                let Some(need) = demand.need(first_stage.links[demand.customer]) else { continue };
                let Some(offer) = demand.best_offer(need, is_open) else { continue };
                is_used[offer.site] = !first_stage.is_open[offer.site];
                let list = if need == ASSIGN { &mut recovery.assigned } else { &mut recovery.reassigned };
                list.push(EdgeId::new(offer.link));
                recovery.cost += offer.prices[need];
            }
            Recovery {
                sites: nodes(&is_used),
                cost: recovery.cost + first_stage.site_cost(scenario, &is_used),
                ..recovery
            }
        });
        Self {
            sites: nodes(&first_stage.is_open),
            links: first_stage.links.iter().flatten().map(|early| EdgeId::new(early.link)).collect(),
            first_stage_cost: first_stage.cost(costs),
            recoveries: recoveries.collect(),
        }
    }

    /// The first scenario with the largest late cost, from 0.
    pub fn worst_scenario(&self) -> Option<usize> {
        (0..self.recoveries.len())
            .rev()
            .max_by(|&first, &second| self.recoveries[first].cost.total_cmp(&self.recoveries[second].cost))
    }

    /// The objective by the definition, or what is wrong with the plan.
    pub(super) fn audit(&self, instance: &Instance) -> Result<f64, String> {
        let is_early = marked(instance, &self.sites)?;
        let (mut now, mut early) = (0.0, vec![None; instance.customers.len()]);
        now += instance.sites.iter().zip(&is_early).filter(|pair| *pair.1).map(|pair| pair.0.open).sum::<f64>();
        for link in self.links.iter().map(|&edge| &instance.links[edge]) {
            if !is_early[link.site] || early[link.customer].replace(link).is_some() {
                return Err("an early link is at a closed site, or is its customer's second".to_owned());
            }
            now += link.assign;
        }
        let mut worst = 0.0_f64;
        for index in 0..instance.scenario_count {
            let recovery = self.recoveries.get(index).ok_or("a scenario has no recovery")?;
            let fault = |cause: &str| format!("in scenario {}, {cause}", index + 1);
            let (is_late, mut cost) = (marked(instance, &recovery.sites)?, 0.0);
            for (position, site) in instance.sites.iter().enumerate() {
                match site.states[index] {
                    SiteState::Available { open } if is_late[position] => cost += open,
                    SiteState::Unavailable { .. } if is_late[position] => {
                        return Err(fault("an unavailable site is opened"));
                    }
                    SiteState::Unavailable { penalty } if is_early[position] => cost += penalty,
                    _ => {}
                }
            }
            let mut is_served: Vec<_> =
                early.iter().map(|link| link.is_some_and(|link| link.prices[index].is_some())).collect();
            for link in recovery.assigned.iter().chain(&recovery.reassigned).map(|&edge| &instance.links[edge]) {
                let prices = link.prices[index].filter(|_| is_early[link.site] || is_late[link.site]);
                let prices = prices.ok_or_else(|| fault("a link is unusable, or its site is closed"))?;
                cost += if early[link.customer].is_some() { prices.reassign } else { prices.assign };
                is_served[link.customer] = true;
            }
            if instance
                .customers
                .iter()
                .zip(is_served)
                .any(|(customer, is_served)| customer.is_present[index] && !is_served)
            {
                return Err(fault("a customer is not served"));
            }
            worst = worst.max(cost);
        }
        Ok(now + worst)
    }
}

/// By site, whether it is among the nodes.
fn marked(instance: &Instance, nodes: &[NodeId]) -> Result<Vec<bool>, String> {
    let mut is_marked = vec![false; instance.sites.len()];
    for &node in nodes {
        let Role::Site(site) = instance.roles[node] else { return Err("a customer is opened as a site".to_owned()) };
        is_marked[site] = true;
    }
    Ok(is_marked)
}
