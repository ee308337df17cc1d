//! Many settings of one network, sharing reductions, trees and bounds.
//!
//! The value `N(t, l)` of a cell does not depend on Gamma. So a proved optimum `v` for one Gamma
//! says `N(t, l) >= v - Gamma . (t, l)` in every cell, which bounds the boxes of every other Gamma.
//! And a tree that one known tree matches in every cell is of no use to any setting.

use rayon::prelude::*;

use super::dispatch::Algorithm;
use super::{Knowledge, Options, Solution, SolveError, shares, solve_with};
use crate::base::Clock;
use crate::families::prize_tree::lemma::{Prior, Shared};
use crate::model::{Limit, Network, Problem, Tree, Variant};
use crate::steiner::ReducedGraph;

/// How many of the latest distinct trees and proofs a setting starts from.
const SHARED_TREES: usize = 24;
/// Limits run in this many chains side by side. A tree of another limit serves only to start from, so the latest of each
/// chain is enough.
const CHAINS: usize = 4;
const SHARED_PROOFS: usize = 64;

/// Solves every problem, as [`solve`](crate::solve) would, in less time than one by one. The answers
/// come in the problems' order. Where trees tie, one that another setting has is preferred. The time
/// limit is for the whole sweep, and the result does not depend on the number of threads.
///
/// ```
/// use hedgerow::{Options, Problem, read_instance, sweep};
///
/// let network = read_instance("data/town.stp")?.network;
/// let problems = [0.0, 2.0, 8.0].map(|gamma| Problem::default().with_gamma(gamma, gamma));
/// let solutions = sweep(&network, &problems, &Options::default())?;
/// assert!(solutions[0].objective() < solutions[2].objective());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn sweep(network: &Network, problems: &[Problem], options: &Options) -> Result<Vec<Solution>, SolveError> {
    let clock = Clock::start(options.time_limit, options.cancel.clone());
    problems.iter().try_for_each(|problem| problem.check(network))?;
    let run = |options: &Options| {
        if !problems.iter().all(|problem| problem.is_plain(network)) {
            return super::shapes::sweep(network, problems, options, &clock);
        }
        let (problems, mut solutions) =
            (&shares::resolve_all(network, problems, options, &clock)?, vec![None; problems.len()]);
        for name in ["gw", "net-worth", "budget", "quota"] {
            let members: Vec<_> = (0..problems.len()).filter(|&index| problems[index].variant.name() == name).collect();
            SharedSweep { network, problems, options, clock: &clock, trees: Vec::new(), proofs: Vec::new() }
                .solve(&members, &mut solutions)?;
        }
        Ok(solutions.into_iter().flatten().map(|solution: Solution| solution.with_fixed_cost(network)).collect())
    };
    match options
        .threads
        .filter(|threads| threads.get() > 1)
        .and_then(|threads| rayon::ThreadPoolBuilder::new().num_threads(threads.get()).build().ok())
    {
        Some(pool) => pool.install(|| run(&Options { threads: None, ..options.clone() })),
        None => run(options),
    }
}

/// The problems of one variant.
struct SharedSweep<'a> {
    network: &'a Network,
    problems: &'a [Problem],
    options: &'a Options,
    clock: &'a Clock,
    trees: Vec<Tree>,
    proofs: Vec<Prior>,
}

impl SharedSweep<'_> {
    fn solve(&mut self, members: &[usize], solutions: &mut [Option<Solution>]) -> Result<(), SolveError> {
        let Some(&first) = members.first() else { return Ok(()) };
        let algorithm = Algorithm::new(self.network, &self.problems[first], self.options.method)?;
        let most =
            |gamma: fn(&Problem) -> f64| members.iter().map(|&index| gamma(&self.problems[index])).fold(0.0, f64::max);
        let widest =
            self.problems[first].with_gamma(most(|problem| problem.gamma_edges), most(|problem| problem.gamma_nodes));
        let can_share = matches!(algorithm, Algorithm::Lemma) && members.len() > 1 && self.options.settings.reductions;
        let mut shared = can_share.then(|| Shared::new(self.network, &widest, self.clock));
        for (position, wave) in self.waves(members).into_iter().enumerate() {
            let reduced = shared.as_ref().map(|shared| &shared.reduced);
            let solve = |&index: &usize| self.solve_one(&self.problems[index], &algorithm, reduced);
            let answers: Result<Vec<_>, _> = if self.options.threads.is_some() || wave.len() == 1 {
                wave.iter().map(solve).collect()
            } else {
                wave.par_iter().map(solve).collect()
            };
            for (&index, (solution, proof)) in wave.iter().zip(answers?) {
                self.trees.extend(solution.tree.clone().filter(|tree| !self.trees.contains(tree)));
                self.proofs.extend(proof);
                solutions[index] = Some(solution);
            }
            if let (0, None, Some(shared), Some(tree)) =
                (position, widest.variant.limit(), &mut shared, self.trees.first())
            {
                shared.drop_what_is_matched_by(tree, self.options.settings, self.clock);
            }
        }
        Ok(())
    }

    fn solve_one(
        &self,
        problem: &Problem,
        algorithm: &Algorithm,
        reduced: Option<&ReducedGraph>,
    ) -> Result<(Solution, Option<Prior>), SolveError> {
        // The first tree always goes along, as the shared reduced graph relies on it.
        let count = if problem.variant.limit().is_some() { CHAINS } else { SHARED_TREES };
        let recent =
            self.trees.iter().enumerate().filter(|&(index, _)| index == 0 || index + count >= self.trees.len());
        let knowledge = Knowledge {
            reduced,
            bound: 0.0,
            trees: recent.map(|(_, tree)| tree.clone()).collect(),
            proofs: &self.proofs[self.proofs.len().saturating_sub(SHARED_PROOFS)..],
        };
        solve_with(self.network, problem, algorithm, knowledge, self.options, self.clock)
    }

    /// Groups that run side by side. Each setting comes after those with smaller Gammas, and those of its chain
    /// with looser limits, whose optima bound its own.
    fn waves(&self, members: &[usize]) -> Vec<Vec<usize>> {
        let tightness = |problem: &Problem| match problem.variant {
            Variant::Budget(Limit::Absolute(value) | Limit::Share(value))
            | Variant::Quota(Limit::Absolute(value) | Limit::Share(value)) => -value,
            _ => 0.0,
        };
        let (edges, nodes) = (|problem: &Problem| problem.gamma_edges, |problem: &Problem| problem.gamma_nodes);
        let keys: [&dyn Fn(&Problem) -> f64; 3] = [&edges, &nodes, &tightness];
        let mut depths = vec![0; self.problems.len()];
        for (key, chains) in keys.into_iter().zip([1, 1, CHAINS]) {
            let mut values: Vec<_> = members.iter().map(|&index| key(&self.problems[index])).collect();
            values.sort_by(f64::total_cmp);
            values.dedup();
            members.iter().for_each(|&index| {
                depths[index] +=
                    values.partition_point(|&value| value < key(&self.problems[index])) % values.len().div_ceil(chains)
            });
        }
        let mut order = members.to_vec();
        order.sort_by_key(|&index| depths[index]);
        order.chunk_by(|&first, &second| depths[first] == depths[second]).map(<[_]>::to_vec).collect()
    }
}
