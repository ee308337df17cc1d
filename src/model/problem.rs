//! What is asked of a network: the objective, its limit, and how much may go wrong.

use super::{Interval, ModelError, Network, NodeId, Shape};

/// A budget or quota.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Limit {
    /// A value in the units of the costs or prizes.
    Absolute(f64),
    /// A share, with 1 for 100%. For a budget: of the least worst-case cost of connecting as much
    /// prize as can be connected. For a quota: of the sum of the low prizes.
    Share(f64),
}

/// What makes a tree best. Cost and lost prize are both taken at their worst.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Variant {
    /// Least cost plus lost prize.
    #[default]
    GoemansWilliamson,
    /// Greatest collected prize minus cost. With free edges and signed prizes this is the
    /// maximum-weight connected subgraph.
    NetWorth,
    /// Least lost prize, with the cost within the limit.
    Budget(Limit),
    /// Least cost, with the lost prize within the limit.
    Quota(Limit),
    /// Greatest collected prize, which may be signed, with the cost within the budget if there is one.
    Prize(Option<Limit>),
}

impl Variant {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::GoemansWilliamson => "gw",
            Self::NetWorth => "net-worth",
            Self::Budget(_) => "budget",
            Self::Quota(_) => "quota",
            Self::Prize(_) => "prize",
        }
    }

    /// Whether a greater objective is better. The adversary then lowers the prizes that are collected.
    pub fn is_maximised(self) -> bool {
        matches!(self, Self::NetWorth | Self::Prize(_))
    }

    /// The limit on the cost.
    pub(crate) fn budget(self) -> Option<Limit> {
        self.limit().filter(|_| !matches!(self, Self::Quota(_)))
    }

    pub(crate) fn limit_name(self) -> &'static str {
        if matches!(self, Self::Quota(_)) { "quota" } else { "budget" }
    }

    /// The same variant with another value for its limit, if it has one.
    pub(crate) fn limited_to(self, value: f64) -> Self {
        let limit = Limit::Absolute(value);
        match self {
            Self::Budget(_) => Self::Budget(limit),
            Self::Quota(_) => Self::Quota(limit),
            Self::Prize(Some(_)) => Self::Prize(Some(limit)),
            Self::GoemansWilliamson | Self::NetWorth | Self::Prize(None) => self,
        }
    }

    /// The cost and the prize of a node. A prize that is never positive cannot be lost, so a minimum pays it as a cost.
    #[inline]
    pub(crate) fn node_terms(self, network: &Network, node: NodeId) -> (f64, Interval) {
        match (network.node_cost(node), network.prize(node)) {
            (cost, prize) if prize.low < 0.0 && !self.is_maximised() => (cost - prize.low, Interval::default()),
            terms => terms,
        }
    }

    pub(crate) fn limit(self) -> Option<Limit> {
        match self {
            Self::Budget(limit) | Self::Quota(limit) => Some(limit),
            Self::Prize(budget) => budget,
            Self::GoemansWilliamson | Self::NetWorth => None,
        }
    }

    /// The limit, once any share has been turned into a value.
    pub(crate) fn absolute_limit(self) -> Option<f64> {
        match self.limit()? {
            Limit::Absolute(value) => Some(value),
            Limit::Share(_) => None,
        }
    }
}

/// The question asked of a network. The default is the ordinary prize-collecting problem.
///
/// ```
/// use hedgerow::{Limit, Problem, Variant};
///
/// let problem = Problem::new(Variant::Budget(Limit::Absolute(900.0))).with_gamma(5.0, 2.5);
/// assert_eq!(problem.gamma_nodes, 2.5);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Problem {
    /// The objective and its limit.
    pub variant: Variant,
    /// How many edge costs may go wrong. A fraction takes that part of one more deviation.
    pub gamma_edges: f64,
    /// How many prizes may go wrong.
    pub gamma_nodes: f64,
    /// How many nodes and trees the solution may have.
    pub shape: Shape,
}

impl Problem {
    /// The variant with nothing going wrong.
    pub fn new(variant: Variant) -> Self {
        Self { variant, ..Self::default() }
    }

    /// Sets how many edge costs and how many prizes may go wrong.
    #[must_use]
    pub fn with_gamma(self, gamma_edges: f64, gamma_nodes: f64) -> Self {
        Self { gamma_edges, gamma_nodes, ..self }
    }

    /// Asks for exactly this many nodes.
    #[must_use]
    pub fn with_size(self, size: usize) -> Self {
        Self { shape: Shape { size: Some(size), ..self.shape }, ..self }
    }

    /// Asks for at most this many nodes.
    #[must_use]
    pub fn with_max_size(self, size: usize) -> Self {
        Self { shape: Shape { max_size: Some(size), ..self.shape }, ..self }
    }

    /// Asks for a forest of at most this many trees.
    #[must_use]
    pub fn with_trees(self, trees: usize) -> Self {
        Self { shape: Shape { trees: Some(trees), ..self.shape }, ..self }
    }

    /// Asks for a forest, which may be empty, and adds `cost` for each of its trees.
    #[must_use]
    pub fn with_tree_cost(self, cost: f64) -> Self {
        Self { shape: Shape { tree_cost: Some(cost), ..self.shape }, ..self }
    }

    /// The same with nothing going wrong.
    pub(crate) fn nominal(self) -> Self {
        self.with_gamma(0.0, 0.0)
    }

    /// Whether it asks for one undirected tree of any size, priced by edge costs and prizes alone.
    pub(crate) fn is_plain(&self, network: &Network) -> bool {
        self.shape == Shape::default()
            && match self.variant {
                Variant::Prize(_) => false,
                Variant::NetWorth => network.feature().is_none(),
                _ => network.check_is_plain("").is_ok(),
            }
    }

    /// The size of the decomposition's grid: `count - Gamma + 2` thresholds on each axis.
    pub(crate) fn cell_count(&self, network: &Network) -> u64 {
        let thresholds = |count: usize, gamma: f64| {
            if gamma == 0.0 { 1 } else { (count as u64 + 2).saturating_sub(gamma.ceil() as u64).max(1) }
        };
        thresholds(network.edge_count(), self.gamma_edges) * thresholds(network.customer_count(), self.gamma_nodes)
    }

    pub(crate) fn check(&self, network: &Network) -> Result<(), ModelError> {
        ModelError::check_parameter("Gamma for edges", self.gamma_edges)?;
        ModelError::check_parameter("Gamma for nodes", self.gamma_nodes)?;
        if let Some(Limit::Absolute(value) | Limit::Share(value)) = self.variant.limit() {
            ModelError::check_parameter(self.variant.limit_name(), value)?;
        }
        self.shape.check()?;
        if network.fixed_cost() > 0.0 && (self.variant != Variant::GoemansWilliamson || !self.is_plain(network)) {
            network.check_is_not_presolved()?;
        }
        if network.node_count() == 0 {
            return Err(ModelError::Empty);
        }
        match network.nodes().find(|&node| network.prize(node).low < 0.0 && network.prize(node).high > 0.0) {
            Some(node) if !self.variant.is_maximised() => {
                Err(ModelError::NegativePrize(network.label(node).into_owned()))
            }
            _ => Ok(()),
        }
    }
}
