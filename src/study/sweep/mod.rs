//! The results of a sweep: each setting with its price of robustness, and the distinct trees.

mod pictures;

use std::collections::HashMap;
use std::io::{self, Write};
use std::time::Duration;

use serde::Serialize;
use serde_json::json;

use crate::families::prize_tree::describe;
use crate::families::prize_tree::price_of_robustness::{has_growing_budget, price_of_robustness, with_nominal_budget};
use crate::io::input::Source;
use crate::render::wording::{counted, limit_text};
use crate::render::{Answer, FORMAT_VERSION, Table};
use crate::{Network, Problem, Solution, Status, Tree};

struct Entry<'a> {
    problem: &'a Problem,
    solution: &'a Solution,
    /// In percent of the objective at Gamma 0, under the absolute limit that holds there.
    price: Option<f64>,
    /// The tree's position among the distinct ones, from 1.
    tree: Option<usize>,
}

pub struct Sweep<'a> {
    source: &'a Source,
    network: &'a Network,
    entries: Vec<Entry<'a>>,
    trees: Vec<&'a Tree>,
    elapsed: Duration,
}

impl<'a> Sweep<'a> {
    /// Only the first `asked` problems are shown; the others are there to price them.
    pub fn new(
        source: &'a Source,
        network: &'a Network,
        problems: &'a [Problem],
        solutions: &'a [Solution],
        asked: usize,
        elapsed: Duration,
    ) -> Self {
        let nominal_of = nominal_answers(problems, solutions);
        let key = |problem: &Problem| {
            (
                problem.variant.absolute_limit().map(f64::to_bits),
                [problem.gamma_edges, problem.gamma_nodes].map(f64::to_bits),
            )
        };
        let is_finished = |solution: &Solution| matches!(solution.status, Status::Optimal | Status::GapLimit);
        let for_prices: HashMap<_, _> =
            problems.iter().map(key).zip(solutions).skip(asked).filter(|entry| is_finished(entry.1)).collect();
        let mut trees = Vec::new();
        let entry = |(problem, solution): (&'a Problem, &'a Solution)| {
            let nominal = nominal_of(problem);
            let priced = match nominal.and_then(|nominal| with_nominal_budget(problem, nominal)) {
                Some(other) => for_prices.get(&key(&other)).copied(),
                None => Some(solution),
            };
            let tree = solution.tree.as_ref().map(|tree| {
                trees.extend((!trees.contains(&tree)).then_some(tree));
                1 + trees.iter().take_while(|&&other| other != tree).count()
            });
            let price = priced
                .and_then(Solution::objective)
                .zip(nominal.and_then(Solution::objective))
                .and_then(|(robust, nominal)| price_of_robustness(robust, nominal, problem.variant.is_maximised()));
            Entry { problem, solution, price, tree }
        };
        let entries = problems.iter().zip(solutions).take(asked).map(entry).collect();
        Self { source, network, entries, trees, elapsed }
    }

    pub fn table(&self) -> Table {
        let mut table = Table::new([
            "limit",
            "gamma_edges",
            "gamma_nodes",
            "status",
            "objective",
            "bound",
            "price_percent",
            "tree",
        ]);
        for Entry { problem, solution, price, tree } in &self.entries {
            table.push(json!([
                solution.limit,
                problem.gamma_edges,
                problem.gamma_nodes,
                solution.status.to_string(),
                solution.objective(),
                solution.bound,
                price,
                tree
            ]));
        }
        table
    }

    pub fn write_text(&self, output: &mut dyn Write) -> io::Result<()> {
        self.table().without_empty_columns().write_text(output)?;
        if self.entries.iter().any(|entry| has_growing_budget(entry.problem)) {
            writeln!(
                output,
                "\nA share of the budget grows with Gamma. Prices hold the budget at its value for Gamma 0."
            )?;
        }
        let mut trees = Table::new(["tree", "nodes", "customers", "nominal_cost", "best at (Gamma for edges, nodes)"]);
        for (index, tree) in self.trees.iter().enumerate() {
            let name = |entry: &Entry| {
                format!(
                    "({},{}){}",
                    entry.problem.gamma_edges,
                    entry.problem.gamma_nodes,
                    entry.problem.variant.limit().map(|limit| format!("@{}", limit_text(limit))).unwrap_or_default()
                )
            };
            let settings: Vec<_> =
                self.entries.iter().filter(|entry| entry.tree == Some(index + 1)).map(name).collect();
            let customers = tree.nodes.iter().filter(|&&node| self.network.prize(node).high > 0.0).count();
            trees.push(json!([
                index + 1,
                tree.nodes.len(),
                customers,
                tree.edges.iter().map(|&edge| self.network.cost(edge).low).sum::<f64>(),
                settings.join(" ")
            ]));
        }
        writeln!(output)?;
        trees.write_text(output)?;
        writeln!(
            output,
            "\n{}, {}, {:.3} s",
            counted(self.entries.len(), "setting"),
            counted(self.trees.len(), "distinct tree"),
            self.elapsed.as_secs_f64()
        )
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
            results: Vec<Priced<'a>>,
        }
        let results = self.entries.iter().map(|entry| Priced {
            answer: Answer { source: self.source, description: describe(self.network, entry.problem, entry.solution) },
            price_percent: entry.price,
            tree: entry.tree,
        });
        serde_json::to_writer(
            &mut *output,
            &Whole {
                format_version: FORMAT_VERSION,
                distinct_trees: self.trees.len(),
                seconds: self.elapsed.as_secs_f64(),
                results: results.collect(),
            },
        )?;
        writeln!(output)
    }
}

/// Finds the answer at Gamma 0 that belongs to a problem.
pub fn nominal_answers<'a>(
    problems: &'a [Problem],
    solutions: &'a [Solution],
) -> impl Fn(&Problem) -> Option<&'a Solution> {
    let nominals: Vec<_> =
        problems.iter().zip(solutions).filter(|(problem, _)| **problem == problem.nominal()).collect();
    move |problem| nominals.iter().find(|nominal| nominal.0.variant == problem.variant).map(|nominal| nominal.1)
}
