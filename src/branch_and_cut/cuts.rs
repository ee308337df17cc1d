use std::collections::HashSet;

use super::{Effort, VIOLATION};
use crate::lp::{Relaxation, Row};

/// A row that was slack in this many solves in a row leaves the program.
const IDLE_SOLVES: u32 = 3;
/// The pool forgets its older half beyond this many coefficients.
const POOL_TERMS: usize = 500_000;

/// The distinct rows found in one round of separation.
#[derive(Default)]
pub struct Cuts {
    rows: Vec<(&'static str, Row)>,
    seen: HashSet<u64>,
}

impl Cuts {
    /// `kind` names the family in the statistics. False if the round has the row already.
    pub fn add(&mut self, kind: &'static str, mut row: Row) -> bool {
        row.terms.sort_unstable_by_key(|&(column, _)| column);
        let mix = |hash: u64, word: u64| (hash.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let hash = row
            .terms
            .iter()
            .fold(1, |hash, &(column, coefficient)| mix(mix(hash, column as u64), coefficient.to_bits()));
        let is_new = self.seen.insert(hash);
        if is_new {
            self.rows.push((kind, row));
        }
        is_new
    }

    pub fn add_if_violated(&mut self, kind: &'static str, row: Row, point: &[f64]) -> bool {
        row.violation(point) > VIOLATION && self.add(kind, row)
    }

    /// Takes the cuts of a part of the program whose first column is `start`.
    pub fn absorb(&mut self, part: Self, start: usize) {
        part.rows.into_iter().for_each(|(kind, row)| _ = self.add(kind, row.shifted(start)));
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn into_rows(self) -> Vec<Row> {
        self.rows.into_iter().map(|(_, row)| row).collect()
    }

    pub fn count_into(&self, effort: &mut Effort) {
        for (kind, _) in &self.rows {
            *effort.cuts.entry(kind).or_default() += 1;
        }
    }
}

/// Keeps the program small: idle cuts wait here until they are violated again.
pub struct Pool {
    /// The model's own rows come first and never leave.
    permanent: usize,
    idle: Vec<u32>,
    waiting: Vec<Row>,
}

impl Pool {
    pub fn new(permanent: usize) -> Self {
        Self { permanent, idle: Vec::new(), waiting: Vec::new() }
    }

    /// Moves long-idle cuts out of a program that has just been solved.
    pub fn retire(&mut self, relaxation: &mut Relaxation) {
        self.idle.resize(relaxation.rows().len(), 0);
        for (idle, row) in self.idle.iter_mut().zip(relaxation.rows()).skip(self.permanent) {
            *idle = if row.violation(&relaxation.point) < -VIOLATION { *idle + 1 } else { 0 };
        }
        let doomed: Vec<_> = self.idle.iter().map(|&idle| idle >= IDLE_SOLVES).collect();
        if doomed.contains(&true) {
            self.waiting.extend(relaxation.remove_rows(&doomed));
            self.idle.retain(|&idle| idle < IDLE_SOLVES);
        }
        if self.waiting.iter().map(|row| row.terms.len()).sum::<usize>() > POOL_TERMS {
            self.waiting.drain(..self.waiting.len() / 2);
        }
    }

    pub fn recall(&mut self, point: &[f64], cuts: &mut Cuts) {
        for row in self.waiting.extract_if(.., |row| row.violation(point) > VIOLATION) {
            cuts.add("recalled", row);
        }
    }
}
