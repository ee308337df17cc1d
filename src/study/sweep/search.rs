//! Chooses the Gammas of a sweep that is given a risk, but no lists of them.

use super::rows::{Row, Step};
use crate::families::prize_tree::decision::exposed_counts;
use crate::{Problem, SolveError, Status};

/// The search starts with this many equal steps, for the sake of the chart.
const FIRST_STEPS: usize = 8;

/// Raises both Gammas together, each as the same share of what the nominal tree exposes: in equal steps, and then by
/// bisection below the first that keeps the risk. A setting without a tree counts as too much protection.
pub fn search(nominal: Row, risk: f64, solve: Step<Row>) -> Result<Vec<Row>, SolveError> {
    let is_enough = |row: &Row| row.simulation.is_none() || is_safe(row, risk);
    let Some(tree) = nominal.solution.tree.as_ref().filter(|_| !is_enough(&nominal)) else { return Ok(vec![nominal]) };
    let (base, network) = (nominal.problem, nominal.network());
    let counts = exposed_counts(network, &base, tree);
    let last = counts[0].max(counts[1]).max(1);
    // A protected tree may expose more than the nominal one, so one step beyond protects against everything.
    let all = [network.edge_count(), network.customer_count()];
    let problem = |&step: &usize| {
        let gammas = if step > last { all } else { counts.map(|count| (step * count).div_ceil(last)) };
        base.with_gamma(gammas[0] as f64, gammas[1] as f64)
    };
    let (mut rows, mut steps) =
        (vec![(0, nominal)], Vec::from_iter((1..=FIRST_STEPS).map(|step| (step * last).div_ceil(FIRST_STEPS))));
    steps.dedup();
    while !steps.is_empty() {
        rows.extend(steps.iter().copied().zip(solve(&steps.iter().map(problem).collect::<Vec<_>>())?));
        rows.sort_by_key(|row| row.0);
        steps = Vec::from_iter(match rows.iter().position(|row| is_enough(&row.1)) {
            _ if rows.iter().any(|row| is_stopped(&row.1)) => None,
            Some(first) => Some(rows[first - 1].0.midpoint(rows[first].0)).filter(|&step| step > rows[first - 1].0),
            None => Some(last + 1).filter(|&step| rows.iter().all(|row| row.0 < step)),
        });
    }
    let mut rows: Vec<_> = rows.into_iter().map(|row| row.1).collect();
    if let Some(first) = rows.iter().position(|row| is_safe(row, risk)).filter(|_| !rows.iter().any(is_stopped)) {
        let least = lowered(rows[first].problem, risk, solve)?;
        rows.splice(first..first, least);
    }
    Ok(rows)
}

/// Lowers each Gamma alone by bisection, as one of them often has more than the risk needs. `None` if neither can fall.
fn lowered(safe: Problem, risk: f64, solve: Step<Row>) -> Result<Option<Row>, SolveError> {
    let (mut gammas, mut least) = ([safe.gamma_edges, safe.gamma_nodes], None);
    // In turn, until each has failed to fall since the other last fell.
    let (mut axis, mut settled) = (0, 0);
    while settled < gammas.len() {
        // One step down comes first, which mostly settles it.
        let (mut too_low, mut trial) = (-1.0, gammas);
        trial[axis] -= 1.0;
        settled += 1;
        while trial[axis] > too_low {
            let Some(row) = solve(&[safe.with_gamma(trial[0], trial[1])])?.pop().filter(|row| !is_stopped(row)) else {
                return Ok(least);
            };
            if is_safe(&row, risk) {
                (gammas, least, settled) = (trial, Some(Row { is_lowered: true, ..row }), 1);
            } else {
                too_low = trial[axis];
            }
            trial[axis] = f64::midpoint(too_low, gammas[axis]).floor();
        }
        axis = 1 - axis;
    }
    Ok(least)
}

fn is_safe(row: &Row, risk: f64) -> bool {
    row.simulation.as_ref().is_some_and(|simulation| simulation.exceeds <= risk)
}

fn is_stopped(row: &Row) -> bool {
    matches!(row.solution.status, Status::TimeLimit | Status::Interrupted)
}
