//! The search below the root: which nodes to start, and what to make of their results.

use std::collections::{BinaryHeap, VecDeque};
use std::ops::ControlFlow;
use std::sync::Arc;

use crossbeam::atomic::AtomicCell;

use super::branching::{Branch, PseudoCosts, unfixed_column};
use super::cutting::{Evaluation, Job, OpenNode, WarmStart};
use super::fixing::{GlobalBounds, implied_bounds};
use super::node::{Node, PathChanges};
use super::pool::GlobalCutPool;
use super::probing::Probing;
use super::{Plugin, Proof, Report, Separators};
use crate::base::{Clock, Effort, Scheduler, Workers, pipeline_width};
use crate::lp::{Relaxation, Row};

/// A plunge rounds up a column whose fractional part is above this.
const UP_FIRST_FRACTION: f64 = 0.3;
/// The bytes that the programs of waiting nodes may take. Further nodes start from the latest one.
const WARM_START_BYTES: usize = 24 << 20;
/// The columns and rows, in all, of the instances of HiGHS that are kept for plunges; about 20 MB.
const KEPT_INSTANCE_SIZE: usize = 40_000;
/// A node is left unresolved once this many linear programs in a row have failed on the way to it.
const MOST_FAILURES: u8 = 6;

pub(super) struct SearchTree<'a> {
    plugin: &'a mut dyn Plugin,
    global: GlobalBounds,
    pseudo_costs: PseudoCosts,
    global_pool: GlobalCutPool,
    latest: Arc<WarmStart>,
    open: BinaryHeap<Node>,
    /// The node to start next, with its parent's program if there is room for that.
    plunge: Option<(Node, Option<Relaxation>)>,
    /// Oldest first.
    under_way: VecDeque<Node>,
    /// The least bound of the nodes that could be neither closed nor split.
    unresolved: f64,
    is_parallel: bool,
    /// The cutoff, for a job to see that its result will not be needed.
    live_cutoff: Arc<AtomicCell<f64>>,
    effort: Effort,
}

impl<'a> SearchTree<'a> {
    pub fn new(
        root: OpenNode,
        bound: f64,
        found: Vec<Arc<Row>>,
        effort: Effort,
        global: GlobalBounds,
        plugin: &'a mut dyn Plugin,
    ) -> Self {
        let mut tree = Self {
            live_cutoff: Arc::new(plugin.cutoff().into()),
            plugin,
            global,
            pseudo_costs: PseudoCosts::new(root.columns.len()),
            global_pool: GlobalCutPool::default(),
            latest: root.warm_start.clone(),
            open: BinaryHeap::new(),
            plunge: None,
            under_way: VecDeque::new(),
            unresolved: f64::INFINITY,
            is_parallel: false,
            effort,
        };
        tree.global_pool.add(found);
        tree.branch(None, bound, root);
        tree
    }

    pub fn search(mut self, separators: Option<Separators>, workers: &Workers, clock: &Clock) -> Report {
        self.is_parallel = separators.is_some();
        if let Some(separators) = separators {
            let cutoff = self.live_cutoff.clone();
            workers.schedule(&mut self, |(bound, job)| {
                (bound < cutoff.load()).then(|| job.run(&mut *separators(), clock))
            });
        } else {
            while let Some((_, job)) = self.next() {
                let evaluation = job.run(self.plugin, clock);
                if self.merge(Some(evaluation)).is_break() {
                    break;
                }
            }
        }
        Report { bound: self.bound(), effort: self.effort }
    }

    fn bound(&self) -> f64 {
        let nodes =
            self.open.peek().into_iter().chain(self.plunge.as_ref().map(|(node, _)| node)).chain(&self.under_way);
        let unresolved = if self.unresolved < self.plugin.cutoff() { self.unresolved } else { f64::INFINITY };
        nodes.map(|node| node.bound).fold(unresolved, f64::min)
    }

