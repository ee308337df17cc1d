//! A search that keeps several jobs under way and takes their results strictly in order.
//!
//! Each job is chosen from the results before it, never from the clock, so any number of threads
//! runs the same jobs. Unlike rounds there is no barrier: a thread waits only if the oldest job
//! outlasts all those behind it.

use std::collections::{BTreeMap, VecDeque};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

use rayon::ScopeFifo;

use super::Load;

/// The sequential part of a search.
pub trait Scheduler: Send {
    type Job: Send;
    type Output: Send;

    /// Another job to start now. It is asked until it declines, at first and after each merge.
    fn next(&mut self) -> Option<Self::Job>;

    /// Takes the result of the oldest job. After a break, the other jobs are dropped.
    fn merge(&mut self, output: Self::Output) -> ControlFlow<()>;
}

/// A scheduler, with the times that it would see if every job had a thread of its own.
struct TimedScheduler<'a, D> {
    scheduler: &'a mut D,
    load: Load,
    /// For each job under way, oldest first: the critical path up to its start.
    starts: VecDeque<f64>,
    merged: usize,
}

impl<'a, D: Scheduler> TimedScheduler<'a, D> {
    fn new(scheduler: &'a mut D) -> Self {
        Self { scheduler, load: Load::default(), starts: VecDeque::new(), merged: 0 }
    }

    /// Passes each new job on, with its number.
    fn hand_out(&mut self, mut start: impl FnMut(usize, D::Job)) {
        loop {
            let (job, load) = Load::of(|| self.scheduler.next());
            self.load = self.load.then(load);
            let Some(job) = job else { return };
            start(self.merged + self.starts.len(), job);
            self.starts.push_back(self.load.critical_path);
        }
    }

    fn merge(&mut self, (output, load): (D::Output, Load)) -> ControlFlow<()> {
        let wait = Load { work: 0.0, critical_path: self.starts.pop_front().unwrap_or(0.0) };
        let (flow, merging) = Load::of(|| self.scheduler.merge(output));
        self.load = self.load.beside(wait.then(load)).then(merging);
        self.merged += 1;
        flow
    }
}

pub(super) fn in_turn<D: Scheduler>(scheduler: &mut D, work: impl Fn(D::Job) -> D::Output) -> Load {
    let (mut timed, mut jobs) = (TimedScheduler::new(scheduler), VecDeque::new());
    loop {
        timed.hand_out(|_, job| jobs.push_back(job));
        if jobs.pop_front().is_none_or(|job| timed.merge(Load::of(|| work(job))).is_break()) {
            return timed.load;
        }
    }
}

pub(super) fn in_parallel<D: Scheduler>(scheduler: &mut D, work: &(dyn Fn(D::Job) -> D::Output + Sync)) -> Load {
    let pipeline = Pipeline {
        work,
        inbox: Mutex::new(Inbox { timed: None, done: BTreeMap::new() }),
        is_over: AtomicBool::new(false),
    };
    rayon::scope_fifo(|scope| pipeline.serve(TimedScheduler::new(scheduler), scope));
    let inbox = pipeline.inbox.into_inner().unwrap_or_else(PoisonError::into_inner);
    inbox.timed.map_or_else(Load::default, |timed| timed.load)
}

struct Pipeline<'a, D: Scheduler> {
    work: &'a (dyn Fn(D::Job) -> D::Output + Sync),
    inbox: Mutex<Inbox<'a, D>>,
    is_over: AtomicBool,
}

struct Inbox<'a, D: Scheduler> {
    /// `None` while a thread has taken it to merge results. Others leave theirs in `done`, so none blocks.
    timed: Option<TimedScheduler<'a, D>>,
    done: BTreeMap<usize, (D::Output, Load)>,
}

impl<'a, D: Scheduler> Pipeline<'a, D> {
    /// Starts jobs and merges results until the next one is not there yet.
    fn serve<'s>(&'s self, mut timed: TimedScheduler<'a, D>, scope: &ScopeFifo<'s>) {
        loop {
            if !self.is_over.load(Ordering::Relaxed) {
                timed.hand_out(|number, job| scope.spawn_fifo(move |scope| self.run(number, job, scope)));
            }
            let mut inbox = self.inbox.lock().unwrap_or_else(PoisonError::into_inner);
            match inbox.done.remove(&timed.merged).filter(|_| !self.is_over.load(Ordering::Relaxed)) {
                Some(result) => {
                    drop(inbox);
                    self.is_over.store(timed.merge(result).is_break(), Ordering::Relaxed);
                }
                None => return inbox.timed = Some(timed),
            }
        }
    }

    fn run<'s>(&'s self, number: usize, job: D::Job, scope: &ScopeFifo<'s>) {
        if self.is_over.load(Ordering::Relaxed) {
            return;
        }
        let result = Load::of(|| (self.work)(job));
        let mut inbox = self.inbox.lock().unwrap_or_else(PoisonError::into_inner);
        inbox.done.insert(number, result);
        if let Some(timed) = inbox.timed.take_if(|timed| timed.merged == number) {
            drop(inbox);
            self.serve(timed, scope);
        }
    }
}

/// How many jobs a search should keep under way once it has merged this many. More leave fewer
/// threads idle, but start from older knowledge, which matters most while a search is young.
pub fn pipeline_width(merged: usize) -> usize {
    (4 + merged / 32).min(64)
}
