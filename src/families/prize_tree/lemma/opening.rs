//! The first tree and the first bound, so that a run which is stopped early still has a good answer.
//!
//! On a huge graph they come before all reductions but the degree test, which take longer than both.

use super::{Formulation, RobustCallback};
use crate::base::tolerances::STEP_ROUNDING;
use crate::gamma::Region;
use crate::model::{NodeId, Tree};
use crate::steiner::heuristics::{Heuristics, LimitRepair};
use crate::steiner::{
    IncumbentCallback, Kernel, LimitedProblem, ReducedGraph, ScenarioIncumbent, Search, Slot, Weights, reduce,
};

/// Dual ascent is repeated, so many times at most, until the gap is below this share.
const MOST_MULTIPLIERS: usize = 4;
const GOOD_GAP: f64 = 0.03;
/// Nodes are renumbered in a graph of this share of a huge one.
const RENUMBERED_SHARE: usize = 8;

/// `None` if nothing is left.
pub fn without_limit(
    reduced: &mut ReducedGraph,
    region: &Region,
    kernel: &mut Kernel,
    callback: &mut RobustCallback,
) -> Option<()> {
    let formulation = callback.formulation;
    if !prepare(formulation, reduced, region, kernel) {
        return Some(());
    }
    let weights = formulation.weigh(reduced, &callback.scenario(reduced, region), [1.0; 2]);
    let round = kernel.bound(reduced, &weights, Search::Quick, callback);
    (!callback.is_done(round.bound)).then_some(())
}

/// Returns a guess at the multiplier. If the limit is known only to be at most `most_limit`, any graph gets a bound,
/// which holds for that. Nothing that depends on the limit is removed.
pub fn under_limit(
    reduced: &mut ReducedGraph,
    region: &Region,
    most_limit: Option<f64>,
    kernel: &mut Kernel,
    callback: &mut RobustCallback,
) -> f64 {
    let (formulation, clock) = (callback.formulation, kernel.clock);
    let is_huge = prepare(formulation, reduced, region, kernel);
    if !is_huge {
        formulation.set_ranges(reduced, region);
        reduce::fast_tests(reduced, clock);
    }
    let (objective, knapsack) = formulation.weigh_limited(reduced, &callback.scenario(reduced, region));
    let start = nearest_known(reduced, knapsack.capacity, callback);
    let (mut multiplier, tree) =
        LimitedProblem { reduced, objective: &objective, knapsack: &knapsack }.guess(&start, None, clock);
    offer(&tree, reduced, &objective, kernel, callback);
    let (most_limit, steps) = (
        most_limit.unwrap_or(formulation.grid.limits[0]),
        if is_huge || most_limit.is_some() { MOST_MULTIPLIERS } else { 0 },
    );
    for _ in 0..steps {
        if clock.expired() || callback.context.bound >= (1.0 - GOOD_GAP) * callback.cutoff() {
            break;
        }
        let (objective, knapsack) = formulation.weigh_limited(reduced, &callback.scenario(reduced, region));
        let combined = objective.plus(multiplier, &knapsack.load);
        let dual = kernel.ascend(reduced, &combined, &reduced.possible_leaves());
        callback.raise_bound(dual.bound * (1.0 - STEP_ROUNDING) - multiplier * most_limit * (1.0 + STEP_ROUNDING));
        let tree = Heuristics::new(&reduced.graph, &combined, 0, clock).follow_dual(&dual);
        let (next, tree) = LimitedProblem { reduced, objective: &objective, knapsack: &knapsack }.guess(
            &tree.nodes,
            Some(multiplier),
            clock,
        );
        offer(&tree, reduced, &objective, kernel, callback);
        multiplier = next;
    }
    multiplier
}

/// The scenario of a box underprices the load, so the tree that refuted it may break the true limit. This offers one
/// near it that is within the limit of its own cell, and so within the true one.
pub fn fit_latest_tree(reduced: &ReducedGraph, kernel: &mut Kernel, callback: &mut RobustCallback) {
    let Some(latest) = callback.context.known.last().filter(|latest| latest.value == f64::INFINITY) else { return };
    let nodes = holders(reduced, &latest.solution.choice);
    let (cell, known) = (latest.solution.own_cell(), callback.context.known.clone());
    let (objective, knapsack) = callback.formulation.weigh_limited(reduced, &cell);
    if !nodes.is_empty() {
        let tree = LimitRepair::new(&reduced.graph, &objective, &knapsack).fit(&nodes, kernel.clock);
        ScenarioIncumbent::new(reduced, &objective, Some(&knapsack), callback).offer(&tree);
    }
    // The box is split along the tree that refuted it.
    callback.context.known = known;
}

/// The linear steps on a large network. True if it is still huge.
fn prepare(formulation: &Formulation, reduced: &mut ReducedGraph, region: &Region, kernel: &Kernel) -> bool {
    let huge = if kernel.settings.reductions { kernel.settings.huge_graph } else { usize::MAX };
    if reduced.size() > huge / RENUMBERED_SHARE {
        formulation.set_ranges(reduced, region);
        reduce::degree_test(reduced, kernel.clock);
    }
    if reduced.size() > huge / RENUMBERED_SHARE {
        reduced.renumber();
    }
    reduced.size() > huge
}

fn offer(tree: &Tree, reduced: &ReducedGraph, objective: &Weights, kernel: &mut Kernel, callback: &mut RobustCallback) {
    ScenarioIncumbent::new(reduced, objective, None, callback).offer(tree);
    fit_latest_tree(reduced, kernel, callback);
}

/// The [`holders`] of the known tree whose load is nearest to the `capacity`, such as a neighbour in a sweep. None if it is far off.
fn nearest_known(reduced: &ReducedGraph, capacity: f64, callback: &RobustCallback) -> Vec<NodeId> {
    let distances =
        callback.context.known.iter().map(|known| ((known.solution.nominal_load() - capacity).abs(), known));
    let nearest =
        distances.min_by(|first, second| first.0.total_cmp(&second.0)).filter(|nearest| nearest.0 < capacity / 2.0);
    nearest.map_or_else(Vec::new, |nearest| holders(reduced, &nearest.1.solution.choice))
}

/// The nodes of the reduced graph that hold those of a `tree` of the network.
fn holders(reduced: &ReducedGraph, tree: &Tree) -> Vec<NodeId> {
    let is_member = tree.membership(reduced.postsolve.node_count());
    let slots = reduced.postsolve.nodes.iter().filter(|member| is_member[member.0]).map(|member| member.1);
    slots.filter_map(|slot| if let Slot::Node(node) = slot { Some(node) } else { None }).collect()
}
