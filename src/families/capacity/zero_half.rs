//! Zero-half cuts: half the sum of some rows with an odd right-hand side, rounded up.
//!
//! The three cut sets of a partition of the nodes into three count each edge twice, so 3-partition cuts are of this
//! kind. The cut is violated if the rows' slacks, and the values of the columns with an odd sum, add up to less than 1.
//! Gaussian elimination modulo 2 clears the columns with the greatest values first. It works on one region of the
//! graph at a time, as sums of rows from everywhere are dense and weak.
//! Sources: Caprara and Fischetti (1996); Koster, Zymolka and Kutschka (2009); for this problem, Cacchiani, Junger,
//! Liers, Lodi and Schmidt (2016).

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::lp::Row;
use crate::search::branch_and_cut::{Cuts, INTEGRALITY};

/// A sum of rows is of use while its slacks and odd columns stay below this.
const MOST_WEIGHT: f64 = 0.9;
/// A region takes this many rows, the tightest, and tries this many of its sums.
const MOST_ROWS: usize = 400;
const MOST_TRIED: usize = 8;
/// Beyond this a row's numbers may not add up exactly.
const LARGEST: f64 = 1e11;

/// A sum of a region's rows, modulo 2.
struct Sum {
    /// By position among the region's columns; the last bit is the right-hand side.
    odd: FixedBitSet,
    rows: FixedBitSet,
    /// At least that of its rows together.
    slack: f64,
}

/// A row with little slack.
struct TightRow<'a> {
    row: &'a Row,
    slack: f64,
    /// Its terms whose columns are above 0.
    used: Vec<(usize, f64)>,
}

pub struct ZeroHalf<'a> {
    point: &'a [f64],
    /// Tightest first.
    rows: Vec<TightRow<'a>>,
    /// For each column, the rows whose first used column it is.
    by_column: Vec<Vec<usize>>,
}

impl<'a> ZeroHalf<'a> {
    /// All columns must be whole and at least 0. Only rows of the form `at_least` are used, and their numbers must be
    /// whole and positive.
    pub fn new(rows: impl Iterator<Item = &'a Row>, point: &'a [f64]) -> Self {
        let tight = |row: &'a Row| {
            let slack = Some(-row.violation(point)).filter(|&slack| slack > INTEGRALITY).unwrap_or(0.0);
            let used = row.terms.iter().copied().filter(|term| point[term.0] > INTEGRALITY);
            (slack < MOST_WEIGHT).then(|| TightRow { row, slack, used: used.collect() })
        };
        let mut rows: Vec<_> =
            rows.filter(|row| row.upper == f64::INFINITY && row.lower < LARGEST).filter_map(tight).collect();
        rows.sort_by(|first, second| {
            first.slack.total_cmp(&second.slack).then(first.row.terms.len().cmp(&second.row.terms.len()))
        });
        let mut by_column = vec![Vec::new(); point.len()];
        for (index, row) in rows.iter().enumerate() {
            row.used.first().into_iter().for_each(|term| by_column[term.0].push(index));
        }
        Self { point, rows, by_column }
    }

    /// Adds the `count` deepest cuts from the rows whose used columns are all among these, which are above 0.
    pub fn separate(&self, mut columns: Vec<usize>, count: usize, cuts: &mut Cuts) {
        columns.sort_by(|&first, &second| self.point[second].total_cmp(&self.point[first]));
        let (rows, sums) = self.parities(&columns);
        let values: Vec<_> = columns.iter().map(|&column| self.point[column]).collect();
        let size = |chosen: &FixedBitSet| chosen.ones().map(|row| rows[row].terms.len()).sum::<usize>() as f64;
        let mut found: Vec<_> = odd_sums(sums, &values)
            .into_iter()
            .map(|(weight, chosen)| ((1.0 - weight) / size(&chosen).sqrt(), chosen))
            .collect();
        found.sort_by(|first, second| second.0.total_cmp(&first.0));
        let depth =
            |row: &Row| row.violation(self.point) / row.terms.iter().map(|term| term.1 * term.1).sum::<f64>().sqrt();
        let tried = found.iter().take(MOST_TRIED * count).map(|(_, chosen)| halved(chosen.ones().map(|row| rows[row])));
        let mut tried: Vec<_> = tried.map(|row| (depth(&row), row)).collect();
        tried.sort_by(|first, second| second.0.total_cmp(&first.0));
        tried.into_iter().take(count).for_each(|(_, row)| _ = cuts.add_if_violated("zero-half", row, self.point));
    }

    /// The region's rows, each as a sum of itself alone. Of those that are equal modulo 2, the first stays.
    fn parities(&self, columns: &[usize]) -> (Vec<&'a Row>, Vec<Sum>) {
        let places: FxHashMap<_, _> = columns.iter().copied().zip(0..).collect();
        let mut near: Vec<_> = columns.iter().flat_map(|&column| &self.by_column[column]).copied().collect();
        near.sort_unstable();
        let (mut seen, mut rows, mut sums) = (FxHashSet::default(), Vec::new(), Vec::new());
        for TightRow { row, slack, used } in near.into_iter().map(|index| &self.rows[index]) {
            if rows.len() == MOST_ROWS || !used.iter().all(|term| places.contains_key(&term.0)) {
                continue;
            }
            let (mut odd, mut own) =
                (FixedBitSet::with_capacity(columns.len() + 1), FixedBitSet::with_capacity(MOST_ROWS));
            odd.extend(used.iter().filter(|term| term.1 as i64 % 2 != 0).map(|term| places[&term.0]));
            odd.set(columns.len(), row.lower as i64 % 2 != 0);
            if seen.insert(odd.clone()) {
                own.insert(rows.len());
                rows.push(*row);
                sums.push(Sum { odd, rows: own, slack: *slack });
            }
        }
        (rows, sums)
    }
}

