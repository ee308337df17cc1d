use std::collections::BinaryHeap;
use std::rc::Rc;

use super::branching::{Branch, PseudoCosts, fractional, last_resort};
use super::cuts::Pool;
use super::node::{Fixings, Node};
use super::{Cuts, Effort, Plugin, Proof};
use crate::lp::{Outcome, Program, Relaxation, Row};
use crate::model::Clock;

/// A round of cuts that closes less than this share of the node's gap has stalled.
const STALL_SHARE: f64 = 0.01;
/// Stalled rounds in a row before branching, at the root and below it.
const ROOT_PATIENCE: usize = 30;
const NODE_PATIENCE: usize = 1;
/// A plunge goes on while its bound is within this share of the gap above the best open node.
const PLUNGE_SHARE: f64 = 0.5;

/// A program whose integer columns are binary, and what is known about it.
pub struct Start {
    pub program: Program,
    /// Cuts to begin with.
    pub seeds: Vec<Row>,
    pub bound: f64,
    /// A step of which all solutions' values differ by multiples, if the cutoff allows for it.
    pub step: Option<f64>,
    pub node_limit: usize,
}

pub struct Report {
    /// No solution is below both this and the plugin's final cutoff. Infinite if the search ended.
    pub bound: f64,
    pub effort: Effort,
}

pub fn branch_and_cut(start: Start, plugin: &mut dyn Plugin, clock: &Clock) -> Report {
    let Start { program, seeds, bound, step, node_limit } = start;
    let largest_cost = program.columns.iter().map(|column| (column.cost * column.upper).abs()).fold(0.0, f64::max);
    let magnitude = if plugin.cutoff().is_finite() { plugin.cutoff().abs().max(largest_cost) } else { largest_cost };
    let mut search = Search {
        global_bounds: program.columns.iter().map(|column| [column.lower, column.upper]).collect(),
        pseudo_costs: PseudoCosts::new(program.columns.len()),
        pool: Pool::new(program.rows.len()),
        relaxation: Relaxation::new(program, magnitude, step, clock),
        root_proof: None,
        open: BinaryHeap::new(),
        effort: Effort::default(),
        plugin,
        clock,
    };
    search.relaxation.add_rows(seeds);
    let bound = search.run(Node::root(bound), node_limit);
    search.effort.iterations = search.relaxation.iterations;
    Report { bound, effort: search.effort }
}

enum Evaluation {
    Closed,
    Open,
    Halted,
}

struct RootProof {
    bound: f64,
    reduced_costs: Vec<f64>,
    point: Vec<f64>,
    /// The cutoff that it was last used with.
    cutoff: f64,
}

struct Search<'a> {
    relaxation: Relaxation,
    global_bounds: Vec<[f64; 2]>,
    /// The root's bound and reduced costs, which fix more columns whenever the cutoff falls.
    root_proof: Option<RootProof>,
    pseudo_costs: PseudoCosts,
    pool: Pool,
    open: BinaryHeap<Node>,
    effort: Effort,
    plugin: &'a mut dyn Plugin,
    clock: &'a Clock,
}

