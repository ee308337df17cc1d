//! A tree that reaches the customers, and the best periods for its edges when the limits are only priced.
//!
//! The tree comes from the shortest-path heuristic on the arcs that dual ascent has saturated, period by period.

use super::super::schedule::{Schedule, Step};
use super::choices::{Choices, Connection};
use super::expansion::{Ascent, Expansion, ROOT};
use super::nominal::Nominal;
use crate::graph::Dijkstra;
use crate::model::{EdgeId, NodeId};

#[derive(Clone, Copy)]
pub struct Branch {
    pub node: NodeId,
    pub edge: EdgeId,
    /// Positions in the tree: the parent's, and the first after the branch's subtree.
    pub parent: usize,
    pub end: usize,
}

/// In depth-first order, from the start.
pub struct SpanningTree {
    pub branches: Vec<Branch>,
}

impl SpanningTree {
    /// Copies with unspent prizes must be connected. Those that have just paid for their arcs are ties, which one tree
    /// takes and another leaves.
    pub fn following(
        expansion: &Expansion,
        choices: &Choices,
        ascent: &Ascent,
        periods: usize,
        takes_ties: bool,
    ) -> Option<Self> {
        let (graph, reduced) = (&expansion.graph, &ascent.dual.arc_cost);
        let rank = |&(arc, copy): &(usize, NodeId)| (-reduced[arc], expansion.prizes[copy]);
        let (arc, start) =
            graph.leaving(ROOT).reduce(|best, next| if rank(&next) > rank(&best) { next } else { best })?;
        let mut growth = Growth { expansion, entry: vec![None; graph.node_count()] };
        _ = growth.enter(start, arc);
        for period in 0..periods {
            let is_open = |arc: usize| reduced[arc] == 0.0 && expansion.copies[graph.head(arc)].1 <= period;
            let length = |arc| if is_open(arc) { ascent.prices[arc] } else { f64::INFINITY };
            growth.extend(
                |copy| if takes_ties { expansion.prizes[copy] > 0.0 } else { ascent.dual.unspent[copy] > 0.0 },
                length,
            );
        }
        // The other customers are offered too, as the next multipliers may want them. No node changes its parent for that.
        let mut is_attached = vec![false; choices.deadlines.len()];
        graph
            .nodes()
            .filter(|&copy| growth.entry[copy].is_some())
            .for_each(|copy| is_attached[expansion.copies[copy].0] = true);
        let length = |arc| {
            if is_attached[expansion.copies[graph.head(arc)].0] {
                f64::INFINITY
            } else {
                ascent.prices[arc] + reduced[arc]
            }
        };
        growth.extend(|copy| expansion.prizes[copy] > 0.0 && expansion.is_last(copy), length);
        let mut entered: Vec<_> =
            growth.entry.iter().filter_map(|&arc| Some(choices.connections[expansion.connections[arc?]?])).collect();
        entered.dedup_by_key(|connection| connection.node);
        Self::of(entered)
    }

    /// The tree of one connection for each node.
    fn of(mut connections: Vec<Connection>) -> Option<Self> {
        connections.sort_by_key(|connection| connection.parent);
        let (mut branches, mut waiting) = (Vec::new(), vec![(*connections.last()?, 0)]);
        while let Some((Connection { node, edge, .. }, parent)) = waiting.pop() {
            let children = connections[connections.partition_point(|other| other.parent < node)..].iter();
            waiting.extend(children.take_while(|other| other.parent == node).map(|&child| (child, branches.len())));
            branches.push(Branch { node, edge, parent, end: branches.len() + 1 });
        }
        for position in (1..branches.len()).rev() {
            let Branch { parent, end, .. } = branches[position];
            branches[parent].end = branches[parent].end.max(end);
        }
        Some(Self { branches })
    }

    /// The schedule with these periods by position; the number of periods stands for never.
    pub fn schedule(&self, times: &[usize], periods: usize) -> Schedule {
        let built = self.branches.iter().zip(times).skip(1).filter(|entry| *entry.1 < periods);
        let steps = built.map(|(branch, &period)| Step { node: branch.node, edge: branch.edge, period }).collect();
        Schedule { start: self.branches[0].node, steps }
    }
}

/// An arborescence of the time-expanded graph, as the arc into each of its copies.
struct Growth<'a> {
    expansion: &'a Expansion,
    entry: Vec<Option<usize>>,
}

