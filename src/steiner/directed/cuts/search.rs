//! Branch-and-cut for one scenario. It starts again on a smaller graph whenever fixing has removed much.

use std::collections::HashMap;

use super::separation::NodeCut;
use super::{Connectivity, Model, ceiling};
use crate::base::{Clock, Effort, Phase, Settings};
use crate::model::NodeId;
use crate::search::Goal;
use crate::search::branch_and_cut::{Cuts, Plugin, Proof, Separator, Separators, Start, branch_and_cut};
use crate::steiner::arborescence::limit_row;
use crate::steiner::directed::{Incumbent, Instance, Removal, RootedGraph, Terms, heuristics};

/// The search starts again once this share of the arcs is ruled out.
const RESTART_SHARE: f64 = 0.3;
/// The most nodes, in all, of the cuts that dual ascent hands over.
const SEED_NODES: usize = 2_000_000;
/// The heuristics see every point at first, and later one in so many.
const FIRST_POINTS: usize = 100;
const LATER_POINTS: usize = 8;

/// Searches until no solution is below the cutoff or, if `may_give_up`, until one refutes the scenario. Returns a bound
/// on those below the cutoff. The `multipliers` guide the first cuts and the heuristics.
pub fn search(
    mut instance: Instance,
    multipliers: &[f64],
    may_give_up: bool,
    incumbent: &mut Incumbent,
    settings: Settings,
    &Goal { clock, ref workers, .. }: &Goal,
) -> (f64, Effort) {
    let (mut effort, mut bound, mut inherited) = (Effort::default(), f64::NEG_INFINITY, Vec::new());
    loop {
        let (rooted, phase) = (&instance.rooted, Phase::start("directed branch-and-cut"));
        let model = Model::new(rooted, instance.is_node_weighted());
        let mut program = model.program(&instance.objective, ceiling(incumbent.cutoff()));
        for limit in &instance.limits {
            let (terms, offset) = model.linear(&limit.load, ceiling(limit.capacity));
            program.rows.push(limit_row(terms, offset, limit.capacity));
        }
        let (terms, _) = instance.lagrangian(multipliers);
        let (mut connectivity, mut seeds) = (Connectivity::new(&model, clock), Cuts::default());
        if inherited.is_empty() && settings.reductions {
            inherited = model.seeds(rooted.ascend(&terms, SEED_NODES, clock).cuts);
        }
        inherited.into_iter().for_each(|cut| _ = connectivity.add("seed", cut, None, &mut seeds));
        let separators: Separators = &|| Box::new(Connectivity::new(&model, clock));
        let step = incumbent.lattice.map(|lattice| lattice.1);
        let start = Start { program, seeds: seeds.into_rows(), bound, step, separators: Some(separators) };
        let (may_restart, restart, points) = (2 * rooted.size() > settings.large_graph, None, 0);
        let mut plugin = OneScenario {
            instance: &instance,
            model: &model,
            terms,
            connectivity,
            incumbent,
            clock,
            may_give_up,
            may_restart,
            restart,
            points,
        };
        let report = branch_and_cut(start, &mut plugin, workers, clock);
        effort.add(&report.effort);
        bound = bound.max(report.bound);
        let OneScenario { restart, connectivity, .. } = plugin;
        phase.end(format_args!("size {}, {} nodes, bound {bound}", rooted.size(), report.effort.nodes));
        let is_over = bound >= incumbent.cutoff() || (may_give_up && incumbent.is_refuted()) || clock.expired();
        let Some((removal, point)) = restart.filter(|_| !is_over && !incumbent.raise_bound(bound)) else {
            return (bound, effort);
        };
        let Some(smaller) = instance.without(removal) else { return (f64::INFINITY, effort) };
        inherited = renumbered(connectivity.tight_cuts(&point), rooted, &smaller.rooted);
        instance = smaller;
    }
}

fn renumbered(cuts: Vec<NodeCut>, old: &RootedGraph, new: &RootedGraph) -> Vec<NodeCut> {
    let ids: HashMap<_, _> = new.real_nodes().map(|node| (new.nodes[node], node)).collect();
    let ids: Vec<Option<NodeId>> = old.nodes.iter().map(|node| ids.get(node).copied()).collect();
    let renumber =
        |(customer, set): NodeCut| Some((ids[customer]?, set.into_iter().filter_map(|node| ids[node]).collect()));
    cuts.into_iter().filter_map(renumber).collect()
}

struct OneScenario<'a, 'b, 'c> {
    instance: &'a Instance,
    model: &'a Model<'a>,
    /// The Lagrangian, for the heuristics.
    terms: Terms,
    connectivity: Connectivity<'a>,
    incumbent: &'b mut Incumbent<'c>,
    clock: &'a Clock,
    may_give_up: bool,
    may_restart: bool,
    /// What the root has ruled out and its point, once that is enough to start again.
    restart: Option<(Removal, Vec<f64>)>,
    points: usize,
}

impl Separator for OneScenario<'_, '_, '_> {
    fn separate(&mut self, point: &[f64], cuts: &mut Cuts) {
        self.connectivity.separate(point, cuts);
    }
}

impl Plugin for OneScenario<'_, '_, '_> {
    fn improve(&mut self, point: &[f64], _: usize) {
        let usage = self.model.usage(point);
        self.incumbent.offer(self.instance, &self.model.rounded(&usage));
        self.points += 1;
        if self.points < FIRST_POINTS || self.points.is_multiple_of(LATER_POINTS) {
            let effort =
                if self.points.is_multiple_of(4) { heuristics::Effort::Exchanges } else { heuristics::Effort::Greedy };
            let solution = heuristics::from_point(&self.instance.rooted, &self.terms, &usage);
            self.incumbent
                .offer(self.instance, &heuristics::fit(self.instance, &self.terms, solution, effort, self.clock));
        }
    }

    fn cutoff(&self) -> f64 {
        self.incumbent.cutoff()
    }

    fn is_satisfied(&mut self, bound: f64) -> bool {
        self.incumbent.raise_bound(bound) || (self.may_give_up && self.incumbent.is_refuted()) || self.restart.is_some()
    }

    fn review(&mut self, proof: &Proof) -> Vec<usize> {
        let (rooted, cutoff) = (&self.instance.rooted, self.incumbent.cutoff());
        let mut removal = Removal::none(rooted);
        removal.fix(rooted, &self.model.dual(proof.bound, proof.reduced_costs), cutoff);
        let ruled_out = self.model.ruled_out(&removal);
        let is_much = removal.count() as f64 >= RESTART_SHARE * rooted.graph.arc_count() as f64;
        if proof.is_root && is_much && self.may_restart {
            self.restart = Some((removal, proof.point.to_vec()));
        }
        ruled_out
    }
}
