use std::sync::OnceLock;

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// Runs independent jobs and returns their results in order.
pub(crate) struct Workers {
    /// `None` for the current rayon pool.
    threads: Option<usize>,
    /// Built on first use: many solves end before threads could start.
    pool: OnceLock<Option<ThreadPool>>,
}

impl Workers {
    pub fn new(threads: Option<usize>) -> Self {
        Self { threads, pool: OnceLock::new() }
    }

    pub fn map<Job: Send, Output: Send>(&self, jobs: Vec<Job>, work: impl Fn(Job) -> Output + Sync) -> Vec<Output> {
        let in_parallel = |jobs: Vec<Job>| jobs.into_par_iter().with_max_len(1).map(&work).collect();
        match self.threads {
            None if jobs.len() > 1 => return in_parallel(jobs),
            Some(threads) if jobs.len() > 1 && threads > 1 => {
                // If the system refuses threads, one gives the same answer.
                if let Some(pool) = self.pool.get_or_init(|| ThreadPoolBuilder::new().num_threads(threads).build().ok())
                {
                    return pool.install(|| in_parallel(jobs));
                }
            }
            _ => {}
        }
        jobs.into_iter().map(&work).collect()
    }
}
