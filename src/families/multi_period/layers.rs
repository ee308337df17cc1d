//! Branch-and-cut with one directed cut model for each period.
//!
//! A layer's arcs and nodes are those built *by* its period, so each layer holds the one before, and
//! what a period builds is the difference of two layers.

use super::annealing::Annealing;
use super::flat_problem::FlatProblem;
use super::schedule::{Schedule, Step};
use super::{Plan, footprint};
use crate::base::Workers;
use crate::lp::{LinearProgram, Row};
use crate::model::EdgeId;
use crate::search::SearchContext;
use crate::search::branch_and_cut::{Blocks, Cuts, Plugin, Separator, Separators, Start, branch_and_cut};
use crate::steiner::Weights;
use crate::steiner::arborescence::{Connectivity, Model, limit_row, node_priority};

/// Moves of annealing after each linear program, for each column of a layer.
const POLISH_MOVES: usize = 4;

/// Returns a sentence if memory is too short.
pub fn search(
    problem: &FlatProblem,
    annealing: Option<Annealing>,
    context: &mut SearchContext<Plan>,
) -> Result<(), String> {
    footprint::check_program(problem)?;
    let (graph, clock, last) = (&problem.graph, context.goal.clock, problem.periods - 1);
    // A period may build ahead, so until the last one any node can be a leaf.
    let model = |period: usize| {
        let required = graph
            .nodes()
            .map(|node| problem.root == Some(node) || (period == last && problem.required[node]))
            .collect();
        Model::growing(graph, problem.root, required, period == 0)
    };
    let models: Vec<_> = (0..problem.periods).map(model).collect();
    let (width, ceiling) = (models[0].column_count(), 2.0 * context.best_value());
    let mut program = LinearProgram::default();
    for (period, model) in models.iter().enumerate() {
        let paid = |period: usize, edge: EdgeId| {
            if period <= last { problem.discounted_cost(edge, period).min(ceiling) } else { 0.0 }
        };
        let cost = graph.edges().map(|edge| paid(period, edge) - paid(period + 1, edge)).collect();
        program
            .append(model.program(&Weights { cost, prize: problem.prizes[period].clone(), offset: 0.0 }, ceiling), 1.0);
    }
    for (period, node) in (0..=last).flat_map(|period| graph.nodes().map(move |node| (period, node))) {
        program.columns[period * width + models[0].node_column(node)].priority =
            Some(node_priority(problem.is_customer(node)));
    }
    let arc_count = models[0].arcs.len();
    program.rows.extend(
        (0..last)
            .flat_map(|period| (0..arc_count).map(move |arc| period * width + arc))
            .map(|column| Row::at_most(vec![(column, 1.0), (column + width, -1.0)], 0.0)),
    );
    for (period, &limit) in problem.length_limits.iter().enumerate().filter(|limit| limit.1.is_finite()) {
        program.rows.push(spending_row(&models[0], period..period + 1, limit, |_, edge| problem.lengths[edge]));
    }
    for (period, edge) in (0..=last).flat_map(|period| graph.edges().map(move |edge| (period, edge))) {
        if !problem.fits(edge, period) {
            let built =
                |layer: usize, sign: f64| models[0].edge_columns(edge).map(move |arc| (layer * width + arc, sign));
            program.rows.push(Row::at_most(
                built(period, 1.0)
                    .chain(period.checked_sub(1).into_iter().flat_map(|before| built(before, -1.0)))
                    .collect(),
                0.0,
            ));
        }
    }
    for (periods, budget) in &problem.budgets {
        program
            .rows
            .push(spending_row(&models[0], periods.clone(), *budget, |period, edge| problem.costs[period][edge]));
    }
    let connectivity = |workers: Workers| Blocks {
        parts: models.iter().map(|model| Connectivity::new(model, clock)).zip((0..).step_by(width)).collect(),
        workers,
    };
    // Below the root the threads are busy with whole nodes.
    let (separators, workers): (Separators, _) = (&|| Box::new(connectivity(Workers::Alone)), &context.goal.workers);
    let start =
        Start { program, seeds: Vec::new(), bound: context.bound, step: problem.step, separators: Some(separators) };
    let report = branch_and_cut(
        start,
        &mut LayeredModel { problem, models: &models, cuts: connectivity(workers.clone()), annealing, context },
        workers,
        clock,
    );
    context.effort.add(&report.effort);
    context.raise(report.bound);
    Ok(())
}

