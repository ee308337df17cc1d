//! Best-first search over subproblems, such as boxes of cells.
//!
//! It runs in rounds. The tasks of a round all start from the same incumbent and are merged in a
//! fixed order, and a round's size never depends on the thread count, so neither does the result.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::sync::Arc;

use crossbeam::atomic::AtomicCell;

use super::context::LiveBounds;
use super::{Candidate, Goal, SearchContext};
use crate::base::{Effort, Phase};

/// The most tasks in a round. Rounds start small, while the incumbent is still moving.
const WIDEST_ROUND: usize = 256;
const LEAST_ROUND: usize = 4;

/// The most tasks that wait in best-bound order.
const MOST_OPEN: usize = 8192;

/// A subproblem, with what its ancestors have learnt.
pub struct Task<State> {
    pub state: State,
    /// Hard tasks wait until no easy ones are left: by then the incumbent is at its best, and they
    /// run side by side instead of holding up a round each.
    pub is_hard: bool,
    /// A bound of its own, beside the one that it inherits.
    pub bound: f64,
}

impl<State> Task<State> {
    pub fn new(state: State) -> Self {
        Self { state, is_hard: false, bound: f64::NEG_INFINITY }
    }
}

/// A way to bound subproblems and to divide them.
pub trait NodeProcessor: Sync {
    type Solution: Send + Sync;
    type State: Send;
    /// Beyond its first few, a round takes only tasks within this share of the gap from the best bound. Less than 1
    /// pays where the incumbent stays poor for long.
    const FOCUS: f64 = 1.0;

    /// Works on a subproblem and returns the tasks that are left of it. With none left, the bound that
    /// it gave `context` is final, so one that holds nothing must get an infinite one.
    fn process(&self, task: Task<Self::State>, context: &mut SearchContext<Self::Solution>) -> Vec<Task<Self::State>>;
}

pub struct SearchResult<Solution> {
    pub incumbent: Option<Arc<Candidate<Solution>>>,
    /// No solution is below both this and the incumbent's cutoff.
    pub bound: f64,
    pub solved: usize,
    pub effort: Effort,
}

struct Entry<E: NodeProcessor> {
    task: Task<E::State>,
    bound: f64,
    known: Vec<Arc<Candidate<E::Solution>>>,
    serial: usize,
}

/// Searches from `root`, starting with the `known` solutions.
pub fn search<E: NodeProcessor>(
    processor: &E,
    root: Task<E::State>,
    known: Vec<Arc<Candidate<E::Solution>>>,
    goal: &Goal,
) -> SearchResult<E::Solution> {
    let incumbent = best_of(&known);
    let mut search = Search {
        result: SearchResult { incumbent, bound: f64::INFINITY, solved: 0, effort: Effort::default() },
        open: BinaryHeap::from([Entry { bound: root.bound, task: root, known, serial: 0 }]),
        deep: Vec::new(),
        created: 0,
        widths: [4, 8],
        processor,
        goal,
    };
    while search.open.len() + search.deep.len() > 0 && !goal.clock.expired() {
        let round = search.next_round();
        let (phase, count) = (Phase::start("round of subproblems"), round.len());
        search.run(round);
        phase.end(format_args!(
            "{count} done, {} open, best {}",
            search.open.len() + search.deep.len(),
            search.best_value()
        ));
    }
    search.result.bound = search.bound();
    search.result
}

/// Runs a method that needs no tasks, with the incumbent, the gap and the progress reports of a search.
pub fn search_alone<Solution>(
    bound: f64,
    known: Vec<Arc<Candidate<Solution>>>,
    goal: &Goal,
    work: impl FnOnce(&mut SearchContext<Solution>),
) -> SearchResult<Solution> {
    let incumbent = best_of(&known);
    let best = incumbent.as_ref().map_or(f64::INFINITY, |incumbent| incumbent.value);
    let live = LiveBounds { best: best.into(), bounds: vec![bound.into()], solved: 0 };
    let mut context = SearchContext {
        goal,
        incumbent,
        known,
        bound,
        solved: 0,
        effort: Effort::default(),
        waiting: 0,
        live: &live,
        position: 0,
    };
    if bound < goal.target(best) && !goal.clock.expired() {
        work(&mut context);
    }
    SearchResult { incumbent: context.incumbent, bound: context.bound, solved: context.solved, effort: context.effort }
}

fn best_of<Solution>(known: &[Arc<Candidate<Solution>>]) -> Option<Arc<Candidate<Solution>>> {
    let feasible = known.iter().filter(|candidate| candidate.value.is_finite());
    feasible.min_by(|first, second| first.value.total_cmp(&second.value)).cloned()
}

