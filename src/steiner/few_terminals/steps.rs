//! The method as a step of the kernel, and as a racer in its search.

use super::{FewTerminals, MOST_TERMINALS, Potentials};
use crate::base::Phase;
use crate::steiner::{IncumbentCallback, Kernel, ReducedGraph, Round, ScenarioIncumbent, Weights};

/// How much the method for few terminals may do.
#[derive(Clone, Copy)]
pub struct Allowance {
    /// Runs of dual ascent, each from another root.
    pub roots: usize,
    /// The first-order method runs for so many iterations, if it needs at most so many flows or the terminals are many.
    pub flows: usize,
    pub iterations: usize,
    /// Of the DP, for each node.
    pub work: usize,
}

/// Without small separators the DP visits most sets of terminals.
const MOST_IN_EXPANDER: usize = 16;
/// While the sets multiply fast, the DP gets only this part of its work.
const EXPLODING_DIVISOR: usize = 16;
const FEW_FOR_FLOWS: usize = 32;
const DENSE_EDGES_PER_NODE: usize = 8;
const HEAD_START: Allowance = Allowance { roots: 4, flows: usize::MAX, iterations: 1500, work: 20_000 };

/// The DP, paused.
pub struct RacingLabels<'a> {
    program: FewTerminals,
    kernel: Kernel<'a>,
    /// The work that it gets before branch-and-cut has done any.
    head_start: usize,
}

impl RacingLabels<'_> {
    /// Goes on until it has done this much `work` beyond its head start. `Some` once it has decided the scenario.
    pub fn advance(&mut self, work: usize, incumbent: &mut ScenarioIncumbent) -> Option<Round> {
        let (phase, Kernel { workers, clock, .. }) = (Phase::start("few-terminals DP"), &self.kernel);
        let is_proved =
            self.program.advance(self.head_start + work, work / EXPLODING_DIVISOR, incumbent.cutoff(), workers, clock);
        self.program.best_tree().inspect(|tree| incumbent.offer(tree));
        phase.end(format_args!("{} work, cutoff {}", self.program.work, incumbent.cutoff()));
        is_proved.then(|| incumbent.conclude(incumbent.best_value))
    }
}

impl<'a> Kernel<'a> {
    /// Runs the method for few terminals alone. If it cannot finish, its dual still fixes what it can.
    pub fn try_few_terminals(
        &mut self,
        reduced: &mut ReducedGraph,
        weights: &Weights,
        allowance: Allowance,
        callback: &mut dyn IncumbentCallback,
    ) -> Option<Round> {
        let mut incumbent = ScenarioIncumbent::new(reduced, weights, None, callback);
        let potentials = self.potentials(&mut incumbent, allowance)?;
        let dual = potentials.dual.clone();
        if let Some(verdict) =
            self.labels(&incumbent, potentials, allowance).and_then(|mut labels| labels.advance(0, &mut incumbent))
        {
            return Some(verdict);
        }
        let (round, cutoff) = (incumbent.conclude(dual.bound), incumbent.cutoff());
        Some(self.fix(reduced, &dual, &reduced.possible_leaves(), cutoff, round))
    }

    pub fn racing_labels(&mut self, incumbent: &mut ScenarioIncumbent) -> Option<RacingLabels<'a>> {
        let reduced = incumbent.reduced;
        let count = reduced.prize.iter().filter(|prize| prize.high != 0.0).count();
        let suits = count <= MOST_IN_EXPANDER || (count <= MOST_TERMINALS && self.eliminate(reduced, 0).is_some());
        let potentials = suits.then(|| self.potentials(incumbent, HEAD_START))??;
        self.labels(incumbent, potentials, HEAD_START)
    }

    /// Also offers a tree near the flows.
    fn potentials(&mut self, incumbent: &mut ScenarioIncumbent, allowance: Allowance) -> Option<Potentials> {
        let (phase, graph, weights) = (Phase::start("flow bound"), &incumbent.reduced.graph, incumbent.weights);
        let cutoff = Some(incumbent.cutoff()).filter(|cutoff| cutoff.is_finite() && self.settings.few_terminals)?;
        let mut potentials = Potentials::by_dual_ascent(graph, weights, allowance.roots, &self.workers, self.clock)?;
        // On dense graphs dual ascent is nearly as good, and for very few terminals the DP needs no better bound.
        let count = potentials.terminals.len();
        if potentials.dual.bound < cutoff
            && (count > FEW_FOR_FLOWS || count * graph.arc_count() <= allowance.flows)
            && graph.edge_count() <= DENSE_EDGES_PER_NODE * graph.node_count()
        {
            let usage = potentials.improve_by_flows(graph, weights, allowance.iterations, cutoff, self.clock);
            if potentials.dual.bound < cutoff {
                self.follow_flows(incumbent, potentials.terminals[0], &usage);
            }
        }
        phase.end(format_args!("bound {}, cutoff {}", potentials.dual.bound, incumbent.cutoff()));
        Some(potentials)
    }

    fn labels(
        &self,
        incumbent: &ScenarioIncumbent,
        potentials: Potentials,
        allowance: Allowance,
    ) -> Option<RacingLabels<'a>> {
        let graph = &incumbent.reduced.graph;
        let program = FewTerminals::new(graph, incumbent.weights, potentials, incumbent.cutoff())?;
        Some(RacingLabels { program, kernel: self.helper(), head_start: allowance.work * graph.node_count() })
    }
}
