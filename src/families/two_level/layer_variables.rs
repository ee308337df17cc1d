//! The first-order method's variables for what is built and upgraded, with the multipliers of the rows among them.

use super::flows::PRICE_ROW;
use super::problem::Problem;
use super::routes::Routes;
use crate::search::halpern::{Blend, LANES, Lanes, Variable, by_lane};

/// What a row that keeps a scenario's upgrades within the tree counts for in the sizes of steps.
const TREE_ROW: f32 = 0.1;
/// More than any flow, so that the idle layer never has a price.
const AMPLE: f32 = 1e3;

/// What layers and routes tell each other, by arc and layer: how much the layer holds, and the prices that it earns.
pub struct Exchange {
    width: usize,
    held: Vec<f32>,
    earned: Vec<f32>,
}

impl Exchange {
    pub fn new(problem: &Problem) -> Self {
        let width = (Self::idle_layer(problem) + 1).next_multiple_of(LANES);
        Self { width, held: vec![0.0; width * problem.arcs.len()], earned: vec![0.0; width * problem.arcs.len()] }
    }

    /// It stands in for a lane that has no layer.
    pub fn idle_layer(problem: &Problem) -> usize {
        problem.early_layer() + 1
    }

    #[inline(always)]
    pub fn of_arc(&mut self, arc: usize) -> (&mut [f32], &mut [f32]) {
        (&mut self.held[arc * self.width..][..self.width], &mut self.earned[arc * self.width..][..self.width])
    }
}

/// How much of an arc some layers hold, one a lane.
#[derive(Clone, Copy, Default)]
struct Holding {
    held: Variable,
    cost: Lanes,
    /// It is 0 for a layer that no route can need.
    step: Lanes,
}

impl Holding {
    fn set_step(&mut self, step: Lanes) {
        (self.step, self.held) = (
            step,
            Variable::at(by_lane(|lane| self.held.now.to_array()[lane] * f32::from(step.to_array()[lane] > 0.0))),
        );
    }

    #[inline(always)]
    fn descend(&mut self, slope: Lanes, blend: Blend) -> Lanes {
        self.held.step((self.held.now - self.step * slope).fast_max(Lanes::ZERO).fast_min(Lanes::ONE), blend)
    }
}

/// The late upgrades of an arc in a few scenarios, and the rows that keep them and the early one within the tree.
#[derive(Clone, Copy, Default)]
struct Late {
    holding: Holding,
    within_tree: Variable,
    within_tree_step: Lanes,
}

#[derive(Clone)]
struct ArcVariables {
    arc: usize,
    /// The tree in the first lane, and the early upgrades in the second.
    now: Holding,
    late: Vec<Late>,
}

#[derive(Clone)]
pub struct LayerVariables {
    /// Ascending.
    arcs: Vec<ArcVariables>,
    /// By node: the multiplier of its one entering arc, in all lanes.
    entered: Vec<Variable>,
    scenario_weights: Vec<Variable>,
    weight_step: f32,
}

impl LayerVariables {
    pub fn new(problem: &Problem, routes: &Routes, scaled: impl Fn(f64) -> f32) -> Self {
        let count = problem.scenario_count();
        let by_scenario = |first: usize, value: &dyn Fn(usize) -> f32| {
            by_lane(|lane| if first + lane < count { value(first + lane) } else { 0.0 })
        };
        let (firsts, holding) = ((0..count).step_by(LANES), |cost| Holding { cost, ..Holding::default() });
        let of_arc = |arc: usize| {
            let late = |first| by_scenario(first, &|scenario| scaled(problem.late(scenario, arc)));
            ArcVariables {
                arc,
                now: holding(Lanes::new([problem.secondary(arc), problem.early(arc), 0.0, 0.0].map(&scaled))),
                late: firsts.clone().map(|first| Late { holding: holding(late(first)), ..Late::default() }).collect(),
            }
        };
        Self {
            arcs: routes.arcs().into_iter().map(of_arc).collect(),
            entered: vec![Variable::default(); problem.graph.node_count()],
            scenario_weights: firsts.map(|first| Variable::at(by_scenario(first, &|_| 1.0 / count as f32))).collect(),
            weight_step: 0.0,
        }
    }

