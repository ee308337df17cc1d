//! All the trees that a run of the tables has kept, as an and-or graph.
//!
//! A state is made in one of several *ways*, each from two earlier states. The first states are *leaves*:
//! nothing, and each node and edge left out or taken. Choosing a way in each state from a top down derives a tree.
//! For any weights, a pass inward gives each state's best value, and one outward the best of all the rest.

use std::array::from_fn;
use std::ops::Range;

use super::bag::{Bag, Operand};
use super::partition::Partition;
use super::program::TreewidthProgram;
use crate::model::{EdgeId, NodeId, Tree};
use crate::steiner::{Edits, NodePrice, ReducedGraph, Weights};

/// The two states that make another.
pub type Way = [u32; 2];

const NOTHING: u32 = 0;

pub struct Derivations {
    node_count: usize,
    leaf_count: usize,
    /// By state, where its ways start; and their end.
    starts: Vec<u32>,
    pub ways: Vec<Way>,
    /// If the tables are complete, the one state of whole trees, unless there are none. Else the states of the
    /// last tables that were built.
    pub tops: Vec<u32>,
    pub is_complete: bool,
}

impl TreewidthProgram<'_> {
    /// For a program [`with_slack`](Self::with_slack) that has run.
    pub fn derivations(&self) -> Derivations {
        let (node_count, leaf_count) = (self.reduced.graph.node_count(), 1 + 2 * self.reduced.size());
        let whole = self.whole();
        let (starts, is_complete) = (vec![0; leaf_count + 1], whole.is_some());
        let mut all = Derivations { node_count, leaf_count, starts, ways: Vec::new(), tops: Vec::new(), is_complete };
        // By node, the first state of its table.
        let mut tables = vec![NOTHING; node_count];
        for &node in &self.elimination.order {
            tables[node] = all.append(&self.bags[node], &tables);
        }
        all.tops = match whole {
            Some(bag) => {
                let states = (all.append(&bag, &tables)..).zip(&bag.states);
                states.filter(|(_, state)| state.partition == Partition::FINISHED).map(|(top, _)| top).collect()
            }
            None => self.tops().into_iter().flat_map(|top| (tables[top]..).take(self.bags[top].states.len())).collect(),
        };
        all
    }
}

impl Derivations {
    /// Returns the first state of the bag's last step.
    fn append(&mut self, bag: &Bag, tables: &[u32]) -> u32 {
        let (mut before, mut states) = (NOTHING, bag.ways.chunk_by(|first, second| first.0 == second.0));
        for (operand, made) in &bag.steps {
            let first = self.state_count() as u32;
            let operand = match *operand {
                Operand::Table(child) => tables[child],
                Operand::Node(node) => self.node_leaf(node) as u32,
                Operand::Edge(edge) => self.edge_leaf(edge) as u32,
            };
            for ways in states.by_ref().take(made.len()) {
                self.ways.extend(ways.iter().map(|(_, from)| [before + from[0], operand + from[1]]));
                self.starts.push(self.ways.len() as u32);
            }
            before = first;
        }
        before
    }

    /// The leaf that leaves the node out. The next one takes it.
    fn node_leaf(&self, node: NodeId) -> usize {
        1 + 2 * node.index()
    }

    fn edge_leaf(&self, edge: EdgeId) -> usize {
        1 + 2 * (self.node_count + edge.index())
    }

    pub fn state_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The states that are no leaves, each after those that it is made of.
    pub fn inner_states(&self) -> Range<usize> {
        self.leaf_count..self.state_count()
    }

    /// Positions in [`ways`](Self::ways).
    #[inline]
    pub fn ways_of(&self, state: usize) -> Range<usize> {
        self.starts[state] as usize..self.starts[state + 1] as usize
    }

    /// What each leaf adds to the offset of `weights`. No derivation leaves out a required node.
    pub fn leaf_prices(weights: &Weights) -> impl Iterator<Item = f64> {
        let nodes = weights.prize.iter().map(|&prize| NodePrice::of(if prize.is_finite() { prize } else { 0.0 }));
        let nodes = nodes.flat_map(|price| [price.outside, price.inside]);
        [0.0].into_iter().chain(nodes).chain(weights.cost.iter().flat_map(|&cost| [0.0, cost]))
    }

    /// The least value of each state, for several prices of the leaves at once.
    pub fn inward<const COUNT: usize>(&self, leaves: impl Iterator<Item = [f64; COUNT]>) -> Vec<[f64; COUNT]> {
        let mut values = Vec::with_capacity(self.state_count());
        values.extend(leaves);
        for state in self.inner_states() {
            let mut least = [f64::INFINITY; COUNT];
            for &[first, second] in &self.ways[self.ways_of(state)] {
                lower(&mut least, values[first as usize], values[second as usize]);
            }
            values.push(least);
        }
        values
    }

