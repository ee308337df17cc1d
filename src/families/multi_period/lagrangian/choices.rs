//! The plans that a subproblem still holds: the ways in which each node may be connected, and by when it must be.
//!
//! A plan is directed away from its start. Without a root, it may be directed from any node of its first period, so a
//! node that cannot be the start cannot be connected in that period either.

use std::ops::Range;

use super::super::flat_problem::FlatProblem;
use super::super::schedule::{Schedule, Step};
use crate::model::{EdgeId, NodeId};

/// A node joins its parent by an edge that is built in a period. The start has neither parent nor edge.
#[derive(Clone, Copy, PartialEq)]
pub struct Connection {
    pub node: NodeId,
    pub parent: NodeId,
    pub edge: EdgeId,
    period: u32,
}

impl Connection {
    #[inline]
    pub fn period(self) -> usize {
        self.period as usize
    }

    #[inline]
    pub fn is_start(self) -> bool {
        self.parent == NodeId::NONE
    }
}

/// What a branching decides: that it is so, or that it is not.
#[derive(Clone, Copy)]
pub enum Question {
    ConnectedBy(NodeId, usize),
    Uses(Connection),
}

#[derive(Clone)]
pub struct Choices {
    /// By node, then by period.
    pub connections: Vec<Connection>,
    /// The last period in which each node may be connected; the number of periods if it need not be.
    pub deadlines: Vec<u32>,
}

impl Choices {
    pub fn all(problem: &FlatProblem) -> Self {
        let (graph, never) = (&problem.graph, problem.periods as u32);
        let mut connections = Vec::new();
        for node in graph.nodes() {
            if problem.root.is_none_or(|root| root == node) {
                connections.push(Connection { node, parent: NodeId::NONE, edge: EdgeId::NONE, period: 0 });
            }
            for period in 0..never {
                let links = graph.links(node).iter().filter(|link| problem.fits(link.edge, period as usize));
                connections.extend(links.map(|link| Connection {
                    node,
                    parent: link.neighbour,
                    edge: link.edge,
                    period,
                }));
            }
        }
        Self {
            connections,
            deadlines: problem.required.iter().map(|&is_required| never - u32::from(is_required)).collect(),
        }
    }

    pub fn decide(&mut self, question: Question, is_so: bool) {
        match (question, is_so) {
            (Question::ConnectedBy(node, period), true) => self.require(node, period),
            (Question::ConnectedBy(node, period), false) => {
                self.connections.retain(|other| other.node != node || other.period() > period);
            }
            (Question::Uses(connection), true) => {
                self.connections.retain(|other| other.node != connection.node || *other == connection);
                self.require(connection.node, connection.period());
            }
            (Question::Uses(connection), false) => self.connections.retain(|other| *other != connection),
        }
    }

    pub fn require(&mut self, node: NodeId, by: usize) {
        self.deadlines[node] = self.deadlines[node].min(by as u32);
    }

    /// Keeps the connections that are marked.
    pub fn keep(&mut self, marks: &[bool]) {
        let mut marks = marks.iter();
        self.connections.retain(|_| marks.next() == Some(&true));
    }

    pub fn starts(&self) -> impl Iterator<Item = NodeId> {
        self.connections.iter().filter(|connection| connection.is_start()).map(|connection| connection.node)
    }

    pub fn is_rooted(&self) -> bool {
        self.starts().count() == 1
    }

    /// For each node, where its connections are.
    pub fn ranges(&self) -> Vec<Range<usize>> {
        let (mut ranges, mut first) = (vec![0..0; self.deadlines.len()], 0);
        for own in self.connections.chunk_by(|first, second| first.node == second.node) {
            ranges[own[0].node] = first..first + own.len();
            first += own.len();
        }
        ranges
    }

    /// Draws the conclusions that need no bound. False if no plan is left.
    pub fn settle(&mut self, periods: usize) -> bool {
        self.settle_start();
        let (ranges, mut is_kept) = (self.ranges(), vec![true; self.connections.len()]);
        let mut waiting: Vec<_> = (0..ranges.len()).map(NodeId::new).collect();
        while let Some(node) = waiting.pop() {
            let (mut parents, mut latest) = (None, 0);
            for index in ranges[node].clone() {
                let connection = self.connections[index];
                is_kept[index] &= connection.period <= self.deadlines[node];
                if is_kept[index] {
                    let (first, is_only) = parents.unwrap_or((connection.parent, true));
                    (parents, latest) = (Some((first, is_only && first == connection.parent)), connection.period);
                }
            }
            let is_required = (self.deadlines[node] as usize) < periods;
            if is_required {
                self.deadlines[node] = latest;
            }
            match parents {
                None if is_required => return false,
                // The only parent that a node can have is not its child, and comes no later.
                Some((parent, true)) if parent != NodeId::NONE => {
                    let mut has_changed = self.deadlines[node] < self.deadlines[parent];
                    self.require(parent, self.deadlines[node] as usize);
                    for index in ranges[parent].clone().filter(|&index| self.connections[index].parent == node) {
                        has_changed |= std::mem::take(&mut is_kept[index]);
                    }
                    waiting.extend(has_changed.then_some(parent));
                }
                _ => {}
            }
        }
        self.keep(&is_kept);
        self.starts().next().is_some()
    }

    /// A node that must be in the first period becomes the root.
    fn settle_start(&mut self) {
        let starts: Vec<_> = self.starts().collect();
        if starts.len() > 1 {
            self.connections.retain(|other| other.period > 0 || starts.binary_search(&other.node).is_ok());
        }
        if let Some(&root) = starts.iter().find(|&&node| starts.len() == 1 || self.deadlines[node] == 0) {
            self.connections.retain(|other| other.is_start() == (other.node == root));
            self.deadlines[root] = 0;
        }
    }
}

/// The schedule of a plan's connections, in any order.
pub fn schedule_of(problem: &FlatProblem, connections: &[Connection]) -> Option<Schedule> {
    let start = connections.iter().find(|connection| connection.is_start())?.node;
    let mut own = vec![None; problem.graph.node_count()];
    connections.iter().for_each(|connection| own[connection.node] = Some((connection.edge, connection.period())));
    let tree = problem.graph.reach(start, |_, link| own[link.neighbour].is_some_and(|(edge, _)| edge == link.edge));
    let step = |&node: &NodeId| own[node].map(|(edge, period)| Step { node, edge, period });
    Some(Schedule { start, steps: tree.nodes[1..].iter().filter_map(step).collect() })
}
