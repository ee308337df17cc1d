//! Branch-and-cut on what is left of the routes.

use super::columns::Columns;
use super::design::Incumbent;
use super::routes::Routes;
use super::separation::Separation;
use crate::base::Phase;
use crate::search::branch_and_cut::{Cuts, Plugin, Separator, Start, branch_and_cut};

/// Raises `bound`, which holds for the routes. `others` holds for the rest of the search.
pub fn search(routes: &Routes, bound: f64, others: f64, incumbent: &mut Incumbent) -> f64 {
    let (problem, goal, phase) = (incumbent.problem, incumbent.context.goal, Phase::start("branch-and-cut"));
    let (columns, program) = Columns::new(problem, routes, incumbent.unit, 2.0 * incumbent.context.best_value());
    let separation = Separation { problem, routes, columns: &columns, clock: goal.clock };
    let separators = || Box::new(separation) as Box<dyn Separator>;
    let start = Start { program, seeds: Vec::new(), bound, step: incumbent.step, separators: Some(&separators) };
    let mut plugin = Search { separation, incumbent, others };
    let report = branch_and_cut(start, &mut plugin, &goal.workers, goal.clock);
    incumbent.context.effort.add(&report.effort);
    phase.end(format_args!("bound {}, best {}", report.bound, incumbent.context.best_value()));
    report.bound
}

struct Search<'a, 'b, 'c> {
    separation: Separation<'a>,
    incumbent: &'a mut Incumbent<'b, 'c>,
    others: f64,
}

impl Separator for Search<'_, '_, '_> {
    fn separate(&mut self, point: &[f64], cuts: &mut Cuts) {
        self.separation.separate(point, cuts);
    }
}

impl Plugin for Search<'_, '_, '_> {
    fn improve(&mut self, point: &[f64], _: usize) {
        self.incumbent.offer(self.separation.columns.design(self.separation.problem, point));
    }

    fn cutoff(&self) -> f64 {
        self.incumbent.cutoff()
    }

    fn is_satisfied(&mut self, bound: f64) -> bool {
        self.incumbent.raise(bound.min(self.others))
    }
}
