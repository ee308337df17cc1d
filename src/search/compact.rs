//! A family's compact model, handed whole to HiGHS: what `--method mip-flow` runs, and what benchmarks compare with.
//!
//! Its bound is HiGHS's own, less that solver's tolerance. Its solutions are priced by the family.

use highs::{RowProblem, Sense};

use super::{Candidate, SearchContext};
use crate::base::memory;
use crate::base::tolerances::{MIP_OBJECTIVE, OPTIMALITY_GAP};
use crate::lp::{Column, IntegerReport, LinearProgram, Row, exact_scale, solve_integer};
use crate::model::NodeId;

/// An estimate of what HiGHS holds while it solves the root of a large model.
const BYTES_PER_COLUMN: u64 = 2500;
/// Costs are scaled so that the largest is about this, as HiGHS's tolerances are absolute.
const LARGEST_SCALED: f64 = 65536.0;

/// Fails with a sentence if a model with this many columns would not fit the memory. Ask before building it.
pub fn check_size(columns: usize) -> Result<(), String> {
    let needed = (columns as u64).saturating_mul(BYTES_PER_COLUMN);
    memory::available().filter(|&available| needed > available).map_or(Ok(()), |available| {
        Err(memory::shortage(format_args!("the compact model would have {columns} variables and"), needed, available))
    })
}

/// Minimises the program, whose bounds may be infinite. `decode` gives the solution of a whole point with its exact
/// value. An infeasible program gives no solution and no bound, so the family must tell that case beforehand.
pub fn solve<Solution>(
    program: LinearProgram,
    context: &mut SearchContext<Solution>,
    mut decode: impl FnMut(&[f64]) -> Option<Candidate<Solution>>,
) {
    let largest = program.columns.iter().map(|column| column.cost.abs()).fold(0.0, f64::max);
    let scale = if largest > 0.0 { exact_scale(LARGEST_SCALED / largest) } else { 1.0 };
    let (offset, error, goal) = (program.offset, MIP_OBJECTIVE / scale, context.goal);
    let build = move |_: &_| model(&program, scale);
    solve_integer(build, goal.gap, goal.clock, &mut |IntegerReport { point, bound, nodes }| {
        if let Some(candidate) = point.and_then(|point| decode(&point)) {
            context.record(candidate);
        }
        context.effort.nodes = nodes;
        if let Some(bound) = bound {
            let (bound, best) = (offset + bound / scale - error, context.best_value());
            context.raise(if best.is_finite() && best - bound <= OPTIMALITY_GAP * best { best } else { bound });
        }
    });
}

/// Adds one unit of flow between two nodes. Each arc has its tail and head, and the columns whose sum is its capacity.
pub fn add_unit_flow(
    program: &mut LinearProgram,
    node_count: usize,
    [source, sink]: [NodeId; 2],
    arcs: &[([NodeId; 2], Vec<usize>)],
) {
    let inflow = |node: usize| f64::from(node == sink.index()) - f64::from(node == source.index());
    let mut balances: Vec<_> = (0..node_count).map(|node| Row::equal(Vec::new(), inflow(node))).collect();
    for ([tail, head], capacity) in arcs {
        let flow = program.add_column(Column::continuous(0.0, 1.0));
        balances[*tail].terms.push((flow, -1.0));
        balances[*head].terms.push((flow, 1.0));
        program
            .rows
            .push(Row::at_most(capacity.iter().map(|&column| (column, -1.0)).chain([(flow, 1.0)]).collect(), 0.0));
    }
    program.rows.extend(balances);
}

fn model(program: &LinearProgram, scale: f64) -> Option<highs::Model> {
    let mut problem = RowProblem::default();
    let columns: Vec<_> = (program.columns.iter())
        .map(|own| problem.add_column_with_integrality(scale * own.cost, own.lower..=own.upper, own.priority.is_some()))
        .collect();
    for row in &program.rows {
        problem.add_row(row.lower..=row.upper, row.terms.iter().map(|&(column, factor)| (columns[column], factor)));
    }
    problem.try_optimise(Sense::Minimise).ok()
}
