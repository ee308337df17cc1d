//! A shape as a file for other solvers: the compact model, with one flow from the artificial root to each node that can
//! be a leaf in place of the cuts.
//!
//! Names use the positions of nodes and edges in the file, from 1. The ends of required edges are merged as
//! `contraction.rs` says.

use std::io;

use highs::{RowProblem, Sense};

use super::contraction::Contraction;
use super::{mip, rooting};
use crate::base::memory;
use crate::families::prize_tree::lemma::Formulation;
use crate::families::prize_tree::mip::Style;
use crate::lp::{Column, LinearProgram, Row, model_file};
use crate::model::{Network, NodeId, Problem};
use crate::steiner::directed::ROOT;
use crate::steiner::directed::cuts::Model;

/// An estimate of what building and writing the model takes.
const BYTES_PER_VARIABLE: u64 = 700;
/// Other solvers have absolute tolerances, and take large numbers for infinite.
const SAFE_COSTS: std::ops::RangeInclusive<f64> = 1e-7..=1e14;

pub struct Export {
    program: LinearProgram,
    names: Vec<String>,
    sense: Sense,
}

impl Export {
    /// Any limit must be absolute. Fails with a sentence if there is no solution, or no model that other solvers can take.
    pub fn new(network: &Network, problem: &Problem) -> Result<Self, String> {
        let rooted = rooting::rooted_graph(network, problem, &Contraction::new(network, problem)?)?;
        let (graph, formulation, model) =
            (&rooted.graph, Formulation::new(network, problem), Model::new(&rooted, false));
        let sinks: Vec<_> = rooted.real_nodes().filter(|&node| rooted.possible_leaves[node]).collect();
        let flows = sinks.len() as u64 * graph.arc_count() as u64;
        memory::check(format_args!("the flow model's {flows} variables"), flows.saturating_mul(BYTES_PER_VARIABLE))?;
        let nominal = mip::nominal(&formulation, problem.shape, &rooted);
        let (mut program, _) = mip::program(&formulation, &nominal, &model, [Style::Compact; 2], f64::INFINITY);
        // The root's column is fixed at 1 and carries the constant, which not every file format can hold.
        program.columns[ROOT].cost = program.offset - formulation.origin();
        let mut costs = program.columns.iter().skip(1).map(|column| column.cost.abs());
        if let Some(cost) = costs.find(|&cost| cost > 0.0 && !SAFE_COSTS.contains(&cost)) {
            return Err(format!("other solvers cannot be trusted with the value {cost:e}; scale the data"));
        }

        let number = |node: NodeId| rooted.nodes[node].index() + 1;
        let arc_name = |arc: usize| match rooted.edges[arc] {
            _ if graph.tail(arc) == ROOT => format!("root{}", number(graph.head(arc))),
            edge => format!("z{}_{}", edge.index() + 1, number(graph.head(arc))),
        };
        let nodes = rooted.real_nodes().map(|node| format!("y{}", number(node)));
        let mut names: Vec<_> = ["one".to_owned()].into_iter().chain(nodes).chain(graph.arcs().map(arc_name)).collect();
        names.extend((0..program.columns.len() - names.len()).map(|index| format!("h{}", index + 1)));
        for sink in sinks {
            let first = program.columns.len();
            for arc in graph.arcs() {
                let column = program.add_column(Column::continuous(0.0, 1.0));
                names.push(format!("f{}_{}", number(sink), arc_name(arc)));
                program.rows.push(Row::at_most(vec![(column, 1.0), (model.carrier(arc), -1.0)], 0.0));
            }
            for node in rooted.real_nodes() {
                let (entering, leaving) = (graph.arcs_into(node), graph.leaving(node));
                let terms = entering.map(|arc| (first + arc, 1.0)).chain(leaving.map(|(arc, _)| (first + arc, -1.0)));
                program
                    .rows
                    .push(Row::equal(terms.chain((node == sink).then_some((sink.index(), -1.0))).collect(), 0.0));
            }
        }
        let sense = if problem.variant.is_maximised() { Sense::Maximise } else { Sense::Minimise };
        Ok(Self { program, names, sense })
    }

    /// `format` is `lp` or `mps`.
    pub fn write(&self, format: &str, output: &mut dyn io::Write) -> io::Result<()> {
        let (mut problem, sign) = (RowProblem::new(), if self.sense == Sense::Maximise { -1.0 } else { 1.0 });
        let add = |column: &Column| {
            problem.add_column_with_integrality(
                sign * column.cost,
                column.lower..=column.upper,
                column.priority.is_some(),
            )
        };
        let columns: Vec<_> = self.program.columns.iter().map(add).collect();
        for row in &self.program.rows {
            // Some solvers refuse a row without terms, or with two different sides.
            let terms: Vec<_> = row.terms.iter().map(|&(column, value)| (columns[column], value)).collect();
            let (terms, shift) = if terms.is_empty() { (vec![(columns[ROOT], 1.0)], 1.0) } else { (terms, 0.0) };
            let [lower, upper] = [row.lower + shift, row.upper + shift];
            if lower.is_finite() && upper.is_finite() && lower != upper {
                problem.add_row(lower.., &terms);
                problem.add_row(..=upper, &terms);
            } else {
                problem.add_row(lower..=upper, &terms);
            }
        }
        let model = problem.try_optimise(self.sense).map_err(|_| io::Error::other("HiGHS refused the model"))?;
        output.write_all(model_file(model, &self.names, format)?.as_bytes())
    }
}
