//! The *core*: what the trees with a small slack differ in.
//!
//! Let every edge cost up to the slack more, and every customer bring up to the slack more. A tree within the slack
//! of the best, whose leaves are customers, is then the only best one in the scenario that favours it. So all tests
//! that hold for intervals keep it. The tables keep it by a margin on their dominance.

use super::{LimitedProblem, Relaxation, targets};
use crate::base::Phase;
use crate::base::tolerances::DOMINANCE;
use crate::model::Tree;
use crate::steiner::reduce::{self, Fixing, Reach};
use crate::steiner::treewidth::{Derivations, TreewidthProgram};
use crate::steiner::{Edits, Kernel, ReducedGraph, ScenarioIncumbent, Slot, Weights};

/// The first slack, as a share of a typical edge's cost, and the factor from one to the next.
const FIRST_SLACK: f64 = 0.05;
const GROWTH: f64 = 4.0;
/// It is at least this share of the gap, as edges may be free.
const LEAST_SLACK: f64 = 1e-4;
/// The most states in a table: at first, and in the end.
const LEAST_STATES: usize = 100;
const MOST_STATES: usize = 6400;
/// Up to this width the largest tables come first. Beyond the next, they must show promise.
const SURE_WIDTH: usize = 6;
/// Tables stay as they are while a round removes the first share of the graph, and grow while it removes the second.
const PROGRESS: f64 = 0.2;
const PROMISE: f64 = 0.05;
/// Tables that have made this many ways do not grow, which bounds the memory.
const MOST_WAYS: usize = 1_000_000;

/// What the search of the core has shown.
pub struct CoreProof {
    /// No tree within the limit is below both this and the cutoff.
    pub bound: f64,
    /// What holds for all trees below the cutoff.
    pub edits: Option<Edits>,
}

struct Core<'a> {
    problem: LimitedProblem<'a>,
    rest: ReducedGraph,
    multiplier: f64,
    /// The combined values of interest lie between these.
    floor: f64,
    ceiling: f64,
}

/// No tree is below the ceiling.
struct Empty;

impl Kernel<'_> {
    /// Decides the scenario, unless a core is too wide or the fronts take more than `allowance` sums.
    pub fn search_core(
        &mut self,
        problem: LimitedProblem,
        relaxation: &Relaxation,
        mut allowance: usize,
        incumbent: &mut ScenarioIncumbent,
    ) -> CoreProof {
        let Relaxation { multiplier, floor, bound: start, dual_gap, .. } = *relaxation;
        let mut proof = CoreProof { bound: start, edits: None };
        let mut slack = dual_gap + FIRST_SLACK * relaxation.typical_cost(problem);
        slack = slack.max(LEAST_SLACK * (incumbent.cutoff() - start));
        let is_open = |bound: f64, incumbent: &mut ScenarioIncumbent| {
            bound < incumbent.cutoff() && !incumbent.callback.raise_bound(bound.min(incumbent.best_value))
        };
        while is_open(proof.bound, incumbent) && !incumbent.is_refuted() && !self.clock.expired() {
            let cutoff = incumbent.cutoff();
            let is_last = start + 2.0 * slack >= cutoff;
            let target = if is_last { cutoff } else { start + slack };
            let (phase, ceiling) = (Phase::start("core"), problem.ceiling(target, multiplier));
            let mut core = Core { problem, rest: problem.whole(), multiplier, floor, ceiling };
            let derivations = core.derive(self);
            phase.end(format_args!("slack {}, {}", core.slack(), core.rest));
            match derivations {
                Err(Empty) => proof.bound = target,
                Ok(None) => {
                    proof.edits = is_last.then(|| core.edits());
                    break;
                }
                Ok(Some(derivations)) => {
                    let offer = |tree: &Tree| {
                        incumbent.offer(&core.rest.lift(tree));
                        incumbent.cutoff()
                    };
                    let sums = [[1.0, 0.0], [0.0, 1.0]].map(|factors| problem.weigh_part(&core.rest, factors));
                    let search = targets::Search::new(&derivations, sums, problem.knapsack, self.clock);
                    let (bound, is_finished) = search.run(multiplier, [proof.bound, target], &mut allowance, offer);
                    proof.bound = proof.bound.max(bound);
                    if is_last && proof.bound < incumbent.cutoff() {
                        core.apply(&derivations);
                        proof.edits = Some(core.edits());
                    }
                    if !is_finished || is_last || proof.bound < target {
                        break;
                    }
                }
            }
            slack *= GROWTH;
        }
        if proof.edits.is_none() && is_open(proof.bound, incumbent) && !self.clock.expired() {
            proof.edits = problem.fixing(multiplier, incumbent.cutoff(), self);
            proof.bound = if proof.edits.is_some() { proof.bound } else { f64::INFINITY };
        }
        proof
    }
}

