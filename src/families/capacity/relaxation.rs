//! The step between construction and any search: a bound, a design and rows from the linear relaxation.

use super::construction::rounded;
use super::cut_sets::CutSets;
use super::demands::Demands;
use super::design::Design;
use super::first_order;
use super::level_sets::level_sets;
use super::search::record;
use crate::base::Phase;
use crate::lp::Row;
use crate::search::SearchContext;
use crate::search::branch_and_cut::Cuts;

/// The first program takes at most this many level sets for each node, if their rows have less slack than this.
const SEEDS_PER_NODE: usize = 4;
const SEED_SLACK: f64 = 0.2;

/// Raises the bound to about that of the linear relaxation, rounds its point, and returns the rows that prove it.
pub fn relax(demands: &Demands, context: &mut SearchContext<Design>) -> Vec<Row> {
    let (phase, clock, graph) = (Phase::start("first-order relaxation"), context.goal.clock, &demands.graph);
    let Some(best) = context.incumbent.clone() else { return Vec::new() };
    let estimate = first_order::relax(demands, &best.solution.capacities, clock);
    context.raise(estimate.bound.min(best.value));
    phase.end(format_args!("bound {}", estimate.bound));
    if clock.expired() {
        return Vec::new();
    }
    if let Some(design) = rounded(demands, &estimate.capacities, clock) {
        record(demands, design, context);
    }
    let (mut cut_sets, mut seeds) = (CutSets::new(demands, clock), Cuts::default());
    let sets = level_sets(graph, &estimate.potentials, SEEDS_PER_NODE * graph.node_count());
    for row in
        graph.nodes().map(|node| vec![node]).chain(sets).take_while(|_| !clock.expired()).map(|set| cut_sets.row(&set))
    {
        if row.lower > 0.0 && row.violation(&estimate.capacities) > -SEED_SLACK {
            seeds.add("cut-set", row);
        }
    }
    seeds.into_rows()
}
