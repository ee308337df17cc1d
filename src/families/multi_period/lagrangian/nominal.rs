//! A problem with certain data: an objective, and limits that are plain sums over the edges built.

use std::ops::Range;

use super::super::flat_problem::FlatProblem;
use super::super::schedule::Schedule;
use super::thresholds::Surcharge;
use crate::base::tolerances::ROUNDING;
use crate::model::EdgeId;
use crate::steiner::{Knapsack, Weights};

#[derive(Clone, Copy, PartialEq)]
pub enum Resource {
    Length,
    Money,
}

/// In the order of [`FlatProblem::cumulative_limits`].
pub const RESOURCES: [Resource; 2] = [Resource::Length, Resource::Money];

pub struct Limit {
    resource: Resource,
    pub periods: Range<usize>,
    /// By period of the range, then by edge.
    loads: Vec<f64>,
    pub capacity: f64,
}

/// All nominal problems of one problem have the same limits in the same order, and so can share multipliers.
pub struct Nominal<'a> {
    pub problem: &'a FlatProblem<'a>,
    /// By period.
    pub surcharges: Vec<Surcharge>,
    pub limits: Vec<Limit>,
    /// For each period, the limits on it.
    covering: Vec<Vec<usize>>,
}

/// A schedule as a function of the multipliers.
#[derive(Clone)]
pub struct Line {
    pub schedule: Schedule,
    pub objective: f64,
    /// For each limit, the load less the capacity.
    pub excess: Vec<f64>,
}

impl Line {
    pub fn at(&self, multipliers: &[f64]) -> f64 {
        self.objective + self.excess.iter().zip(multipliers).map(|(excess, factor)| excess * factor).sum::<f64>()
    }
}

impl<'a> Nominal<'a> {
    pub fn new(problem: &'a FlatProblem<'a>, surcharges: Vec<Surcharge>) -> Self {
        let mut nominal = Self { problem, surcharges, limits: Vec::new(), covering: vec![Vec::new(); problem.periods] };
        for (period, &limit) in problem.length_limits.iter().enumerate().filter(|limit| limit.1.is_finite()) {
            nominal.add_limit(Resource::Length, period..period + 1, limit);
        }
        for (periods, budget) in &problem.budgets {
            let protection: f64 = nominal.surcharges[periods.clone()].iter().map(|own| own.fixed).sum();
            nominal.add_limit(Resource::Money, periods.clone(), budget - protection);
        }
        nominal
    }

    /// A bound would count on spending the last fraction of a unit, so the limit is rounded where loads have one.
    fn add_limit(&mut self, resource: Resource, periods: Range<usize>, capacity: f64) {
        let edges = periods.clone().flat_map(|period| self.problem.graph.edges().map(move |edge| (edge, period)));
        let load =
            |(edge, period)| if self.problem.fits(edge, period) { self.need(resource, edge, period) } else { 0.0 };
        let load = Weights { cost: edges.map(load).collect(), prize: Vec::new(), offset: 0.0 };
        let mut knapsacks = vec![Knapsack { load, capacity }];
        if resource == Resource::Length || !self.problem.is_robust() {
            knapsacks = knapsacks.into_iter().map(Knapsack::tightened).collect();
            knapsacks.extend(in_whole_units(&knapsacks[0]));
        }
        for Knapsack { load, capacity } in knapsacks {
            self.covering[periods.clone()].iter_mut().for_each(|limits| limits.push(self.limits.len()));
            self.limits.push(Limit { resource, periods: periods.clone(), loads: load.cost, capacity });
        }
    }

    /// What building the edge takes of the resource.
    #[inline]
    pub fn need(&self, resource: Resource, edge: EdgeId, period: usize) -> f64 {
        match resource {
            Resource::Length => self.problem.lengths[edge],
            Resource::Money => self.problem.costs[period][edge] + self.surcharges[period].on(edge),
        }
    }

    #[inline]
    pub fn cost(&self, edge: EdgeId, period: usize) -> f64 {
        self.problem.discounts[period] * self.need(Resource::Money, edge, period)
    }

    /// The limits that building the edge counts against, with its load.
    #[inline]
    pub fn loads(&self, edge: EdgeId, period: usize) -> impl Iterator<Item = (usize, f64)> {
        self.covering[period].iter().map(move |&index| {
            let limit = &self.limits[index];
            (index, limit.loads[(period - limit.periods.start) * self.problem.graph.edge_count() + edge.index()])
        })
    }

    /// The cost with the loads at these multipliers.
    #[inline]
    pub fn price(&self, edge: EdgeId, period: usize, multipliers: &[f64]) -> f64 {
        self.loads(edge, period).fold(self.cost(edge, period), |sum, (limit, load)| sum + multipliers[limit] * load)
    }

    /// What one more unit of spending in the period is worth.
    pub fn price_of_money(&self, period: usize, multipliers: &[f64]) -> f64 {
        let budgets = self.covering[period].iter().filter(|&&limit| self.limits[limit].resource == Resource::Money);
        self.problem.discounts[period] + budgets.map(|&limit| multipliers[limit]).sum::<f64>()
    }

    /// What every plan pays.
    pub fn offset(&self) -> f64 {
        self.surcharges.iter().zip(&self.problem.discounts).map(|(own, discount)| discount * own.fixed).sum()
    }

    /// What the limits are worth at these multipliers, rounded against a bound that takes it off.
    pub fn shift(&self, multipliers: &[f64]) -> f64 {
        let worth = |(limit, factor): (&Limit, &f64)| factor * (limit.capacity + ROUNDING * limit.capacity.abs());
        self.limits.iter().zip(multipliers).map(worth).sum()
    }

    pub fn line(&self, schedule: Schedule) -> Line {
        let mut excess: Vec<_> = self.limits.iter().map(|limit| -limit.capacity).collect();
        let times = schedule.times(self.problem).into_iter().enumerate();
        let mut objective = self.offset() + times.map(|(node, time)| self.problem.missed[time][node]).sum::<f64>();
        for step in &schedule.steps {
            objective += self.cost(step.edge, step.period);
            self.loads(step.edge, step.period).for_each(|(limit, load)| excess[limit] += load);
        }
        Line { schedule, objective, excess }
    }
}

/// The limit without the loads' remainders, if it loses a larger share of its capacity than they do.
fn in_whole_units(own: &Knapsack) -> Option<Knapsack> {
    let total = |knapsack: &Knapsack| knapsack.load.terms().sum::<f64>();
    own.in_whole_units(own.load.unit()?).filter(|whole| whole.capacity * total(own) < own.capacity * total(whole))
}
