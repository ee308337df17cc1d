//! Rounds in which dual ascent gives a bound and trees, and the trees give plans and the next multipliers.
//!
//! The trees are only good, so their multipliers can mislead. The steps towards them shrink whenever the bound falls.

use std::ops::ControlFlow::Continue;
use std::sync::Arc;

use super::super::expansion::{Ascent, Expansion};
use super::super::master::{Optimum, maximise};
use super::super::nominal::Nominal;
use super::super::spanning::{SpanningTree, Timing};
use super::super::{Lagrangian, fitting};
use super::{Step, Subproblem};
use crate::base::Phase;
use crate::families::multi_period::Plan;

/// The most rounds for the whole problem, and for a part of it.
const ROUNDS: [usize; 2] = [12, 4];
/// A round makes progress if it closes this share of the gap, or removes it of the connections.
const PROGRESS: f64 = 0.1;
const LEAST_STRIDE: f64 = 0.3;
/// The multipliers are sought to this share of the gap, and to its square of the objective.
pub(super) const PRECISION: f64 = 0.003;

impl Subproblem<'_, '_, '_> {
    /// Leaves the multipliers with the best bound in the state.
    pub(super) fn relax(&mut self) -> Step {
        let is_whole = self.state.depth == 0;
        let (mut best, mut centre, mut stride) = (f64::NEG_INFINITY, self.state.multipliers.clone(), 1.0);
        for round in 0..ROUNDS[usize::from(!is_whole)] {
            let tried: Vec<_> = centre
                .iter()
                .zip(&self.state.multipliers)
                .map(|(centre, own)| centre + stride * (own - centre))
                .collect();
            let (expansion, ascent) = self.ascend(&tried);
            let (rise, size) = (ascent.dual.bound - best, self.choices.connections.len());
            self.raise(ascent.dual.bound)?;
            self.follow(&expansion, &ascent, &tried);
            if rise > 0.0 {
                (best, centre) = (ascent.dual.bound, tried);
            } else {
                stride /= 2.0;
            }
            if is_whole || round == 1 {
                self.fit()?;
            }
            self.choices = expansion.fix(&self.choices, &ascent.dual, self.cutoff());
            self.settle()?;
            let has_shrunk = (self.choices.connections.len() as f64) < (1.0 - PROGRESS) * size as f64;
            if !has_shrunk && (self.weakness() < PROGRESS || (rise < PROGRESS * self.gap() && stride < LEAST_STRIDE)) {
                break;
            }
        }
        self.state.multipliers = centre;
        Continue(())
    }

    pub(super) fn ascend(&mut self, multipliers: &[f64]) -> (Expansion, Ascent) {
        let (phase, expansion) =
            (Phase::start("dual ascent over periods"), Expansion::new(self.method.problem, &self.choices));
        let ascent = expansion.ascend(&self.nominal, &self.choices, multipliers, self.clock);
        self.context.solved += 1;
        phase.end(format_args!("bound {}, {} connections", ascent.dual.bound, self.choices.connections.len()));
        (expansion, ascent)
    }

    /// Takes trees from an ascent at the `tried` multipliers, and moves on to those that are best for the known schedules.
    fn follow(&mut self, expansion: &Expansion, ascent: &Ascent, tried: &[f64]) {
        let (phase, Self { nominal, choices, .. }) = (Phase::start("multipliers"), &*self);
        let new = [true, false]
            .map(|takes_ties| SpanningTree::following(expansion, choices, ascent, nominal.problem.periods, takes_ties));
        let trees: Vec<_> = new.into_iter().flatten().map(Arc::new).chain(self.state.tree.clone()).collect();
        let timings: Vec<_> =
            trees.iter().filter_map(|tree| Some((tree, Timing::within(nominal, tree, choices)?))).collect();
        let best = |multipliers: &[f64]| {
            let lines =
                timings.iter().filter_map(|(tree, timing)| Some((*tree, nominal.line(timing.best(multipliers)?))));
            lines.min_by(|first, second| first.1.at(multipliers).total_cmp(&second.1.at(multipliers)))
        };
        let oracle = |multipliers: &[f64]| {
            let new = best(multipliers).map(|(_, line)| line);
            let lines = new.iter().chain(&self.lines);
            lines.min_by(|first, second| first.at(multipliers).total_cmp(&second.at(multipliers))).cloned()
        };
        let tolerance = PRECISION * self.gap().min(PRECISION * self.cutoff());
        let optimum = maximise(nominal, &self.state.multipliers, tolerance, self.clock, oracle);
        let tree = best(tried).map(|(tree, _)| tree).or(trees.first()).cloned();
        phase.end(format_args!("value {}", optimum.as_ref().map_or(f64::INFINITY, |optimum| optimum.value)));
        self.state.tree = tree;
        self.adopt(optimum);
    }

    pub(super) fn adopt(&mut self, optimum: Option<Optimum>) {
        let Some(optimum) = optimum else { return };
        self.state.multipliers.clone_from(&optimum.multipliers);
        let heaviest = optimum.mix.iter().max_by(|first, second| first.0.total_cmp(&second.0));
        self.state.reference = heaviest.map(|(_, schedule)| Arc::new(schedule.clone()));
        self.lines.extend(optimum.mix.iter().map(|(_, schedule)| self.nominal.line(schedule.clone())));
        self.optimum = Some(optimum);
    }

    /// Fits the latest tree to the limits, in the cell that suits the relaxation's schedule.
    fn fit(&mut self) -> Step {
        let (Some(tree), Some(reference)) = (&self.state.tree, &self.state.reference) else { return Continue(()) };
        let (phase, Lagrangian { problem, thresholds, .. }) = (Phase::start("fitting"), self.method);
        let cell = problem
            .is_robust()
            .then(|| Nominal::new(problem, thresholds.surcharges(&thresholds.cell_of(reference), None)));
        let schedule = fitting::fit(cell.as_ref().unwrap_or(&self.nominal), tree, &self.state.multipliers, self.clock);
        Plan::offer(problem, &schedule, self.context);
        phase.end(format_args!("best {}", self.context.best_value()));
        self.raise(0.0)
    }
}
