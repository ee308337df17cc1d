//! Sites, customers and the links between them, with their prices now and in each scenario.

use rustc_hash::FxHashSet;

use crate::model::{EdgeId, Interval, ModelError, Network, NodeId};

/// What becomes of a site in one scenario.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SiteState {
    /// It can serve customers.
    Available {
        /// The cost of opening it late.
        open: f64,
    },
    /// It serves nobody.
    Unavailable {
        /// Paid if it was opened early.
        penalty: f64,
    },
}

/// What a usable link costs in one scenario.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LinkPrices {
    /// For a customer that was not assigned early.
    pub assign: f64,
    /// For a customer whose early link is unusable.
    pub reassign: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Site {
    pub node: NodeId,
    pub open: f64,
    pub states: Vec<SiteState>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Customer {
    pub node: NodeId,
    pub is_present: Vec<bool>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Link {
    /// Positions among the customers and the sites.
    pub customer: usize,
    pub site: usize,
    pub assign: f64,
    /// `None` also where the site is unavailable.
    pub prices: Vec<Option<LinkPrices>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    Site(usize),
    Customer(usize),
}

/// The data of the problem. Sites and customers are the nodes of a [`Network`], and links are its edges.
///
/// Every list that a method takes has one entry for each scenario, and no cost may be negative.
#[derive(Clone, Debug, PartialEq)]
pub struct Instance {
    pub(super) network: Network,
    pub(super) scenario_count: usize,
    pub(super) sites: Vec<Site>,
    pub(super) customers: Vec<Customer>,
    /// By edge.
    pub(super) links: Vec<Link>,
    /// By node.
    pub(super) roles: Vec<Role>,
    pairs: FxHashSet<[NodeId; 2]>,
}

impl Instance {
    /// An instance with no sites or customers.
    pub fn new(scenario_count: usize) -> Self {
        let (network, sites, customers, links, roles, pairs) = Default::default();
        Self { network, scenario_count, sites, customers, links, roles, pairs }
    }

    /// Adds a site that costs `open` to open early.
    pub fn add_site(
        &mut self,
        label: impl Into<String>,
        open: f64,
        states: &[SiteState],
    ) -> Result<NodeId, ModelError> {
        let late =
            states.iter().map(|&(SiteState::Available { open: cost } | SiteState::Unavailable { penalty: cost })| cost);
        self.check(states.len(), late.chain([open]))?;
        let node = self.network.add_node(label, 0.0)?;
        self.roles.push(Role::Site(self.sites.len()));
        self.sites.push(Site { node, open, states: states.to_vec() });
        Ok(node)
    }

    /// Adds a customer, which must be served in the scenarios that it is present in.
    pub fn add_customer(&mut self, label: impl Into<String>, is_present: &[bool]) -> Result<NodeId, ModelError> {
        self.check(is_present.len(), [].into_iter())?;
        let node = self.network.add_node(label, 0.0)?;
        self.roles.push(Role::Customer(self.customers.len()));
        self.customers.push(Customer { node, is_present: is_present.to_vec() });
        Ok(node)
    }

    /// Adds a link that costs `assign` early. It is unusable where it has no prices, or its site is unavailable.
    pub fn add_link(
        &mut self,
        customer: NodeId,
        site: NodeId,
        assign: f64,
        prices: &[Option<LinkPrices>],
    ) -> Result<EdgeId, ModelError> {
        self.check(
            prices.len(),
            prices.iter().flatten().flat_map(|late| [late.assign, late.reassign]).chain([assign]),
        )?;
        let role = |node: NodeId| self.roles.get(node.index()).ok_or(ModelError::UnknownNode(node.index()));
        let (&Role::Customer(from), &Role::Site(to)) = (role(customer)?, role(site)?) else {
            return Err(ModelError::Shape("a link goes from a customer to a site"));
        };
        if !self.pairs.insert([customer, site]) {
            return Err(ModelError::Shape("the customer has a link to this site already"));
        }
        let states = prices.iter().zip(&self.sites[to].states);
        let prices = states.map(|(prices, state)| prices.filter(|_| matches!(state, SiteState::Available { .. })));
        self.links.push(Link { customer: from, site: to, assign, prices: prices.collect() });
        self.network.add_edge(customer, site, assign)
    }

    /// Places a site or a customer in pictures.
    pub fn set_position(&mut self, node: NodeId, position: [f64; 2]) -> Result<(), ModelError> {
        self.network.set_position(node, position)
    }

    /// The labels of sites and customers, and the ends of each link, with the customer first.
    pub fn network(&self) -> &Network {
        &self.network
    }

    fn check(&self, found: usize, mut costs: impl Iterator<Item = f64>) -> Result<(), ModelError> {
        if found != self.scenario_count {
            return Err(ModelError::Length { expected: self.scenario_count, found });
        }
        costs.try_for_each(|cost| match Interval::from(cost).checked()? {
            _ if cost < 0.0 => Err(ModelError::NegativeCost(cost)),
            _ => Ok(()),
        })
    }
}