    /// Drops what the routes have lost, and sizes each step by the number of rows or columns that it meets.
    pub fn follow(&mut self, problem: &Problem, routes: &Routes) {
        let (counts, count) = (routes.counts(problem), problem.scenario_count());
        let mut norms = vec![Lanes::ZERO; self.scenario_weights.len()];
        self.arcs.retain(|own| counts.iter().any(|layer| layer[own.arc] > 0));
        for own in &mut self.arcs {
            let legs = |layer: usize| counts[layer][own.arc] as f32;
            let is_late = |scenario: usize| scenario < count && legs(scenario) > 0.0;
            let step = |layer: usize, other_rows: f32| 1.0 / (PRICE_ROW * legs(layer) + other_rows);
            let mut rows = 0.0;
            for ((late, norm), first) in own.late.iter_mut().zip(&mut norms).zip((0..).step_by(LANES)) {
                let late_step = |scenario| if is_late(scenario) { step(scenario, TREE_ROW + 1.0) } else { 0.0 };
                late.holding.set_step(by_lane(|lane| late_step(first + lane)));
                *norm += late.holding.cost * late.holding.cost * by_lane(|lane| is_late(first + lane).into());
                // Without late upgrades all scenarios have the same row, and the first stands for them.
                let has_row = by_lane(|lane| (is_late(first + lane) || first + lane == 0).into());
                late.within_tree_step = has_row * Lanes::splat(TREE_ROW / 3.0);
                late.within_tree = Variable::at(late.within_tree.now * has_row);
                rows += TREE_ROW * has_row.reduce_add();
            }
            let early = if legs(problem.early_layer()) > 0.0 { step(problem.early_layer(), rows) } else { 0.0 };
            own.now.set_step(Lanes::new([step(problem.tree_layer(), rows + 1.0), early, 0.0, 0.0]));
        }
        self.weight_step = 1.0 / norms.into_iter().flat_map(Lanes::to_array).fold(1.0, f32::max);
    }

    /// Tells the routes what the layers hold, and clears their earnings.
    pub fn step(&mut self, problem: &Problem, exchange: &mut Exchange, blend: Blend) {
        let (tree, early) = (problem.tree_layer(), problem.early_layer());
        let mut late_costs = vec![Lanes::ZERO; self.scenario_weights.len()];
        for arcs in
            self.arcs.chunk_by_mut(|first, second| problem.arcs[first.arc].head == problem.arcs[second.arc].head)
        {
            let (head, mut excess) = (problem.arcs[arcs[0].arc].head, -1.0);
            let entered = self.entered[head].now.to_array()[0];
            for own in arcs.iter_mut() {
                let (held, earned) = exchange.of_arc(own.arc);
                let rows = own.late.iter().fold(Lanes::ZERO, |sum, late| sum + late.within_tree.now).reduce_add();
                let slope = own.now.cost + Lanes::new([entered - rows - earned[tree], rows - earned[early], 0.0, 0.0]);
                let [built, upgraded, ..] = own.now.descend(slope, blend).to_array();
                let layers = held.as_chunks_mut().0.iter_mut().zip(earned.as_chunks().0);
                let scenarios = self.scenario_weights.iter().zip(&mut late_costs);
                for ((late, (held, &earned)), (weight, total)) in own.late.iter_mut().zip(layers).zip(scenarios) {
                    let Late { holding, within_tree, within_tree_step } = late;
                    let own = holding.descend(weight.now * holding.cost - Lanes::new(earned) + within_tree.now, blend);
                    let next = within_tree.now + *within_tree_step * (own + Lanes::splat(upgraded - built));
                    within_tree.step(next.fast_max(Lanes::ZERO), blend);
                    (*held, *total) = (own.to_array(), *total + holding.cost * own);
                }
                (held[tree], held[early], held[Exchange::idle_layer(problem)]) = (built, upgraded, AMPLE);
                earned.fill(0.0);
                excess += built;
            }
            let next = entered + excess / arcs.len() as f32;
            self.entered[head].step(Lanes::splat(if problem.is_required[head] { next } else { next.max(0.0) }), blend);
        }
        let raised = self
            .scenario_weights
            .iter()
            .zip(late_costs)
            .flat_map(|(weight, cost)| (weight.now + Lanes::splat(self.weight_step) * cost).to_array());
        let mut next = on_simplex(raised.take(problem.scenario_count()).collect());
        self.scenario_weights
            .iter_mut()
            .for_each(|weight| _ = weight.step(by_lane(|_| next.next().unwrap_or(0.0)), blend));
    }

    /// How much of an arc is built, and how much is upgraded now.
    pub fn built_and_early(&self, arc: usize) -> [f64; 2] {
        self.of_arc(arc).map_or([0.0; 2], |own| [0, 1].map(|lane| own.now.held.now.to_array()[lane].into()))
    }

    pub fn late(&self, scenario: usize, arc: usize) -> f64 {
        self.of_arc(arc)
            .map_or(0.0, |own| own.late[scenario / LANES].holding.held.now.to_array()[scenario % LANES].into())
    }

    /// Followed by zeros.
    pub fn scenario_weights(&self) -> impl Iterator<Item = f32> {
        self.scenario_weights.iter().flat_map(|weight| weight.now.to_array())
    }

    fn of_arc(&self, arc: usize) -> Option<&ArcVariables> {
        self.arcs.binary_search_by_key(&arc, |own| own.arc).ok().map(|position| &self.arcs[position])
    }
}

/// The nearest point whose values are at least 0 and add up to 1.
fn on_simplex(values: Vec<f32>) -> impl Iterator<Item = f32> {
    let mut sorted = values.clone();
    sorted.sort_by(|first, second| second.total_cmp(first));
    let levels = sorted.iter().zip(1..).scan(0.0, |sum, (value, count)| {
        *sum += value;
        Some((*sum - 1.0) / count as f32)
    });
    let level = levels.fold(f32::NEG_INFINITY, f32::max);
    values.into_iter().map(move |value| (value - level).max(0.0))
}