impl Search<'_> {
    fn run(&mut self, root: Node, node_limit: usize) -> f64 {
        let mut next = Some(root);
        while let Some(mut node) = next.take().or_else(|| self.open.pop()) {
            if self.effort.nodes >= node_limit {
                return self.global_bound(&node);
            }
            if node.bound >= self.plugin.cutoff() || !self.enter(&node) {
                continue;
            }
            let inherited_bound = node.bound;
            let evaluation = self.cut(&mut node);
            if let Some(branch) = node.branch {
                self.pseudo_costs.record(branch, node.bound.min(self.plugin.cutoff()) - inherited_bound);
            }
            match evaluation {
                Evaluation::Closed => {}
                Evaluation::Open => next = self.branch(node),
                Evaluation::Halted => return self.global_bound(&node),
            }
        }
        f64::INFINITY
    }

    /// Gives the relaxation the bounds of `node`; false if they contradict each other.
    fn enter(&mut self, node: &Node) -> bool {
        let mut bounds = self.global_bounds.clone();
        let consistent = node.restrict(&mut bounds);
        if consistent {
            self.relaxation.set_bounds(&bounds);
            self.effort.nodes += 1;
        }
        consistent
    }

    /// Solves and separates until the node closes or cuts stop paying.
    fn cut(&mut self, node: &mut Node) -> Evaluation {
        let patience = if node.depth == 0 { ROOT_PATIENCE } else { NODE_PATIENCE };
        let (mut stalled, mut previous, mut last_point) = (0, f64::NEG_INFINITY, Vec::new());
        loop {
            let outcome = self.relaxation.solve(self.plugin.cutoff());
            node.bound = node.bound.max(self.relaxation.bound);
            match outcome {
                Outcome::CutOff => return Evaluation::Closed,
                Outcome::Stopped => return Evaluation::Halted,
                Outcome::Unknown | Outcome::Solved => {}
            }
            let point = self.relaxation.point.clone();
            let is_whole = fractional(self.relaxation.columns(), &point).next().is_none();
            let gap = (self.plugin.cutoff() - self.relaxation.bound).min(self.relaxation.bound.abs());
            stalled = if self.relaxation.bound - previous > STALL_SHARE * gap { 0 } else { stalled + 1 };
            previous = self.relaxation.bound;

            let mut cuts = Cuts::default();
            // A point that its own cuts did not move is within HiGHS's tolerance of them.
            let has_moved = std::mem::replace(&mut last_point, point.clone()) != point;
            if outcome == Outcome::Solved && has_moved && (is_whole || stalled < patience) {
                self.pool.recall(&point, &mut cuts);
                self.plugin.separate(&point, &mut cuts);
            }
            if cuts.is_empty() || node.depth == 0 {
                self.plugin.improve(&point);
            }
            if node.depth == 0 {
                let reduced_costs = self.relaxation.reduced_costs.clone();
                self.root_proof =
                    Some(RootProof { bound: self.relaxation.bound, reduced_costs, point, cutoff: f64::INFINITY });
            }
            if node.bound >= self.plugin.cutoff() {
                return Evaluation::Closed;
            }
            self.fix_globally();
            if self.clock.expired() || self.plugin.is_satisfied(self.global_bound(node)) {
                return Evaluation::Halted;
            }
            if cuts.is_empty() {
                return Evaluation::Open;
            }
            // Retiring rows only while the bound rises rules out cycling.
            if stalled == 0 {
                self.pool.retire(&mut self.relaxation);
            }
            cuts.count_into(&mut self.effort);
            self.relaxation.add_rows(cuts.into_rows());
        }
    }

    /// Applies the root's proof, if it or the cutoff is new. Fixings reach the program with the next
    /// node, so that every root proof holds for the original bounds.
    fn fix_globally(&mut self) {
        let cutoff = self.plugin.cutoff();
        let Some(root) = self.root_proof.as_mut().filter(|root| cutoff < root.cutoff) else { return };
        root.cutoff = cutoff;
        let ruled_out = self.plugin.review(&Proof {
            bound: root.bound,
            reduced_costs: &root.reduced_costs,
            point: &root.point,
            is_root: true,
        });
        for (column, up) in forced(&self.relaxation, &root.reduced_costs, cutoff - root.bound)
            .chain(ruled_out.into_iter().map(|column| (column, false)))
        {
            if self.global_bounds[column][0] < self.global_bounds[column][1] {
                self.global_bounds[column] = [f64::from(up); 2];
            }
        }
    }

    /// Opens the children of `node`, and returns the one to plunge into, if any.
    fn branch(&mut self, node: Node) -> Option<Node> {
        let (columns, point) = (self.relaxation.columns(), &self.relaxation.point);
        // With every column fixed, the node's one solution has been shown to the plugin.
        let column = self
            .plugin
            .branch(point)
            .or_else(|| self.pseudo_costs.choose(columns, point))
            .or_else(|| last_resort(columns, point))?;
        let slack = self.plugin.cutoff() - self.relaxation.bound;
        let Relaxation { bound, reduced_costs, .. } = &self.relaxation;
        let ruled_out = if node.depth > 0 {
            self.plugin.review(&Proof { bound: *bound, reduced_costs, point, is_root: false })
        } else {
            Vec::new()
        };
        let fixed = forced(&self.relaxation, reduced_costs, slack)
            .chain(ruled_out.into_iter().map(|column| (column, false)))
            .filter(|&(index, _)| columns[index].lower < columns[index].upper)
            .chain(node.branch.map(|branch| (branch.column, branch.up)));
        let inherited = Rc::new(Fixings {
            columns: fixed.map(|(index, up)| (index as u32, up)).collect(),
            parent: node.inherited.clone(),
        });
        let child = |up: bool| Node {
            bound: node.bound,
            depth: node.depth + 1,
            inherited: Some(inherited.clone()),
            branch: Some(Branch { column, up, distance: (f64::from(up) - point[column]).abs() }),
        };
        let best = self.global_bound(&node);
        let up_first = point[column] > 0.3;
        self.open.push(child(!up_first));
        if node.bound - best <= PLUNGE_SHARE * (self.plugin.cutoff() - best) {
            return Some(child(up_first));
        }
        self.open.push(child(up_first));
        None
    }

    fn global_bound(&self, current: &Node) -> f64 {
        self.open.peek().map_or(current.bound, |best| best.bound.min(current.bound))
    }
}

/// Binary columns that cannot leave their cheaper end without using up `slack`, with that end.
fn forced<'a>(
    relaxation: &'a Relaxation,
    reduced_costs: &'a [f64],
    slack: f64,
) -> impl Iterator<Item = (usize, bool)> + 'a {
    let is_forced = move |&(index, cost): &(usize, &f64)| {
        *cost != 0.0 && cost.abs() >= slack && relaxation.columns()[index].priority.is_some()
    };
    reduced_costs.iter().enumerate().filter(is_forced).map(|(index, &cost)| (index, cost < 0.0))
}