struct Search<'a, E: NodeProcessor> {
    processor: &'a E,
    goal: &'a Goal<'a>,
    /// Its bound covers the subproblems that are done with.
    result: SearchResult<E::Solution>,
    open: BinaryHeap<Entry<E>>,
    /// The tasks that found `open` full. They go first, newest first, which bounds the memory.
    deep: Vec<Entry<E>>,
    created: usize,
    /// The size of the next round of easy tasks, and of hard ones.
    widths: [usize; 2],
}

impl<E: NodeProcessor> Search<'_, E> {
    fn best_value(&self) -> f64 {
        self.result.incumbent.as_ref().map_or(f64::INFINITY, |incumbent| incumbent.value)
    }

    fn bound(&self) -> f64 {
        self.open.iter().chain(&self.deep).map(|entry| entry.bound).fold(self.result.bound, f64::min)
    }

    fn next_round(&mut self) -> Vec<Entry<E>> {
        let target = self.goal.target(self.best_value());
        if !self.deep.is_empty() {
            let (round, done): (Vec<_>, Vec<_>) =
                self.deep.drain(self.deep.len().saturating_sub(WIDEST_ROUND)..).partition(|entry| entry.bound < target);
            self.result.bound = done.iter().map(|entry| entry.bound).fold(self.result.bound, f64::min);
            return round;
        }
        let is_hard = self.open.peek().is_some_and(|entry| entry.task.is_hard);
        let width = self.widths[usize::from(is_hard)];
        self.widths[usize::from(is_hard)] = (width + width / 2).min(WIDEST_ROUND);
        let mut round = Vec::new();
        let focus = self.open.peek().map_or(target, |entry| target - (1.0 - E::FOCUS) * (target - entry.bound));
        let is_due = |entry: &Entry<E>, taken: usize| {
            entry.task.is_hard == is_hard && (taken < LEAST_ROUND || !(focus..target).contains(&entry.bound))
        };
        while round.len() < width && self.open.peek().is_some_and(|entry| is_due(entry, round.len())) {
            match self.open.pop() {
                Some(entry) if entry.bound < target => round.push(entry),
                Some(entry) => self.result.bound = self.result.bound.min(entry.bound),
                None => {}
            }
        }
        round
    }

    fn run(&mut self, round: Vec<Entry<E>>) {
        let others = self.goal.observer.map(|_| self.bound());
        let live = LiveBounds {
            best: self.best_value().into(),
            bounds: round.iter().map(|entry| entry.bound).chain(others).map(AtomicCell::new).collect(),
            solved: self.result.solved,
        };
        let (processor, goal, incumbent) = (self.processor, self.goal, self.result.incumbent.clone());
        let waiting = self.open.len() + self.deep.len();
        let process = |(position, entry): (usize, Entry<E>)| {
            let mut context = SearchContext {
                goal,
                incumbent: incumbent.clone(),
                known: entry.known,
                bound: entry.bound,
                solved: 0,
                effort: Effort::default(),
                waiting,
                live: &live,
                position,
            };
            let tasks = if goal.clock.expired() { Vec::new() } else { processor.process(entry.task, &mut context) };
            (context, tasks)
        };
        for (context, tasks) in goal.workers.map(round.into_iter().enumerate().collect(), process) {
            self.merge(context, tasks);
        }
    }

    fn merge(&mut self, context: SearchContext<E::Solution>, tasks: Vec<Task<E::State>>) {
        self.result.solved += context.solved;
        self.result.effort.add(&context.effort);
        if context.best_value() < self.best_value() {
            self.result.incumbent = context.incumbent;
        }
        if tasks.is_empty() {
            self.result.bound = self.result.bound.min(context.bound);
        }
        for task in tasks {
            self.created += 1;
            let entry = Entry {
                bound: context.bound.max(task.bound),
                task,
                known: context.known.clone(),
                serial: self.created,
            };
            if self.open.len() < MOST_OPEN || entry.task.is_hard {
                self.open.push(entry)
            } else {
                self.deep.push(entry)
            }
        }
    }
}

impl<E: NodeProcessor> Ord for Entry<E> {
    fn cmp(&self, other: &Self) -> Ordering {
        other
            .task
            .is_hard
            .cmp(&self.task.is_hard)
            .then(other.bound.total_cmp(&self.bound))
            .then(self.serial.cmp(&other.serial))
    }
}

impl<E: NodeProcessor> PartialOrd for Entry<E> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<E: NodeProcessor> PartialEq for Entry<E> {
    fn eq(&self, other: &Self) -> bool {
        self.serial == other.serial
    }
}

impl<E: NodeProcessor> Eq for Entry<E> {}
