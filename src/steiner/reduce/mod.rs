//! Reduction tests.
//!
//! Those that compare alternatives take the thing removed at its best and its replacement at its
//! worst, so they hold in every cell of a box. Under a budget or quota a customer's prize is given
//! the range `[0, inf]`: no cost can be traded against it, and the same tests stay valid.
//!
//! Sources: Uchoa, *Reduction tests for the prize-collecting Steiner problem* (2006); Rehfeldt and
//! Koch, *On the exact solution of prize-collecting Steiner tree problems* (2022).

mod contraction;
mod degree;
mod distance;
mod extended;
mod reduced_cost;
mod replacement;
mod short_links;
#[cfg(test)]
mod tests;
mod walk;

pub use extended::Reach;
pub use reduced_cost::Fixing;

use super::{Edits, ReducedGraph};
use crate::base::{Clock, Phase, Settings, Workers};
use crate::model::EdgeId;

/// With less than this share of the nodes left, an extended test is cheaper after the rebuild.
const WORTH_EXTENDING: f64 = 0.4;

#[derive(Clone, Copy)]
struct Test {
    name: &'static str,
    find: fn(&ReducedGraph, &mut Edits, &Clock),
}

const DEGREE: Test = Test { name: "degree test", find: degree::test };
const DISTANCE: Test = Test { name: "bottleneck Steiner distance test", find: distance::test };
const CONTRACTION: Test = Test { name: "nearest vertex test", find: contraction::test };
const SHORT_LINKS: Test = Test { name: "short links test", find: short_links::voronoi_test };
const SPECIAL_VERTICES: Test = Test { name: "nearest special vertices test", find: short_links::spanning_tree_test };
const WALK: Test = Test { name: "Steiner walk test", find: walk::test };

pub fn degree_test(reduced: &mut ReducedGraph, clock: &Clock) {
    run(reduced, DEGREE, clock);
}

/// Runs the near-linear tests until they stall.
pub fn fast_tests(reduced: &mut ReducedGraph, clock: &Clock) {
    reduced.reduce_by(|reduced| {
        run(reduced, DEGREE, clock);
        reduced.reduce_by(|reduced| {
            loop {
                let before = reduced.size();
                run_each(reduced, &[DISTANCE, CONTRACTION], clock);
                if !has_shrunk(before, reduced) {
                    return;
                }
            }
        });
    });
}

/// Runs the tests that search around every node and across cuts, and follows up on what they find.
pub fn all_tests(reduced: &mut ReducedGraph, clock: &Clock) {
    let before = reduced.size();
    local_tests(reduced, clock);
    if reduced.size() < before {
        fast_tests(reduced, clock);
    }
}

pub fn local_tests(reduced: &mut ReducedGraph, clock: &Clock) {
    reduced.reduce_by(|reduced| run_each(reduced, &[WALK, SHORT_LINKS, SPECIAL_VERTICES], clock));
}

/// Deletes edges only, which holds for a box and under a limit.
pub fn extended_tests(reduced: &mut ReducedGraph, reach: Reach, workers: &Workers, clock: &Clock) {
    extend(reduced, reach, false, workers, clock);
}

/// Also replaces nodes, which holds for one scenario alone.
pub fn extended_tests_replacing(reduced: &mut ReducedGraph, reach: Reach, workers: &Workers, clock: &Clock) {
    extend(reduced, reach, true, workers, clock);
}

/// [`extended_tests_replacing`] beside a job that may return edits which only delete and require, as reduced-cost
/// fixing does. Neither removes a smallest best tree, so both can be applied.
///
/// If the job returns no edits, or leaves little of the graph, the test is withdrawn and its findings are not used.
pub fn extended_tests_beside<Output: Send>(
    reduced: &mut ReducedGraph,
    reach: Reach,
    workers: &Workers,
    clock: &Clock,
    job: impl FnOnce(&ReducedGraph) -> (Output, Option<Edits>) + Send,
) -> Output {
    let (phase, graph) = (Phase::start("extended test beside bounding"), &reduced.graph);
    let (own_clock, withdrawal) = clock.withdrawable();
    let leaves_much = |edits: &Edits| {
        graph.nodes().filter(|&node| edits.has_node(node)).count() as f64 >= WORTH_EXTENDING * graph.node_count() as f64
    };
    let job = || {
        let (output, edits) = job(reduced);
        if !edits.as_ref().is_some_and(leaves_much) {
            withdrawal.cancel();
        }
        (output, edits)
    };
    let ((output, edits), found) = workers.join(job, || extended::search(reduced, reach, true, workers, &own_clock));
    let mut found = if withdrawal.is_cancelled() { extended::Findings::default() } else { found };
    if let Some(edits) = edits {
        let is_gone =
            |&edge: &EdgeId| !edits.has_edge(edge) || graph.ends(edge).iter().any(|&end| !edits.has_node(end));
        found.edges.extend(graph.edges().filter(is_gone));
        let required: Vec<_> = graph.nodes().filter(|&node| edits.is_required(node)).collect();
        replacement::apply(reduced, &found.edges, &required, found.replacements);
    }
    phase.end(format_args!("{reduced}"));
    output
}

fn extend(reduced: &mut ReducedGraph, reach: Reach, replaces: bool, workers: &Workers, clock: &Clock) {
    let phase = Phase::start("extended test");
    let found = extended::search(reduced, reach, replaces, workers, clock);
    replacement::apply(reduced, &found.edges, &[], found.replacements);
    phase.end(format_args!("{reduced}"));
}

pub fn has_shrunk(size_before: usize, reduced: &ReducedGraph) -> bool {
    (reduced.size() as f64) < (1.0 - Settings::PROGRESS) * size_before as f64
}

/// The degree test follows each test that changes something.
fn run_each(reduced: &mut ReducedGraph, tests: &[Test], clock: &Clock) {
    for &test in tests {
        if run(reduced, test, clock) {
            run(reduced, DEGREE, clock);
        }
    }
}

fn run(reduced: &mut ReducedGraph, test: Test, clock: &Clock) -> bool {
    if reduced.size() <= 1 || clock.expired() {
        return false;
    }
    clock.spend(8 * reduced.size());
    let (phase, mut edits) = (Phase::start(test.name), Edits::new(reduced));
    (test.find)(reduced, &mut edits, clock);
    let has_changed = edits.apply(reduced);
    phase.end(format_args!("{reduced}"));
    has_changed
}
