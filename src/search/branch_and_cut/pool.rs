//! Where cuts wait outside the program, which stays small.

use std::collections::HashSet;
use std::sync::Arc;

use super::cuts::fingerprint;
use super::{Cuts, VIOLATION};
use crate::lp::{Relaxation, Row};

/// A row that was idle in this many solves in a row leaves the program.
const IDLE_SOLVES: u8 = 3;
/// A pool or an global pool forgets its older half beyond this many coefficients.
const MOST_TERMS: usize = 500_000;
/// An global pool adds to its last shelf until that has this many rows.
const SHELF_ROWS: usize = 256;

/// The cuts that have left one program, until they are violated again.
#[derive(Clone)]
pub struct Pool {
    /// The model's own rows come first and never leave.
    permanent: usize,
    idle: Vec<u8>,
    waiting: Vec<Arc<Row>>,
}

impl Pool {
    pub fn new(permanent: usize) -> Self {
        Self { permanent, idle: Vec::new(), waiting: Vec::new() }
    }

    /// Moves long-idle cuts out of a program that has just been solved.
    pub fn retire(&mut self, relaxation: &mut Relaxation) {
        self.idle.resize(relaxation.rows().len(), 0);
        for (idle, is_idle) in self.idle.iter_mut().zip(relaxation.inactive_rows()).skip(self.permanent) {
            *idle = if is_idle { *idle + 1 } else { 0 };
        }
        let doomed: Vec<_> = self.idle.iter().map(|&idle| idle >= IDLE_SOLVES).collect();
        if doomed.contains(&true) {
            self.waiting.extend(relaxation.remove_rows(&doomed));
            self.idle.retain(|&idle| idle < IDLE_SOLVES);
        }
        if terms(&self.waiting) > MOST_TERMS {
            self.waiting.drain(..self.waiting.len() / 2);
        }
    }

    pub fn recall(&mut self, point: &[f64], cuts: &mut Cuts) {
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

/// An global pool as it stood at one time, for a node to read.
#[derive(Clone, Default)]
pub(super) struct PoolSnapshot(Vec<Arc<Vec<Arc<Row>>>>);

impl GlobalCutPool {
    pub fn add(&mut self, rows: Vec<Arc<Row>>) {
        let snapshot = &mut self.snapshot.0;
        for row in rows.into_iter().filter(|row| self.seen.insert(fingerprint(row))) {
            self.terms += row.terms.len();
            match snapshot.last_mut().filter(|shelf| shelf.len() < SHELF_ROWS) {
                Some(shelf) => Arc::make_mut(shelf).push(row),
                None => snapshot.push(Arc::new(vec![row])),
            }
        }
        if self.terms > MOST_TERMS {
            for shelf in snapshot.drain(..snapshot.len() / 2) {
                self.terms -= terms(&shelf);
                shelf.iter().for_each(|row| _ = self.seen.remove(&fingerprint(row)));
            }
        }
    }
}

impl PoolSnapshot {
    pub fn recall(&self, point: &[f64], cuts: &mut Cuts) {
        for row in self.0.iter().flat_map(|shelf| shelf.iter()).filter(|row| row.violation(point) > VIOLATION) {
            cuts.add("recalled", Row::clone(row));
        }
    }
}

fn terms(rows: &[Arc<Row>]) -> usize {
    rows.iter().map(|row| row.terms.len()).sum()
}
