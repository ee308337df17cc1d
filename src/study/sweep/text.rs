//! A sweep for a person: the settings, the distinct trees, and what a simulation adds.

use std::io::{self, Write};

use serde_json::json;

use super::{Row, Sweep, risk};
use crate::families::prize_tree::price_of_robustness::has_growing_budget;
use crate::render::Table;
use crate::render::wording::{counted, limit_text, number};

impl Sweep<'_> {
    pub fn write_text(&self, output: &mut dyn Write) -> io::Result<()> {
        self.table_with(&risk::SHOWN_COLUMNS).without_empty_columns().write_text(output)?;
        if self.rows.iter().any(|row| has_growing_budget(&row.problem)) {
            writeln!(
                output,
                "\nA share of the budget grows with Gamma. Prices hold the budget at its value for Gamma 0."
            )?;
        }
        writeln!(output)?;
        self.tree_table().write_text(output)?;
        self.write_risk(output)?;
        let (settings, trees) = (counted(self.rows.len(), "setting"), counted(self.trees.len(), "distinct tree"));
        writeln!(output, "\n{settings}, {trees}, {:.3} s", self.elapsed.as_secs_f64())
    }

    fn tree_table(&self) -> Table {
        let tunings = self.tunings();
        let name = |row: &Row| {
            let limit = row.problem.variant.limit().map(|limit| format!("@{}", limit_text(limit))).unwrap_or_default();
            let tuned = tunings.iter().filter_map(|column| Some(format!("/{}", number(column.1(row).as_f64()?))));
            format!("({},{}){limit}{}", row.problem.gamma_edges, row.problem.gamma_nodes, tuned.collect::<String>())
        };
        let tuned: String = tunings.iter().map(|column| format!("/{}", column.0)).collect();
        let header = format!("best at (Gamma for edges, nodes){tuned}");
        let mut table = Table::new(["tree", "nodes", "customers", "nominal_cost", &header]);
        for (number, tree) in (1..).zip(&self.trees) {
            let rows: Vec<_> = self.rows.iter().zip(&self.numbers).filter(|entry| *entry.1 == Some(number)).collect();
            let network = rows[0].0.network();
            let customers = tree.nodes.iter().filter(|&&node| network.prize(node).high > 0.0).count();
            let cost: f64 = tree.edges.iter().map(|&edge| network.cost(edge).low).sum();
            let settings: Vec<_> = rows.iter().map(|entry| name(entry.0)).collect();
            table.push(json!([number, tree.nodes.len(), customers, cost, settings.join(" ")]));
        }
        table
    }
}
