//! The variables of the linear relaxation and its dual, on the *core*: the links that are in use or nearly cheap enough.

use fixedbitset::FixedBitSet;

use super::super::costs::{ASSIGN, EarlyLink, REASSIGN};
use super::super::decision::Decision;
use super::super::fixings::Opening;
use super::bound::Prices;
use super::table::Table;
use crate::search::halpern::{LANES, Lanes, Variable, by_lane};

/// The first core has so many of each customer's cheapest links.
const FIRST_LINKS: usize = 4;
/// A link with less flow than this in all scenarios together is not in use.
const LEAST_FLOW: f32 = 0.01;

#[derive(Clone)]
pub struct Site {
    pub early: Variable<f32>,
    /// By group.
    pub late: Vec<Variable>,
}

/// One link in one group.
#[derive(Clone, Copy, Default)]
pub struct LateLink {
    /// By need.
    pub flows: [Variable; 2],
    /// The price of keeping its uses within the site's openings.
    pub rent: Variable,
}

#[derive(Clone)]
pub struct Link {
    pub link: EarlyLink,
    pub early: Variable<f32>,
    /// The price of keeping that within the site's early opening.
    pub rent: Variable<f32>,
    pub late: Vec<LateLink>,
}

#[derive(Clone)]
pub struct Customer {
    pub unassigned: Variable<f32>,
    /// The price of its early choice.
    pub price: Variable<f32>,
    /// By group and need, the price of being served.
    pub needs: Vec<[Variable; 2]>,
    pub links: Vec<Link>,
}

/// The prices within a scenario are not multiplied by its weight.
#[derive(Clone)]
pub struct Iterate {
    pub sites: Vec<Site>,
    pub customers: Vec<Customer>,
    /// By group, how far each scenario is the worst. They add up to 1.
    pub weights: Vec<Variable>,
}

impl Customer {
    /// By group, the square of the higher price of the two needs.
    pub fn squared_prices(&self) -> impl Iterator<Item = Lanes> {
        self.needs.iter().map(|needs| needs[ASSIGN].now.fast_max(needs[REASSIGN].now)).map(|price| price * price)
    }

    /// Where the link is in the core, or would be.
    fn position(&self, link: EarlyLink) -> Result<usize, usize> {
        self.links.binary_search_by_key(&link.link, |own| own.link.link)
    }
}

impl Iterate {
    pub fn first(table: &Table) -> Self {
        let cheapest = table.costs.early.iter().cloned().flat_map(|mut links| {
            links.sort_by(|first, second| first.cost.total_cmp(&second.cost));
            links.into_iter().take(FIRST_LINKS)
        });
        Self::new(table, &cheapest.map(|link| link.link).collect())
    }

    /// All scenarios weigh the same.
    pub fn new(table: &Table, core: &FixedBitSet) -> Self {
        let (costs, groups, zero) = (table.costs, table.groups, Variable::default());
        let weight =
            |index: usize| if index < costs.scenarios.len() { 1.0 / costs.scenarios.len() as f32 } else { 0.0 };
        let customer =
            Customer { unassigned: zero, price: zero, needs: vec![Default::default(); groups], links: Vec::new() };
        let mut iterate = Self {
            sites: vec![Site { early: zero, late: vec![Variable::default(); groups] }; costs.open.len()],
            customers: vec![customer; costs.early.len()],
            weights: (0..groups).map(|group| Variable::at(by_lane(|lane| weight(group * LANES + lane)))).collect(),
        };
        iterate.widen(table, core);
        iterate
    }

    /// Adds links to the core, which stays ascending.
    pub fn widen(&mut self, table: &Table, wanted: &FixedBitSet) {
        for (customer, early) in self.customers.iter_mut().zip(&table.costs.early) {
            for &link in early.iter().filter(|link| wanted.contains(link.link)) {
                if let Err(position) = customer.position(link) {
                    let (zero, late) = (Variable::default(), vec![LateLink::default(); table.groups]);
                    customer.links.insert(position, Link { link, early: zero, rent: zero, late });
                }
            }
        }
    }

    /// Drops the links that are neither wanted nor in use.
    pub fn narrow(&mut self, wanted: &FixedBitSet) {
        let flow = |link: &Link| {
            let late = link.late.iter().map(|late| (late.flows[ASSIGN].now + late.flows[REASSIGN].now).reduce_add());
            link.early.now + late.sum::<f32>()
        };
        for customer in &mut self.customers {
            customer.links.retain(|link| wanted[link.link.link] || flow(link) >= LEAST_FLOW);
        }
    }

    pub fn core_size(&self) -> usize {
        self.customers.iter().map(|customer| customer.links.len()).sum()
    }

    pub fn weight(&self, scenario: usize) -> f64 {
        of_scenario(&self.weights[scenario / LANES], scenario)
    }

    pub fn opening(&self, opening: Opening) -> f64 {
        match opening {
            Opening::Early { site } => self.sites[site].early.now.into(),
            Opening::Late { scenario, site } => of_scenario(&self.sites[site].late[scenario / LANES], scenario),
        }
    }

    /// The share of a customer's early choice.
    pub fn share(&self, customer: usize, choice: Option<EarlyLink>) -> f64 {
        let own = &self.customers[customer];
        let of_link = |link| own.position(link).map_or(0.0, |position| own.links[position].early.now);
        choice.map_or(own.unassigned.now, of_link).into()
    }

    /// The root mean square of a customer's late prices: about how far its early choice moves the scenarios apart.
    pub fn typical_price(&self, table: &Table, customer: usize) -> f64 {
        let squares = self.customers[customer].squared_prices().zip(&self.weights);
        table.unit * f64::from(squares.map(|(square, weight)| (square * weight.now).reduce_add()).sum::<f32>()).sqrt()
    }

    /// Whatever the iterate is, these are valid.
    pub fn prices(&self, table: &Table) -> Prices {
        let valid = |value: f64| if value.is_finite() { value.max(0.0) } else { 0.0 };
        let scenarios = 0..table.costs.scenarios.len();
        let total = scenarios.clone().map(|index| valid(self.weight(index))).sum::<f64>().max(1.0);
        let needs = |index: usize| {
            let own = self.customers.iter().map(|customer| customer.needs[index / LANES]);
            own.map(|needs| needs.map(|need| valid(table.unit * of_scenario(&need, index)))).collect()
        };
        Prices {
            weights: scenarios.clone().map(|index| valid(self.weight(index)) / total).collect(),
            needs: scenarios.map(needs).collect(),
            choices: self.customers.iter().map(|own| valid(table.unit * f64::from(own.price.now))).collect(),
        }
    }

    /// The nearest decision. It has yet to be recovered.
    pub fn rounded(&self, table: &Table) -> Decision {
        let mut decision = Decision::empty(table.costs);
        let first_stage = &mut decision.first_stage;
        first_stage.is_open = self.sites.iter().map(|site| site.early.now > 0.5).collect();
        for (link, customer) in first_stage.links.iter_mut().zip(&self.customers) {
            let open = customer.links.iter().filter(|own| first_stage.is_open[own.link.site]);
            let most = open.max_by(|first, second| first.early.now.total_cmp(&second.early.now));
            *link = most.filter(|own| own.early.now > customer.unassigned.now).map(|own| own.link);
        }
        for (scenario, is_open) in decision.is_open.iter_mut().enumerate() {
            *is_open = (0..is_open.len()).map(|site| self.opening(Opening::Late { scenario, site }) > 0.5).collect();
        }
        decision
    }
}

fn of_scenario(group: &Variable, scenario: usize) -> f64 {
    group.now.as_array_ref()[scenario % LANES].into()
}
