//! One scenario as a mix of known trees, for the first-order method where its flow model is too weak.
//!
//! Its cuts come from the kernel's exact tree at the present prices, which then joins the pool. Prices start at the late
//! costs and fall only where the first stage needs it, so few trees are ever met.
//!
//! Source: Dantzig and Wolfe (1960).

use super::flows::HalpernWeights;
use crate::families::stochastic::lagrangian::OptimalityCut;
use crate::families::stochastic::stages::Stages;
use crate::model::EdgeId;

/// A tree by its difference from the first. As the weights add up to 1, what all trees share need not slow the steps.
#[derive(Clone)]
struct Column {
    /// The edges that it has more, with 1, and fewer, with -1.
    changes: Vec<(EdgeId, f64)>,
    weight: f64,
    anchor: f64,
}

#[derive(Clone)]
pub struct TreePool {
    index: usize,
    /// By edge.
    is_in_first: Vec<bool>,
    prices: Vec<f64>,
    anchor: Vec<f64>,
    late_costs: Vec<f64>,
    /// How many columns name the edge.
    counts: Vec<f64>,
    columns: Vec<Column>,
}

impl TreePool {
    /// The scenario of this `index`, which pays these prices for the edges that look bought.
    pub fn new(stages: &Stages, index: usize, bought: impl Iterator<Item = (EdgeId, f64)>) -> Self {
        let late_costs = stages.scenarios[index].costs.clone();
        let (mut prices, counts) = (late_costs.clone(), vec![0.0; late_costs.len()]);
        bought.for_each(|(edge, price)| prices[edge] = price);
        Self {
            index,
            is_in_first: vec![false; prices.len()],
            anchor: prices.clone(),
            prices,
            late_costs,
            counts,
            columns: Vec::new(),
        }
    }

    pub fn size(&self) -> usize {
        self.prices.len()
    }

    pub fn prices(&self) -> &[f64] {
        &self.prices
    }

    /// The exact cut at the present prices. `None` if time ran out.
    pub fn cut(&mut self, stages: &Stages, is_open: &[bool]) -> Option<OptimalityCut> {
        for ((price, &late), &is_open) in self.prices.iter_mut().zip(&self.late_costs).zip(is_open) {
            *price = if is_open { price.clamp(0.0, late) } else { late };
        }
        let (constant, tree) = stages.best_tree(stages.reduced_graphs[self.index].clone(), |edge| self.prices[edge])?;
        let mut is_in_tree = vec![false; self.prices.len()];
        tree.into_iter().for_each(|edge| is_in_tree[edge] = true);
        if self.columns.is_empty() {
            self.is_in_first.clone_from(&is_in_tree);
        }
        let differing = stages.network.edges().filter(|&edge| is_in_tree[edge] != self.is_in_first[edge]);
        let changes: Vec<_> = differing.map(|edge| (edge, if is_in_tree[edge] { 1.0 } else { -1.0 })).collect();
        if self.columns.iter().all(|known| known.changes != changes) {
            changes.iter().for_each(|&(edge, _)| self.counts[edge] += 1.0);
            let weight = f64::from(self.columns.is_empty());
            self.columns.push(Column { changes, weight, anchor: weight });
        }
        let slopes = self.prices.iter().zip(is_open).map(|(price, &is_open)| price * f64::from(is_open)).collect();
        Some(OptimalityCut { constant, slopes })
    }

    pub fn restart(&mut self) {
        self.anchor.clone_from(&self.prices);
        self.columns.iter_mut().for_each(|column| column.anchor = column.weight);
    }

    /// As [`Flows::step`](super::flows::Flows::step).
    pub fn step(&mut self, bought: &[[f64; 2]], weight: f64, weights: HalpernWeights) {
        let inertia = |column: &Column| column.changes.iter().map(|&(edge, _)| weight / bought[edge][1]).sum::<f64>();
        let stride = 1.0 / self.columns.iter().map(inertia).fold(f64::MIN_POSITIVE, f64::max);
        let price = |column: &Column| column.changes.iter().map(|&(edge, sign)| sign * self.prices[edge]).sum::<f64>();
        let wishes: Vec<_> = self.columns.iter().map(|column| column.weight - stride * price(column)).collect();
        let (level, mut mix) = (simplex_level(wishes.clone()), Vec::new());
        for (column, wish) in self.columns.iter_mut().zip(wishes) {
            mix.push(weights.apply(&mut column.weight, (wish - level).max(0.0), column.anchor));
        }
        for (edge, usage) in self.usage(mix).into_iter().enumerate() {
            let ([bought, stride], price) = (bought[edge], &mut self.prices[edge]);
            let stepped = *price + weight * (usage - bought) / (stride * (1.0 + self.counts[edge]));
            weights.apply(price, stepped.clamp(0.0, self.late_costs[edge]), self.anchor[edge]);
        }
    }

    /// The late cost of the mix after a first stage.
    pub fn late_cost(&self, bought: &[f64]) -> f64 {
        let usage = self.usage(self.columns.iter().map(|column| column.weight).collect());
        usage
            .iter()
            .zip(bought)
            .zip(&self.late_costs)
            .map(|((usage, bought), late)| late * (usage - bought).max(0.0))
            .sum()
    }

    fn usage(&self, mix: Vec<f64>) -> Vec<f64> {
        let mut usage: Vec<_> = self.is_in_first.iter().map(|&is_used| f64::from(is_used)).collect();
        for (column, weight) in self.columns.iter().zip(mix) {
            column.changes.iter().for_each(|&(edge, sign)| usage[edge] += sign * weight);
        }
        usage
    }
}

/// The level above which the values add up to 1.
fn simplex_level(mut values: Vec<f64>) -> f64 {
    values.sort_unstable_by(|first, second| second.total_cmp(first));
    let sums = values.iter().scan(-1.0, |sum, value| {
        *sum += value;
        Some(*sum)
    });
    sums.zip(1..).map(|(sum, count)| sum / f64::from(count)).fold(f64::NEG_INFINITY, f64::max)
}
