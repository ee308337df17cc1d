//! Arcs, forests, sizes, node costs and fixed items.
//!
//! A shape that is an ordinary undirected instance in disguise goes to the undirected kernel (`undirected.rs`), and so
//! does a limit on the number of trees, with a price on each (`tree_price.rs`). Whatever that leaves open is a search
//! over the same boxes with the kernel for arborescences (`boxes.rs`).
//!
//! Source: Alvarez-Miranda, *Networks, uncertainty, applications and a crusade for optimality* (PhD thesis, Bologna),
//! chapters 9 and 10.

mod boxes;
mod contraction;
#[cfg(feature = "cli")]
mod export;
mod limits;
mod loads;
mod mip;
mod orientation;
mod rooting;
mod sweep;
#[cfg(test)]
pub mod tests;
mod tree_price;
mod undirected;
mod validity;
mod weights;

use std::sync::Arc;

#[cfg(feature = "cli")]
pub use export::Export;
pub use limits::resolve_share;
pub use sweep::sweep;
pub use validity::fault;

use super::dispatch::Best;
use super::lemma::Formulation;
use super::mip::Style;
use super::{Solution, conclude};
use crate::base::tolerances::ROUNDING;
use crate::base::{Clock, Effort, Load, Method, Options, Status};
use crate::gamma::Priced;
use crate::model::{Network, Problem, SolveError, Tree};
use crate::search::{Candidate, Goal, SearchResult};
use contraction::Contraction;

/// Starts from those of the `known` solutions that are feasible. The caller keeps the time.
pub fn solve(
    network: &Network,
    problem: &Problem,
    known: &[Tree],
    options: &Options,
    clock: &Clock,
) -> Result<Solution, SolveError> {
    let (styles, goal) = (styles(problem, options.method)?, Goal::new(options, clock)?);
    let blank = Solution::empty(network, problem, if styles.is_some() { options.method } else { Method::Lemma }.name());
    let contraction = match Contraction::new(network, problem) {
        Ok(contraction) => contraction,
        Err(reason) => return Ok(Solution { reason: Some(reason), ..blank }),
    };
    let problem = &match limits::resolve_share(network, problem, options, clock)? {
        Ok(problem) => problem,
        Err(unsolved) => return Ok(Solution { status: unsolved.status, reason: unsolved.reason, ..blank }),
    };
    let formulation = &Formulation::new(network, problem);
    let goal = Goal { origin: formulation.exposes_inside().then(|| formulation.origin()), ..goal };
    let mut run = Run {
        network,
        problem,
        formulation,
        contraction: &contraction,
        options,
        goal,
        known: Vec::new(),
        bound: 0.0,
        solved: 0,
        effort: Effort::default(),
        method: blank.method,
    };
    known.iter().cloned().for_each(|tree| _ = run.offer(tree));
    let (obstacle, load) = Load::of(|| run.search(styles));
    let blank = Solution { limit: problem.variant.absolute_limit(), method: run.method, ..blank };
    let best = match (obstacle?, run.best().cloned()) {
        (Some(reason), None) => return Ok(Solution { reason: Some(reason), ..blank }),
        (Some(reason), Some(_)) => return Err(SolveError::Internal(format!("there is a solution, yet {reason}"))),
        (None, None) if clock.expired() => {
            let (status, bound) = (run.goal.status(f64::INFINITY, 0.0), run.goal.shown(run.bound));
            return Ok(Solution { status, bound: Some(bound).filter(|bound| bound.is_finite()), ..blank });
        }
        (None, None) => return Err(SolveError::Internal("the search neither found nor ruled out a tree".to_owned())),
        (None, Some(best)) => best,
    };
    let proof = formulation.prior(run.bound.min(run.goal.cutoff(best.value)).max(0.0));
    let (tree, effort, parallelism) = (best.solution.choice.clone(), run.effort, load.parallelism());
    let best = Best { tree, value: best.value, proof, solved: run.solved, effort, parallelism };
    conclude(network, problem, best, &run.goal, blank)
}

