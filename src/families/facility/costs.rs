//! An instance as the methods read it: by scenario, with only what is present and usable there.

use super::{Instance, SiteState};
use crate::base::tolerances::FINEST_STEP;
use crate::steiner::granularity;

/// Why a customer needs a link late. It indexes [`Offer::prices`].
pub type Need = usize;
pub const ASSIGN: Need = 0;
pub const REASSIGN: Need = 1;

#[derive(Clone, Copy)]
pub struct EarlyLink {
    pub link: usize,
    pub site: usize,
    pub cost: f64,
}

/// A usable link.
#[derive(Clone, Copy)]
pub struct Offer {
    pub link: usize,
    pub site: usize,
    pub prices: [f64; 2],
}

/// A customer that is present.
#[derive(Clone)]
pub struct Demand {
    pub customer: usize,
    /// Ascending by link, and not empty.
    pub offers: Vec<Offer>,
    /// For each need, the cost of a link with a site that is opened for it alone. The customer never pays more.
    pub ceilings: [f64; 2],
}

#[derive(Clone)]
pub struct Scenario {
    /// By site; infinite where it is unavailable.
    pub open: Vec<f64>,
    /// By site; 0 where it is available.
    pub penalties: Vec<f64>,
    pub demands: Vec<Demand>,
}

pub struct Costs {
    /// By site.
    pub open: Vec<f64>,
    /// By customer, and ascending by link.
    pub early: Vec<Vec<EarlyLink>>,
    pub scenarios: Vec<Scenario>,
}

impl Demand {
    pub fn new(customer: usize, offers: Vec<Offer>, open: &[f64]) -> Self {
        let ceiling =
            |need: Need| offers.iter().map(|offer| offer.prices[need] + open[offer.site]).fold(f64::INFINITY, f64::min);
        Self { customer, ceilings: [ASSIGN, REASSIGN].map(ceiling), offers }
    }

    pub fn offer(&self, link: usize) -> Option<&Offer> {
        self.offers.binary_search_by_key(&link, |offer| offer.link).ok().map(|index| &self.offers[index])
    }

    /// `None` if the customer stays on its early link.
    pub fn need(&self, early: Option<EarlyLink>) -> Option<Need> {
        early.map_or(Some(ASSIGN), |early| self.offer(early.link).is_none().then_some(REASSIGN))
    }

    /// The first of the cheapest offers at an open site.
    pub fn best_offer(&self, need: Need, is_open: &[bool]) -> Option<&Offer> {
        let offers = self.offers.iter().filter(|offer| is_open[offer.site]);
        offers.min_by(|first, second| first.prices[need].total_cmp(&second.prices[need]))
    }
}

impl Costs {
    /// Fails with a sentence if a customer cannot be served. Otherwise every first stage can be repaired.
    pub fn new(instance: &Instance) -> Result<Self, String> {
        let mut early = vec![Vec::new(); instance.customers.len()];
        for (index, link) in instance.links.iter().enumerate() {
            early[link.customer].push(EarlyLink { link: index, site: link.site, cost: link.assign });
        }
        let scenarios = (0..instance.scenario_count).map(|index| scenario(instance, &early, index));
        let scenarios = scenarios.collect::<Result<_, _>>()?;
        Ok(Self { open: instance.sites.iter().map(|site| site.open).collect(), early, scenarios })
    }

    pub fn link_count(&self) -> usize {
        self.early.iter().map(Vec::len).sum()
    }

    /// All values up to `best` are multiples of this.
    pub fn step(&self, best: f64) -> Option<f64> {
        granularity(self.values().filter(|&cost| cost <= best), FINEST_STEP * best, best)
    }

    /// Every price, infinite ones included.
    pub fn values(&self) -> impl Iterator<Item = f64> + Clone {
        let late = self.scenarios.iter().flat_map(|scenario| {
            let links = scenario.demands.iter().flat_map(|demand| &demand.offers).flat_map(|offer| offer.prices);
            scenario.open.iter().chain(&scenario.penalties).copied().chain(links)
        });
        self.open.iter().copied().chain(self.early.iter().flatten().map(|link| link.cost)).chain(late)
    }
}

fn scenario(instance: &Instance, early: &[Vec<EarlyLink>], index: usize) -> Result<Scenario, String> {
    let states = instance.sites.iter().map(|site| match site.states[index] {
        SiteState::Available { open } => (open, 0.0),
        SiteState::Unavailable { penalty } => (f64::INFINITY, penalty),
    });
    let ((open, penalties), mut demands): ((Vec<_>, _), _) = (states.unzip(), Vec::new());
    for (position, customer) in instance.customers.iter().enumerate().filter(|(_, customer)| customer.is_present[index])
    {
        let offer = |&EarlyLink { link, site, .. }: &EarlyLink| {
            instance.links[link].prices[index].map(|late| Offer { link, site, prices: [late.assign, late.reassign] })
        };
        let offers: Vec<_> = early[position].iter().filter_map(offer).collect();
        if offers.is_empty() {
            let label = instance.network.label(customer.node);
            return Err(format!(
                "in scenario {}, the customer {label} has no usable link to an available site",
                index + 1
            ));
        }
        demands.push(Demand::new(position, offers, &open));
    }
    Ok(Scenario { open, penalties, demands })
}
