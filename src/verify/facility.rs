//! Checks sites and assignments: that each recovery serves every present customer, at the costs that are claimed.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use serde::Deserialize;

use super::{Claim, Rejection, agrees};
use crate::io::ReadError;
use crate::io::input::Input;
use crate::io::table::named::{Column, Field, Form, NamedTable};

const SITE: Field = Field::label("site facility");
const CUSTOMER: Field = Field::label("customer client");
const OPEN: Field = Field::number("open");
const ASSIGN: Field = Field::number("assign");
const SITES: Form =
    Form::new("sites", &[SITE, OPEN, OPEN.by_scenario(), Field::number("penalty").by_scenario(), Field::X, Field::Y]);
const CUSTOMERS: Form = Form::new("customers", &[CUSTOMER, Field::flag("present").by_scenario(), Field::X, Field::Y]);
const LINKS: Form =
    Form::new("links", &[CUSTOMER, SITE, ASSIGN, ASSIGN.by_scenario(), Field::number("reassign").by_scenario()]);

/// A customer and a site.
type Pair = [String; 2];
/// By scenario and row.
type Cells = Vec<Vec<Option<f64>>>;

#[derive(Default, Deserialize)]
#[serde(default)]
struct Details {
    sites: Vec<String>,
    first_stage_cost: Option<f64>,
    recovery_cost: Option<f64>,
    scenarios: Vec<Recovery>,
}

#[derive(Deserialize)]
struct Recovery {
    sites: Vec<String>,
    assigned: Vec<Pair>,
    reassigned: Vec<Pair>,
    cost: Option<f64>,
}

/// The tables as they are, with the row of each site and link.
struct Tables<'a> {
    sites: HashMap<&'a str, usize>,
    customers: Vec<&'a str>,
    links: HashMap<[&'a str; 2], usize>,
    open: Vec<f64>,
    assign: Vec<f64>,
    present: Vec<Vec<bool>>,
    late_open: Cells,
    penalty: Cells,
    late_assign: Cells,
    reassign: Cells,
}

pub fn check(input: &mut Input, claim: &Claim) -> Result<String, Rejection> {
    let (details, tables) = (claim.details::<Details>()?, input.tables([SITES, CUSTOMERS, LINKS])?);
    let tables = Tables::new(&tables)?;
    if let Some(verdict) = claim.verdict_without_solution(|| tables.infeasibility())? {
        return Ok(verdict);
    }
    Ok(claim.verdict("a plan whose cost at worst is", tables.cost(&claim.edges, &details)?, 0.0, false)?)
}

impl<'a> Tables<'a> {
    fn new([sites, customers, links]: &'a [NamedTable; 3]) -> Result<Self, ReadError> {
        let (site, customer) = (sites.column("site").labels()?, customers.column("customer").labels()?);
        let pairs = links.column("customer").rows_in(&customer)?.into_iter().zip(links.column("site").rows_in(&site)?);
        Ok(Self {
            links: pairs.map(|(from, to)| [customer.names[from], site.names[to]]).zip(0..).collect(),
            sites: site.names.into_iter().zip(0..).collect(),
            customers: customer.names,
            open: sites.column("open").amounts()?,
            assign: links.column("assign").amounts()?,
            present: customers.by_scenario("present", Column::flags)?,
            late_open: sites.by_scenario("open", Column::optional_amounts)?,
            penalty: sites.by_scenario("penalty", Column::optional_amounts)?,
            late_assign: links.by_scenario("assign", Column::optional_amounts)?,
            reassign: links.by_scenario("reassign", Column::optional_amounts)?,
        })
    }

    fn site_rows(&self, labels: &[String]) -> Result<BTreeSet<usize>, String> {
        let row = |label: &String| {
            self.sites.get(label.as_str()).copied().ok_or_else(|| format!("the instance has no site {label:?}"))
        };
        labels.iter().map(row).collect()
    }

    /// The row of a link whose site is among the `open` ones.
    fn link_row(&self, [customer, site]: &Pair, open: &BTreeSet<usize>) -> Result<usize, String> {
        let row = self
            .links
            .get(&[customer.as_str(), site.as_str()])
            .ok_or_else(|| format!("{customer} has no link to {site}"))?;
        if open.contains(&self.sites[site.as_str()]) {
            Ok(*row)
        } else {
            Err(format!("{customer} is assigned to the closed site {site}"))
        }
    }

