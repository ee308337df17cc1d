//! Good arborescences: shortest paths under a guide, pruning, and greedy moves that meet the limits.

mod construction;
mod limits;
mod pruning;

use super::{Arborescence, Instance, RootedGraph, Terms};
use crate::steiner::Dual;
use construction::span;
use limits::Fit;
use pruning::prune;

/// So many tops are tried where a solution is one tree.
const TRIED_TOPS: usize = 3;

/// Solutions on the saturated arcs of `dual`, which belongs to `terms`. They may break a limit.
pub fn from_dual(instance: &Instance, terms: &Terms, dual: &Dual, is_thorough: bool) -> Vec<Arborescence> {
    let (rooted, graph) = (&instance.rooted, &instance.rooted.graph);
    let is_saturated = |arc: usize| dual.arc_cost[arc] == 0.0;
    let guide = |arc: usize| if is_saturated(arc) { net_cost(rooted, terms, arc) } else { f64::INFINITY };
    let solution = |top| complete(instance, terms, top, guide, is_thorough);
    if rooted.most_trees > 1 {
        return vec![solution(None)];
    }
    let least = rooted.tops().map(|(arc, _)| dual.arc_cost[arc]).fold(f64::INFINITY, f64::min);
    let mut tops: Vec<_> = rooted.tops().filter(|&(arc, _)| dual.arc_cost[arc] <= least).collect();
    tops.sort_by(|first, second| terms.change(first.0, first.1).total_cmp(&terms.change(second.0, second.1)));
    let mut solutions = Vec::new();
    while let Some(&(arc, top)) = tops.first().filter(|_| solutions.len() < TRIED_TOPS) {
        solutions.push(solution(Some(arc)));
        let is_reached = graph.reached_from([top].into_iter(), is_saturated);
        tops.retain(|&(_, other)| !is_reached[other]);
    }
    if solutions.is_empty() { vec![Arborescence::empty(graph.node_count())] } else { solutions }
}

/// A solution near a point of the linear program, which has a `usage` for each arc.
pub fn from_point(instance: &Instance, terms: &Terms, usage: &[f64], is_thorough: bool) -> Arborescence {
    let rooted = &instance.rooted;
    let tops = rooted.tops().map(|(arc, _)| arc).filter(|_| rooted.most_trees == 1);
    let top = tops.reduce(|best, arc| if usage[arc] > usage[best] { arc } else { best });
    let guide = |arc: usize| {
        if usage[arc] > 1e-6 { terms.arc[arc] * (1.0 - usage[arc]).max(0.0) } else { f64::INFINITY }
    };
    complete(instance, terms, top, guide, is_thorough)
}

#[inline]
fn net_cost(rooted: &RootedGraph, terms: &Terms, arc: usize) -> f64 {
    terms.change(arc, rooted.graph.head(arc)).max(0.0)
}

/// Spans what the guide reaches and then the rest, prunes, and meets the limits.
fn complete(
    instance: &Instance,
    terms: &Terms,
    top: Option<usize>,
    guide: impl Fn(usize) -> f64,
    is_thorough: bool,
) -> Arborescence {
    let rooted = &instance.rooted;
    let mut solution = Arborescence::empty(rooted.graph.node_count());
    top.inspect(|&arc| solution.attach(rooted.graph.head(arc), arc));
    span(rooted, terms, &mut solution, guide);
    span(rooted, terms, &mut solution, |arc| net_cost(rooted, terms, arc));
    let pruned = prune(rooted, terms, &solution);
    let solution = prune(rooted, terms, &respan(rooted, terms, &pruned));
    let solution = if terms.value(&solution) <= terms.value(&pruned) { solution } else { pruned };
    if instance.limits.is_empty() { solution } else { Fit::new(instance, terms, solution).finish(is_thorough) }
}

/// The same tops and nodes, joined afresh so that the dear nodes are leaves where they can be.
fn respan(rooted: &RootedGraph, terms: &Terms, solution: &Arborescence) -> Arborescence {
    let (graph, mut fresh) = (&rooted.graph, Arborescence::empty(rooted.graph.node_count()));
    rooted
        .tops()
        .filter(|&(arc, top)| solution.arc_into(top) == Some(arc))
        .for_each(|(arc, top)| fresh.attach(top, arc));
    let length =
        |arc: usize| if solution.holds(graph.head(arc)) { net_cost(rooted, terms, arc) } else { f64::INFINITY };
    span(rooted, terms, &mut fresh, length);
    fresh
}
