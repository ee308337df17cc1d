//! The labels of one set: Dijkstra's algorithm from the nodes where smaller labels have merged.
//!
//! Nodes that hold no useful label still get a distance, as the rest of a tree must avoid them.

use super::Terminals;
use super::labels::{Label, Origin};
use super::program::FewTerminals;
use crate::graph::Dijkstra;
use crate::model::NodeId;

const NO_LABEL: u32 = u32::MAX;

/// Scratch space for one set after another.
pub struct Growth {
    /// What joining the set to each node costs at most.
    pub search: Dijkstra,
    pub reached: Vec<NodeId>,
    /// How each node was reached, if by a useful label. Edges start at positions in `grown`.
    origin: Vec<Option<Origin>>,
    pub grown: Vec<Label>,
    /// The number of merged labels among them.
    pub merges: u32,
    /// By node: how many of their trees hold it, and the least bottleneck between it and their tops.
    pub shared: Vec<(u32, f64)>,
    outstanding: Vec<f64>,
    pub work: usize,
}

impl Growth {
    pub fn new(node_count: usize) -> Self {
        Self {
            search: Dijkstra::new(node_count),
            reached: Vec::new(),
            origin: vec![None; node_count],
            grown: Vec::new(),
            merges: 0,
            shared: vec![(0, f64::INFINITY); node_count],
            outstanding: Vec::new(),
            work: 0,
        }
    }

    pub fn grow(&mut self, program: &FewTerminals, set: Terminals, seeds: &[Label]) {
        self.reached.iter().for_each(|&node| (self.origin[node], self.shared[node]) = (None, (0, f64::INFINITY)));
        self.search.reset(self.reached.drain(..));
        self.grown.clear();
        self.merges = 0;
        program.future.outstanding(set, &mut self.outstanding);
        let mut useful = 0;
        seeds.iter().for_each(|seed| self.relax(seed.node, seed.cost, Some(seed.origin), &mut useful));
        self.work += seeds.len();
        let mut horizon = f64::INFINITY;
        while useful > 0
            && let Some((cost, node)) = self.search.pop().filter(|&(cost, _)| cost <= horizon)
        {
            let (origin, mut position) = (self.origin[node].take(), NO_LABEL);
            useful -= usize::from(origin.is_some());
            self.work += 3 + program.graph.links(node).len() / 3 + origin.map_or(0, |_| program.terminals.len() / 8);
            if let Some(origin) =
                origin.filter(|_| cost + program.future.of(set, &self.outstanding, node) < program.ceiling)
            {
                position = self.grown.len() as u32;
                self.grown.push(Label { node, cost, origin });
                if let Origin::Merge(parts) = origin {
                    self.spread(program, parts, cost, &mut useful);
                }
            }
            // The set can be hung on any other terminal, so no label is dearer than that.
            if program.terminal_at(node) & !set != 0 {
                horizon = horizon.min(cost + program.margin);
                continue;
            }
            for link in program.graph.links(node) {
                let origin = (position != NO_LABEL).then_some(Origin::Edge(position, link.edge));
                self.relax(link.neighbour, cost + program.costs[link.edge], origin, &mut useful);
            }
        }
    }

    /// `useful` counts the nodes with an origin.
    #[inline]
    fn relax(&mut self, node: NodeId, cost: f64, origin: Option<Origin>, useful: &mut usize) {
        let known = self.search.distance[node];
        if self.search.relax(node, cost) {
            self.reached.extend((known == f64::INFINITY).then_some(node));
            *useful = *useful + usize::from(origin.is_some()) - usize::from(self.origin[node].is_some());
            self.origin[node] = origin;
        }
    }

    /// A merged tree joins the set to all its nodes for the same cost.
    fn spread(&mut self, program: &FewTerminals, parts: [u32; 2], cost: f64, useful: &mut usize) {
        let mut waiting = parts.map(|part| (part, 0.0_f64)).to_vec();
        while let Some((top, above)) = waiting.pop() {
            let (start, mut label) = (program.labels[top as usize].cost, &program.labels[top as usize]);
            while let Origin::Edge(below, _) = label.origin {
                label = &program.labels[below as usize];
                self.relax(label.node, cost + program.margin, None, useful);
                let (count, bottleneck) = &mut self.shared[label.node];
                if *count == self.merges {
                    (*count, *bottleneck) = (self.merges + 1, bottleneck.min(above.max(start - label.cost)));
                }
                self.work += 1;
            }
            if let Origin::Merge(parts) = label.origin {
                waiting.extend(parts.map(|part| (part, above.max(start - label.cost))));
            }
        }
        self.merges += 1;
    }
}