    fn is_usable(&self, scenario: usize, pair: [&str; 2]) -> bool {
        let has_price = self.links.get(&pair).is_some_and(|&row| self.late_assign[scenario][row].is_some());
        has_price && self.late_open[scenario][self.sites[pair[1]]].is_some()
    }

    fn cost(&self, links: &[Pair], details: &Details) -> Result<f64, String> {
        let (open, mut early) = (self.site_rows(&details.sites)?, BTreeMap::new());
        let mut now: f64 = open.iter().map(|&site| self.open[site]).sum();
        for pair @ [customer, site] in links {
            now += self.assign[self.link_row(pair, &open)?];
            if early.insert(customer.as_str(), site.as_str()).is_some() {
                return Err(format!("{customer} is assigned twice"));
            }
        }
        agrees("first_stage_cost", details.first_stage_cost, now, 0.0)?;
        if details.scenarios.len() != self.present.len() {
            return Err(format!(
                "the plan has {} scenarios, but the instance {}",
                details.scenarios.len(),
                self.present.len()
            ));
        }
        let mut worst = 0.0_f64;
        for (index, recovery) in details.scenarios.iter().enumerate() {
            let cost = self
                .late_cost(index, &open, &early, recovery)
                .map_err(|fault| format!("in scenario {}, {fault}", index + 1))?;
            agrees(&format!("the cost of scenario {}", index + 1), recovery.cost, cost, 0.0)?;
            worst = worst.max(cost);
        }
        agrees("recovery_cost", details.recovery_cost, worst, 0.0).map(|()| now + worst)
    }

    /// `early` has the site of each customer that is assigned early.
    fn late_cost(
        &self,
        scenario: usize,
        open: &BTreeSet<usize>,
        early: &BTreeMap<&str, &str>,
        recovery: &Recovery,
    ) -> Result<f64, String> {
        let (late, prices) = (self.site_rows(&recovery.sites)?, &self.late_open[scenario]);
        let lost = open.iter().filter(|&&site| prices[site].is_none()).map(|&site| self.penalty[scenario][site]);
        let cost = late.iter().map(|&site| prices[site]).chain(lost).sum::<Option<f64>>();
        let mut cost = cost.ok_or("an unavailable site is opened, or has no penalty")?;
        let stays = |customer: &str| early.get(customer).is_some_and(|site| self.is_usable(scenario, [customer, site]));
        let present = self.customers.iter().zip(&self.present[scenario]).filter(|pair| *pair.1).map(|pair| *pair.0);
        let (mut waiting, open) = (present.filter(|customer| !stays(customer)).collect::<BTreeSet<_>>(), open | &late);
        for (pairs, prices, was_early) in
            [(&recovery.assigned, &self.late_assign, false), (&recovery.reassigned, &self.reassign, true)]
        {
            for pair @ [customer, site] in pairs {
                let price = prices[scenario][self.link_row(pair, &open)?]
                    .filter(|_| self.is_usable(scenario, [customer, site]));
                cost += price.ok_or_else(|| format!("the link from {customer} to {site} is unusable"))?;
                if !waiting.remove(customer.as_str()) || early.contains_key(customer.as_str()) != was_early {
                    return Err(format!(
                        "{customer} is not to be {}",
                        if was_early { "reassigned" } else { "assigned" }
                    ));
                }
            }
        }
        waiting.first().map_or(Ok(cost), |customer| Err(format!("{customer} is not served")))
    }

    fn infeasibility(&self) -> Result<String, String> {
        for (scenario, present) in self.present.iter().enumerate() {
            let served: BTreeSet<_> =
                self.links.keys().filter(|&&pair| self.is_usable(scenario, pair)).map(|pair| pair[0]).collect();
            if let Some((customer, _)) =
                self.customers.iter().zip(present).find(|(customer, is)| **is && !served.contains(*customer))
            {
                return Ok(format!("infeasible, as {customer} has no usable link in scenario {}", scenario + 1));
            }
        }
        Err("the status is infeasible, but every present customer has a usable link".to_owned())
    }
}
