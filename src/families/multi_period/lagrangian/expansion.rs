//! The time-expanded graph, in which a plan without limits is a prize-collecting Steiner arborescence.
//!
//! A node has a copy for each period in which it may be connected, with the prizes up to its next copy. A connection
//! is an arc into a copy, from the parent's latest copy, and a free arc leads from each copy to the next. So one dual
//! ascent bounds all periods together.

use super::super::flat_problem::FlatProblem;
use super::choices::{Choices, Connection};
use super::nominal::{Nominal, RESOURCES};
use crate::base::Clock;
use crate::base::tolerances::ROUNDING;
use crate::graph::{Digraph, Dijkstra};
use crate::model::NodeId;
use crate::steiner::{Dual, Trees, dual_ascent_with_arcs};

/// The artificial root, with an arc to each start.
pub const ROOT: NodeId = NodeId(0);

pub struct Expansion {
    pub graph: Digraph,
    /// The node and the period of each copy.
    pub copies: Vec<(NodeId, usize)>,
    /// For each arc but the free ones, its position in the choices.
    pub connections: Vec<Option<usize>>,
    /// Infinite at the last copy of a node with a deadline.
    pub prizes: Vec<f64>,
    /// The prizes that are missed before the first copies.
    offset: f64,
}

/// A dual solution at some multipliers. Its bound is one on the nominal problem.
pub struct Ascent {
    pub dual: Dual,
    /// By arc.
    pub prices: Vec<f64>,
}

impl Expansion {
    pub fn new(problem: &FlatProblem, choices: &Choices) -> Self {
        let (mut copies, mut first) = (vec![(NodeId::NONE, 0)], vec![0; problem.graph.node_count()]);
        let is_same_copy =
            |one: &Connection, other: &Connection| (one.node, one.period()) == (other.node, other.period());
        for own in choices.connections.chunk_by(is_same_copy) {
            if first[own[0].node] == 0 {
                first[own[0].node] = copies.len();
            }
            copies.push((own[0].node, own[0].period()));
        }
        let latest = |node: NodeId, period: usize| {
            let count = copies[first[node]..].iter().take_while(|copy| copy.0 == node && copy.1 <= period).count();
            (count > 0).then(|| NodeId::new(first[node] + count - 1))
        };
        let (mut tails, mut heads, mut connections, mut positions) = (Vec::new(), Vec::new(), Vec::new(), 0..);
        for (own, copy) in choices.connections.chunk_by(is_same_copy).zip(1..) {
            let earlier = (copy > first[own[0].node]).then(|| (NodeId::new(copy - 1), None));
            let entering = own.iter().zip(&mut positions).filter_map(|(connection, position)| {
                let tail = if connection.is_start() { ROOT } else { latest(connection.parent, connection.period())? };
                Some((tail, Some(position)))
            });
            for (tail, connection) in earlier.into_iter().chain(entering) {
                tails.push(tail);
                heads.push(NodeId::new(copy));
                connections.push(connection);
            }
        }
        let prize = |(copy, &(node, period)): (usize, &(NodeId, usize))| match copies.get(copy + 1) {
            _ if copy == ROOT.index() => 0.0,
            Some(&(next, end)) if next == node => problem.prizes[period..end].iter().map(|prizes| prizes[node]).sum(),
            _ if (choices.deadlines[node] as usize) < problem.periods => f64::INFINITY,
            _ => problem.earnings[period][node],
        };
        let earliest = |node: NodeId| if first[node] == 0 { problem.periods } else { copies[first[node]].1 };
        Self {
            graph: Digraph::new(copies.len(), tails, heads),
            prizes: copies.iter().enumerate().map(prize).collect(),
            offset: problem.graph.nodes().map(|node| problem.missed[earliest(node)][node]).sum(),
            connections,
            copies,
        }
    }

    pub fn is_last(&self, copy: NodeId) -> bool {
        self.copies.get(copy.index() + 1).is_none_or(|next| next.0 != self.copies[copy].0)
    }

