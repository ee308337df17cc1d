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
    spent: Vec<f64>,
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
            spent: Vec::new(),
            tree: Vec::new(),
            built: 0,
        }
    }

    /// Builds the nodes in order, each as early as the limits allow, and stops where that pays best.
    /// Returns the net worth and the look-ahead's bonus. `order` loses the nodes that were not scheduled.
    pub fn run(&mut self, order: &mut Vec<NodeId>) -> (f64, f64) {
        self.connect(order);
        let problem = self.problem;
        let (last, start) = (problem.periods - 1, order[0]);
        let required_bonus = |node: NodeId| if problem.required[node] { self.required_bonus } else { 0.0 };
        let (mut period, mut length, mut worth) = (0, 0.0, problem.earnings[0][start] + required_bonus(start));
        let (mut best, mut lookahead, mut kept) = (worth, 0.0, 0);
        self.built = 0;
        self.spent.clear();
        self.spent.resize(problem.budgets.len(), 0.0);
        'steps: for (step, _) in &mut self.tree {
            loop {
                let (now, cost) = (period.min(last), problem.costs[period.min(last)][step.edge]);
                let covers = |index: usize| problem.budgets[index].0.contains(&now);
                if length + problem.lengths[step.edge] <= problem.length_limits[now]
                    && (0..self.spent.len())
                        .all(|index| !covers(index) || self.spent[index] + cost <= problem.budgets[index].1)
                {
                    (0..self.spent.len()).filter(|&index| covers(index)).for_each(|index| self.spent[index] += cost);
                    (length, step.period, kept) = (length + problem.lengths[step.edge], period, kept + 1);
                    if period > last {
                        lookahead += LOOKAHEAD_WEIGHT * problem.prizes[last][step.node];
                    } else {
                        worth += problem.earnings[period][step.node] + required_bonus(step.node) - cost;
                        (best, self.built) = if worth > best { (worth, kept) } else { (best, self.built) };
                    }
                    break;
                }
                (period, length) = (period + 1, 0.0);
                match period - last.min(period) {
                    0 => {}
                    1 => self.spent.fill(0.0),
                    _ => break 'steps,
                }
            }
        }
        order.truncate(1);
        order.extend(self.tree[..kept].iter().map(|(step, _)| step.node));
        // What is scheduled but not worth building takes room from the look-ahead, so half of its loss counts.
        (best, lookahead + 0.5 * (worth - best))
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
