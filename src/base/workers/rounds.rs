//! The same short jobs, round after round.
//!
//! Waking a thread takes about as long as such a round, so the threads stay awake between rounds. Each starts with the same
//! jobs every time, whose data are then in its cache, and goes on to what the others have not reached.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Mutex, PoisonError, RwLock};

/// In place of a round's number, when no more will come.
const OVER: usize = usize::MAX;

struct Rounds<Job, Input, Work> {
    /// Each with the last round in which it was taken.
    jobs: Vec<(AtomicUsize, Mutex<Job>)>,
    input: RwLock<Option<Input>>,
    round: AtomicUsize,
    /// Over all rounds.
    finished: AtomicUsize,
    threads: usize,
    work: Work,
}

/// Ends the rounds when a thread leaves them, even by a panic, so that no other waits for it.
struct Leaving<'a>(&'a AtomicUsize);

impl Drop for Leaving<'_> {
    fn drop(&mut self) {
        self.0.store(OVER, SeqCst);
    }
}

/// Shows each job in turn to a visitor.
pub type Visit<'a, Job> = &'a dyn Fn(&mut dyn FnMut(&Job));

/// With more than one of `threads`, this must be called in the pool. The caller needs none of the others to start.
pub fn repeat<Job: Send, Input: Send + Sync>(
    threads: usize,
    jobs: Vec<Job>,
    next: impl FnMut(Visit<Job>) -> Option<Input>,
    work: impl Fn(&mut Job, &Input) + Sync,
) {
    let threads = threads.min(jobs.len()).max(1);
    let jobs = jobs.into_iter().map(|job| (AtomicUsize::new(0), Mutex::new(job))).collect();
    let rounds = &Rounds { jobs, input: RwLock::new(None), round: 0.into(), finished: 0.into(), threads, work };
    if threads == 1 {
        return rounds.lead(next);
    }
    rayon::in_place_scope(|scope| {
        (1..threads).for_each(|thread| scope.spawn(move |_| rounds.follow(thread)));
        rounds.lead(next);
    });
}

impl<Job, Input, Work: Fn(&mut Job, &Input)> Rounds<Job, Input, Work> {
    fn lead(&self, mut next: impl FnMut(Visit<Job>) -> Option<Input>) {
        let (_leaving, mut round) = (Leaving(&self.round), 0);
        let visit = |visitor: &mut dyn FnMut(&Job)| {
            self.jobs.iter().for_each(|(_, job)| visitor(&job.lock().unwrap_or_else(PoisonError::into_inner)));
        };
        while let Some(input) = next(&visit) {
            *self.input.write().unwrap_or_else(PoisonError::into_inner) = Some(input);
            round += 1;
            self.round.fetch_max(round, SeqCst);
            self.take_jobs(0, round);
            while self.finished.load(SeqCst) < round * self.jobs.len() {
                if self.round.load(SeqCst) == OVER {
                    return;
                }
                std::thread::yield_now();
            }
        }
    }

    fn follow(&self, thread: usize) {
        let (_leaving, mut last) = (Leaving(&self.round), 0);
        loop {
            match self.round.load(SeqCst) {
                OVER => return,
                round if round == last => std::thread::yield_now(),
                round => {
                    self.take_jobs(thread, round);
                    last = round;
                }
            }
        }
    }

    fn take_jobs(&self, thread: usize, round: usize) {
        let [first, end] = [thread, thread + 1].map(|thread| thread * self.jobs.len() / self.threads);
        for (taken, job) in (first..end).chain((0..self.jobs.len()).rev()).map(|index| &self.jobs[index]) {
            if taken.load(SeqCst) < round && taken.fetch_max(round, SeqCst) < round {
                if let Some(input) = &*self.input.read().unwrap_or_else(PoisonError::into_inner) {
                    (self.work)(&mut job.lock().unwrap_or_else(PoisonError::into_inner), input);
                }
                self.finished.fetch_add(1, SeqCst);
            }
        }
    }
}