    /// Opens the children of a node with this `bound`; `None` stands for the root.
    fn branch(&mut self, parent: Option<Node>, bound: f64, open: OpenNode) {
        let OpenNode { columns, point, reduced_costs, .. } = &open;
        let failures = if open.is_solved { 0 } else { parent.as_ref().map_or(0, |parent| parent.failures) + 1 };
        open.gains.iter().for_each(|&(branch, gain)| self.pseudo_costs.record(branch, gain));
        let column = self.pseudo_costs.choose(columns, point).or_else(|| unfixed_column(columns, point));
        let Some(column) = column.filter(|_| failures < MOST_FAILURES) else {
            // With every integer column fixed, a solved node's best solution has been shown to the plugin.
            if !open.is_solved || !self.plugin.has_evaluated(point) {
                self.unresolved = self.unresolved.min(bound);
            }
            return;
        };
        let (proof, cutoff) = (Proof { bound: open.bound, reduced_costs, point, is_root: false }, self.plugin.cutoff());
        let ruled_out = if parent.is_some() { self.plugin.review(&proof) } else { Vec::new() };
        let decision = parent.as_ref().map(|parent| parent.branch.change);
        let depth = parent.as_ref().map_or(1, |parent| parent.depth + 1);
        let inherited = Arc::new(PathChanges {
            changes: implied_bounds(columns, &proof, cutoff, ruled_out).chain(decision).collect(),
            parent: parent.map(|parent| parent.inherited),
        });
        let has_room = self.open.len() * open.warm_start.size < WARM_START_BYTES;
        let child = |branch: Branch, keeps_warm_start: bool| Node {
            bound,
            depth,
            failures,
            inherited: inherited.clone(),
            branch,
            start: keeps_warm_start.then(|| open.warm_start.clone()),
        };
        let (best, [down, up]) = (self.bound().min(bound), Branch::split(column, &columns[column], point[column]));
        let [first, second] = if down.distance > UP_FIRST_FRACTION { [up, down] } else { [down, up] };
        self.open.push(child(second, has_room));
        if bound - best <= self.plugin.tuning().plunge_share * (cutoff - best) {
            self.open.extend(self.plunge.replace((child(first, true), open.warm)).map(|(node, _)| node));
        } else {
            self.open.push(child(first, has_room));
        }
        self.latest = open.warm_start;
    }
}

impl Scheduler for SearchTree<'_> {
    /// With the node's bound.
    type Job = (f64, Job);
    /// `None` for a node that the cutoff had reached before it was started.
    type Output = Option<Evaluation>;

    fn next(&mut self) -> Option<Self::Job> {
        let width = if self.is_parallel { pipeline_width(self.effort.nodes) } else { 1 };
        while self.under_way.len() < width {
            let (mut node, warm) = self.plunge.take().or_else(|| Some((self.open.pop()?, None)))?;
            let (mut bounds, cutoff, bound) = (self.global.bounds.clone(), self.plugin.cutoff(), node.bound);
            if bound < cutoff && node.restrict(&mut bounds) {
                let start = node.start.take().unwrap_or_else(|| self.latest.clone());
                self.under_way.push_back(node);
                return Some((
                    bound,
                    Job {
                        start,
                        warm,
                        bounds,
                        known: self.global_pool.snapshot.clone(),
                        cutoff,
                        room: KEPT_INSTANCE_SIZE / width,
                        stall_share: self.plugin.tuning().node_stall,
                        probing: Probing::new(&self.pseudo_costs, self.plugin),
                    },
                ));
            }
        }
        None
    }

    fn merge(&mut self, evaluation: Self::Output) -> ControlFlow<()> {
        let Some(mut node) = self.under_way.pop_front() else { return ControlFlow::Break(()) };
        // Whether such a node was solved at all depends on timing, so nothing of it may be used.
        let Some(evaluation) = evaluation.filter(|_| node.bound < self.live_cutoff.load()) else {
            return ControlFlow::Continue(());
        };
        self.effort.add(&evaluation.effort);
        self.global_pool.add(evaluation.found);
        let bound = node.bound.max(evaluation.bound);
        if let Some(open) = evaluation.open.as_ref().filter(|_| bound < self.plugin.cutoff()) {
            self.plugin.improve(&open.point, self.effort.iterations);
        }
        let cutoff = self.plugin.cutoff();
        self.live_cutoff.store(cutoff);
        self.pseudo_costs.record(node.branch, bound.min(cutoff) - node.bound);
        self.global.tighten(self.plugin);
        match evaluation.open {
            _ if bound >= cutoff => {}
            Some(open) => self.branch(Some(node), bound, open),
            None => {
                node.bound = bound;
                self.open.push(node);
                return ControlFlow::Break(());
            }
        }
        let bound = self.bound().min(cutoff);
        if self.plugin.is_satisfied(bound) || (bound < cutoff && self.plugin.is_overtaken(&self.effort)) {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}