/// Limits the sum, over a range of periods, of the `load` of the edges that each builds.
fn spending_row(
    model: &Model,
    periods: std::ops::Range<usize>,
    limit: f64,
    load: impl Fn(usize, EdgeId) -> f64,
) -> Row {
    let ceiling = if limit > 0.0 { 2.0 * limit } else { 2.0 };
    let counted =
        |period: usize, edge: EdgeId| if periods.contains(&period) { load(period, edge).min(ceiling) } else { 0.0 };
    let mut terms = Vec::new();
    for layer in periods.start.saturating_sub(1)..periods.end {
        for edge in model.graph.edges() {
            terms.extend(
                model
                    .edge_columns(edge)
                    .map(|arc| (layer * model.column_count() + arc, counted(layer, edge) - counted(layer + 1, edge))),
            );
        }
    }
    limit_row(terms, 0.0, limit)
}

struct LayeredModel<'a, 'p, 's> {
    problem: &'a FlatProblem<'a>,
    models: &'a [Model<'a>],
    cuts: Blocks<Connectivity<'a>>,
    annealing: Option<Annealing<'p>>,
    context: &'a mut SearchContext<'s, Plan>,
}

impl LayeredModel<'_, '_, '_> {
    /// The schedule that a whole point stands for.
    fn rounded(&self, point: &[f64]) -> Option<Schedule> {
        let layers: Vec<_> = point.chunks(self.models[0].column_count()).collect();
        let tree = self.models[0].rounded_tree(layers.last()?)?;
        let period = |edge: EdgeId| {
            layers.iter().position(|layer| self.models[0].edge_columns(edge).any(|arc| layer[arc] > 0.5)).unwrap_or(0)
        };
        Some(Schedule {
            start: tree.nodes[0],
            steps: tree.nodes[1..]
                .iter()
                .zip(&tree.edges)
                .map(|(&node, &edge)| Step { node, edge, period: period(edge) })
                .collect(),
        })
    }
}

impl Separator for LayeredModel<'_, '_, '_> {
    fn separate(&mut self, point: &[f64], cuts: &mut Cuts) {
        self.cuts.separate(point, cuts);
    }
}

impl Plugin for LayeredModel<'_, '_, '_> {
    fn improve(&mut self, point: &[f64], _: usize) {
        if let Some(schedule) = self.rounded(point) {
            Plan::offer(self.problem, &schedule, self.context);
        }
        let (model, width) = (&self.models[0], self.models[0].column_count());
        let (Some(annealing), Some(top)) = (&mut self.annealing, model.top(point)) else { return };
        // The nodes that the point connects for longest go first.
        let presence: Vec<f64> = model
            .graph
            .nodes()
            .map(|node| point.chunks(width).map(|layer| layer[model.node_column(node)]).sum())
            .collect();
        let mut order: Vec<_> = model.graph.nodes().filter(|&node| presence[node] > 0.1).collect();
        order.sort_by(|&first, &second| presence[second].total_cmp(&presence[first]));
        order.insert(0, top);
        annealing.polish(&order, POLISH_MOVES * width, self.context);
    }

    fn cutoff(&self) -> f64 {
        self.problem.step.map_or(self.context.cutoff(), |_| self.problem.cutoff(self.context.cutoff()))
    }

    fn is_satisfied(&mut self, bound: f64) -> bool {
        self.context.raise(bound)
    }
}
