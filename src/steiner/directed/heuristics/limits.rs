//! Makes a solution meet its limits and use them up: it drops the leaves that earn least for their load, and adds the
//! paths that earn most.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::pruning::top_down;
use super::{lengths, respan};
use crate::base::Clock;
use crate::graph::Dijkstra;
use crate::model::NodeId;
use crate::steiner::directed::{Arborescence, Instance, ROOT, Terms};

/// The objective, then the load of each limit: a budget or quota, the two sides of a size, and the trees.
type Totals = [f64; 5];

const MOST_FILLS: usize = 12;
/// An exchange drops so many leaves before it fills again.
const EXCHANGES: [usize; 5] = [1, 2, 4, 8, 20];
const MOST_EXCHANGES: usize = 30;

#[derive(Clone, Copy, Eq, PartialEq)]
pub enum Effort {
    Greedy,
    Exchanges,
}

/// `terms` is the Lagrangian. The result may still break a limit.
pub fn fit(instance: &Instance, terms: &Terms, solution: Arborescence, effort: Effort, clock: &Clock) -> Arborescence {
    if instance.limits.is_empty() { solution } else { Fit::new(instance, terms, solution).finish(effort, clock) }
}

struct Fit<'a> {
    instance: &'a Instance,
    /// The Lagrangian, which ranks paths and leaves.
    terms: &'a Terms,
    solution: Arborescence,
    totals: Totals,
}

impl<'a> Fit<'a> {
    fn new(instance: &'a Instance, terms: &'a Terms, solution: Arborescence) -> Self {
        let mut totals = Totals::default();
        totals.iter_mut().zip(instance.all_terms()).for_each(|(total, terms)| *total = terms.value(&solution));
        Self { instance, terms, solution, totals }
    }

    fn finish(mut self, effort: Effort, clock: &Clock) -> Arborescence {
        self.trim(0);
        self.fill();
        let (rooted, mut failures) = (&self.instance.rooted, 0);
        let lengths = if effort == Effort::Exchanges { lengths(rooted, self.terms) } else { Vec::new() };
        for &count in EXCHANGES
            .iter()
            .cycle()
            .take(MOST_EXCHANGES)
            .take_while(|_| effort == Effort::Exchanges && !clock.expired())
        {
            let mut other = Self::new(self.instance, self.terms, respan(rooted, self.terms, &lengths, &self.solution));
            other.trim(count);
            other.fill();
            let rank = |fit: &Self| (fit.excess(&fit.totals), fit.totals[0]);
            if self.instance.rooted.admits(&other.solution) && rank(&other) < rank(&self) {
                (self, failures) = (other, 0);
            } else if failures == EXCHANGES.len() {
                break;
            }
            failures += 1;
        }
        self.solution
    }

    /// Each limit's share of its capacity in `totals`, less `level`.
    fn shares(&self, totals: &Totals, level: f64) -> impl Iterator<Item = f64> {
        let limits = self.instance.limits.iter().zip(totals.iter().copied().skip(1));
        limits.map(move |(limit, load)| (load - level * limit.capacity) / limit.capacity.max(1e-100))
    }

    fn excess(&self, totals: &Totals) -> f64 {
        self.shares(totals, 1.0).map(|share| share.max(0.0)).sum()
    }

    /// `totals` after a node is taken in, or with a `sign` of -1 dropped.
    fn moved(&self, mut totals: Totals, arc: usize, sign: f64) -> Totals {
        let node = self.instance.rooted.graph.head(arc);
        totals
            .iter_mut()
            .zip(self.instance.all_terms())
            .for_each(|(total, terms)| *total += sign * terms.change(arc, node));
        totals
    }

    /// What a change adds to the objective for each unit of capacity that it takes.
    fn ratio(&self, change: &Totals) -> f64 {
        change[0] / self.shares(change, 0.0).map(|share| share.max(0.0)).sum::<f64>().max(1e-100)
    }

