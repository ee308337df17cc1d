//! A first-order method for the linear relaxation with one flow for each required node.
//!
//! ```text
//! min  secondary . x + early . e + max over k of late_k . (w_k - e)
//! e <= w_k <= x        x(in(v)) = 1, or at most 1        flow <= w_k in each scenario of its sink, or else flow <= x
//! ```
//!
//! A node has one path in all scenarios, which makes this stronger than a cut model for each. The program is too large
//! for the simplex method, but a pass over it is cheap. The iterates prove nothing: `bound.rs` makes a bound of them.
//!
//! Sources: Pock and Chambolle (2011) for the primal-dual steps and their sizes; Lu and Yang, *Restarted Halpern PDHG
//! for linear programming* (2024).

use super::bound::{Prices, tighten};
use super::design::Design;
use super::problem::{Problem, Route, Routes};
use crate::base::{Clock, memory};

/// For each arc of each layer of a route, with the bound's copies.
const BYTES_PER_ENTRY: u64 = 48;
/// Dual steps are multiplied by this and primal ones divided, as prices are shares of an edge's cost.
const PRIMAL_WEIGHT: f32 = 0.5;

pub fn check_memory(problem: &Problem) -> Result<(), String> {
    let layers: usize = problem.sinks().map(|sink| problem.scenarios_of[sink].len().max(1)).sum();
    memory::check("the flows of the bound", BYTES_PER_ENTRY * (layers * problem.arcs.len()) as u64)
}

/// A variable, and its value at the last restart.
#[derive(Clone, Copy, Default)]
struct Value {
    now: f32,
    anchor: f32,
}

/// How a step is mixed with the anchor. `None` takes a plain step, which becomes the anchor.
#[derive(Clone, Copy)]
struct Blend(Option<f32>);

impl Blend {
    /// Moves towards `next`, and gives the reflection of the old value in it.
    #[inline(always)]
    fn step(self, value: &mut Value, next: f32) -> f32 {
        let reflected = 2.0 * next - value.now;
        match self.0 {
            Some(share) => value.now = reflected + share * (value.anchor - reflected),
            None => *value = Value { now: next, anchor: next },
        }
        reflected
    }
}

#[derive(Clone, Copy)]
struct FlowArc {
    arc: u32,
    ends: [u32; 2],
    flow: Value,
}

#[derive(Clone)]
struct Flow {
    arcs: Vec<FlowArc>,
    /// By arc of the route, and then by its layer.
    prices: Vec<Value>,
    potentials: Vec<Value>,
}

/// The variables of one layer on one arc. In the tree's own layer `held` is x, and `above_early` is not used.
#[derive(Clone, Copy, Default)]
struct Cell {
    held: Value,
    reflected: f32,
    /// The sum of the routes' prices.
    price: f32,
    routes: f32,
    cost: f32,
    above_early: Value,
    within_tree: Value,
}

#[derive(Clone)]
pub struct Flows<'a> {
    problem: &'a Problem<'a>,
    /// Costs and prices count in this.
    unit: f64,
    weight: f32,
    flows: Vec<Flow>,
    /// By layer and arc.
    cells: Vec<Vec<Cell>>,
    /// By arc, with its cost.
    early: Vec<(Value, f32)>,
    entered: Vec<Value>,
    scenario_weights: Vec<Value>,
}

impl<'a> Flows<'a> {
    /// Costs above `ceiling` are lowered to it.
    pub fn new(problem: &'a Problem<'a>, routes: &Routes, unit: f64, ceiling: f64) -> Self {
        let (count, nodes) = (problem.scenario_count(), vec![Value::default(); problem.graph.node_count()]);
        let (arcs, scaled) = (0..problem.arcs.len(), |cost: f64| (cost.min(ceiling) / unit) as f32);
        let cell = |layer, arc| Cell {
            cost: scaled(if layer < count { problem.late(layer, arc) } else { problem.secondary(arc) }),
            ..Cell::default()
        };
        let flow_arc = |&arc: &usize| {
            let ends = [problem.arcs[arc].tail.0, problem.arcs[arc].head.0];
            FlowArc { arc: arc as u32, ends, flow: Value::default() }
        };
        let flow = |route: &Route| Flow {
            arcs: route.arcs.iter().map(flow_arc).collect(),
            prices: vec![Value::default(); route.arcs.len() * route.layers.len()],
            potentials: nodes.clone(),
        };
        let even = 1.0 / count as f32;
        Self {
            problem,
            unit,
            weight: PRIMAL_WEIGHT,
            flows: routes.all.iter().map(flow).collect(),
            cells: (0..=count).map(|layer| arcs.clone().map(|arc| cell(layer, arc)).collect()).collect(),
            early: arcs.clone().map(|arc| (Value::default(), scaled(problem.early(arc)))).collect(),
            entered: nodes,
            scenario_weights: vec![Value { now: even, anchor: even }; count],
        }
    }

