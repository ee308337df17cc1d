//! Many settings of one network with shapes. Each starts from the solutions of the others that suit it.

use std::time::Instant;

use rayon::prelude::*;

use crate::base::{Clock, Options};
use crate::families::prize_tree::{Solution, solve_within};
use crate::model::{Network, Problem, SolveError, Tree};

/// The settings of one wave run side by side, and start from the latest distinct solutions of earlier waves.
const WAVE: usize = 4;
const SHARED_TREES: usize = 8;

pub fn sweep(
    network: &Network,
    problems: &[Problem],
    options: &Options,
    clock: &Clock,
) -> Result<Vec<Solution>, SolveError> {
    let (mut solutions, mut trees) = (Vec::new(), Vec::<Tree>::new());
    for wave in problems.chunks(WAVE) {
        let solve = |problem: &Problem| {
            let (start, known) = (Instant::now(), &trees[trees.len().saturating_sub(SHARED_TREES)..]);
            let solution = match problem.is_plain(network) {
                true => solve_within(network, problem, options, clock)?.with_fixed_cost(network),
                false => super::solve(network, problem, known, options, clock)?,
            };
            Ok::<_, SolveError>(Solution { elapsed: start.elapsed(), ..solution })
        };
        let answers: Result<Vec<_>, _> = if options.threads.is_some() {
            wave.iter().map(solve).collect()
        } else {
            wave.par_iter().map(solve).collect()
        };
        for solution in answers? {
            trees.extend(solution.tree.clone().filter(|tree| !trees.contains(tree)));
            solutions.push(solution);
        }
    }
    Ok(solutions)
}
