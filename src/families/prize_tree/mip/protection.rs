//! The worst case of one uncertain group, as columns and rows: the protection function of Bertsimas and Sim (2003).
//!
//! Compact: `Gamma t + sum of h`, with `h + t >= d x` for each item. Robust cuts: one column `H`,
//! with `H >= sum over S of d x` for the Gamma largest `d x`. Both are in units of the largest `d`.
//! The two forms are compared by Fischetti and Monaci (2012).

use crate::base::tolerances;
use crate::lp::{Column, LinearProgram, Row};
use crate::search::branch_and_cut::{Cuts, INTEGRALITY, VIOLATION};

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Style {
    Compact,
    /// The compact rows, added when violated.
    CompactCuts,
    RobustCuts,
}

/// An item's deviation, and its exposure: `constant + sign * sum of columns`.
pub struct Item {
    pub deviation: f64,
    pub columns: Vec<usize>,
    pub constant: f64,
    pub sign: f64,
}

pub struct Protection {
    style: Style,
    gamma: f64,
    items: Vec<Item>,
    /// `t` followed by the `h`, or `H` alone.
    first_column: usize,
}

impl Protection {
    /// Adds the columns and any first rows to `program`. Returns the protection as terms too.
    pub fn new(
        program: &mut LinearProgram,
        style: Style,
        gamma: f64,
        mut items: Vec<Item>,
    ) -> (Self, Vec<(usize, f64)>) {
        items.sort_by(|first, second| second.deviation.total_cmp(&first.deviation));
        // Once Gamma items are certain, no smaller one is ever among the largest.
        let last_needed =
            items.iter().enumerate().filter(|(_, item)| item.columns.is_empty()).nth(gamma.ceil() as usize - 1);
        items.truncate(last_needed.map_or(items.len(), |(position, _)| position + 1));
        let unit = items.first().map_or(0.0, |item| item.deviation);
        items.iter_mut().for_each(|item| item.deviation /= unit);
        let first_column = program.columns.len();
        let terms = if style == Style::RobustCuts {
            vec![(program.add_column(Column::continuous(0.0, gamma.ceil())), unit)]
        } else {
            let threshold = (program.add_column(Column::continuous(0.0, 1.0)), gamma * unit);
            [threshold]
                .into_iter()
                .chain(items.iter().map(|item| (program.add_column(Column::continuous(0.0, item.deviation)), unit)))
                .collect()
        };
        let protection = Self { style, gamma, items, first_column };
        if style == Style::Compact {
            program.rows.extend((0..protection.items.len()).map(|index| protection.compact_row(index)));
        }
        (protection, terms)
    }

    fn compact_row(&self, index: usize) -> Row {
        let item = &self.items[index];
        let exposure = item.columns.iter().map(|&column| (column, -item.sign * item.deviation));
        Row::at_least(
            [(self.first_column, 1.0), (self.first_column + 1 + index, 1.0)].into_iter().chain(exposure).collect(),
            item.constant * item.deviation,
        )
    }

    fn robust_cut(&self, point: &[f64]) -> Row {
        let exposed = |item: &Item| {
            item.deviation * (item.constant + item.sign * item.columns.iter().map(|&column| point[column]).sum::<f64>())
        };
        let mut ranked: Vec<_> = self.items.iter().map(|item| (exposed(item), item)).collect();
        ranked.sort_by(|first, second| second.0.total_cmp(&first.0));
        // Several items may hang on one column, so their coefficients are summed.
        let mut terms = std::collections::BTreeMap::from([(self.first_column, 1.0)]);
        let mut constant = 0.0;
        for (rank, (_, item)) in ranked.into_iter().take(self.gamma.ceil() as usize).enumerate() {
            let weight = item.deviation * (self.gamma - rank as f64).min(1.0);
            constant += weight * item.constant;
            item.columns.iter().for_each(|&column| *terms.entry(column).or_default() -= weight * item.sign);
        }
        Row::at_least(terms.into_iter().collect(), constant)
    }
}

/// Adds the violated rows of all `protections` to the `cuts` that the tree's own model has found.
pub fn separate(protections: &[Protection], point: &[f64], cuts: &mut Cuts) {
    let Some(first) = protections.first() else { return };
    let is_connected = cuts.is_empty();
    let is_whole = point[..first.first_column].iter().all(|value| value.min(1.0 - value) < INTEGRALITY);
    let tolerance = if is_whole { tolerances::WHOLE_VIOLATION } else { VIOLATION };
    let mut offer = |kind, row: Row| _ = row.violation(point) > tolerance && cuts.add(kind, row);
    for protection in protections {
        match protection.style {
            Style::CompactCuts if is_connected => {
                (0..protection.items.len()).for_each(|index| offer("compact", protection.compact_row(index)))
            }
            Style::Compact | Style::CompactCuts => {}
            Style::RobustCuts => offer("robust", protection.robust_cut(point)),
        }
    }
}