impl Core<'_> {
    fn slack(&self) -> f64 {
        (self.ceiling - self.floor).max(0.0) + DOMINANCE * self.ceiling + f64::MIN_POSITIVE
    }

    /// Reduces until the tables are complete; `None` if they never are.
    fn derive(&mut self, kernel: &mut Kernel) -> Result<Option<Derivations>, Empty> {
        self.run_fast_tests(kernel);
        self.fix(kernel)?;
        let mut most_states = LEAST_STATES;
        while most_states <= MOST_STATES && !kernel.clock.expired() {
            let (before, weights) = (self.rest.size(), self.weights());
            self.rest.set_ranges(&weights, &weights);
            // What hangs on the last node is a list of independent factors.
            let root = self.rest.required_nodes().max_by_key(|&root| self.rest.graph.links(root).len());
            let Some(elimination) = kernel.eliminate_towards(root, &self.rest, most_states) else { break };
            let width = elimination.width().unwrap_or(usize::MAX);
            most_states = if width <= SURE_WIDTH { MOST_STATES } else { most_states };
            let phase = Phase::start("tables with a slack");
            let mut program =
                TreewidthProgram::new(&self.rest, &elimination, weights.offset, self.ceiling).with_slack(self.slack());
            if !program.run(most_states, &kernel.workers, kernel.clock) {
                return Err(Empty);
            }
            let derivations = program.derivations();
            phase.end(format_args!("{} ways with up to {most_states} states", derivations.ways.len()));
            if derivations.is_complete {
                return if derivations.tops.is_empty() { Err(Empty) } else { Ok(Some(derivations)) };
            }
            self.apply(&derivations);
            self.run_fast_tests(kernel);
            reduce::local_tests(&mut self.rest, kernel.clock);
            self.widen();
            reduce::extended_tests(&mut self.rest, Reach::SHORT, &kernel.workers, kernel.clock);
            self.run_fast_tests(kernel);
            self.fix(kernel)?;
            let removed = 1.0 - self.rest.size() as f64 / before as f64;
            if removed < PROMISE && width > SURE_WIDTH + 1 || derivations.ways.len() > MOST_WAYS {
                break;
            }
            most_states *= if removed < PROGRESS { 4 } else { 1 };
        }
        Ok(None)
    }

    fn weights(&self) -> Weights {
        self.problem.combined(&self.rest, self.multiplier)
    }

    /// Gives each edge and customer its interval. Merged ones need the slack only once, so this narrows them.
    fn widen(&mut self) -> Weights {
        let (weights, slack) = (self.weights(), self.slack());
        self.rest.set_ranges(&weights, &weights);
        self.rest.least_gain = weights.gain(self.ceiling);
        self.rest.cost.iter_mut().for_each(|cost| cost.high += slack);
        for &(member, slot) in &self.rest.postsolve.nodes {
            if let Slot::Node(node) = slot
                && self.problem.reduced.prize[member].high > 0.0
            {
                self.rest.prize[node].high = weights.prize[node] + slack;
            }
        }
        weights
    }

    fn run_fast_tests(&mut self, kernel: &Kernel) {
        loop {
            let before = self.rest.size();
            self.widen();
            reduce::fast_tests(&mut self.rest, kernel.clock);
            if 10 * self.rest.size() >= 9 * before {
                return;
            }
        }
    }

    /// Dual ascent and fixing by reduced costs.
    fn fix(&mut self, kernel: &mut Kernel) -> Result<(), Empty> {
        let (weights, leaves) = (self.widen(), self.rest.possible_leaves());
        let dual = kernel.ascend(&self.rest, &weights, &leaves);
        self.floor = self.floor.max(dual.bound);
        let edits = Fixing::new(&self.rest.graph, &dual, &leaves, self.ceiling).edits(&self.rest).ok_or(Empty)?;
        if edits.apply(&mut self.rest) {
            self.run_fast_tests(kernel);
        }
        Ok(())
    }

    fn apply(&mut self, derivations: &Derivations) {
        let weights = self.widen();
        derivations.edits(&self.rest, &weights, self.slack()).apply(&mut self.rest);
    }

    /// What the core has removed and fixed, for the problem's own graph.
    fn edits(&self) -> Edits {
        let (reduced, postsolve) = (self.problem.reduced, &self.rest.postsolve);
        let (mut edits, mut is_kept) = (Edits::new(reduced), vec![false; reduced.graph.edge_count()]);
        postsolve.dropped.iter().for_each(|&node| edits.delete_node(node));
        postsolve
            .nodes
            .iter()
            .filter(|member| self.rest.is_certain(member.1))
            .for_each(|member| edits.require(member.0));
        for &(edge, slot) in &postsolve.edges {
            is_kept[edge] = true;
            if self.rest.is_certain(slot) {
                edits.fix_edge(edge);
            }
        }
        reduced.graph.edges().filter(|&edge| !is_kept[edge]).for_each(|edge| edits.delete_edge(edge));
        edits
    }
}