    /// The least that the rest of a derivation adds to each state, where `at_top` gives that for the tops.
    pub fn outward<const COUNT: usize>(
        &self,
        inward: &[[f64; COUNT]],
        at_top: impl Fn(usize) -> [f64; COUNT],
    ) -> Vec<[f64; COUNT]> {
        let mut rest = vec![[f64::INFINITY; COUNT]; self.state_count()];
        self.tops.iter().for_each(|&top| rest[top as usize] = at_top(top as usize));
        for state in self.inner_states().rev() {
            let outside = rest[state];
            for &[first, second] in self.ways[self.ways_of(state)].iter().filter(|_| outside[0].is_finite()) {
                lower(&mut rest[first as usize], outside, inward[second as usize]);
                lower(&mut rest[second as usize], outside, inward[first as usize]);
            }
        }
        rest
    }

    /// Only the ways through which each of the values can stay within its `ceiling`. The leaves keep their numbers.
    pub fn below<const COUNT: usize>(
        &self,
        ceiling: [f64; COUNT],
        inward: &[[f64; COUNT]],
        outward: &[[f64; COUNT]],
    ) -> Self {
        const GONE: u32 = u32::MAX;
        let (starts, ways) = (self.starts[..=self.leaf_count].to_vec(), Vec::new());
        let mut kept = Self { starts, ways, tops: Vec::new(), ..*self };
        let mut numbers: Vec<_> = (0..self.leaf_count as u32).collect();
        for state in self.inner_states() {
            let fits = |way: &&Way| {
                let [first, second] = way.map(|operand| inward[operand as usize]);
                (0..COUNT).all(|lane| first[lane] + second[lane] + outward[state][lane] <= ceiling[lane])
            };
            let renumbered = |way: &Way| way.map(|operand| numbers[operand as usize]);
            let before = kept.ways.len();
            let ways = self.ways[self.ways_of(state)].iter().filter(fits).map(renumbered);
            kept.ways.extend(ways.filter(|way| !way.contains(&GONE)));
            numbers.push(if kept.ways.len() > before { kept.state_count() as u32 } else { GONE });
            kept.starts.extend((kept.ways.len() > before).then_some(kept.ways.len() as u32));
        }
        kept.tops = self.tops.iter().map(|&top| numbers[top as usize]).filter(|&top| top != GONE).collect();
        kept
    }

    /// The position of a state's best way, by the values of [`inward`](Self::inward).
    pub fn best_way<const COUNT: usize>(&self, state: usize, inward: &[[f64; COUNT]]) -> usize {
        let value = |&way: &usize| self.ways[way].iter().map(|&operand| inward[operand as usize][0]).sum::<f64>();
        let ways = self.ways_of(state);
        let first = ways.start;
        ways.min_by(|first, second| value(first).total_cmp(&value(second))).unwrap_or(first)
    }

    /// The tree that `way_of` derives from `top`.
    pub fn tree(&self, top: u32, way_of: impl Fn(usize) -> usize) -> Tree {
        let (mut tree, mut waiting) = (Tree::default(), vec![top]);
        while let Some(state) = waiting.pop().map(|state| state as usize) {
            if state >= self.leaf_count {
                waiting.extend(self.ways[way_of(state)]);
            } else if let Some(position) = state.checked_sub(2).filter(|_| state % 2 == 0).map(|leaf| leaf / 2) {
                match position.checked_sub(self.node_count) {
                    Some(edge) => tree.edges.push(EdgeId::new(edge)),
                    None => tree.nodes.push(NodeId::new(position)),
                }
            }
        }
        tree
    }

    /// What all derivations within `slack` of their top's best have in common.
    pub fn edits(&self, reduced: &ReducedGraph, weights: &Weights, slack: f64) -> Edits {
        let inward = self.inward(Self::leaf_prices(weights).map(|price| [price]));
        let outward = self.outward(&inward, |top| [-inward[top][0]]);
        let occurs = |leaf: usize| [leaf, leaf + 1].map(|leaf| inward[leaf][0] + outward[leaf][0] <= slack);
        let (graph, mut edits) = (&reduced.graph, Edits::new(reduced));
        graph
            .nodes()
            .filter(|&node| occurs(self.node_leaf(node)) == [false, true])
            .for_each(|node| edits.require(node));
        for edge in graph.edges() {
            match occurs(self.edge_leaf(edge)) {
                [true, false] => edits.delete_edge(edge),
                [false, true] => edits.fix_edge(edge),
                _ => {}
            }
        }
        edits
    }
}

/// Lowers each of `least` to the sum of the other two.
#[inline]
fn lower<const COUNT: usize>(least: &mut [f64; COUNT], first: [f64; COUNT], second: [f64; COUNT]) {
    *least = from_fn(|lane| {
        let sum = first[lane] + second[lane];
        if sum < least[lane] { sum } else { least[lane] }
    });
}