    /// Takes so many steps, and then the bound of the prices, which narrows the routes. `None` if the time is up.
    pub fn tighten(&mut self, routes: &mut Routes, steps: usize, cutoff: f64, clock: &Clock) -> Option<f64> {
        self.advance(routes, steps, clock);
        tighten(self.problem, routes, &self.prices(), cutoff, clock)
    }

    /// Ends with a restart.
    fn advance(&mut self, routes: &Routes, steps: usize, clock: &Clock) {
        self.follow(routes);
        let (arcs, mut balances) = (routes.arcs(), vec![[0.0; 2]; self.entered.len()]);
        for step in 1..=steps {
            clock.spend(routes.size());
            let is_last = step == steps || clock.expired();
            let blend = Blend((!is_last).then(|| 1.0 / (step + 1) as f32));
            self.step_design(&arcs, routes, blend);
            for (flow, route) in self.flows.iter_mut().zip(&routes.all) {
                balances.fill([0.0; 2]);
                (balances[route.sink][0], balances[self.problem.root][0]) = (1.0, -1.0);
                flow.step(&route.layers, &mut self.cells, &mut balances, self.weight, blend);
            }
            if is_last {
                return;
            }
        }
    }

    /// Drops the arcs that the routes have lost.
    fn follow(&mut self, routes: &Routes) {
        self.cells.iter_mut().flatten().for_each(|cell| (cell.price, cell.routes) = (0.0, 0.0));
        for (flow, route) in self.flows.iter_mut().zip(&routes.all) {
            let is_kept = |arc: &FlowArc| route.arcs.binary_search(&(arc.arc as usize)).is_ok();
            let kept = flow.prices.chunks(route.layers.len()).zip(&flow.arcs).filter(|entry| is_kept(entry.1));
            flow.prices = kept.flat_map(|entry| entry.0).copied().collect();
            flow.arcs.retain(is_kept);
            for (prices, &arc) in flow.prices.chunks(route.layers.len()).zip(&route.arcs) {
                for (price, &layer) in prices.iter().zip(&route.layers) {
                    self.cells[layer][arc].price += price.now;
                    self.cells[layer][arc].routes += 1.0;
                }
            }
        }
    }

    /// One step in all variables but those of the routes, whose sums of prices it clears.
    fn step_design(&mut self, arcs: &[usize], routes: &Routes, blend: Blend) {
        let (count, weight, weights) = (self.scenario_weights.len(), self.weight, &self.scenario_weights);
        let (late, tree) = self.cells.split_at_mut(count);
        let (mut late_costs, mut squares) = (vec![0.0; count], 0.0);
        let mut entering = vec![[-1.0, 0.0]; self.entered.len()];
        let descend = |value: &mut Value, slope: f32, rows: f32, most: f32| {
            blend.step(value, (value.now - slope / (weight * rows)).clamp(0.0, most))
        };
        let ascend = |value: &mut Value, excess: f32, least: f32| {
            blend.step(value, (value.now + 0.5 * weight * excess).max(least))
        };
        for &arc in arcs {
            let (head, own, (early, early_cost)) =
                (self.problem.arcs[arc].head, &mut tree[0][arc], &mut self.early[arc]);
            let mut slopes = [own.cost - own.price + self.entered[head].now, *early_cost];
            for (cell, share) in late.iter().map(|layer| &layer[arc]).zip(weights) {
                slopes = [slopes[0] - cell.within_tree.now, slopes[1] + cell.above_early.now - share.now * cell.cost];
            }
            own.reflected = descend(&mut own.held, slopes[0], own.routes + count as f32 + 1.0, 1.0);
            let early = descend(early, slopes[1], count as f32 + 1.0, routes.may_be_early[arc].into());
            (entering[head], own.price) = ([entering[head][0] + own.reflected, entering[head][1] + 1.0], 0.0);
            for ((layer, share), total) in late.iter_mut().zip(weights).zip(&mut late_costs) {
                let cell = &mut layer[arc];
                let slope = share.now * cell.cost - cell.price - cell.above_early.now + cell.within_tree.now;
                (cell.reflected, cell.price) = (descend(&mut cell.held, slope, cell.routes + 3.0, 1.0), 0.0);
                // Without late upgrades, the row is an equation.
                ascend(
                    &mut cell.above_early,
                    early - cell.reflected,
                    if routes.may_be_late[arc] { 0.0 } else { f32::MIN },
                );
                ascend(&mut cell.within_tree, cell.reflected - own.reflected, 0.0);
                *total += cell.cost * (cell.reflected - early);
                squares += cell.cost * cell.cost;
            }
        }
        for ((value, [excess, degree]), &is_required) in
            self.entered.iter_mut().zip(entering).zip(&self.problem.is_required)
        {
            let next = if degree > 0.0 { value.now + weight * excess / degree } else { 0.0 };
            blend.step(value, if is_required { next } else { next.max(0.0) });
        }
        let size = weight * count as f32 / squares.max(1.0);
        let next = on_simplex(weights.iter().zip(late_costs).map(|(share, cost)| share.now + size * cost).collect());
        self.scenario_weights.iter_mut().zip(next).for_each(|(share, next)| _ = blend.step(share, next));
    }