impl Growth<'_> {
    /// The node's later copies come with it. Returns the copies that are new.
    fn enter(&mut self, copy: NodeId, arc: usize) -> impl Iterator<Item = NodeId> + use<> {
        let Expansion { graph, copies, .. } = self.expansion;
        self.entry[copy] = Some(arc);
        let mut next = copy.index() + 1;
        while copies.get(next).is_some_and(|later| later.0 == copies[copy].0) && self.entry[next].is_none() {
            self.entry[next] = Some(graph.arcs_into(NodeId::new(next)).start);
            next += 1;
        }
        (copy.index()..next).map(NodeId::new)
    }

    /// Joins the nearest target, again and again.
    fn extend(&mut self, is_target: impl Fn(NodeId) -> bool, length: impl Fn(usize) -> f64) {
        let graph = &self.expansion.graph;
        let (mut search, mut via) = (Dijkstra::new(graph.node_count()), vec![0; graph.node_count()]);
        graph.nodes().filter(|&copy| self.entry[copy].is_some()).for_each(|copy| search.add_source(copy));
        while let Some((distance, mut copy)) = search.pop() {
            if self.entry[copy].is_none() && is_target(copy) {
                while self.entry[copy].is_none() {
                    self.enter(copy, via[copy]).for_each(|new| search.add_source(new));
                    copy = graph.tail(via[copy]);
                }
                continue;
            }
            for (arc, head) in graph.leaving(copy) {
                if search.relax(head, distance + length(arc)) {
                    via[head] = arc;
                }
            }
        }
    }
}

/// A tree with the periods in which each of its branches may be built.
pub struct Timing<'a> {
    nominal: &'a Nominal<'a>,
    tree: &'a SpanningTree,
    /// By position, then by period and for never: the prizes missed, or infinity if it is not allowed.
    missed: Vec<f64>,
}

impl<'a> Timing<'a> {
    /// `penalty` gets a branch and a period or never, and says what that costs beyond the prizes missed.
    pub fn new(nominal: &'a Nominal<'a>, tree: &'a SpanningTree, penalty: impl Fn(&Branch, usize) -> f64) -> Self {
        let by_time = &nominal.problem.missed;
        let mut missed = Vec::with_capacity(tree.branches.len() * by_time.len());
        for branch in &tree.branches {
            missed.extend(by_time.iter().enumerate().map(|(time, own)| own[branch.node] + penalty(branch, time)));
        }
        Self { nominal, tree, missed }
    }

    /// The plans of a subproblem on this tree. `None` if it lacks the start or a node with a deadline.
    pub fn within(nominal: &'a Nominal<'a>, tree: &'a SpanningTree, choices: &Choices) -> Option<Self> {
        let (ranges, never) = (choices.ranges(), nominal.problem.periods);
        let is_optional = |node: usize| choices.deadlines[node] as usize == never;
        let held = tree.branches.iter().filter(|branch| !is_optional(branch.node.index())).count();
        let penalty = |branch: &Branch, time: usize| {
            let mut own = choices.connections[ranges[branch.node].clone()].iter();
            let is_allowed = (time == never && is_optional(branch.node.index()))
                || own.any(|connection| connection.period() == time && connection.edge == branch.edge);
            if is_allowed { 0.0 } else { f64::INFINITY }
        };
        (held == (0..ranges.len()).filter(|&node| !is_optional(node)).count() && penalty(&tree.branches[0], 0) == 0.0)
            .then(|| Self::new(nominal, tree, penalty))
    }

    /// By position, then by period and for never: the least value of the subtree if it is begun no sooner than that.
    pub fn values(&self, multipliers: &[f64]) -> Vec<f64> {
        let (mut values, never) = (self.missed.clone(), self.nominal.problem.periods);
        for (position, branch) in self.tree.branches.iter().enumerate().skip(1).rev() {
            let (own, parent) = (position * (never + 1), branch.parent * (never + 1));
            values[parent + never] += values[own + never];
            for period in (0..never).rev() {
                let now = values[own + period] + self.nominal.price(branch.edge, period, multipliers);
                values[own + period] = now.min(values[own + period + 1]);
                values[parent + period] += values[own + period];
            }
        }
        values
    }

    pub fn best(&self, multipliers: &[f64]) -> Option<Schedule> {
        let (values, never) = (self.values(multipliers), self.nominal.problem.periods);
        let mut times = vec![0; self.tree.branches.len()];
        for (position, branch) in self.tree.branches.iter().enumerate().skip(1) {
            let own = &values[position * (never + 1)..];
            times[position] = (times[branch.parent]..never).find(|&time| own[time] < own[time + 1]).unwrap_or(never);
        }
        values[0].is_finite().then(|| self.tree.schedule(&times, never))
    }
}
