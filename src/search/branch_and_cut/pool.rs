//! Cut pools with row ageing: a cut that stays slack leaves the linear program, and returns when it is violated.

use std::collections::HashSet;
use std::sync::Arc;

use super::cuts::fingerprint;
use super::{Cuts, VIOLATION};
use crate::lp::{Relaxation, Row};

/// A row that was slack in this many solves in a row leaves the program.
const MOST_AGE: u8 = 3;
/// A pool forgets its older half beyond this many coefficients.
const MOST_TERMS: usize = 500_000;
/// The global pool grows in chunks of this many rows, which its snapshots share.
const CHUNK_ROWS: usize = 256;

/// The cuts that have left one program, until they are violated again.
#[derive(Clone)]
pub struct Pool {
    /// The model's own rows come first and never leave.
    permanent: usize,
    age: Vec<u8>,
    waiting: Vec<Arc<Row>>,
}

impl Pool {
    pub fn new(permanent: usize) -> Self {
        Self { permanent, age: Vec::new(), waiting: Vec::new() }
    }

    /// Moves the cuts that have long been slack out of a program that has just been solved.
    pub fn remove_aged(&mut self, relaxation: &mut Relaxation) {
        self.age.resize(relaxation.rows().len(), 0);
        for (age, is_inactive) in self.age.iter_mut().zip(relaxation.inactive_rows()).skip(self.permanent) {
            *age = if is_inactive { *age + 1 } else { 0 };
        }
        let is_removed: Vec<_> = self.age.iter().map(|&age| age >= MOST_AGE).collect();
        if is_removed.contains(&true) {
            self.waiting.extend(relaxation.remove_rows(&is_removed));
            self.age.retain(|&age| age < MOST_AGE);
        }
        if terms(&self.waiting) > MOST_TERMS {
            self.waiting.drain(..self.waiting.len() / 2);
        }
    }

    pub fn add_violated(&mut self, point: &[f64], cuts: &mut Cuts) {
        for row in self.waiting.extract_if(.., |row| row.violation(point) > VIOLATION) {
            cuts.add("recalled", Arc::unwrap_or_clone(row));
        }
    }

    /// Hands the waiting cuts over.
    pub(super) fn take(&mut self) -> Vec<Arc<Row>> {
        std::mem::take(&mut self.waiting)
    }
}

/// The cuts of the whole search tree, each once.
#[derive(Default)]
pub(super) struct GlobalCutPool {
    pub snapshot: PoolSnapshot,
    seen: HashSet<u64>,
    terms: usize,
}

/// The global pool as it stood at one time, for a node to read.
#[derive(Clone, Default)]
pub(super) struct PoolSnapshot(Vec<Arc<Vec<Arc<Row>>>>);

impl GlobalCutPool {
    pub fn add(&mut self, rows: Vec<Arc<Row>>) {
        let snapshot = &mut self.snapshot.0;
        for row in rows.into_iter().filter(|row| self.seen.insert(fingerprint(row))) {
            self.terms += row.terms.len();
            match snapshot.last_mut().filter(|chunk| chunk.len() < CHUNK_ROWS) {
                Some(chunk) => Arc::make_mut(chunk).push(row),
                None => snapshot.push(Arc::new(vec![row])),
            }
        }
        if self.terms > MOST_TERMS {
            for chunk in snapshot.drain(..snapshot.len() / 2) {
                self.terms -= terms(&chunk);
                chunk.iter().for_each(|row| _ = self.seen.remove(&fingerprint(row)));
            }
        }
    }
}

impl PoolSnapshot {
    pub fn add_violated(&self, point: &[f64], cuts: &mut Cuts) {
        for row in self.0.iter().flat_map(|chunk| chunk.iter()).filter(|row| row.violation(point) > VIOLATION) {
            cuts.add("recalled", Row::clone(row));
        }
    }
}

fn terms(rows: &[Arc<Row>]) -> usize {
    rows.iter().map(|row| row.terms.len()).sum()
}
