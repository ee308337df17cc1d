use super::arborescence::{Memory, likely_pairs};
use super::enumeration::{Notes, Ordinary, Rival, pivots};
use super::heuristics::{Heuristics, Walk};
use super::reduce::{self, Fixing};
use super::referee::PlainJudge;
use super::{Dual, Edits, Judge, Referee, Remnant, Weights, arborescence, dp, dual_ascent};
use crate::base::{Clock, Effort, Settings, Workers};
use crate::model::{NodeId, Tree};
use crate::search::Goal;

/// The total size of the dual ascent's cuts that seed a linear program, for each node.
const SEED_NODES: usize = 40;
/// Rounds without progress before branch-and-cut. Each tries another root and other trees.
const STALLED_ROUNDS: usize = 3;
/// The last of those rounds anneals for as long as this many passes over the graph take.
const WANDER_EFFORT: usize = 150;

/// Prices one scenario on any remnant.
pub type Weigh<'a> = &'a (dyn Fn(&Remnant) -> Weights + Sync);

/// The result of bounding one scenario.
pub struct Round {
    /// A lower bound on every tree of the remnant that is below the cutoff. Infinite if none is.
    pub bound: f64,
    /// A tree stays below the cutoff in this scenario, though the judge has seen it.
    pub is_refuted: bool,
}

impl Round {
    pub const CLOSED: Self = Self { bound: f64::INFINITY, is_refuted: false };
}

/// How hard a round looks for trees.
#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
pub enum Search {
    /// The dual's tree as it is.
    Quick,
    /// With local search.
    Plain,
    /// With a few fresh starts too.
    Shaken,
    /// With annealing too.
    Long,
}

#[derive(Clone)]
pub struct Kernel<'a> {
    pub settings: Settings,
    pub clock: &'a Clock,
    pub workers: Workers,
    pub effort: Effort,
    /// Varies the roots and the random choices from round to round.
    pub rounds: usize,
    pub memory: Memory,
    /// Nodes of the network to branch on, best first, as the last round saw it.
    pub pivots: Vec<NodeId>,
}

impl<'a> Kernel<'a> {
    pub fn new(settings: Settings, clock: &'a Clock) -> Self {
        Self {
            settings,
            clock,
            workers: Workers::Alone,
            effort: Effort::default(),
            rounds: 0,
            memory: Memory::default(),
            pivots: Vec::new(),
        }
    }

    /// A kernel that keeps to the goal's clock and shares its threads.
    pub fn for_goal(settings: Settings, goal: &Goal<'a>) -> Self {
        Self { workers: goal.workers.clone(), ..Self::new(settings, goal.clock) }
    }

    /// One round of dual ascent, heuristics and fixing. What it removes holds for every problem
    /// that `weights` bounds from below.
    pub fn bound(&mut self, remnant: &mut Remnant, weights: &Weights, search: Search, judge: &mut dyn Judge) -> Round {
        let mut referee = Referee::new(remnant, weights, None, judge);
        if remnant.graph.node_count() == 1 {
            referee.offer(&Tree::single(NodeId(0)));
            return referee.conclude(referee.best_value);
        }
        let possible_leaves = remnant.possible_leaves();
        let dual = self.ascend(remnant, weights, &possible_leaves);
        if dual.bound < referee.cutoff() && !self.clock.expired() {
            let tree = self.find_trees(&mut referee, &dual, search);
            if search == Search::Quick {
                self.pivots = pivots(remnant, &tree, &dual);
            }
        }
        let round = referee.conclude(dual.bound);
        if round.bound == f64::INFINITY || self.clock.expired() {
            return round;
        }
        match Fixing::new(&remnant.graph, &dual, &possible_leaves, referee.cutoff()).edits(remnant) {
            Some(edits) => {
                edits.apply(remnant);
                round
            }
            None => Round::CLOSED,
        }
    }

