//! Runs the tables from the leaves up, and reads a tree or reductions off them from the top down.

use super::bag::{Bag, Operand};
use super::bottlenecks::OuterBottlenecks;
use super::distances::BagDistances;
use super::partition::Partition;
use super::table::Rules;
use crate::base::tolerances::DOMINANCE;
use crate::base::{Clock, Workers};
use crate::graph::{DisjointSets, Elimination};
use crate::model::{NodeId, Tree};
use crate::steiner::{Edits, ReducedGraph};

pub struct TreewidthProgram<'a> {
    pub(super) reduced: &'a ReducedGraph,
    pub(super) elimination: &'a Elimination,
    pub(super) distances: BagDistances<'a>,
    pub(super) rules: Rules,
    /// Differences below this may be rounding.
    pub(super) margin: f64,
    pub(super) required_count: usize,
    /// By node. One with no steps has not been built.
    pub(super) bags: Vec<Bag>,
    children: Vec<Vec<NodeId>>,
    pub(super) outer: OuterBottlenecks<'a>,
}

impl<'a> TreewidthProgram<'a> {
    /// `elimination` must be no wider than [`MOST_WIDTH`](super::MOST_WIDTH), and take only nodes that are
    /// [settled](ReducedGraph::is_settled). Every tree costs `offset` beside its weights.
    pub fn new(reduced: &'a ReducedGraph, elimination: &'a Elimination, offset: f64, cutoff: f64) -> Self {
        let (graph, costs) = (&reduced.graph, reduced.lowest_costs());
        let weights = reduced.cost.iter().chain(&reduced.prize).map(|weight| weight.high.abs());
        let total: f64 = weights.filter(|weight| weight.is_finite()).sum();
        let margin = DOMINANCE * total.min(cutoff);
        let mut free = DisjointSets::new(graph.node_count());
        let mut free_ends = graph.edges().filter(|&edge| costs[edge] <= margin).map(|edge| graph.ends(edge));
        let mut children = vec![Vec::new(); graph.node_count()];
        for &node in &elimination.order {
            elimination.separator[node].first().inspect(|&&parent| children[parent].push(node));
        }
        Self {
            reduced,
            elimination,
            distances: BagDistances::new(reduced, elimination),
            rules: Rules {
                ceiling: cutoff - offset + margin,
                allows_cycles: free_ends.any(|[source, target]| !free.merge(source.index(), target.index())),
                slack: None,
            },
            margin,
            required_count: reduced.required_nodes().count(),
            bags: graph.nodes().map(|_| Bag::default()).collect(),
            outer: OuterBottlenecks::new(graph, &costs, elimination, &children),
            children,
        }
    }

    /// Keeps every tree that is within `slack` of the best, for [`derivations`](Self::derivations).
    pub fn with_slack(self, slack: f64) -> Self {
        Self { rules: Rules { slack: Some(slack + self.margin), allows_cycles: false, ..self.rules }, ..self }
    }

    /// Gives up a node if one of its steps would make more than about `most_states` states. False if no tree is
    /// below the cutoff.
    pub fn run(&mut self, most_states: usize, workers: &Workers, clock: &Clock) -> bool {
        let (order, separator) = (&self.elimination.order, &self.elimination.separator);
        // A table over k nodes seldom has fewer than 2^(k-2) states.
        let most_width = most_states.ilog2() as usize + 2;
        let mut waiting: Vec<_> = self.children.iter().map(Vec::len).collect();
        let mut ready: Vec<_> = order.iter().copied().filter(|&node| waiting[node] == 0).collect();
        while !ready.is_empty() {
            let build = |node: NodeId| {
                (
                    node,
                    if clock.expired() || separator[node].len() > most_width {
                        None
                    } else {
                        self.build(Some(node), &self.children[node], most_states, clock)
                    },
                )
            };
            for (node, built) in workers.map(std::mem::take(&mut ready), build) {
                let Some(bag) = built else { continue };
                clock.spend(100 * bag.states.len());
                if bag.states.is_empty() {
                    return false;
                }
                self.bags[node] = bag;
                self.children[node].iter().for_each(|&child| self.bags[child].states = Vec::new());
                if let Some(&parent) = separator[node].first().filter(|&&parent| self.elimination.is_eliminated(parent))
                {
                    waiting[parent] -= 1;
                    ready.extend((waiting[parent] == 0).then_some(parent));
                }
            }
        }
        true
    }

    /// The nodes whose tables no other has taken in.
    pub(super) fn tops(&self) -> Vec<NodeId> {
        self.elimination.order.iter().copied().filter(|&node| !self.bags[node].states.is_empty()).collect()
    }

    /// If every table was built: the best tree, if one is below the cutoff.
    pub fn optimum(&self) -> Option<Option<Tree>> {
        self.whole().map(|top| self.best_tree(&top))
    }

    /// The table of the whole graph, if every other was built.
    pub(super) fn whole(&self) -> Option<Bag> {
        let is_complete = self.bags.iter().all(|bag| !bag.steps.is_empty());
        // Over an empty separator there are two states.
        is_complete.then(|| self.build(None, &self.tops(), 4, &Clock::default()))?
    }

    fn best_tree(&self, top: &Bag) -> Option<Tree> {
        let counts: Vec<_> = top.states.iter().map(|state| u32::from(state.partition == Partition::FINISHED)).collect();
        let (mut tree, mut components) = (Tree::default(), DisjointSets::new(self.reduced.graph.node_count()));
        self.trace(top, counts, |operand, count| match operand {
            Operand::Node(node) if count > 0 => tree.nodes.push(node),
            Operand::Edge(edge) if count > 0 => {
                let [source, target] = self.reduced.graph.ends(edge);
                tree.edges.extend(components.merge(source.index(), target.index()).then_some(edge));
            }
            _ => {}
        });
        (!tree.nodes.is_empty()).then_some(tree)
    }

    /// What follows from the tables that were built, as some best tree passes through a state of each.
    pub fn edits(&self) -> Edits {
        let (mut edits, mut common) = (Edits::new(self.reduced), Vec::new());
        for top in self.tops().into_iter().map(|top| &self.bags[top]) {
            self.trace(top, vec![1; top.states.len()], |operand, count| match operand {
                Operand::Edge(edge) if count == 0 => edits.delete_edge(edge),
                Operand::Edge(edge) if count as usize == top.states.len() => common.push(edge),
                Operand::Node(node) if count as usize == top.states.len() => edits.require(node),
                _ => {}
            });
        }
        common.into_iter().for_each(|edge| edits.fix_edge(edge));
        edits
    }

    /// Reports, for each edge and node behind `top`, how many of its states hold it. State `i` counts `counts[i]`
    /// times.
    fn trace(&self, top: &Bag, counts: Vec<u32>, mut report: impl FnMut(Operand, u32)) {
        let mut waiting = vec![(top, counts)];
        while let Some((bag, mut counts)) = waiting.pop() {
            for (operand, from) in bag.steps.iter().rev() {
                let mut sources = [Vec::new(), vec![0; 2]];
                for (from, count) in from.iter().zip(counts).filter(|&(_, count)| count > 0) {
                    for (source, &state) in sources.iter_mut().zip(from) {
                        source.resize(source.len().max(state as usize + 1), 0);
                        source[state as usize] += count;
                    }
                }
                let [before, of_operand] = sources;
                match *operand {
                    Operand::Table(child) => waiting.push((&self.bags[child], of_operand)),
                    operand => report(operand, of_operand[1]),
                }
                counts = before;
            }
        }
    }
}
