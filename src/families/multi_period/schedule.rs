//! List scheduling: turns an order of nodes into a schedule, building each as early as the limits allow.

use std::sync::Arc;

use super::flat_problem::FlatProblem;
use crate::model::{EdgeId, NodeId};

/// The schedule looks one period beyond the horizon, whose prizes count with this weight. That keeps
/// good nodes at the end of an order, which move up when something before them is taken out.
const LOOKAHEAD_WEIGHT: f64 = 0.3;

#[derive(Clone, Copy)]
pub struct Step {
    pub node: NodeId,
    pub edge: EdgeId,
    pub period: usize,
}

/// Each step's edge joins its node to the start or to an earlier step's.
#[derive(Clone)]
pub struct Schedule {
    pub start: NodeId,
    pub steps: Vec<Step>,
}

impl Schedule {
    /// For each node its period; the number of periods if it is never connected.
    pub fn times(&self, problem: &FlatProblem) -> Vec<usize> {
        let mut times = vec![problem.periods; problem.graph.node_count()];
        times[self.start] = 0;
        self.steps.iter().for_each(|step| times[step.node] = step.period);
        times
    }

    /// Takes off the branches that earn less than they cost.
    pub fn prune(&mut self, problem: &FlatProblem) {
        let (mut worth, parent) =
            (vec![0.0; problem.graph.node_count()], |step: &Step| problem.graph.opposite(step.edge, step.node));
        for step in self.steps.iter().rev() {
            let earnings =
                if problem.required[step.node] { f64::INFINITY } else { problem.earnings[step.period][step.node] };
            worth[step.node] += earnings - problem.discounted_cost(step.edge, step.period);
            worth[parent(step)] += worth[step.node].max(0.0);
        }
        worth[self.start] = f64::INFINITY;
        self.steps.retain(|step| {
            worth[step.node] = worth[step.node].min(worth[parent(step)]);
            worth[step.node] > 0.0
        });
    }
}

/// How far the limits are used up by edges that are built one after another.
#[derive(Clone, Default)]
pub struct Load {
    /// One period beyond the horizon has the limits of the last.
    pub period: usize,
    length: f64,
    spent: Vec<f64>,
}

impl Load {
    pub fn clear(&mut self, problem: &FlatProblem) {
        (self.period, self.length) = (0, 0.0);
        self.spent.clear();
        self.spent.resize(problem.budgets.len(), 0.0);
    }

    pub fn copy_from(&mut self, other: &Self) {
        (self.period, self.length) = (other.period, other.length);
        self.spent.clone_from(&other.spent);
    }

    /// Builds the edge in the first period that has room, and returns its cost there.
    pub fn add(&mut self, problem: &FlatProblem, edge: EdgeId) -> Option<f64> {
        let last = problem.periods - 1;
        while self.period <= problem.periods {
            let now = self.period.min(last);
            let (cost, covers) = (problem.costs[now][edge], |index: &usize| problem.budgets[*index].0.contains(&now));
            let budgets = (0..self.spent.len()).filter(covers);
            if self.length + problem.lengths[edge] <= problem.length_limits[now]
                && budgets.clone().all(|index| self.spent[index] + cost <= problem.budgets[index].1)
            {
                budgets.for_each(|index| self.spent[index] += cost);
                self.length += problem.lengths[edge];
                return Some(cost);
            }
            (self.period, self.length) = (self.period + 1, 0.0);
            if self.period > last {
                self.spent.fill(0.0);
            }
        }
        None
    }

    /// The periods gone by, and the share of the present one's tightest limit that is used.
    pub fn progress(&self, problem: &FlatProblem) -> f64 {
        let budgets = problem.budgets.iter().zip(&self.spent).filter(|(budget, _)| budget.0.contains(&self.period));
        let shares = budgets.map(|(budget, spent)| spent / budget.1);
        self.period as f64 + shares.chain([self.length / problem.length_limits[self.period]]).fold(0.0, f64::max)
    }
}

/// Clones share the sorted neighbours.
#[derive(Clone)]
pub struct ListScheduler<'a> {
    problem: &'a FlatProblem<'a>,
    /// Each node's neighbours and edges, cheapest first.
    neighbours: Arc<[Vec<(NodeId, EdgeId)>]>,
    /// What a required node is worth, so that orders which hold them all come first.
    required_bonus: f64,
    /// How many children each placed node has, plus one; 0 for the others.
    placed: Vec<u32>,
    waiting: Vec<NodeId>,
    load: Load,
    /// The last order's connected nodes but the first, with their parents.
    tree: Vec<(Step, NodeId)>,
    /// How many of them are built.
    built: usize,
}

