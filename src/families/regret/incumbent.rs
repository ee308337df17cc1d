//! The tree of least regret so far. Only a tree whose rival is proved best can take its place.

use std::collections::VecDeque;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::game::{Contest, Game};
use super::plan::Plan;
use super::recombination::{changed, changes_towards};
use crate::model::Tree;
use crate::search::{Candidate, SearchContext};
use crate::steiner::lattice_cutoff;

/// So many recent rivals get the chance to refute a tree before an exact solve does.
const KEPT_RIVALS: usize = 24;
/// A guide may cost so many exact solves that improve nothing.
const FAILURES_PER_GUIDE: usize = 4;
/// The same where a solve is a spanning tree.
const FAILURES_PER_SPANNING_GUIDE: usize = 40;

pub struct Incumbent<'a, 'b> {
    pub game: &'a Game<'a>,
    pub context: &'a mut SearchContext<'b, Plan>,
    pub best: Contest,
    pub step: Option<f64>,
    doubt: f64,
    /// The last to refute a tree is first.
    rivals: VecDeque<Tree>,
    /// The hashes of the trees that the heuristics have tried.
    tried: FxHashSet<u64>,
}

impl<'a, 'b> Incumbent<'a, 'b> {
    pub fn new(game: &'a Game<'a>, best: Contest, context: &'a mut SearchContext<'b, Plan>) -> Self {
        let (rivals, tried) = Default::default();
        let mut incumbent = Self { game, context, best, step: game.step(), doubt: 0.0, rivals, tried };
        incumbent.record();
        incumbent
    }

    fn record(&mut self) {
        let plan = self.game.plan(&self.best);
        self.doubt = if self.step.is_some() { 0.0 } else { self.game.doubt(self.best.regret) };
        self.context.record(Candidate { value: plan.regret.high, solution: plan });
    }

    /// A bound of at least this shows that no tree is better, but for rounding.
    pub fn cutoff(&self) -> f64 {
        let cutoff = self.context.goal.cutoff(self.best.regret);
        self.step.map_or(cutoff - 2.0 * self.game.rounding(), |step| lattice_cutoff(cutoff, 0.0, step))
    }

    /// Takes a bound on all trees, and says whether the work is done.
    pub fn raise(&mut self, bound: f64) -> bool {
        let is_proved = bound >= self.cutoff();
        self.context.raise(if is_proved { self.best.regret } else { bound } - 3.0 * self.doubt) || is_proved
    }

    /// Whether the tree is better, or `None` if the adversary could not tell.
    pub fn offer(&mut self, tree: Tree) -> Option<bool> {
        let (tree, cutoff) = (tree.sorted(), self.context.goal.cutoff(self.best.regret));
        let refutes = |rival: &Tree| self.game.regret_against(&tree, rival) >= cutoff;
        if refutes(&self.best.rival) {
            return Some(false);
        }
        if let Some(rival) = self.rivals.iter().position(refutes).and_then(|position| self.rivals.remove(position)) {
            self.rivals.push_front(rival);
            return Some(false);
        }
        let contest = self.game.contest(tree, &self.context.goal.workers);
        self.context.solved += 1;
        self.rivals.truncate(KEPT_RIVALS - 1);
        self.rivals.push_front(contest.rival.clone());
        if contest.regret >= cutoff {
            return Some(false);
        }
        contest.is_exact().then(|| {
            self.best = contest;
            self.record();
            true
        })
    }

    /// Tries a sorted tree, and then each part in which it differs from the incumbent.
    pub fn recombine(&mut self, guide: Tree) {
        let former = self.best.tree.clone();
        let guide = if self.try_once(guide.clone()) { former } else { guide };
        let allowed = if self.game.is_spanning() { FAILURES_PER_SPANNING_GUIDE } else { FAILURES_PER_GUIDE };
        let mut last_solve = self.context.solved + allowed;
        for change in changes_towards(self.game.graph(), &self.best.tree, &guide) {
            if self.context.solved >= last_solve || self.game.clock.expired() {
                return;
            }
            if changed(self.game, &self.best.tree, &change).is_some_and(|tree| self.try_once(tree)) {
                last_solve = self.context.solved + allowed;
            }
        }
    }

    fn try_once(&mut self, tree: Tree) -> bool {
        self.tried.insert(FxBuildHasher.hash_one((&tree.edges, tree.nodes.first()))) && self.offer(tree) == Some(true)
    }
}
