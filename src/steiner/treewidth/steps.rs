//! The tables as steps of the kernel.

use std::cmp::Reverse;

use super::{MOST_WIDTH, TreewidthProgram};
use crate::base::Phase;
use crate::graph::Elimination;
use crate::model::NodeId;
use crate::steiner::{IncumbentCallback, Kernel, ReducedGraph, Round, ScenarioIncumbent, Weights};

/// A graph counts as an expander with more edges than this for each node, or if elimination leaves this share of it.
const DENSE_EDGES_PER_NODE: usize = 4;
const EXPANDER_CORE: f64 = 0.3;
/// One more elimination is tried for each so many states that a table may have.
const STATES_PER_TRY: usize = 800;
const MOST_TRIES: usize = 16;

impl Kernel<'_> {
    /// The best of a few eliminations. `None` on an expander.
    pub fn eliminate(&mut self, reduced: &ReducedGraph, most_states: usize) -> Option<Elimination> {
        self.eliminate_towards(None, reduced, most_states)
    }

    /// The same with a settled node that goes `last`.
    pub fn eliminate_towards(
        &mut self,
        last: Option<NodeId>,
        reduced: &ReducedGraph,
        most_states: usize,
    ) -> Option<Elimination> {
        let (phase, graph) = (Phase::start("elimination"), &reduced.graph);
        let is_dense = graph.edge_count() > DENSE_EDGES_PER_NODE * graph.node_count();
        self.is_expander = is_dense && !self.settings.insists_on_tables;
        if !self.settings.dp_finish || self.is_expander {
            return None;
        }
        let seeds = (self.rounds..).take((most_states / STATES_PER_TRY).clamp(1, MOST_TRIES));
        self.rounds += 1;
        let eliminate = |seed: usize| {
            let may_go = |node| reduced.is_settled(node) && Some(node) != last;
            let elimination = Elimination::new(graph, MOST_WIDTH, may_go, seed as u64, self.clock);
            if last.is_some() { elimination.completed() } else { elimination }
        };
        let best = self
            .workers
            .map(seeds.collect(), eliminate)
            .into_iter()
            .min_by_key(|tried| (Reverse(tried.order.len()), tried.weight().to_bits()))?;
        let core = graph.nodes().filter(|&node| reduced.is_settled(node)).count() - best.order.len();
        phase.end(format_args!("width {:?}, core of {core} nodes", best.width()));
        self.is_expander = core as f64 > EXPANDER_CORE * graph.node_count() as f64 && !self.settings.insists_on_tables;
        Some(best).filter(|_| !self.is_expander)
    }

    /// Decides the scenario, or else reduces its graph.
    pub fn run_tables(
        &mut self,
        reduced: &mut ReducedGraph,
        weights: &Weights,
        elimination: &Elimination,
        most_states: usize,
        callback: &mut dyn IncumbentCallback,
    ) -> Option<Round> {
        let (phase, mut incumbent) =
            (Phase::start("treewidth DP"), ScenarioIncumbent::new(reduced, weights, None, callback));
        let mut program = TreewidthProgram::new(reduced, elimination, weights.offset, incumbent.cutoff());
        let optimum = if program.run(most_states, &self.workers, self.clock) { program.optimum() } else { Some(None) };
        let Some(tree) = optimum else {
            program.edits().apply(reduced);
            phase.end(format_args!("{reduced} with up to {most_states} states"));
            return None;
        };
        tree.inspect(|tree| incumbent.offer(tree));
        phase.end(format_args!("solved with up to {most_states} states"));
        Some(incumbent.conclude(incumbent.best_value))
    }

    /// Reduces the graph of a whole box. False if it holds no tree below the cutoff.
    pub fn reduce_by_tables(&mut self, reduced: &mut ReducedGraph, most_states: usize, cutoff: f64) -> bool {
        let Some(elimination) = self.eliminate(reduced, most_states) else { return true };
        let (phase, mut program) =
            (Phase::start("treewidth DP"), TreewidthProgram::new(reduced, &elimination, 0.0, cutoff));
        let has_tree = program.run(most_states, &self.workers, self.clock);
        if has_tree {
            program.edits().apply(reduced);
        }
        phase.end(format_args!("{reduced} with up to {most_states} states"));
        has_tree
    }
}
