//! The linear relaxation of the whole problem, by a first-order method.
//!
//! At the best prices a scenario has a great many equally good trees, and the simplex method spends
//! its time among them. The primal-dual hybrid gradient method (PDHG) is not slowed by ties. It need not converge:
//! each scenario's iterate is turned into a true cut, and the bound comes from those.
//!
//! Source: Lu and Yang, *Restarted Halpern PDHG for linear programming* (2024).

use super::flows::{Flows, HalpernWeights};
use super::tree_pool::TreePool;
use crate::families::stochastic::fixed::Fixed;
use crate::families::stochastic::lagrangian::OptimalityCut;
use crate::families::stochastic::stages::Stages;
use crate::model::{EdgeId, Scenario};
use crate::steiner::Edits;

/// Scenarios go to the workers in batches of about this many flows.
const BATCH_FLOWS: usize = 5_000;
/// An edge's step size falls with this power of its cost, to which this share of the median cost is added.
const COST_POWER: f64 = 0.3;
const COST_FLOOR: f64 = 0.3;
/// The primal weight at first, at least and at most. Among ties the primal iterate drifts, which would take it to 0.
const WEIGHTS: [f64; 3] = [2.0, 0.5, 5.0];

/// One scenario's part of the relaxation.
#[derive(Clone)]
enum Block {
    Flows(Box<Flows>),
    Trees(TreePool),
}

impl Block {
    fn size(&self) -> usize {
        match self {
            Self::Flows(flows) => flows.size(),
            Self::Trees(pool) => pool.size(),
        }
    }
}

/// The scenarios that a worker steps at a time.
struct Batch<'a> {
    blocks: &'a mut [Block],
    scenarios: &'a [Scenario],
    /// By edge: what they expect to pay for it.
    paid: Vec<f64>,
}

impl Batch<'_> {
    fn advance(&mut self, step: impl Fn(&mut Block)) {
        self.paid.fill(0.0);
        for (block, scenario) in self.blocks.iter_mut().zip(self.scenarios) {
            step(block);
            let pay = |(edge, price): (EdgeId, f64)| self.paid[edge] += scenario.probability * price;
            match block {
                Block::Flows(flows) => flows.prices().for_each(pay),
                Block::Trees(pool) => (0..).map(EdgeId::new).zip(pool.prices().iter().copied()).for_each(pay),
            }
        }
    }
}

#[derive(Clone)]
pub struct Pdhg {
    blocks: Vec<Block>,
    pub fixed: Fixed,
    /// By edge: the first stage, its anchor, and its step size.
    pub bought: Vec<f64>,
    anchor: Vec<f64>,
    strides: Vec<f64>,
    /// The primal weight: the ratio of the duals' scale to the primals'.
    weight: f64,
}

impl Pdhg {
    /// Starts from each scenario's `prices`.
    pub fn start(stages: &Stages, prices: &[Vec<f64>]) -> Self {
        let costs: Vec<_> = stages.network.edges().map(|edge| stages.network.cost(edge).low).collect();
        let mut positive: Vec<_> = costs.iter().copied().filter(|&cost| cost > 0.0).collect();
        positive.sort_unstable_by(f64::total_cmp);
        let median = positive.get(positive.len() / 2).copied().unwrap_or(1.0);
        let stride = |cost: f64| 1.0 / (median * (COST_FLOOR + cost / median).powf(COST_POWER));
        let block = |(index, own): (usize, &Vec<f64>)| Block::Flows(Box::new(Flows::new(stages, index, own, stride)));
        let blocks = stages.workers.map(prices.iter().enumerate().collect(), block);
        let (bought, strides) = (vec![0.0; costs.len()], costs.into_iter().map(stride).collect());
        Self { blocks, fixed: Fixed::new(stages), anchor: bought.clone(), bought, strides, weight: WEIGHTS[0] }
    }

    pub fn size(&self) -> usize {
        self.blocks.iter().map(Block::size).sum()
    }

    /// Lets the scenarios that are marked mix whole trees, and says whether any did not yet. `None` if time ran out.
    pub fn use_trees(&mut self, stages: &Stages, is_marked: &[bool]) -> Option<bool> {
        let marked = self.blocks.iter_mut().enumerate().filter(|entry| is_marked[entry.0]);
        let changed = stages.workers.map(marked.collect(), |(index, block)| {
            let Block::Flows(flows) = block else { return Some(false) };
            let mut pool = TreePool::new(stages, index, flows.prices().filter(|&(edge, _)| self.bought[edge] > 0.5));
            pool.cut(stages, &self.fixed.is_open)?;
            *block = Block::Trees(pool);
            Some(true)
        });
        changed.into_iter().try_fold(false, |any, own| Some(any | own?))
    }

