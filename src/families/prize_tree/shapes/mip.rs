//! The second opinion: one branch-and-cut on the arc model, with the thresholds as variables.
//!
//! It uses neither the undirected kernel, nor boxes, nor dual ascent.

use super::{Run, weights};
use crate::base::Clock;
use crate::families::prize_tree::lemma::{EDGES, Formulation, NODES, RobustCallback};
use crate::families::prize_tree::mip::Style;
use crate::families::prize_tree::mip::protection::{self, Item, Protection};
use crate::gamma::{Priced, Scenario};
use crate::lp::LinearProgram;
use crate::model::{Shape, Tree};
use crate::search::branch_and_cut::{Cuts, Plugin, Separator, Separators, Start, branch_and_cut};
use crate::search::{SearchResult, search_alone};
use crate::steiner::IncumbentCallback;
use crate::steiner::arborescence::limit_row;
use crate::steiner::directed::cuts::{Connectivity, Model, ceiling};
use crate::steiner::directed::{Arborescence, Instance, ROOT, RootedGraph, heuristics};

pub fn solve(run: &Run, rooted: &RootedGraph, styles: [Style; 2]) -> SearchResult<Priced<Tree>> {
    let (formulation, shape, goal) = (run.formulation, run.problem.shape, &run.goal);
    search_alone(run.bound, run.known.clone(), goal, |context| {
        let (model, instance) = (Model::new(rooted, false), nominal(formulation, shape, rooted));
        let mut callback = RobustCallback { formulation, context };
        let (program, protections) = program(formulation, &instance, &model, styles, callback.cutoff());
        let separator = || Rows(Connectivity::new(&model, goal.clock), &protections);
        let separators: Separators = &|| Box::new(separator());
        let start = Start { program, seeds: Vec::new(), bound: 0.0, step: None, separators: Some(separators) };
        let mut plugin =
            RobustPlugin { rows: separator(), model: &model, instance: &instance, callback: &mut callback };
        let report = branch_and_cut(start, &mut plugin, &goal.workers, goal.clock);
        context.effort.add(&report.effort);
        context.raise(report.bound);
    })
}

/// The problem with nothing going wrong.
pub fn nominal(formulation: &Formulation, shape: Shape, rooted: &RootedGraph) -> Instance {
    let region = formulation.grid.whole_region().iter().map(|span| (0.0, span.high).into()).collect();
    weights::instance(formulation, shape, rooted.clone(), &Scenario { region, surcharges: vec![Vec::new(); 2] })
}

/// A solution near a point, which may break a limit.
pub fn guess(instance: &Instance, usage: &[f64], clock: &Clock) -> Arborescence {
    let solution = heuristics::from_point(&instance.rooted, &instance.objective, usage);
    heuristics::fit(instance, &instance.objective, solution, heuristics::Effort::Greedy, clock)
}

/// All but the cuts. A term that alone passes the `cutoff` or a capacity is lowered to twice that.
pub fn program(
    formulation: &Formulation,
    nominal: &Instance,
    model: &Model,
    styles: [Style; 2],
    cutoff: f64,
) -> (LinearProgram, Vec<Protection>) {
    let mut program = model.program(&nominal.objective, ceiling(cutoff));
    let mut loads: Vec<_> =
        nominal.limits.iter().map(|limit| model.linear(&limit.load, ceiling(limit.capacity))).collect();
    let mut protections = Vec::new();
    for (index, axis) in formulation.grid.axes.iter().enumerate().filter(|(_, axis)| axis.gamma > 0.0) {
        let level = if axis.row == 0 { cutoff } else { nominal.limits[0].capacity };
        let items = items(formulation, model, index, ceiling(level) / axis.gamma.min(1.0));
        let (protection, terms) = Protection::new(&mut program, styles[axis.row], axis.gamma, items);
        protections.push(protection);
        match axis.row {
            0 => terms.into_iter().for_each(|(column, cost)| program.columns[column].cost = cost),
            _ => loads[0].0.extend(terms),
        }
    }
    let rows =
        loads.into_iter().zip(&nominal.limits).map(|((terms, offset), limit)| limit_row(terms, offset, limit.capacity));
    program.rows.extend(rows);
    (program, protections)
}

/// The deviating items of an axis. A deviation above `ceiling` is lowered to it, as either rules a solution out.
fn items(formulation: &Formulation, model: &Model, axis: usize, ceiling: f64) -> Vec<Item> {
    let (rooted, deviations) = (model.rooted, &formulation.grid.axes[axis].deviations);
    let (constant, sign) = if axis == NODES && !formulation.exposes_inside() { (1.0, -1.0) } else { (0.0, 1.0) };
    let item = |deviation: &f64| Item { deviation: deviation.min(ceiling), columns: Vec::new(), constant, sign };
    let mut items: Vec<_> = deviations.iter().map(item).collect();
    if axis == EDGES {
        let arcs = rooted.graph.arcs().filter(|&arc| rooted.graph.tail(arc) != ROOT);
        arcs.for_each(|arc| items[rooted.edges[arc]].columns.push(model.carrier(arc)));
    } else {
        rooted.real_nodes().for_each(|node| items[rooted.nodes[node]].columns.push(node.index()));
    }
    items.retain(|item| item.deviation > 0.0 && (item.constant > 0.0 || !item.columns.is_empty()));
    items
}

struct Rows<'a>(Connectivity<'a>, &'a [Protection]);

impl Separator for Rows<'_> {
    fn separate(&mut self, point: &[f64], cuts: &mut Cuts) {
        self.0.separate(point, cuts);
        protection::separate(self.1, point, cuts);
    }
}

struct RobustPlugin<'a, 'j, 's> {
    rows: Rows<'a>,
    model: &'a Model<'a>,
    instance: &'a Instance,
    callback: &'a mut RobustCallback<'j, 's>,
}

impl Separator for RobustPlugin<'_, '_, '_> {
    fn separate(&mut self, point: &[f64], cuts: &mut Cuts) {
        self.rows.separate(point, cuts);
    }
}

impl Plugin for RobustPlugin<'_, '_, '_> {
    fn improve(&mut self, point: &[f64], _: usize) {
        let (instance, usage) = (self.instance, self.model.usage(point));
        for solution in [self.model.rounded(&usage), guess(instance, &usage, self.callback.context.goal.clock)] {
            if instance.value(&solution).is_finite() {
                self.callback.submit(instance.rooted.lift(&solution));
            }
        }
    }

    fn cutoff(&self) -> f64 {
        self.callback.cutoff()
    }

    fn is_satisfied(&mut self, bound: f64) -> bool {
        self.callback.raise_bound(bound)
    }
}
