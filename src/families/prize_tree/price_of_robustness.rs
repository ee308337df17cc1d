//! The price of robustness (Bertsimas and Sim, 2004): what the optimum loses against that at Gamma 0.
//!
//! Both must have the same absolute limit. A share of the budget comes to more as Gamma grows, so
//! a setting with a share is solved again for its price, with the budget that the share is at Gamma 0.

use super::Solution;
use crate::base::Status;
use crate::model::{Limit, Problem, SolveError};

/// How much worse the robust objective is than the ordinary one, in percent.
pub fn price_of_robustness(robust: f64, nominal: f64, is_maximised: bool) -> Option<f64> {
    let loss = if is_maximised { nominal - robust } else { robust - nominal };
    Some(if loss == 0.0 { 0.0 } else { 100.0 * loss / nominal.abs() }).filter(|price| price.is_finite())
}

/// Whether the problem's absolute limit may differ from that at Gamma 0.
pub fn has_growing_budget(problem: &Problem) -> bool {
    matches!(problem.variant.budget(), Some(Limit::Share(_))) && *problem != problem.nominal()
}

/// The problem to solve for the price, given the answer at Gamma 0. `None` if it is `problem` itself.
pub fn with_nominal_budget(problem: &Problem, nominal: &Solution) -> Option<Problem> {
    let budget = nominal.limit.filter(|_| has_growing_budget(problem))?;
    Some(Problem { variant: problem.variant.limited_to(budget), ..*problem })
}

/// The price of one problem with a growing budget, if `solve` proves both optima.
pub fn price_at_nominal_budget(
    problem: &Problem,
    solve: impl Fn(&Problem) -> Result<Solution, SolveError>,
) -> Result<Option<f64>, SolveError> {
    let optimum = |solution: &Solution| solution.objective().filter(|_| solution.status == Status::Optimal);
    let nominal = solve(&problem.nominal())?;
    let Some((reference, priced)) = optimum(&nominal).zip(with_nominal_budget(problem, &nominal)) else {
        return Ok(None);
    };
    Ok(optimum(&solve(&priced)?)
        .and_then(|robust| price_of_robustness(robust, reference, problem.variant.is_maximised())))
}