/// The protection of the objective and of the limit, for a method that is one branch-and-cut.
fn styles(problem: &Problem, method: Method) -> Result<Option<[Style; 2]>, SolveError> {
    let unsuitable = |reason: &str| Err(SolveError::Unsuitable(format!("method {method} {reason}")));
    match method {
        Method::Auto | Method::Lemma | Method::Dp => Ok(None),
        Method::MipCompact => Ok(Some([Style::Compact; 2])),
        Method::MipCompactCuts => Ok(Some([Style::CompactCuts; 2])),
        Method::MipRobustCuts => Ok(Some([Style::RobustCuts; 2])),
        Method::MipMixed if problem.variant.limit().is_some() => Ok(Some([Style::Compact, Style::RobustCuts])),
        Method::MipMixed => {
            unsuitable("needs a budget or a quota, as it treats the limit and the objective differently")
        }
        Method::MipFlow => {
            unsuitable("takes no arcs, forests, sizes, node costs, fixed items or prize objective; mip-compact does")
        }
        Method::TwoStage | Method::Extensive => unsuitable("needs an instance with scenarios"),
        Method::Heuristic => unsuitable("is for --model capacity"),
    }
}

/// One solve, with what its stages have found so far. Any limit is absolute.
struct Run<'a> {
    network: &'a Network,
    problem: &'a Problem,
    formulation: &'a Formulation,
    contraction: &'a Contraction,
    options: &'a Options,
    goal: Goal<'a>,
    /// Feasible solutions.
    known: Vec<Arc<Candidate<Priced<Tree>>>>,
    bound: f64,
    solved: usize,
    effort: Effort,
    method: &'static str,
}

impl Run<'_> {
    /// Gives the reason if a stage has found that there is no solution.
    fn search(&mut self, styles: Option<[Style; 2]>) -> Result<Option<String>, SolveError> {
        if self.problem.shape.allows_empty() {
            self.offer(Tree::default());
        }
        let has_run = styles.is_none() && undirected::solve(self)?;
        if self.is_done() || (has_run && self.best().is_some() && self.goal.clock.expired()) {
            return Ok(None);
        }
        if self.options.method == Method::Dp && !self.goal.clock.expired() {
            let reason = "method dp cannot solve this shape, as it is not one undirected tree in disguise";
            return Err(SolveError::Unsuitable(reason.to_owned()));
        }
        let rooted = match rooting::rooted_graph(self.network, self.problem, self.contraction) {
            Ok(rooted) => rooted,
            Err(reason) => return Ok(Some(reason)),
        };
        if self.best().is_none()
            && let Some(reason) = limits::find_first_solution(self)?
        {
            return Ok(Some(reason));
        }
        self.method = if styles.is_some() { self.method } else { Method::Lemma.name() };
        if self.best().is_none() && self.goal.clock.expired() {
            let nominal = mip::nominal(self.formulation, self.problem.shape, &rooted);
            self.offer(rooted.lift(&mip::guess(&nominal, &vec![0.0; rooted.graph.arc_count()], self.goal.clock)));
        }
        let SearchResult { incumbent, bound, solved, effort } = match styles {
            Some(styles) => mip::solve(self, &rooted, styles),
            None => boxes::solve(self, rooted),
        };
        self.known.extend(incumbent);
        self.add_work(bound, solved, &effort);
        Ok((self.best().is_none() && bound == f64::INFINITY).then(|| rooting::lack(self.network, self.problem)))
    }

    /// Keeps a solution if it is feasible, and gives its value.
    fn offer(&mut self, tree: Tree) -> f64 {
        let tree = tree.sorted();
        if fault(self.network, self.problem, &tree).is_some() {
            return f64::INFINITY;
        }
        let candidate = self.formulation.candidate(tree);
        let value = candidate.value;
        self.known.extend(value.is_finite().then(|| Arc::new(candidate)));
        value
    }

    fn add_work(&mut self, bound: f64, solved: usize, effort: &Effort) {
        (self.bound, self.solved) = (self.bound.max(bound), self.solved + solved);
        self.effort.add(effort);
    }

    fn best(&self) -> Option<&Arc<Candidate<Priced<Tree>>>> {
        self.known.iter().min_by(|first, second| first.value.total_cmp(&second.value))
    }

    fn is_done(&self) -> bool {
        self.best().is_some_and(|best| {
            self.bound + ROUNDING * best.value >= self.goal.target(best.value)
                || self.goal.status(best.value, self.bound) == Status::Optimal
        })
    }
}