    /// The best tree of an ordinary problem, whose `value` takes trees of the network. `None` if
    /// there is none, or the clock stopped the proof.
    pub fn solve(&mut self, mut remnant: Remnant, weigh: Weigh, value: &(dyn Fn(&Tree) -> f64 + Sync)) -> Option<Tree> {
        let mut judge = PlainJudge { value, best: (f64::INFINITY, None) };
        let round = self.presolve(&mut remnant, weigh, false, &mut judge);
        if !self.is_over(&round, false, &mut judge) {
            self.search(remnant, weigh, false, &mut judge);
        }
        judge.best.1.filter(|_| !self.clock.expired())
    }

    /// Shrinks `remnant` for one scenario alone, which `weigh` prices on any remnant, until that
    /// stalls. If `may_give_up`, the first tree that refutes the scenario ends the work.
    pub fn presolve(&mut self, remnant: &mut Remnant, weigh: Weigh, may_give_up: bool, judge: &mut dyn Judge) -> Round {
        let weights = weigh(remnant);
        remnant.set_ranges(&weights, &weights);
        let (mut bound, mut stalled) = (weights.offset, 0);
        while self.settings.reductions && stalled < STALLED_ROUNDS {
            let before = remnant.size();
            reduce::quickly(remnant, self.clock);
            if stalled == 1 {
                reduce::thoroughly(remnant, self.clock);
            }
            if self.clock.expired() {
                break;
            }
            let weights = weigh(remnant);
            if let Some(round) = self.finish_by_dp(remnant, &weights, judge) {
                return round;
            }
            let round = self.bound(remnant, &weights, [Search::Plain, Search::Shaken, Search::Long][stalled], judge);
            bound = bound.max(round.bound);
            if self.is_over(&round, may_give_up, judge) {
                return Round { bound, ..round };
            }
            stalled = if reduce::has_shrunk(before, remnant) { 0 } else { stalled + 1 };
        }
        Round { bound, is_refuted: false }
    }

    /// The last rounds of [`presolve`](Self::presolve), for a remnant that serves a whole box.
    pub fn polish(&mut self, remnant: &mut Remnant, weigh: Weigh, judge: &mut dyn Judge) -> Round {
        let weights = weigh(remnant);
        match self.settings.reductions {
            true => self.bound(remnant, &weights, Search::Long, judge),
            false => Round { bound: weights.offset, is_refuted: false },
        }
    }

    /// Decides one scenario by branch-and-cut, with enumeration as its rival. It presolves again
    /// whenever the linear program has fixed a lot.
    pub fn search(&mut self, mut remnant: Remnant, weigh: Weigh, may_give_up: bool, judge: &mut dyn Judge) -> Round {
        let (remnant, bounding) = (&mut remnant, Ordinary(weigh));
        let mut rival = (self.settings.reductions && self.settings.enumeration)
            .then(|| Rival::start(remnant, &bounding, Notes::default(), may_give_up, self.clone(), judge));
        if let Some(verdict) = rival.as_mut().and_then(|rival| rival.verdict.take()) {
            return verdict;
        }
        loop {
            let weights = weigh(remnant);
            let dual = self.settings.reductions.then(|| self.seed(remnant, &weights));
            let mut referee = Referee::new(remnant, &weights, None, judge);
            let cutoff = referee.cutoff();
            let dual = dual.as_ref().map(|dual| (dual, cutoff));
            let (round, restart) = self.branch_and_cut(&mut referee, dual, may_give_up, rival.as_mut());
            match restart {
                Some(edits) if !self.is_over(&round, may_give_up, judge) => edits.apply(remnant),
                _ => return round,
            };
            let round = self.presolve(remnant, weigh, may_give_up, judge);
            if self.is_over(&round, may_give_up, judge) {
                return round;
            }
        }
    }

