//! What protection buys: each setting's risk, the least that is enough, and each distinct tree at each setting.

use std::io::{self, Write};

use serde_json::{Map, Value, json};

use super::{Column, Row, Sweep, cells};
use crate::families::prize_tree::decision::{Simulation, least_among};
use crate::model::{price, within_limit};
use crate::render::Table;
use crate::render::wording::{limit_text, number, percent, significant};

/// The summary prices at most this many trees at every setting.
const MOST_SHOWN: usize = 12;

const EXCEEDS: Column = ("exceeds", |row| simulated(row, |own| own.exceeds));
pub const COLUMNS: [Column; 9] = [
    ("mean", |row| simulated(row, |own| own.objective.mean)),
    ("p50", |row| simulated(row, |own| own.objective.p50)),
    ("p95", |row| simulated(row, |own| own.objective.p95)),
    ("p99", |row| simulated(row, |own| own.objective.p99)),
    ("max", |row| simulated(row, |own| own.objective.max)),
    EXCEEDS,
    ("exceeds_low", |row| simulated(row, |own| own.exceeds_interval[0])),
    ("exceeds_high", |row| simulated(row, |own| own.exceeds_interval[1])),
    ("exceeds_bound", |row| simulated(row, |own| own.exceeds_bound)),
];
pub const SHOWN_COLUMNS: [Column; 3] = [
    ("mean", |row| simulated(row, |own| digits(own.objective.mean, 6))),
    ("exceeds_percent", |row| simulated(row, |own| digits(100.0 * own.exceeds, 4))),
    ("binomial_bound_percent", |row| simulated(row, |own| digits(100.0 * own.exceeds_bound?, 3))),
];

fn simulated<Cell: Into<Value>>(row: &Row, cell: fn(&Simulation) -> Cell) -> Value {
    row.simulation.as_ref().map(cell).into()
}

fn digits(value: f64, count: usize) -> Option<f64> {
    significant(value, count).parse().ok()
}

impl Sweep<'_> {
    /// For each run of settings that differ in their Gammas alone: its first row, and that of its least protection.
    pub(super) fn choices(&self) -> Vec<(usize, Option<usize>)> {
        let Some(risk) = self.study.risk else { return Vec::new() };
        let (mut choices, mut first) = (Vec::new(), 0);
        for kin in self.rows.chunk_by(Row::is_akin_to) {
            let tried: Vec<_> = kin.iter().map(|row| (&row.problem, &row.solution, row.simulation.as_ref())).collect();
            choices.push((first, least_among(&tried, risk).map(|at| first + at)));
            first += kin.len();
        }
        choices
    }

    /// The worst-case objective of each distinct tree at a setting. `None` where it breaks the size or the limit.
    fn objectives(&self, row: &Row) -> Vec<Option<f64>> {
        let (network, problem) = (row.network(), &row.problem);
        let objective = |tree: &&crate::Tree| {
            let valuation = price(network, problem, tree);
            let keeps = |limit: f64| valuation.load(problem.variant) <= within_limit(limit);
            let is_within = problem.variant.limit().is_none() || row.solution.limit.is_some_and(keeps);
            let has_size = problem.shape.size.is_none_or(|size| size == tree.nodes.len());
            (is_within && has_size).then(|| valuation.objective + network.fixed_cost())
        };
        self.trees.iter().map(objective).collect()
    }

    pub(super) fn risk_keys(&self) -> Map<String, Value> {
        let mut keys = Map::new();
        if let Some(risk) = self.study.risk {
            let columns = [self.setting_columns(), super::RESULTS.into(), vec![EXCEEDS]].concat();
            let choice = |at: usize| {
                let cells = columns.iter().map(|column| (column.0, column.1(&self.rows[at])));
                Value::from_iter(cells.chain([("tree", json!(self.numbers[at])), ("result", json!(at + 1))]))
            };
            keys.insert("risk".to_owned(), risk.into());
            keys.insert(
                "least_protection".to_owned(),
                self.choices().iter().filter_map(|own| own.1).map(choice).collect(),
            );
        }
        if self.study.sampling.is_some() {
            keys.insert("tree_objectives".to_owned(), self.rows.iter().map(|row| self.objectives(row)).collect());
        }
        keys
    }

    pub(super) fn write_risk(&self, output: &mut dyn Write) -> io::Result<()> {
        if self.study.sampling.is_some() && !self.trees.is_empty() {
            let (columns, shown) = (self.setting_columns(), self.trees.len().min(MOST_SHOWN));
            let trees = (1..=shown).map(|number| format!("tree {number}"));
            let mut table = Table::new(columns.iter().map(|column| column.0.to_owned()).chain(trees));
            for row in self.rows {
                table.push(
                    cells(&columns, row).chain(self.objectives(row).into_iter().take(shown).map(Value::from)).collect(),
                );
            }
            let more = if shown < self.trees.len() { "; --json has all trees" } else { "" };
            writeln!(output, "\nThe worst case of each tree at each setting that it keeps{more}:")?;
            table.without_empty_columns().write_text(output)?;
        }
        self.choices().into_iter().try_for_each(|(first, chosen)| writeln!(output, "\n{}", self.verdict(first, chosen)))
    }

    fn verdict(&self, first: usize, chosen: Option<usize>) -> String {
        let (row, risk) = (&self.rows[chosen.unwrap_or(first)], percent(self.study.risk.unwrap_or(0.0)));
        let place: String = self.tuning_names()(row).iter().map(|name| format!(", {name}")).collect();
        let Some((simulation, at)) = row.simulation.as_ref().zip(chosen) else {
            return format!("No setting keeps a risk of {risk}{place}.");
        };
        let [low, high] = simulation.exceeds_interval.map(percent);
        let price = row.price.map(|price| format!(", at a price of {price:.2}%")).unwrap_or_default();
        let doubt = if row.solution.status == crate::Status::Optimal { "" } else { " (not proved best)" };
        format!(
            "Least protection for a risk of {risk}{place}: --gamma-edges {} --gamma-nodes {}\n  \
             tree {}{doubt} exceeds its promise in {} of the samples (95% confidence: {low} to {high}){price}",
            row.problem.gamma_edges,
            row.problem.gamma_nodes,
            self.numbers[at].unwrap_or(0),
            percent(simulation.exceeds)
        )
    }

    /// Gives what varies beside the Gammas, each with its value in a row.
    pub(super) fn tuning_names(&self) -> impl Fn(&Row) -> Vec<String> + use<> {
        let (tunings, has_limits) = (self.tunings(), self.varies(|row| row.problem.variant));
        move |row| {
            let name =
                |column: &Column| Some(format!("{} {}", column.0.replace('_', " "), number(column.1(row).as_f64()?)));
            let limit = |limit| format!("{} {}", row.problem.variant.limit_name(), limit_text(limit));
            tunings
                .iter()
                .filter_map(name)
                .chain(row.problem.variant.limit().filter(|_| has_limits).map(limit))
                .collect()
        }
    }
}
