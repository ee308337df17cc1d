//! The entry point, and the root node, where every round of cuts also runs the heuristics and fixes columns.

use super::branching::PseudoCosts;
use super::cutting::CuttingLoop;
use super::fixing::GlobalBounds;
use super::pool::{Pool, PoolSnapshot};
use super::probing::Probing;
use super::tree::SearchTree;
use super::{Plugin, Separators};
use crate::base::{Clock, Effort, Workers};
use crate::lp::{Column, LinearProgram, LpStatus, Relaxation, Row};

/// Stalled rounds in a row before branching. The root has one thread, while its descendants can use all.
const PATIENCE: usize = 4;
/// From this many simplex iterations on, the root is worth a second thread for the heuristics.
const LONG_ROOT: usize = 500;

/// A mixed-integer program, and what is known about it.
pub struct Start<'a> {
    pub program: LinearProgram,
    /// Cuts to begin with.
    pub seeds: Vec<Row>,
    pub bound: f64,
    /// A step of which all solutions' values differ by multiples, if the cutoff allows for it.
    pub step: Option<f64>,
    /// Without them the plugin separates, one node at a time.
    pub separators: Option<Separators<'a>>,
}

pub struct Report {
    /// No solution is below both this and the plugin's final cutoff. Infinite if every node was closed.
    pub bound: f64,
    pub effort: Effort,
}

pub fn branch_and_cut(start: Start, plugin: &mut dyn Plugin, workers: &Workers, clock: &Clock) -> Report {
    let Start { mut program, seeds, bound, step, separators } = start;
    if !round_bounds(&mut program.columns) || bound >= plugin.cutoff() {
        return Report { bound: f64::INFINITY, effort: Effort::default() };
    }
    let largest_cost = program.columns.iter().map(|column| column.cost.abs() * column.magnitude()).fold(0.0, f64::max);
    let magnitude = if plugin.cutoff().is_finite() { plugin.cutoff().abs().max(largest_cost) } else { largest_cost };
    let (mut global, pool) = (GlobalBounds::new(&program.columns), Pool::new(program.rows.len()));
    let mut relaxation = Relaxation::new(program, magnitude, step, clock);
    relaxation.add_rows(seeds);
    let mut cutting = CuttingLoop::new(relaxation, pool, PATIENCE, plugin.tuning().root_stall);
    cutting.bound = bound;
    let is_open = cut(&mut cutting, &mut global, plugin, workers, clock);
    let probing = Probing::new(&PseudoCosts::new(global.bounds.len()), plugin);
    let root = cutting.finish(is_open, usize::MAX, probing);
    match root.open {
        Some(open) => SearchTree::new(open, root.bound, root.found, root.effort, global, plugin)
            .search(separators, workers, clock),
        None => Report {
            bound: if root.bound >= plugin.cutoff() { f64::INFINITY } else { root.bound },
            effort: root.effort,
        },
    }
}

/// Makes the bounds of integer columns whole. False if that leaves a column no value.
fn round_bounds(columns: &mut [Column]) -> bool {
    columns.iter_mut().filter(|column| column.priority.is_some()).all(|column| {
        assert!(column.magnitude() <= f64::from(i32::MAX), "an integer column's bounds fit 32 bits");
        (column.lower, column.upper) = (column.lower.ceil(), column.upper.floor());
        column.lower <= column.upper
    })
}

/// Solves and separates, and says whether to branch.
fn cut(
    root: &mut CuttingLoop,
    global: &mut GlobalBounds,
    plugin: &mut dyn Plugin,
    workers: &Workers,
    clock: &Clock,
) -> bool {
    let mut postponed: Option<Vec<f64>> = None;
    loop {
        let (cutoff, iterations) = (plugin.cutoff(), root.relaxation.iterations);
        let result = match postponed.take() {
            Some(point) => workers.join(|| root.solve(cutoff), || plugin.improve(&point, iterations)).0,
            None => root.solve(cutoff),
        };
        if result == LpStatus::Stopped || root.bound >= plugin.cutoff() {
            return false;
        }
        let cuts = root.separate(result, plugin.cutoff(), plugin, &PoolSnapshot::default());
        if cuts.is_empty() || root.relaxation.iterations < LONG_ROOT {
            plugin.improve(&root.relaxation.point, root.relaxation.iterations);
        } else {
            postponed = Some(root.relaxation.point.clone());
        }
        if root.bound >= plugin.cutoff() {
            return false;
        }
        global.take_root_proof(&root.relaxation);
        global.tighten(plugin);
        if clock.expired() || plugin.is_satisfied(root.bound) {
            return false;
        }
        if plugin.is_overtaken(&Effort { iterations: root.relaxation.iterations, ..Effort::default() }) {
            return false;
        }
        if cuts.is_empty() {
            return true;
        }
        root.add(cuts);
    }
}