    /// One run of [`arborescence::search`]: its result or its rival's, and the edits to restart with.
    pub fn branch_and_cut(
        &mut self,
        referee: &mut Referee,
        dual: Option<(&Dual, f64)>,
        may_give_up: bool,
        mut rival: Option<&mut Rival>,
    ) -> (Round, Option<Edits>) {
        let outcome = arborescence::search(referee, dual, may_give_up, rival.as_deref_mut(), self);
        self.effort.add(&outcome.effort);
        self.memory = outcome.memory;
        (rival.and_then(|rival| rival.verdict.take()).unwrap_or(referee.conclude(outcome.bound)), outcome.restart)
    }

    /// A dual solution with its own and the remembered cuts, to start a linear program from.
    pub fn seed(&mut self, remnant: &Remnant, weights: &Weights) -> Dual {
        let (root, cuts) = self.memory.recall(remnant);
        let root = root.or_else(|| remnant.required_nodes().max_by_key(|&root| remnant.graph.links(root).len()));
        let budget = SEED_NODES * remnant.graph.node_count();
        let mut dual = dual_ascent(&remnant.graph, weights, &remnant.possible_leaves(), root, budget, self.clock);
        let pairs = likely_pairs(&remnant.graph, weights, &dual);
        dual.cuts.extend(cuts.into_iter().chain(pairs).filter(|(_, set)| root.is_none_or(|root| !set.contains(&root))));
        dual
    }

    pub fn is_over(&self, round: &Round, may_give_up: bool, judge: &mut dyn Judge) -> bool {
        judge.is_content(round.bound) || (may_give_up && round.is_refuted) || self.clock.expired()
    }

    /// The remnant's dynamic program, if it has one.
    pub fn compile(&self, remnant: &Remnant) -> Option<dp::Program> {
        let graph = &remnant.graph;
        let may_be_thin = self.settings.dp_finish && graph.edge_count() <= 2 * graph.node_count();
        may_be_thin.then(|| dp::Program::compile(graph.node_count(), graph.all_ends()))?
    }

    pub fn finish_by_dp(&self, remnant: &Remnant, weights: &Weights, judge: &mut dyn Judge) -> Option<Round> {
        let program = self.compile(remnant)?;
        let Some(tree) = program.solve(weights, &mut dp::Workspace::default()) else { return Some(Round::CLOSED) };
        let mut referee = Referee::new(remnant, weights, None, judge);
        referee.offer(&tree);
        Some(referee.conclude(referee.best_value))
    }

    pub fn ascend(&mut self, remnant: &Remnant, weights: &Weights, possible_leaves: &[bool]) -> Dual {
        // Different roots give different reduced costs. Those of high degree tend to be best.
        let mut roots: Vec<_> = remnant.required_nodes().collect();
        roots.sort_by_key(|&root| std::cmp::Reverse(remnant.graph.links(root).len()));
        let root = roots.get(self.rounds % roots.len().clamp(1, 8)).copied();
        self.rounds += 1;
        dual_ascent(&remnant.graph, weights, possible_leaves, root, 0, self.clock)
    }

    /// The annealing that is worth its time once cheaper means have stalled.
    pub fn walk(&self) -> Walk<'_> {
        Walk { effort: WANDER_EFFORT, is_allowed: &|_| true, workers: &self.workers }
    }

    fn find_trees(&self, referee: &mut Referee, dual: &Dual, search: Search) -> Tree {
        let mut heuristics = Heuristics::new(&referee.remnant.graph, referee.weights, self.rounds as u64, self.clock);
        let mut best = heuristics.follow_dual(dual);
        if search > Search::Quick && referee.weights.value(&best) > dual.bound + Settings::TIE * dual.bound.abs() {
            best = heuristics.improve(best);
        }
        referee.offer(&best);
        referee.offer(&Tree::single(heuristics.richest_node()));
        for needed in [Search::Shaken, Search::Shaken, Search::Long] {
            if search < needed || dual.bound >= referee.cutoff() || self.clock.expired() {
                break;
            }
            let tree =
                if needed == Search::Long { heuristics.wander(&best, &self.walk()) } else { heuristics.shake(&best) };
            referee.offer(&tree);
            if referee.weights.value(&tree) <= referee.weights.value(&best) {
                best = tree;
            }
        }
        best
    }
}
