//! Takes the sets in order of size, merges their labels, and joins three labels to a whole tree.

use std::collections::HashMap;
use std::ops::Range;

use crossbeam::queue::SegQueue;
use rustc_hash::FxBuildHasher;

use super::future_cost::FutureCost;
use super::growth::Growth;
use super::labels::{Entry, Label, NodeLabels, Origin};
use super::separation::Separation;
use super::{Potentials, Terminals, members};
use crate::base::tolerances::DOMINANCE;
use crate::base::{Clock, Workers};
use crate::graph::Graph;
use crate::model::{NodeId, Tree};
use crate::steiner::Weights;

/// About 250 MB.
const MOST_LABELS: usize = 3_000_000;
/// This many sets waiting for each one kept are too many.
const EXPLOSION: usize = 16;
/// The sets of one job, and the jobs between two looks at the budget.
const JOB_SETS: usize = 4;
const ROUND_JOBS: usize = 16;

/// The sets of one size that are yet to be grown, in the order in which they came up.
#[derive(Default)]
struct Pending {
    sets: Vec<(Terminals, Vec<Label>)>,
    positions: HashMap<Terminals, usize, FxBuildHasher>,
}

pub struct FewTerminals {
    pub(super) graph: Graph,
    pub(super) costs: Vec<f64>,
    pub(super) terminals: Vec<NodeId>,
    pub(super) all: Terminals,
    /// By node: its position among the terminals.
    position: Vec<Option<u8>>,
    pub(super) future: FutureCost,
    offset: f64,
    /// Trees that cost this much, without the offset, are of no interest.
    pub(super) ceiling: f64,
    /// Differences below this may be rounding.
    pub(super) margin: f64,
    pub(super) labels: Vec<Label>,
    by_node: Vec<NodeLabels>,
    /// Where the labels of each set are.
    by_set: HashMap<Terminals, Range<u32>, FxBuildHasher>,
    /// By size.
    pending: Vec<Pending>,
    seed_count: usize,
    best: Option<[u32; 3]>,
    scratch: SegQueue<(Growth, Separation)>,
    pub work: usize,
}

impl FewTerminals {
    /// `None` if an edge is free, as pruning needs every detour to cost something.
    pub fn new(graph: &Graph, weights: &Weights, potentials: Potentials, cutoff: f64) -> Option<Self> {
        let (terminals, margin) = (potentials.terminals.clone(), DOMINANCE * cutoff);
        let count = Some(terminals.len()).filter(|_| weights.cost.iter().all(|&cost| cost > 4.0 * margin))?;
        let (mut position, mut pending) =
            (vec![None; graph.node_count()], Vec::from_iter((0..=count / 2).map(|_| Pending::default())));
        for (index, &node) in terminals.iter().enumerate() {
            position[node] = Some(index as u8);
            pending[1].sets.push((1 << index, vec![Label { node, cost: 0.0, origin: Origin::Terminal }]));
        }
        Some(Self {
            graph: graph.clone(),
            costs: weights.cost.clone(),
            all: Terminals::MAX >> (Terminals::BITS as usize - count),
            position,
            future: FutureCost::new(graph, potentials),
            terminals,
            offset: weights.offset,
            ceiling: cutoff - weights.offset + margin,
            margin,
            labels: Vec::new(),
            by_node: vec![NodeLabels::default(); graph.node_count()],
            by_set: HashMap::default(),
            pending,
            seed_count: count,
            best: None,
            scratch: SegQueue::new(),
            work: 0,
        })
    }

    /// Whether the sets multiply so fast that no end is in sight.
    fn is_exploding(&self) -> bool {
        self.pending.iter().map(|pending| pending.sets.len()).sum::<usize>() > EXPLOSION * (self.by_set.len() + 1000)
    }

    #[inline]
    pub(super) fn terminal_at(&self, node: NodeId) -> Terminals {
        self.position[node].map_or(0, |position| 1 << position)
    }

