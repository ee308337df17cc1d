//! The results of a sweep: each setting with its price of robustness and its risk, and the distinct trees.

mod pictures;
mod risk;
mod rows;
mod search;
mod text;

use std::io::{self, Write};
use std::time::Duration;

use serde::Serialize;
use serde_json::{Map, Value, json};

pub use rows::{Row, Solver, Study};

use crate::Tree;
use crate::families::interface::Describe;
use crate::render::{Answer, FORMAT_VERSION, Table};

/// A column's name, and its value in a row.
type Column = (&'static str, fn(&Row) -> Value);

/// Beside the limit and the Gammas. A table has those that vary.
const TUNINGS: [Column; 3] = [
    ("prize_scale", |row| row.source().prize_scale.into()),
    ("tree_cost", |row| row.problem.shape.tree_cost.into()),
    ("size", |row| row.problem.shape.size.into()),
];
const SETTING: [Column; 3] = [
    ("limit", |row| row.solution.limit.into()),
    ("gamma_edges", |row| row.problem.gamma_edges.into()),
    ("gamma_nodes", |row| row.problem.gamma_nodes.into()),
];
const RESULTS: [Column; 4] = [
    ("status", |row| row.solution.status.to_string().into()),
    ("objective", |row| row.solution.objective().into()),
    ("bound", |row| row.solution.bound.into()),
    ("price_percent", |row| row.price.into()),
];
const NODES: Column = ("nodes", |row| row.solution.tree.as_ref().map(|tree| tree.nodes.len()).into());

pub struct Sweep<'a> {
    /// There is at least one.
    rows: &'a [Row],
    study: Study,
    trees: Vec<&'a Tree>,
    /// By row: its tree's position among the distinct ones, from 1.
    numbers: Vec<Option<usize>>,
    elapsed: Duration,
}

impl<'a> Sweep<'a> {
    pub fn new(rows: &'a [Row], study: Study, elapsed: Duration) -> Self {
        let mut trees = Vec::new();
        let mut number = |tree: &'a Tree| {
            trees.extend((!trees.contains(&tree)).then_some(tree));
            1 + trees.iter().take_while(|&&other| other != tree).count()
        };
        let numbers = rows.iter().map(|row| row.solution.tree.as_ref().map(&mut number)).collect();
        Self { rows, study, trees, numbers, elapsed }
    }

    fn varies<Value: PartialEq>(&self, value: impl Fn(&Row) -> Value) -> bool {
        self.rows.iter().any(|row| value(row) != value(&self.rows[0]))
    }

    fn tunings(&self) -> Vec<Column> {
        TUNINGS.into_iter().filter(|column| self.varies(column.1)).collect()
    }

    /// The columns that tell the settings apart.
    fn setting_columns(&self) -> Vec<Column> {
        [self.tunings(), SETTING.into()].concat()
    }

    pub fn table(&self) -> Table {
        self.table_with(&risk::COLUMNS)
    }

    /// `simulated` are the columns that a simulation adds.
    fn table_with(&self, simulated: &[Column]) -> Table {
        let before = [self.setting_columns(), RESULTS.into()].concat();
        let simulated = simulated.iter().copied().filter(|_| self.study.sampling.is_some());
        let after: Vec<_> = (!self.tunings().is_empty()).then_some(NODES).into_iter().chain(simulated).collect();
        let names = |columns: &[Column]| columns.iter().map(|column| column.0).collect::<Vec<_>>();
        let mut table = Table::new([names(&before), vec!["tree"], names(&after)].concat());
        for (row, number) in self.rows.iter().zip(&self.numbers) {
            table.push(cells(&before, row).chain([json!(number)]).chain(cells(&after, row)).collect());
        }
        table
    }

    pub fn write_json(&self, output: &mut dyn Write) -> io::Result<()> {
        #[derive(Serialize)]
        struct Priced<'a> {
            #[serde(flatten)]
            answer: Answer<'a>,
            price_percent: Option<f64>,
            tree: Option<usize>,
        }
        #[derive(Serialize)]
        struct Whole<'a> {
            format_version: u32,
            distinct_trees: usize,
            seconds: f64,
            #[serde(flatten)]
            risk: Map<String, Value>,
            results: Vec<Priced<'a>>,
        }
        let results = self.rows.iter().zip(&self.numbers).map(|(row, &tree)| Priced {
            answer: Answer { source: row.source(), description: row.describe() },
            price_percent: row.price,
            tree,
        });
        let whole = Whole {
            format_version: FORMAT_VERSION,
            distinct_trees: self.trees.len(),
            seconds: self.elapsed.as_secs_f64(),
            risk: self.risk_keys(),
            results: results.collect(),
        };
        serde_json::to_writer(&mut *output, &whole)?;
        writeln!(output)
    }
}

fn cells(columns: &[Column], row: &Row) -> impl Iterator<Item = Value> {
    columns.iter().map(move |column| column.1(row))
}
