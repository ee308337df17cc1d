//! A user's plan set against the solve of the same problem.

use crate::base::Status;
use crate::base::tolerances::OPTIMALITY_GAP;
use crate::families::description::wording::percent;
use crate::families::description::{Description, Figure, Headline, Place};

/// How much worse than the optimum a value is; 0 if they tie.
pub fn excess(value: f64, optimum: f64, is_maximised: bool) -> f64 {
    let excess = if is_maximised { optimum - value } else { value - optimum };
    if excess.abs() <= OPTIMALITY_GAP * optimum.abs() { 0.0 } else { excess }
}

/// The plan keeps its objective, and takes the bound and the work of the solve. Its status says whether it is best.
pub fn against<'a>(mut plan: Description<'a>, solve: &Headline) -> Description<'a> {
    let Headline { status: own, objective, is_maximised, .. } = plan.headline;
    let optimum = solve.objective.filter(|_| solve.status == Status::Optimal);
    let excess_over = |other: Option<f64>| Some(excess(objective?, other?, is_maximised));
    let (status, bound) = match own {
        Status::Optimal if excess_over(solve.bound) == Some(0.0) => (Status::Optimal, objective),
        Status::Optimal => (Status::Feasible, solve.bound),
        // A plan beyond its limit may be better than any bound.
        _ => (own, solve.bound.filter(|_| own != Status::Infeasible && excess_over(solve.bound) >= Some(0.0))),
    };
    let unproved = (status == Status::Feasible && optimum.is_none())
        .then(|| format!("the optimum is not known, as its search ended with {}", solve.status));
    let reason = plan.headline.reason.take().or(unproved);
    plan.headline = Headline { status, reason, objective, bound, ..solve.clone() };

    let (optimum, best_found) = if status == Status::Optimal { (objective, None) } else { (optimum, solve.objective) };
    let excess = excess_over(optimum);
    let share = excess.zip(optimum).map(|(excess, optimum)| if excess == 0.0 { 0.0 } else { excess / optimum.abs() });
    let note = share.filter(|share| share.is_finite()).map(|share| format!("{} of the optimum", percent(share)));
    let figures = [
        Figure::new("optimum", optimum),
        Figure::new("best_found", best_found.filter(|_| optimum.is_none())),
        Figure { note, ..Figure::new("excess", excess) },
        Figure::stored("excess_percent", share.map(|share| 100.0 * share)),
    ];
    plan.figures.splice(..0, figures.map(|figure| figure.placed(Place::AfterBound)));
    plan
}