    /// Goes on until its work in all exceeds `budget`, or `small_budget` while the sets multiply fast.
    /// True once [`best_tree`](Self::best_tree) is proved best.
    pub fn advance(
        &mut self,
        budget: usize,
        small_budget: usize,
        cutoff: f64,
        workers: &Workers,
        clock: &Clock,
    ) -> bool {
        self.ceiling = self.ceiling.min(cutoff - self.offset + self.margin);
        while let Some(size) = self.pending.iter().position(|pending| !pending.sets.is_empty()) {
            let (is_exploding, pending) = (self.is_exploding(), &mut self.pending[size]);
            if self.work > budget
                || (self.work > small_budget && is_exploding)
                || self.labels.len() + self.seed_count / 2 > MOST_LABELS
                || clock.expired()
            {
                return false;
            }
            // Merging only makes larger sets.
            pending.positions = HashMap::default();
            let round = pending.sets.split_off(pending.sets.len().saturating_sub(JOB_SETS * ROUND_JOBS));
            self.seed_count -= round.iter().map(|set| set.1.len()).sum::<usize>();
            for (grown, work) in workers.map(round.chunks(JOB_SETS).collect(), |sets| self.grow(sets)) {
                self.work += work;
                clock.spend(work);
                grown.into_iter().for_each(|(set, labels)| self.keep(set, labels));
            }
        }
        true
    }

    fn grow(&self, sets: &[(Terminals, Vec<Label>)]) -> (Vec<(Terminals, Vec<Label>)>, usize) {
        let count = self.graph.node_count();
        let (mut growth, mut separation) =
            self.scratch.pop().unwrap_or_else(|| (Growth::new(count), Separation::new(count)));
        let mut grown = Vec::new();
        for (set, seeds) in sets {
            growth.grow(self, *set, seeds);
            grown.extend(
                Some((*set, separation.survivors(self, *set, &mut growth))).filter(|grown| !grown.1.is_empty()),
            );
        }
        let work = std::mem::take(&mut growth.work);
        self.scratch.push((growth, separation));
        (grown, work)
    }

    fn keep(&mut self, set: Terminals, labels: Vec<Label>) {
        let (first, own, count) = (self.labels.len() as u32, Vec::from_iter(members(set)), self.terminals.len());
        for mut label in labels {
            if let Origin::Edge(from, _) = &mut label.origin {
                *from += first;
            }
            let Label { node, cost, .. } = label;
            let entry = Entry { set, excess: self.future.excess(set, node, cost), label: self.labels.len() as u32 };
            self.labels.push(label);
            let mut known = std::mem::take(&mut self.by_node[node]);
            self.work += known.disjoint_from(&own, count, |other| self.merge(node, &entry, other)) / 4;
            known.push(entry, count);
            self.by_node[node] = known;
        }
        self.by_set.insert(set, first..self.labels.len() as u32);
    }

    /// `own` is the newest label, so no set is larger than its own.
    #[inline]
    fn merge(&mut self, node: NodeId, own: &Entry, other: &Entry) {
        let set = own.set | other.set;
        if own.excess + other.excess + self.future.entry(set, node) >= self.ceiling {
            return;
        }
        let cost = || self.labels[own.label as usize].cost + self.labels[other.label as usize].cost;
        let size = set.count_ones() as usize;
        if size < self.pending.len() {
            let label = Label { node, cost: cost(), origin: Origin::Merge([own.label, other.label]) };
            let Pending { sets, positions } = &mut self.pending[size];
            let position = *positions.entry(set).or_insert_with(|| {
                sets.push((set, Vec::new()));
                sets.len() - 1
            });
            sets[position].1.push(label);
            (self.seed_count, self.work) = (self.seed_count + 1, self.work + 4);
        } else if self.terminals.len() - size <= other.set.count_ones() as usize {
            self.work += 2;
            let mut rest = self.by_set.get(&(self.all ^ set)).cloned().unwrap_or_default();
            let Some(third) = rest.find(|&label| self.labels[label as usize].node == node) else { return };
            let total = cost() + self.labels[third as usize].cost;
            if total < self.ceiling {
                (self.ceiling, self.best) = (total, Some([own.label, other.label, third]));
            }
        }
    }

    /// The best tree found below the cutoff. Before the proof its parts may overlap, so it is spanned anew.
    pub fn best_tree(&self) -> Option<Tree> {
        let (mut waiting, mut is_used) = (self.best?.to_vec(), vec![false; self.graph.edge_count()]);
        while let Some(label) = waiting.pop() {
            match self.labels[label as usize].origin {
                Origin::Terminal => {}
                Origin::Edge(from, edge) => {
                    is_used[edge] = true;
                    waiting.push(from);
                }
                Origin::Merge(parts) => waiting.extend(parts),
            }
        }
        Some(self.graph.reach(self.terminals[0], |_, link| is_used[link.edge]))
    }
}
