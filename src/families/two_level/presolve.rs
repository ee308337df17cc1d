//! Bounds, heuristics and fixing in turns, until only branching can help.

use super::annealing::Annealing;
use super::branching::Subproblem;
use super::design::{Design, Incumbent};
use super::flows::Flows;
use super::routes::Routes;
use crate::base::Phase;

/// The first-order steps between two bounds: at first, and at most. Stages double the steps so far.
const FIRST_STEPS: usize = 25;
const MOST_STEPS: usize = 200;
/// A stage must close this share of the gap to earn another.
const PROGRESS: f64 = 0.2;
/// No stage before so many steps counts as the last.
const LEAST_STEPS: usize = 800;
/// A move of the annealing takes as long as a step on so many arcs of routes.
const ARCS_PER_MOVE: usize = 300;
/// Where annealing starts, as a share of an edge's cost.
const TEMPERATURE: f64 = 0.25;
/// The moves for each arc before the first bound, and where there is no room for a bound.
const FIRST_MOVES: usize = 50;
const MOVES_ALONE: usize = 2000;

/// `None` if the work is done, or the time is up.
pub fn narrow<'a>(mut routes: Routes, incumbent: &mut Incumbent<'a, '_>) -> Option<Subproblem<'a>> {
    let (problem, clock) = (incumbent.problem, incumbent.context.goal.clock);
    anneal(incumbent, None, &routes.arcs(), FIRST_MOVES * problem.arcs.len());
    let mut flows = Flows::new(problem, &routes, incumbent.unit, incumbent.context.best_value());
    let (mut steps, mut bound) = (0, 0.0_f64);
    loop {
        let (phase, gap) = (Phase::start("flow bound"), incumbent.cutoff() - bound);
        let stage = steps.max(FIRST_STEPS);
        for _ in 0..stage.div_ceil(MOST_STEPS) {
            bound = bound.max(flows.tighten(&mut routes, stage.min(MOST_STEPS), incumbent.cutoff(), clock)?);
            if incumbent.raise(bound) {
                return None;
            }
        }
        steps += stage;
        anneal(incumbent, Some(flows.design()), &routes.arcs(), stage * routes.size() / ARCS_PER_MOVE);
        let (best, left) = (incumbent.context.best_value(), routes.size());
        phase.end(format_args!("{steps} steps, bound {bound}, best {best}, {left} arcs of routes"));
        if incumbent.raise(bound) || clock.expired() {
            return None;
        }
        if steps >= LEAST_STEPS && incumbent.cutoff() - bound > (1.0 - PROGRESS) * gap {
            flows.follow(&routes);
            return Some(Subproblem { routes, flows, bound });
        }
    }
}

pub fn anneal_alone(incumbent: &mut Incumbent) {
    let arcs = incumbent.problem.useful_arcs();
    anneal(incumbent, None, &arcs, MOVES_ALONE * arcs.len());
}

/// Shares the moves between two runs side by side: one from the incumbent, and a cooler one from `start`.
fn anneal(incumbent: &mut Incumbent, start: Option<Design>, arcs: &[usize], moves: usize) {
    let (problem, goal, best) = (incumbent.problem, incumbent.context.goal, &incumbent.design);
    let temperature = TEMPERATURE * incumbent.unit;
    let runs = vec![(best.clone(), temperature), (start.unwrap_or_else(|| best.clone()), 0.4 * temperature)];
    incumbent.context.solved += 1;
    let seed = incumbent.context.solved as u64;
    let run =
        |(design, temperature)| Annealing::new(problem, design).run(arcs, moves / 2, temperature, seed, goal.clock);
    goal.workers.map(runs, run).into_iter().for_each(|design| incumbent.offer(design));
}