/// The rows of the violated sums that elimination passes through, each with its weight. `values` are the columns'.
fn odd_sums(mut sums: Vec<Sum>, values: &[f64]) -> Vec<(f64, FixedBitSet)> {
    let mut found = Vec::new();
    let mut consider = |sum: &Sum| {
        if sum.odd.contains(values.len()) {
            let add = |weight: f64, place| {
                Some(weight + values.get(place).unwrap_or(&0.0)).filter(|&weight| weight < MOST_WEIGHT)
            };
            found.extend(sum.odd.ones().try_fold(sum.slack, add).map(|weight| (weight, sum.rows.clone())));
        }
    };
    sums.iter().for_each(&mut consider);
    for place in 0..values.len() {
        let holders = (0..sums.len()).filter(|&index| sums[index].odd.contains(place));
        let ranked = holders.map(|index| (sums[index].slack, sums[index].rows.count_ones(..), index));
        let Some((.., pivot)) = ranked.reduce(|best, next| if next < best { next } else { best }) else { continue };
        let pivot = sums.swap_remove(pivot);
        for sum in sums.iter_mut().filter(|sum| sum.odd.contains(place)) {
            sum.odd ^= &pivot.odd;
            sum.rows ^= &pivot.rows;
            sum.slack += pivot.slack;
            consider(sum);
        }
        sums.retain(|sum| sum.slack < MOST_WEIGHT && !sum.odd.is_clear());
    }
    found
}

fn halved<'a>(rows: impl Iterator<Item = &'a Row>) -> Row {
    let (mut terms, mut lower) = (Vec::new(), 0.0);
    for row in rows {
        terms.extend_from_slice(&row.terms);
        lower += row.lower;
    }
    terms.sort_by_key(|term| term.0);
    // No coefficient has to be above the right-hand side.
    let half = |sum: f64| (sum.min(lower) / 2.0).ceil();
    let columns = terms.chunk_by(|first, second| first.0 == second.0);
    Row::at_least(columns.map(|same| (same[0].0, half(same.iter().map(|term| term.1).sum()))).collect(), half(lower))
}
