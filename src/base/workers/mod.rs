//! Parallel work whose result does not depend on the number of threads.
//!
//! All of it may be nested. The jobs of every level go to the one pool, so a thread that has run out
//! of boxes helps with the branches of another thread's box.

mod load;
mod pipeline;
mod rounds;
#[cfg(test)]
mod tests;

use std::sync::{Arc, OnceLock};
use std::time::Instant;

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

pub use load::Load;
pub use pipeline::{Scheduler, pipeline_width};

/// Clones share their threads.
#[derive(Clone, Default)]
pub enum Workers {
    #[default]
    Alone,
    CurrentPool,
    /// The pool is built on first use: many solves end before threads could start.
    Own(usize, Arc<OnceLock<Option<ThreadPool>>>),
}

impl Workers {
    /// `None` for the current rayon pool.
    pub fn new(threads: Option<usize>) -> Self {
        match threads {
            None => Self::CurrentPool,
            Some(0 | 1) => Self::Alone,
            Some(threads) => Self::Own(threads, Arc::default()),
        }
    }

    /// Runs independent jobs and returns their results in order.
    pub fn map<Job: Send, Output: Send>(&self, jobs: Vec<Job>, work: impl Fn(Job) -> Output + Sync) -> Vec<Output> {
        if jobs.len() <= 1 {
            return jobs.into_iter().map(work).collect();
        }
        let (start, measured) = (Instant::now(), |job| Load::of(|| work(job)));
        let done: Vec<_> = match self.is_parallel() {
            true => self.enter(|| jobs.into_par_iter().with_max_len(1).map(measured).collect()),
            false => jobs.into_iter().map(measured).collect(),
        };
        done.iter().fold(Load::default(), |total, (_, load)| total.beside(*load)).book(start);
        done.into_iter().map(|(output, _)| output).collect()
    }

    /// Runs two independent jobs.
    pub fn join<First: Send, Second: Send>(
        &self,
        first: impl FnOnce() -> First + Send,
        second: impl FnOnce() -> Second + Send,
    ) -> (First, Second) {
        let start = Instant::now();
        let (first, second) = match self.is_parallel() {
            true => self.enter(|| rayon::join(|| Load::of(first), || Load::of(second))),
            false => (Load::of(first), Load::of(second)),
        };
        first.1.beside(second.1).book(start);
        (first.0, second.0)
    }

    /// Runs the jobs that `scheduler` hands out, until it has none left or ends the work.
    pub fn schedule<D: Scheduler>(&self, scheduler: &mut D, work: impl Fn(D::Job) -> D::Output + Sync) {
        let start = Instant::now();
        let load = match self.is_parallel() {
            true => self.enter(|| pipeline::in_parallel(scheduler, &work)),
            false => pipeline::in_turn(scheduler, work),
        };
        load.book(start);
    }

    /// Does `work` on all jobs, in rounds that are too short to wake threads for. Before each, `next` looks at the jobs and
    /// gives the round's input, or `None` to end. Neither may use the workers.
    pub fn repeat<Job: Send, Input: Send + Sync>(
        &self,
        jobs: Vec<Job>,
        next: impl FnMut(rounds::Visit<Job>) -> Option<Input> + Send,
        work: impl Fn(&mut Job, &Input) + Send + Sync,
    ) {
        match jobs.len() > 1 && self.is_parallel() {
            true => self.enter(|| rounds::repeat(rayon::current_num_threads(), jobs, next, work)),
            false => rounds::repeat(1, jobs, next, work),
        }
    }

    fn is_parallel(&self) -> bool {
        match self {
            Self::Alone => false,
            Self::CurrentPool => true,
            // If the system refuses threads, one gives the same answer.
            Self::Own(threads, pool) => {
                pool.get_or_init(|| ThreadPoolBuilder::new().num_threads(*threads).build().ok()).is_some()
            }
        }
    }

    fn enter<Output: Send>(&self, work: impl FnOnce() -> Output + Send) -> Output {
        match self {
            Self::Own(_, pool) if let Some(Some(pool)) = pool.get() => pool.install(work),
            _ => work(),
        }
    }
}