    /// How much of an arc is built.
    pub fn built(&self, arc: usize) -> f64 {
        let is_left = self.cells.iter().any(|layer| layer[arc].routes > 0.0);
        if is_left { self.cells[self.cells.len() - 1][arc].held.now.into() } else { 0.0 }
    }

    pub fn early(&self, arc: usize) -> f64 {
        self.early[arc].0.now.into()
    }

    /// Nothing where no route of the scenario can need it.
    pub fn late(&self, scenario: usize, arc: usize) -> f64 {
        let cell = &self.cells[scenario][arc];
        if cell.routes > 0.0 { (f64::from(cell.held.now) - self.early(arc)).max(0.0) } else { 0.0 }
    }

    pub fn design(&self) -> Design {
        Design::rounded(self.problem, |arc| self.built(arc), |arc| self.early(arc))
    }

    /// Whatever the iterates are, these are valid multipliers.
    fn prices(&self) -> Prices {
        let valid = |value: &Value| if value.now.is_finite() { f64::from(value.now).max(0.0) } else { 0.0 };
        let total = self.scenario_weights.iter().map(valid).sum::<f64>().max(1.0);
        let of_route = |flow: &Flow| flow.prices.iter().map(|price| self.unit * valid(price)).collect();
        Prices {
            of_routes: self.flows.iter().map(of_route).collect(),
            of_scenarios: self.scenario_weights.iter().map(|share| valid(share) / total).collect(),
        }
    }
}

impl Flow {
    /// `balances` has each node's demand, and room for its degree.
    fn step(
        &mut self,
        layers: &[usize],
        cells: &mut [Vec<Cell>],
        balances: &mut [[f32; 2]],
        weight: f32,
        blend: Blend,
    ) {
        let size = 1.0 / (weight * (2 + layers.len()) as f32);
        for (own, prices) in self.arcs.iter_mut().zip(self.prices.chunks_exact_mut(layers.len())) {
            let [tail, head] = own.ends.map(|end| end as usize);
            let length: f32 = prices.iter().map(|price| price.now).sum();
            let slope = length + self.potentials[tail].now - self.potentials[head].now;
            let next = (own.flow.now - size * slope).clamp(0.0, 1.0);
            let flow = blend.step(&mut own.flow, next);
            balances[tail] = [balances[tail][0] + flow, balances[tail][1] + 1.0];
            balances[head] = [balances[head][0] - flow, balances[head][1] + 1.0];
            for (price, &layer) in prices.iter_mut().zip(layers) {
                let cell = &mut cells[layer][own.arc as usize];
                blend.step(price, (price.now + 0.5 * weight * (flow - cell.reflected)).max(0.0));
                cell.price += price.now;
            }
        }
        for (potential, [lack, degree]) in self.potentials.iter_mut().zip(balances) {
            blend.step(potential, potential.now + weight * *lack / degree.max(1.0));
        }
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
