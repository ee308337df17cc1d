//! The columns of the integer program, and the rows that it starts with.
//!
//! ```text
//! min  secondary . x + early . e + W        W >= late_k . l_k        x(in(v)) = 1, or at most 1
//! ```
//!
//! The late upgrades `l_k` follow from a whole tree `x` and whole early upgrades `e`, so they stay continuous.

use super::design::Design;
use super::problem::Problem;
use super::routes::Routes;
use crate::lp::{Column, LinearProgram, Row, exact_scale};

/// By arc: its column, if it has one.
type Places = Vec<Option<usize>>;

pub struct Columns {
    pub built: Places,
    pub early: Places,
    /// By scenario.
    pub late: Vec<Places>,
}

impl Columns {
    /// The program has no row that joins the layers or the nodes. Costs above `ceiling` are lowered to it, and `W`
    /// counts in about `unit`.
    pub fn new(problem: &Problem, routes: &Routes, unit: f64, ceiling: f64) -> (Self, LinearProgram) {
        let (mut program, counts, count) = (LinearProgram::default(), routes.counts(problem), problem.scenario_count());
        let mut add = |column: &dyn Fn(usize) -> Option<Column>| -> Places {
            (0..problem.arcs.len()).map(|arc| column(arc).map(|column| program.add_column(column))).collect()
        };
        let binary = |cost: f64| Column::binary(cost.min(ceiling), 0);
        let built = add(&|arc| counts.iter().any(|layer| layer[arc] > 0).then(|| binary(problem.secondary(arc))));
        let early = add(&|arc| (counts[problem.early_layer()][arc] > 0).then(|| binary(problem.early(arc))));
        let late_of = |layer: &Vec<u32>| add(&|arc| (layer[arc] > 0).then(|| Column::continuous(0.0, 1.0)));
        let columns = Self { built, early, late: counts[..count].iter().map(late_of).collect() };

        let unit = exact_scale(unit.max(f64::MIN_POSITIVE));
        let worst = program.add_column(Column::continuous(unit, ceiling / unit));
        for (scenario, late) in columns.late.iter().enumerate() {
            let term = |(arc, column): (usize, &Option<usize>)| {
                Some(((*column)?, problem.late(scenario, arc).min(ceiling) / unit))
            };
            let terms = late.iter().enumerate().filter_map(term).filter(|term| term.1 > 0.0);
            program.rows.push(Row::at_most(terms.chain([(worst, -1.0)]).collect(), 0.0));
        }
        for node in problem.graph.nodes().filter(|&node| node != problem.root) {
            let mut terms: Vec<_> =
                problem.graph.arcs_into(node).filter_map(|arc| Some((columns.built[arc]?, 1.0))).collect();
            if problem.is_required[node] {
                program.rows.push(Row::equal(terms, 1.0));
            } else if !terms.is_empty() {
                terms.push((program.add_column(Column::binary(0.0, 1)), -1.0));
                program.rows.push(Row::equal(terms, 0.0));
            }
        }
        (columns, program)
    }

    /// The columns whose sum says whether a scenario has upgraded an arc, early or late, or whether the tree holds it.
    pub fn of_layer(&self, layer: usize, arc: usize) -> impl Iterator<Item = usize> + use<> {
        match self.late.get(layer) {
            Some(late) => [self.early[arc], late[arc]],
            None => [self.built[arc], None],
        }
        .into_iter()
        .flatten()
    }

    /// A scenario upgrades only what is built.
    pub fn within_tree(&self, scenario: usize, arc: usize) -> Row {
        let upgraded = self.of_layer(scenario, arc).map(|column| (column, 1.0));
        Row::at_most(upgraded.chain(self.built[arc].map(|column| (column, -1.0))).collect(), 0.0)
    }

    pub fn design(&self, problem: &Problem, point: &[f64]) -> Design {
        let value = |place: Option<usize>| place.map_or(0.0, |column| point[column]);
        Design::rounded(problem, |arc| value(self.built[arc]), |arc| value(self.early[arc]))
    }
}
