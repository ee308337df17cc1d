//! The input beside the network: the periods, their limits, and values that vary by period.

use std::ops::RangeInclusive;

use crate::model::{EdgeId, Interval, ModelError, Network, NodeId, PeriodData, SolveError, Subnetwork, within_limit};

/// The model grows with every period; more than this is a typing error.
pub const MOST_PERIODS: usize = 1000;

/// The periods and their limits. Periods are numbered from 1.
#[derive(Clone, Debug, PartialEq)]
pub struct Horizon {
    pub(crate) periods: usize,
    pub(crate) length_limits: Vec<f64>,
    pub(crate) budgets: Vec<(RangeInclusive<usize>, f64)>,
    pub(crate) discount_rate: f64,
    pub(crate) gamma: f64,
    data: PeriodData,
}

impl Horizon {
    /// This many periods, with no limits.
    pub fn new(periods: usize) -> Self {
        Self {
            periods,
            length_limits: Vec::new(),
            budgets: Vec::new(),
            discount_rate: 0.0,
            gamma: 0.0,
            data: PeriodData::default(),
        }
    }

    /// Limits the length built in each period: one value for each, or one for all.
    #[must_use]
    pub fn with_length_limits(self, limits: Vec<f64>) -> Self {
        Self {
            length_limits: if limits.len() == 1 { vec![limits[0]; self.periods.min(MOST_PERIODS)] } else { limits },
            ..self
        }
    }

    /// Limits the total spending over a range of periods. Ranges may overlap.
    #[must_use]
    pub fn with_budget(mut self, periods: RangeInclusive<usize>, budget: f64) -> Self {
        self.budgets.push((periods, budget));
        self
    }

    /// Divides the costs and prizes of each period by `1 + rate` once more than those of the one before. Budgets limit
    /// the spending as it is.
    #[must_use]
    pub fn with_discount_rate(self, rate: f64) -> Self {
        Self { discount_rate: rate, ..self }
    }

    /// Lets up to `gamma` edges of each period overrun by the width of their intervals. The budgets must hold then, and
    /// the objective is that of the worst case.
    #[must_use]
    pub fn with_gamma(self, gamma: f64) -> Self {
        Self { gamma, ..self }
    }

    /// Gives lengths, and costs and prizes by period.
    #[must_use]
    pub fn with_data(self, data: PeriodData) -> Self {
        Self { data, ..self }
    }

    /// The nodes that have a prize by period, with repeats.
    pub(super) fn nodes_with_prizes(&self) -> impl Iterator<Item = NodeId> {
        let entries = self.data.prizes.iter().flat_map(|prizes| prizes.iter().enumerate());
        entries.filter(|entry| *entry.1 != 0.0).map(|entry| NodeId::new(entry.0))
    }

    pub(super) fn within(&self, part: &Subnetwork) -> Self {
        let kept = |prizes: &Vec<f64>| part.original.iter().map(|&node| prizes[node]).collect();
        let PeriodData { lengths, costs, prizes } = &self.data;
        let data =
            PeriodData { lengths: lengths.clone(), costs: costs.clone(), prizes: prizes.iter().map(kept).collect() };
        Self { length_limits: self.length_limits.clone(), budgets: self.budgets.clone(), data, ..*self }
    }

    pub(super) fn length(&self, network: &Network, edge: EdgeId) -> f64 {
        self.data.lengths.get(edge.index()).copied().unwrap_or(network.cost(edge).low)
    }

    /// `period` counts from 0 here and in all private code.
    pub(super) fn cost(&self, network: &Network, edge: EdgeId, period: usize) -> f64 {
        self.data.costs.get(period).map_or(network.cost(edge).low, |costs| costs[edge])
    }

    /// How many periods have costs of their own.
    pub(super) fn cost_periods(&self) -> usize {
        self.data.costs.len().max(1)
    }

    /// The most that the edge alone adds to a period's protection.
    pub(super) fn deviation(&self, network: &Network, edge: EdgeId) -> f64 {
        self.gamma.min(1.0) * network.cost(edge).deviation()
    }

    pub(super) fn discount(&self, period: usize) -> f64 {
        (1.0 + self.discount_rate).powi(-(period as i32))
    }

    /// Whether the edge alone is within the period's limits.
    pub(super) fn fits(&self, network: &Network, edge: EdgeId, period: usize) -> bool {
        let mut budgets = self.budgets.iter().filter(|budget| budget.0.contains(&(period + 1)));
        self.length_limits.get(period).is_none_or(|&limit| self.length(network, edge) <= within_limit(limit))
            && budgets.all(|budget| {
                self.cost(network, edge, period) + self.deviation(network, edge) <= within_limit(budget.1)
            })
    }

    pub(super) fn prize(&self, network: &Network, node: NodeId, period: usize) -> f64 {
        self.data.prizes.get(period).map_or(network.prize(node).low, |prizes| prizes[node])
    }

    pub(super) fn is_customer(&self, network: &Network, node: NodeId) -> bool {
        (0..self.periods).any(|period| self.prize(network, node, period) > 0.0)
    }

    pub(crate) fn check(&self, network: &Network) -> Result<(), SolveError> {
        let (periods, data) = (self.periods, &self.data);
        let refuse = |reason: String| Err(SolveError::Unsuitable(reason));
        network.check_is_not_presolved()?;
        network.check_is_plain("a plan over periods")?;
        ModelError::check_parameter("the discount rate", self.discount_rate)?;
        ModelError::check_parameter("Gamma", self.gamma)?;
        if !(1..=MOST_PERIODS).contains(&periods) {
            return refuse(format!("the number of periods must be from 1 to {MOST_PERIODS}, not {periods}"));
        }
        for (name, count) in
            [("length limits", self.length_limits.len()), ("costs", data.costs.len()), ("prizes", data.prizes.len())]
        {
            if count != 0 && count != periods {
                return refuse(format!("there are {name} for {count} periods, but the horizon has {periods}"));
            }
        }
        if let Some((range, _)) =
            self.budgets.iter().find(|(range, _)| range.is_empty() || *range.start() == 0 || *range.end() > periods)
        {
            return refuse(format!(
                "the budget for periods {}-{} is outside the horizon 1-{periods}",
                range.start(),
                range.end()
            ));
        }
        let by_edge = data
            .costs
            .iter()
            .chain(Some(&data.lengths).filter(|lengths| !lengths.is_empty()))
            .map(|list| (list, network.edge_count()));
        for (list, expected) in by_edge.chain(data.prizes.iter().map(|list| (list, network.node_count()))) {
            if list.len() != expected {
                return Err(ModelError::Length { expected, found: list.len() }.into());
            }
        }
        if let Some(edge) = data.lengths.iter().position(|length| length.is_nan()) {
            return refuse(format!("edge number {} has no length, or one that is not a number", edge + 1));
        }
        let values = data
            .costs
            .iter()
            .chain(&data.prizes)
            .chain([&data.lengths, &self.length_limits])
            .flatten()
            .chain(self.budgets.iter().map(|budget| &budget.1));
        Ok(values.into_iter().try_for_each(|&value| {
            ModelError::check_parameter("each limit, length, cost and prize", value)
                .and(Interval::from(value).checked().map(drop))
        })?)
    }
}
