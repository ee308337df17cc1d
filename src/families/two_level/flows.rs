//! A first-order method for the linear relaxation with one flow for each required node.
//!
//! ```text
//! min  secondary . x + early . e + max over k of late_k . l_k
//! e + l_k <= x        x(in(v)) = 1, or at most 1        each leg's flow <= each of its layers
//! ```
//!
//! A node has one path in all scenarios, which makes this stronger than a cut model for each. Its flow never goes back
//! from late upgrades to early ones, so a decision on one arc reaches all above or below it. The program is too large
//! for the simplex method, but a pass over it is cheap. The iterates prove nothing: `bound.rs` makes a bound of them.
//!
//! Source: Pock and Chambolle (2011) for the primal-dual steps and their sizes.

use super::bound::{Prices, tighten};
use super::design::Design;
use super::layer_variables::{Exchange, LayerVariables};
use super::problem::Problem;
use super::route_variables::RouteVariables;
use super::routes::Routes;
use crate::base::{Clock, memory};
use crate::search::halpern::{Blend, LANES, Lanes};

/// What a row that keeps a flow within a layer counts for in the sizes of steps, where a flow's balance counts 1.
pub const PRICE_ROW: f32 = 0.3;
/// For each arc of each layer of a leg, with the bound's copies.
const BYTES_PER_ENTRY: u64 = 48;

pub fn check_memory(problem: &Problem) -> Result<(), String> {
    let layers: usize = problem.sinks().map(|sink| problem.scenarios_of[sink].len() + 1).sum();
    memory::check(
        "the flows of the bound",
        BYTES_PER_ENTRY * ((layers + problem.early_layer()) * problem.arcs.len()) as u64,
    )
}

#[derive(Clone)]
pub struct Flows<'a> {
    problem: &'a Problem<'a>,
    /// Costs and prices count in this.
    unit: f64,
    layers: LayerVariables,
    /// Each for [`LANES`] routes.
    routes: Vec<RouteVariables>,
}

impl<'a> Flows<'a> {
    /// Costs above `ceiling` are lowered to it.
    pub fn new(problem: &'a Problem<'a>, routes: &Routes, unit: f64, ceiling: f64) -> Self {
        let (layers, arcs) =
            (LayerVariables::new(problem, routes, |cost| (cost.min(ceiling) / unit) as f32), routes.arcs());
        let routes = routes.all.chunks(LANES).map(|routes| RouteVariables::new(problem, routes, &arcs)).collect();
        Self { problem, unit, layers, routes }
    }

    /// Takes so many steps, and then the bound of the prices, which narrows the routes. `None` if the time is up.
    pub fn tighten(&mut self, routes: &mut Routes, steps: usize, cutoff: f64, clock: &Clock) -> Option<f64> {
        self.follow(routes);
        self.advance(routes, steps, clock);
        tighten(self.problem, routes, &self.prices(routes), cutoff, clock)
    }

    /// Drops the arcs that the routes have lost.
    pub fn follow(&mut self, routes: &Routes) {
        self.layers.follow(self.problem, routes);
        self.routes.iter_mut().zip(routes.all.chunks(LANES)).for_each(|(own, routes)| own.follow(routes));
    }

    /// Ends with a restart.
    fn advance(&mut self, routes: &Routes, steps: usize, clock: &Clock) {
        let (problem, size, mut exchange) = (self.problem, routes.size(), Exchange::new(self.problem));
        let mut lacks = [0, 1].map(|_| vec![Lanes::ZERO; problem.graph.node_count()]);
        self.routes.iter().for_each(|own| own.pay_prices(&mut exchange));
        for step in 1..=steps {
            clock.spend(size);
            let is_last = step == steps || clock.expired();
            let blend = Blend::at(step, is_last);
            self.layers.step(problem, &mut exchange, blend);
            for (own, routes) in self.routes.iter_mut().zip(routes.all.chunks(LANES)) {
                own.step(problem, routes, &mut exchange, &mut lacks, blend);
            }
            if is_last {
                return;
            }
        }
    }

    /// How much of an arc is built.
    pub fn built(&self, arc: usize) -> f64 {
        self.layers.built_and_early(arc)[0]
    }

    pub fn early(&self, arc: usize) -> f64 {
        self.layers.built_and_early(arc)[1]
    }

    pub fn late(&self, scenario: usize, arc: usize) -> f64 {
        self.layers.late(scenario, arc)
    }

    pub fn design(&self) -> Design {
        Design::rounded(self.problem, |arc| self.built(arc), |arc| self.early(arc))
    }

    /// Whatever the iterates are, these are valid multipliers.
    fn prices(&self, routes: &Routes) -> Prices {
        let valid = |value: f32| if value.is_finite() { f64::from(value).max(0.0) } else { 0.0 };
        let weights = || self.layers.scenario_weights().take(self.problem.scenario_count()).map(valid);
        let total = weights().sum::<f64>().max(1.0);
        let of_leg = |route: usize, leg: usize| {
            let prices =
                self.routes[route / LANES].prices(route % LANES, leg, routes.all[route].legs[leg].layers.len());
            prices.map(|price| self.unit * valid(price)).collect()
        };
        Prices {
            of_legs: (0..routes.all.len()).flat_map(|route| [0, 1].map(|leg| of_leg(route, leg))).collect(),
            of_scenarios: weights().map(|weight| weight / total).collect(),
        }
    }
}