    /// A value for each arc; 0 for those that build nothing.
    fn by_arc(&self, choices: &Choices, value: impl Fn(Connection) -> f64) -> Vec<f64> {
        let built = |position: &Option<usize>| {
            position.map(|position| choices.connections[position]).filter(|own| !own.is_start())
        };
        self.connections.iter().map(|position| built(position).map_or(0.0, &value)).collect()
    }

    pub fn ascend(&self, nominal: &Nominal, choices: &Choices, multipliers: &[f64], clock: &Clock) -> Ascent {
        let prices =
            self.by_arc(choices, |connection| nominal.price(connection.edge, connection.period(), multipliers));
        let trees = if self.graph.leaving(ROOT).len() == 1 { Trees::Any } else { Trees::One };
        let mut dual = dual_ascent_with_arcs(&self.graph, &prices, &self.prizes, trees, 0, clock);
        dual.bound = (dual.bound + self.offset + nominal.offset()) * (1.0 - ROUNDING) - nominal.shift(multipliers);
        Ascent { dual, prices }
    }

    /// The choices that the reduced costs leave below `cutoff`. A plan with a connection also pays for a path from the
    /// root to it, for one from it to a prize, and for what the node's earlier copies have left unspent.
    pub fn fix(&self, choices: &Choices, dual: &Dual, cutoff: f64) -> Choices {
        let (graph, gap) = (&self.graph, cutoff - dual.bound);
        let above = self.distances_from_root(&dual.arc_cost, gap);
        let ends =
            graph.nodes().map(|copy| if self.prizes[copy] > 0.0 && above[copy] < gap { 0.0 } else { f64::INFINITY });
        let below = Dijkstra::from_distances(ends.collect(), gap)
            .run(gap, |copy| graph.entering(copy).map(|(arc, tail)| (tail, dual.arc_cost[arc])));
        let (mut fixed, mut is_kept, mut unspent) = (choices.clone(), vec![false; choices.connections.len()], 0.0);
        for copy in graph.nodes().skip(1) {
            let (node, period) = self.copies[copy];
            if self.copies[copy.index() - 1].0 != node {
                unspent = 0.0;
            }
            for (arc, tail) in graph.entering(copy) {
                if let Some(position) = self.connections[arc] {
                    is_kept[position] = unspent + above[tail] + dual.arc_cost[arc] + below[copy] < gap;
                }
            }
            unspent += dual.unspent[copy];
            if unspent >= gap {
                fixed.require(node, period);
            }
        }
        fixed.keep(&is_kept);
        fixed
    }

    /// Removes the connections whose path from the start takes more than all periods so far can build.
    pub fn keep_within_reach(&self, nominal: &Nominal, choices: &mut Choices) {
        let (limits, mut is_kept) = (nominal.problem.cumulative_limits(), vec![true; choices.connections.len()]);
        for (kind, resource) in RESOURCES.into_iter().enumerate() {
            if limits[0][kind].is_infinite() {
                continue;
            }
            let needs = self.by_arc(choices, |connection| nominal.need(resource, connection.edge, connection.period()));
            let above = self.distances_from_root(&needs, f64::INFINITY);
            for (arc, position) in self.connections.iter().enumerate().filter_map(|(arc, own)| Some((arc, (*own)?))) {
                let limit = limits[choices.connections[position].period()][kind];
                is_kept[position] &= above[self.graph.tail(arc)] + needs[arc] <= limit * (1.0 + ROUNDING);
            }
        }
        choices.keep(&is_kept);
    }

    fn distances_from_root(&self, lengths: &[f64], limit: f64) -> Vec<f64> {
        let mut search = Dijkstra::new(self.graph.node_count());
        search.add_source(ROOT);
        search.run(limit, |copy| self.graph.leaving(copy).map(|(arc, head)| (head, lengths[arc])))
    }
}