    /// Halpern steps from the anchor, and a plain one to end with. `None` if time has run out.
    pub fn run(&mut self, stages: &Stages, length: usize) -> Option<()> {
        let size = (BATCH_FLOWS * self.blocks.len() / (1 + self.size())).max(1);
        let (network, weight, mut age) = (stages.network, self.weight, 0);
        let batches = self.blocks.chunks_mut(size).zip(stages.scenarios.chunks(size)).map(|(blocks, scenarios)| {
            let mut batch = Batch { blocks, scenarios, paid: vec![0.0; network.edge_count()] };
            batch.advance(|_| ());
            batch
        });
        stages.workers.repeat(
            batches.collect(),
            |visit| {
                if age == length || stages.clock.expired() {
                    return None;
                }
                age += 1;
                let weights = if age < length { HalpernWeights::at(age) } else { HalpernWeights::PLAIN };
                let mut margins: Vec<_> = network.edges().map(|edge| network.cost(edge).low).collect();
                visit(&mut |batch| margins.iter_mut().zip(&batch.paid).for_each(|(margin, paid)| *margin -= paid));
                let reflect = |edge: EdgeId| {
                    let stepped = self.bought[edge] - margins[edge] * self.strides[edge] / weight;
                    let stepped =
                        stepped.clamp(f64::from(self.fixed.is_forced[edge]), f64::from(self.fixed.is_open[edge]));
                    [weights.apply(&mut self.bought[edge], stepped, self.anchor[edge]), self.strides[edge]]
                };
                Some((network.edges().map(reflect).collect::<Vec<_>>(), weights))
            },
            |batch, (bought, weights)| {
                batch.advance(|block| match block {
                    Block::Flows(flows) => flows.step(bought, weight, *weights),
                    Block::Trees(pool) => pool.step(bought, weight, *weights),
                });
            },
        );
        (!stages.clock.expired()).then_some(())
    }

    /// The objective of the primal iterate, which tends to the relaxation's optimum.
    pub fn estimate(&self, stages: &Stages) -> f64 {
        let late = stages.workers.map(self.blocks.iter().collect(), |block| match block {
            Block::Flows(flows) => flows.late_cost(&self.bought),
            Block::Trees(pool) => pool.late_cost(&self.bought),
        });
        let now = stages.network.edges().map(|edge| stages.network.cost(edge).low * self.bought[edge]);
        now.chain(stages.scenarios.iter().zip(late).map(|(scenario, cost)| scenario.probability * cost)).sum()
    }

    /// Each scenario's cut, which holds for any iterate. `None` if time ran out.
    pub fn cuts(&mut self, stages: &Stages) -> Option<Vec<OptimalityCut>> {
        let cut = |block: &mut Block| match block {
            Block::Flows(flows) => Some(flows.cut(&self.fixed.is_open)),
            Block::Trees(pool) => pool.cut(stages, &self.fixed.is_open),
        };
        stages.workers.map(self.blocks.iter_mut().collect(), cut).into_iter().collect()
    }

    /// Rules out arcs, and gives the edits of the scenarios' graphs. `None` if no plan is within the `gap` of the cuts' bound.
    pub fn fix(&mut self, stages: &Stages, cuts: &[OptimalityCut], margins: &[f64], gap: f64) -> Option<Vec<Edits>> {
        let fix = |(index, block): (usize, &mut Block)| match block {
            Block::Flows(flows) => flows.fix(stages, index, &self.fixed.is_open, &cuts[index], margins, gap),
            Block::Trees(_) => Some(Edits::new(&stages.reduced_graphs[index])),
        };
        stages.workers.map(self.blocks.iter_mut().enumerate().collect(), fix).into_iter().collect()
    }

    /// Balances the primal weight by how far both sides have moved, and takes in cuts that are violated by so much.
    pub fn restart(&mut self, stages: &Stages, violation: f64) {
        let movements = stages.workers.map(self.blocks.iter_mut().collect(), |block| match block {
            Block::Flows(flows) => flows.restart(violation, stages.clock),
            Block::Trees(pool) => {
                pool.restart();
                [0.0; 2]
            }
        });
        let [primal, dual] = [0, 1].map(|side| {
            movements.iter().zip(stages.scenarios).map(|(own, scenario)| scenario.probability * own[side]).sum::<f64>()
        });
        if (dual / primal).is_normal() {
            self.weight = (self.weight * (dual / primal).sqrt()).sqrt().clamp(WEIGHTS[1], WEIGHTS[2]);
        }
        self.anchor.clone_from(&self.bought);
    }
}