    /// Drops `count` leaves, and more while a limit on what is held is broken.
    fn trim(&mut self, mut count: usize) {
        let (rooted, graph) = (&self.instance.rooted, &self.instance.rooted.graph);
        let mut children = vec![0_u32; graph.node_count()];
        self.solution.members().for_each(|(_, arc)| children[graph.tail(arc)] += 1);
        let entry = |fit: &Self, node: NodeId| {
            let arc = fit.solution.arc_into(node).filter(|_| !rooted.required[node])?;
            Some((Reverse(Key(-fit.ratio(&fit.moved(Totals::default(), arc, 1.0)))), arc))
        };
        let leaves = rooted.real_nodes().filter(|&node| children[node] == 0);
        let mut leaves: BinaryHeap<_> = leaves.filter_map(|node| entry(self, node)).collect();
        let is_on_arcs: Vec<_> =
            self.instance.limits.iter().map(|limit| limit.load.arc.iter().any(|&load| load > 0.0)).collect();
        while let Some((Reverse(Key(earnings)), arc)) = leaves.pop() {
            let (parent, totals) = (graph.tail(arc), self.moved(self.totals, arc, -1.0));
            let is_over =
                self.shares(&self.totals, 1.0).zip(&is_on_arcs).any(|(share, &is_on_arcs)| is_on_arcs && share > 0.0);
            let is_gain = earnings < 0.0 && self.excess(&totals) <= self.excess(&self.totals);
            if !(is_over || is_gain || count > 0) || (parent == ROOT && children[ROOT] == 1 && !rooted.allows_empty) {
                continue;
            }
            count -= usize::from(count > 0 && !is_gain);
            self.solution.detach(graph.head(arc));
            self.totals = totals;
            children[parent] -= 1;
            leaves.extend(entry(self, parent).filter(|_| children[parent] == 0));
        }
    }

    /// Adds paths while they lessen an excess, or gain and keep the limits.
    fn fill(&mut self) {
        let graph = &self.instance.rooted.graph;
        for _ in 0..MOST_FILLS {
            let (paths, mut ranked) = (self.shortest_paths(), Vec::new());
            let (mut changes, excess) = (vec![Totals::default(); graph.node_count()], self.excess(&self.totals));
            for (node, arc) in top_down(&self.instance.rooted, &paths) {
                changes[node] = self.moved(changes[graph.tail(arc)], arc, 1.0);
                let totals = std::array::from_fn(|row| self.totals[row] + changes[node][row]);
                if self.is_better(&totals) {
                    let relief = excess - self.excess(&totals);
                    ranked.push((
                        Key(if excess > 0.0 { changes[node][0] / relief } else { self.ratio(&changes[node]) }),
                        node,
                    ));
                }
            }
            ranked.sort_unstable();
            // Later paths may be shorter from what has been added, so a round takes only the better part.
            let (mut added, most) = (0, ranked.len().div_ceil(4));
            for (_, end) in ranked {
                added += usize::from(added < most && self.add_path(&paths, end));
            }
            if added == 0 {
                return;
            }
        }
    }

    fn is_better(&self, totals: &Totals) -> bool {
        let breaks = self.shares(&self.totals, 1.0).zip(self.shares(totals, 1.0)).any(|(old, new)| new > old.max(0.0));
        let excess = self.excess(&self.totals);
        !breaks && if excess > 0.0 { self.excess(totals) < excess } else { totals[0] < self.totals[0] }
    }

    fn add_path(&mut self, paths: &Arborescence, end: NodeId) -> bool {
        let graph = &self.instance.rooted.graph;
        let arc_into = |node: NodeId| paths.arc_into(node).filter(|_| !self.solution.holds(node));
        let path: Vec<_> = std::iter::successors(arc_into(end), |&arc| arc_into(graph.tail(arc))).collect();
        let totals = path.iter().fold(self.totals, |totals, &arc| self.moved(totals, arc, 1.0));
        let opens_tree = path.last().is_some_and(|&arc| graph.tail(arc) == ROOT);
        let is_added = self.is_better(&totals) && (!opens_tree || self.may_open_tree());
        if is_added {
            path.into_iter().for_each(|arc| self.solution.attach(graph.head(arc), arc));
            self.totals = totals;
        }
        is_added
    }

    fn may_open_tree(&self) -> bool {
        let rooted = &self.instance.rooted;
        !rooted.limits_trees()
            || rooted.tops().filter(|&(arc, top)| self.solution.arc_into(top) == Some(arc)).count() < rooted.most_trees
    }

    /// The last arc of a shortest path from the solution to each other node.
    fn shortest_paths(&self) -> Arborescence {
        let graph = &self.instance.rooted.graph;
        let (mut search, mut paths) = (Dijkstra::new(graph.node_count()), Arborescence::empty(graph.node_count()));
        self.solution
            .members()
            .map(|member| member.0)
            .chain(self.may_open_tree().then_some(ROOT))
            .for_each(|node| search.add_source(node));
        while let Some((distance, node)) = search.pop() {
            for (arc, head) in graph.leaving(node) {
                // A small share of the gross cost keeps paths through profitable nodes short.
                if search.distance[head] > distance
                    && search.relax(head, distance + self.terms.change(arc, head).max(0.0) + 0.05 * self.terms.arc[arc])
                {
                    paths.attach(head, arc);
                }
            }
        }
        paths
    }
}

#[derive(Clone, Copy, PartialEq)]
struct Key(f64);

impl Eq for Key {}

impl Ord for Key {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.0.total_cmp(&other.0)
    }
}

impl PartialOrd for Key {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}