impl<'a> ListScheduler<'a> {
    pub fn new(problem: &'a FlatProblem<'a>) -> Self {
        let (graph, costs) = (&problem.graph, problem.least_costs());
        let sorted = |node: NodeId| {
            let mut links: Vec<_> = graph.links(node).iter().map(|link| (link.neighbour, link.edge)).collect();
            links.sort_by(|first, second| {
                costs[first.1]
                    .total_cmp(&costs[second.1])
                    .then(problem.lengths[first.1].total_cmp(&problem.lengths[second.1]))
            });
            links
        };
        let required_bonus = 1.0 + problem.earnings[0].iter().chain(problem.costs.iter().flatten()).sum::<f64>();
        Self {
            problem,
            neighbours: graph.nodes().map(sorted).collect(),
            required_bonus,
            placed: vec![0; graph.node_count()],
            waiting: Vec::new(),
            load: Load::default(),
            tree: Vec::new(),
            built: 0,
        }
    }

    /// Builds the nodes in order, each as early as the limits allow, and stops where that pays best.
    /// Returns the net worth and the look-ahead's bonus. `order` loses the nodes that were not scheduled.
    pub fn run(&mut self, order: &mut Vec<NodeId>) -> (f64, f64) {
        self.connect(order);
        let (problem, mut worth) = (self.problem, self.earnings(order[0], 0));
        let (mut best, mut lookahead, mut kept) = (worth, 0.0, 0);
        self.built = 0;
        self.load.clear(problem);
        while let Some(&(Step { node, edge, .. }, _)) = self.tree.get(kept)
            && let Some(cost) = self.load.add(problem, edge)
        {
            let period = self.load.period;
            self.tree[kept].0.period = period;
            kept += 1;
            if period == problem.periods {
                lookahead += LOOKAHEAD_WEIGHT * problem.prizes[period - 1][node];
            } else {
                worth += self.earnings(node, period) - problem.discounts[period] * cost;
                (best, self.built) = if worth > best { (worth, kept) } else { (best, self.built) };
            }
        }
        order.truncate(1);
        order.extend(self.tree[..kept].iter().map(|(step, _)| step.node));
        // What is scheduled but not worth building takes room from the look-ahead, so half of its loss counts.
        (best, lookahead + 0.5 * (worth - best))
    }

    /// What the node is worth if it is connected in that period.
    pub fn earnings(&self, node: NodeId, period: usize) -> f64 {
        self.problem.earnings[period][node] + if self.problem.required[node] { self.required_bonus } else { 0.0 }
    }

    /// The schedule of the last order, if it holds every required node.
    pub fn schedule(&self, start: NodeId) -> Option<Schedule> {
        let steps: Vec<_> = self.tree[..self.built].iter().map(|entry| entry.0).collect();
        let held =
            steps.iter().map(|step| step.node).chain([start]).filter(|&node| self.problem.required[node]).count();
        (held == self.problem.required.iter().filter(|&&required| required).count())
            .then_some(Schedule { start, steps })
    }

    /// Attaches each node to its cheapest neighbour before it. One that has none waits until it does.
    /// Leaves that are no customers are dropped.
    fn connect(&mut self, order: &[NodeId]) {
        self.tree.clear();
        self.waiting.clear();
        self.placed[order[0]] = 1;
        for &node in &order[1..] {
            if !self.place(node) {
                self.waiting.push(node);
                continue;
            }
            while let Some(position) = (0..self.waiting.len()).find(|&position| self.place(self.waiting[position])) {
                self.waiting.remove(position);
            }
        }
        for (step, parent) in self.tree.iter_mut().rev() {
            if std::mem::take(&mut self.placed[step.node]) == 1 && !self.problem.is_customer(step.node) {
                self.placed[*parent] -= 1;
                *parent = NodeId::NONE;
            }
        }
        self.placed[order[0]] = 0;
        self.tree.retain(|entry| entry.1 != NodeId::NONE);
    }

    fn place(&mut self, node: NodeId) -> bool {
        if self.placed[node] > 0 {
            return true;
        }
        let Some(&(parent, edge)) = self.neighbours[node].iter().find(|link| self.placed[link.0] > 0) else {
            return false;
        };
        self.placed[parent] += 1;
        self.placed[node] = 1;
        self.tree.push((Step { node, edge, period: 0 }, parent));
        true
    }
}
