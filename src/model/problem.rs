//! What is asked of a network: the objective, its limit, and how much may go wrong.

use super::{ModelError, Network};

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
}

impl Variant {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::GoemansWilliamson => "gw",
            Self::NetWorth => "net-worth",
            Self::Budget(_) => "budget",
            Self::Quota(_) => "quota",
        }
    }

    pub(crate) fn limit(self) -> Option<Limit> {
        match self {
            Self::Budget(limit) | Self::Quota(limit) => Some(limit),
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
            ModelError::check_parameter(self.variant.name(), value)?;
        }
        if self.variant != Variant::GoemansWilliamson {
            network.check_is_not_presolved()?;
        }
        if network.node_count() == 0 {
            return Err(ModelError::Empty);
        }
        match network.nodes().find(|&node| network.prize(node).low < 0.0) {
            Some(node) if self.variant != Variant::NetWorth => {
                Err(ModelError::NegativePrize(network.label(node).into_owned()))
            }
            _ => Ok(()),
        }
    }
}
