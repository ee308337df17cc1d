//! Lowers an edge's capacity as far as every scenario can go round it on spare capacity.
//!
//! Most attempts fail at a small cut near one end of the edge, so the search for a way round grows from both ends.

use super::demands::Demands;
use super::design::Design;
use crate::model::{EdgeId, NodeId};

pub struct Trimmer<'a> {
    demands: &'a Demands,
    /// For each node, twice the number of the search that reached it, plus the side that it came from.
    marks: Vec<usize>,
    search: usize,
    arrivals: Vec<EdgeId>,
    queues: [Vec<NodeId>; 2],
    /// Links that were looked at.
    pub work: usize,
}

impl<'a> Trimmer<'a> {
    pub fn new(demands: &'a Demands) -> Self {
        let (marks, arrivals) = (vec![0; demands.graph.node_count()], vec![EdgeId::NONE; demands.graph.node_count()]);
        Self { demands, marks, search: 0, arrivals, queues: Default::default(), work: 0 }
    }

    /// Returns the cost that it saves.
    pub fn trim(&mut self, design: &mut Design, edge: EdgeId) -> f64 {
        let (old, mut needed) = (design.capacities[edge], 0);
        self.work += design.flows.len();
        // The scenarios that fill the edge go first, as one of them usually ends the attempt.
        for is_full in [true, false] {
            for scenario in 0..design.flows.len() {
                if needed < old && (design.flows[scenario][edge].abs() == old) == is_full {
                    needed = needed.max(self.relieve(design, scenario, edge, needed));
                }
            }
        }
        design.set_capacity(edge, needed);
        (old - needed) as f64 * self.demands.costs[edge]
    }

    /// Moves a scenario's flow off the edge until `level` is left, or no more can go. Returns what is left.
    pub fn relieve(&mut self, design: &mut Design, scenario: usize, edge: EdgeId, level: i64) -> i64 {
        loop {
            let ([first, second], flow) = (self.demands.graph.ends(edge), design.flows[scenario][edge]);
            let ends = if flow > 0 { [first, second] } else { [second, first] };
            let Some(path) = (flow.abs() > level).then(|| self.way_round(design, scenario, edge, ends)).flatten()
            else {
                return flow.abs();
            };
            let rooms = path.iter().map(|&(tail, other)| self.room(design, scenario, tail, other));
            let amount = rooms.fold(flow.abs() - level, i64::min);
            for (tail, other) in path.into_iter().chain([(ends[1], edge)]) {
                design.send(self.demands, scenario, tail, other, amount);
            }
        }
    }

    fn room(&self, design: &Design, scenario: usize, tail: NodeId, edge: EdgeId) -> i64 {
        design.capacities[edge] - design.flow_from(self.demands, scenario, tail, edge)
    }

    /// The edges of a path with room from the first end to the second, each with its tail.
    fn way_round(
        &mut self,
        design: &Design,
        scenario: usize,
        edge: EdgeId,
        ends: [NodeId; 2],
    ) -> Option<Vec<(NodeId, EdgeId)>> {
        let (graph, mut next) = (&self.demands.graph, [0; 2]);
        self.search += 2;
        for (side, end) in ends.into_iter().enumerate() {
            self.queues[side].clear();
            self.queues[side].push(end);
            self.marks[end] = self.search + side;
        }
        loop {
            let side = usize::from(next[1] < next[0]);
            let node = *self.queues[side].get(next[side])?;
            next[side] += 1;
            self.work += graph.links(node).len();
            for link in graph.links(node).iter().filter(|link| design.capacities[link.edge] > 0 && link.edge != edge) {
                let [tail, head] = if side == 0 { [node, link.neighbour] } else { [link.neighbour, node] };
                if self.marks[link.neighbour] == self.search + side || self.room(design, scenario, tail, link.edge) <= 0
                {
                    continue;
                }
                if self.marks[link.neighbour] >= self.search {
                    return Some(self.path([tail, head], link.edge, ends));
                }
                (self.marks[link.neighbour], self.arrivals[link.neighbour]) = (self.search + side, link.edge);
                self.queues[side].push(link.neighbour);
            }
        }
    }

    /// The path through the edge at which the two sides have met.
    fn path(&self, meeting: [NodeId; 2], edge: EdgeId, ends: [NodeId; 2]) -> Vec<(NodeId, EdgeId)> {
        let mut path = vec![(meeting[0], edge)];
        for (side, mut node) in meeting.into_iter().enumerate() {
            while node != ends[side] {
                let earlier = self.demands.graph.opposite(self.arrivals[node], node);
                path.push((if side == 0 { earlier } else { node }, self.arrivals[node]));
                node = earlier;
            }
        }
        path
    }
}
