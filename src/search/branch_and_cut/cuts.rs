//! The cuts of one round of separation, without duplicates.

use std::collections::HashSet;

use super::VIOLATION;
use crate::base::Effort;
use crate::lp::Row;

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
        let is_new = self.seen.insert(fingerprint(&row));
        if is_new {
            self.rows.push((kind, row));
        }
        is_new
    }

    pub fn add_if_violated(&mut self, kind: &'static str, row: Row, point: &[f64]) -> bool {
        row.violation(point) > VIOLATION && self.add(kind, row)
    }

    /// Takes the cuts of a part of the program whose first column is `start`.
    pub(super) fn absorb(&mut self, part: Self, start: usize) {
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

/// Equal for rows with the same terms in the same order.
pub(super) fn fingerprint(row: &Row) -> u64 {
    let mix = |hash: u64, word: u64| (hash.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    row.terms.iter().fold(1, |hash, &(column, coefficient)| mix(mix(hash, column as u64), coefficient.to_bits()))
}
