//! A dynamic program over a tree decomposition of what a rooted subproblem leaves open.
//!
//! A state gives each node of a separator its period, and says where its chain of parents leads. The tables are built
//! once, as derivations of each state from two earlier ones. One pass over these then solves the relaxation at any
//! multipliers exactly, and a pass back gives the best plan through each state.

mod building;
mod factors;
mod fronts;
mod order;

pub use building::Failure;
pub use fronts::Fronts;

use super::super::schedule::Schedule;
use super::choices::{Choices, Connection, schedule_of};
use super::nominal::Nominal;
use crate::base::tolerances::ROUNDING;
use crate::model::NodeId;

/// A state that is derived from no other.
#[derive(Clone, Copy)]
enum Item {
    Nothing,
    Connection(Connection),
    /// A node is connected in a period, or never.
    Time(NodeId, usize),
}

#[derive(Clone, Copy)]
struct Derivation {
    state: u32,
    parts: [u32; 2],
}

pub struct Tables {
    /// The first states.
    items: Vec<Item>,
    /// By state, each after its parts. The last state is the whole plan.
    derivations: Vec<Derivation>,
}

/// A sum over a plan: the objective or not, and the loads at some multipliers.
#[derive(Clone)]
struct Measure {
    has_objective: bool,
    multipliers: Vec<f64>,
}

impl Measure {
    fn lagrangian(multipliers: &[f64]) -> Self {
        Self { has_objective: true, multipliers: multipliers.to_vec() }
    }

    fn of(&self, item: Item, nominal: &Nominal) -> f64 {
        match item {
            Item::Connection(own) if own.is_start() => 0.0,
            Item::Connection(own) if self.has_objective => nominal.price(own.edge, own.period(), &self.multipliers),
            Item::Connection(own) => {
                nominal.loads(own.edge, own.period()).map(|(limit, load)| self.multipliers[limit] * load).sum()
            }
            Item::Time(node, time) if self.has_objective => nominal.problem.missed[time][node],
            _ => 0.0,
        }
    }

    /// No plan within the limits and below `target` measures more.
    fn most(&self, nominal: &Nominal, target: f64) -> f64 {
        let objective = if self.has_objective { target - nominal.offset() } else { 0.0 };
        (objective + nominal.shift(&self.multipliers)) * (1.0 + ROUNDING)
    }
}

impl Tables {
    pub fn size(&self) -> usize {
        self.derivations.len()
    }

    fn state_count(&self) -> usize {
        self.derivations.last().map_or(self.items.len(), |last| last.state as usize + 1)
    }

    /// The least measure of each state.
    fn inward(&self, nominal: &Nominal, measure: &Measure) -> Vec<f64> {
        let mut values: Vec<_> = self.items.iter().map(|&item| measure.of(item, nominal)).collect();
        values.resize(self.state_count(), f64::INFINITY);
        for &Derivation { state, parts } in &self.derivations {
            let value = values[parts[0] as usize] + values[parts[1] as usize];
            values[state as usize] = values[state as usize].min(value);
        }
        values
    }

    /// The least measure of the rest of a plan, for each state.
    fn outward(&self, inward: &[f64]) -> Vec<f64> {
        let mut rests = vec![f64::INFINITY; inward.len()];
        rests[inward.len() - 1] = 0.0;
        for &Derivation { state, parts: [first, second] } in self.derivations.iter().rev() {
            for (own, other) in [(first as usize, second as usize), (second as usize, first as usize)] {
                rests[own] = rests[own].min(rests[state as usize] + inward[other]);
            }
        }
        rests
    }

    /// The best schedule when the limits are only priced.
    pub fn best(&self, nominal: &Nominal, multipliers: &[f64]) -> Option<Schedule> {
        let values = self.inward(nominal, &Measure::lagrangian(multipliers));
        let mut is_wanted = vec![false; values.len()];
        is_wanted[values.len() - 1] = true;
        for &Derivation { state, parts } in self.derivations.iter().rev() {
            if is_wanted[state as usize]
                && values[state as usize] == values[parts[0] as usize] + values[parts[1] as usize]
            {
                is_wanted[state as usize] = false;
                parts.into_iter().for_each(|part| is_wanted[part as usize] = true);
            }
        }
        self.schedule(nominal, (0..self.items.len()).filter(|&item| is_wanted[item]))
    }

    fn schedule(&self, nominal: &Nominal, items: impl Iterator<Item = usize>) -> Option<Schedule> {
        let connection = |item: usize| if let Item::Connection(own) = self.items[item] { Some(own) } else { None };
        schedule_of(nominal.problem, &items.filter_map(connection).collect::<Vec<_>>())
    }

    /// A lower bound on all plans of the tables.
    pub fn bound(&self, nominal: &Nominal, multipliers: &[f64]) -> f64 {
        let least = self.inward(nominal, &Measure::lagrangian(multipliers))[self.state_count() - 1];
        (least + nominal.offset()) * (1.0 - ROUNDING) - nominal.shift(multipliers)
    }

    /// The derivations that these multipliers leave to plans below `target`. `None` if there is no such plan.
    pub fn below(&self, nominal: &Nominal, multipliers: &[f64], target: f64) -> Option<Self> {
        self.within(nominal, &Measure::lagrangian(multipliers), target)
    }

    fn within(&self, nominal: &Nominal, measure: &Measure, target: f64) -> Option<Self> {
        let (inward, most) = (self.inward(nominal, measure), measure.most(nominal, target));
        let (outward, mut is_used) = (self.outward(&inward), vec![false; inward.len()]);
        is_used[inward.len() - 1] = true;
        let mut kept = Vec::new();
        for &derivation @ Derivation { state, parts } in self.derivations.iter().rev() {
            if is_used[state as usize]
                && inward[parts[0] as usize] + inward[parts[1] as usize] + outward[state as usize] <= most
            {
                parts.into_iter().for_each(|part| is_used[part as usize] = true);
                kept.push(derivation);
            }
        }
        let (mut numbers, mut tables) = (vec![None; inward.len()], Self { items: Vec::new(), derivations: Vec::new() });
        for (state, &item) in self.items.iter().enumerate().filter(|entry| is_used[entry.0]) {
            numbers[state] = Some(tables.items.len() as u32);
            tables.items.push(item);
        }
        for Derivation { state, parts } in kept.into_iter().rev() {
            // Rounding can leave a part without a derivation.
            if let [Some(first), Some(second)] = parts.map(|part| numbers[part as usize]) {
                let state = *numbers[state as usize].get_or_insert(tables.state_count() as u32);
                tables.derivations.push(Derivation { state, parts: [first, second] });
            }
        }
        numbers[inward.len() - 1].map(|_| tables)
    }

    /// The choices that the tables' plans make.
    pub fn choices(&self, node_count: usize, periods: usize) -> Choices {
        let (mut connections, mut latest) = (Vec::new(), vec![None; node_count]);
        for &item in &self.items {
            match item {
                Item::Connection(connection) => connections.push(connection),
                Item::Time(node, time) => latest[node] = latest[node].max(Some(time as u32)),
                Item::Nothing => {}
            }
        }
        Choices { connections, deadlines: latest.into_iter().map(|time| time.unwrap_or(periods as u32)).collect() }
    }
}
