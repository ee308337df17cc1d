//! Good arborescences: shortest paths under a guide, pruning, and greedy moves that meet the limits.

mod construction;
mod limits;
mod pruning;

use super::{Arborescence, ROOT, RootedGraph, Terms};
use crate::steiner::Dual;
use construction::span;
pub use limits::{Effort, fit};
use pruning::prune;
pub use pruning::top_down;

/// So many tops are tried where a solution is one tree.
const TRIED_TOPS: usize = 3;

/// Solutions on the saturated arcs of `dual`, which belongs to `terms`.
pub fn from_dual(rooted: &RootedGraph, terms: &Terms, dual: &Dual) -> Vec<Arborescence> {
    let (graph, lengths) = (&rooted.graph, lengths(rooted, terms));
    let is_saturated = |arc: usize| dual.arc_cost[arc] == 0.0;
    let guide = |arc: usize| if is_saturated(arc) { lengths[arc] } else { f64::INFINITY };
    let solution = |top| complete(rooted, terms, &lengths, top, guide);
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
pub fn from_point(rooted: &RootedGraph, terms: &Terms, usage: &[f64]) -> Arborescence {
    let tops = rooted.tops().map(|(arc, _)| arc).filter(|_| rooted.most_trees == 1);
    let top = tops.reduce(|best, arc| if usage[arc] > usage[best] { arc } else { best });
    let guide = |arc: usize| {
        if usage[arc] > 1e-6 { terms.arc[arc] * (1.0 - usage[arc]).max(0.0) } else { f64::INFINITY }
    };
    complete(rooted, terms, &lengths(rooted, terms), top, guide)
}

/// A forest of the allowed number of trees that keeps the `preferred` arcs where it can, and a price on each tree at
/// which that number is about the best.
pub fn with_tree_price(rooted: &RootedGraph, terms: &Terms, preferred: impl Fn(usize) -> bool) -> (Arborescence, f64) {
    let (mut solution, far) = (Arborescence::empty(rooted.graph.node_count()), terms.values().sum::<f64>());
    let length = |arc: usize| match rooted.graph.tail(arc) {
        ROOT if rooted.graph.arcs_into(rooted.graph.head(arc)).len() == 1 => 0.0,
        ROOT => far,
        _ if preferred(arc) => 0.0,
        _ => terms.arc[arc] + f64::MIN_POSITIVE,
    };
    if rooted.most_trees == 1 {
        rooted.tops().take(1).for_each(|(arc, top)| solution.attach(top, arc));
    }
    span(rooted, terms, &mut solution, length);
    pruning::with_price(rooted, terms, &solution)
}

/// The cost of each arc, less the part of its head's prize that any way in would use up.
fn lengths(rooted: &RootedGraph, terms: &Terms) -> Vec<f64> {
    let mut lengths = terms.arc.clone();
    for node in rooted.real_nodes() {
        let inner = rooted.graph.entering(node).filter(|entering| entering.1 != ROOT);
        let paid = inner.map(|(arc, _)| terms.arc[arc]).fold(terms.prize[node], f64::min);
        lengths[rooted.graph.arcs_into(node)].iter_mut().for_each(|length| *length = (*length - paid).max(0.0));
    }
    lengths
}

/// Spans what the guide reaches and then the rest, and prunes.
fn complete(
    rooted: &RootedGraph,
    terms: &Terms,
    lengths: &[f64],
    top: Option<usize>,
    guide: impl Fn(usize) -> f64,
) -> Arborescence {
    let mut solution = Arborescence::empty(rooted.graph.node_count());
    top.inspect(|&arc| solution.attach(rooted.graph.head(arc), arc));
    span(rooted, terms, &mut solution, guide);
    span(rooted, terms, &mut solution, |arc| lengths[arc]);
    let pruned = prune(rooted, terms, &solution);
    let solution = prune(rooted, terms, &respan(rooted, terms, lengths, &pruned));
    if terms.value(&solution) <= terms.value(&pruned) { solution } else { pruned }
}

/// The same tops and nodes, joined afresh so that the dear nodes are leaves where they can be.
fn respan(rooted: &RootedGraph, terms: &Terms, lengths: &[f64], solution: &Arborescence) -> Arborescence {
    let (graph, mut fresh) = (&rooted.graph, Arborescence::empty(rooted.graph.node_count()));
    rooted
        .tops()
        .filter(|&(arc, top)| solution.arc_into(top) == Some(arc))
        .for_each(|(arc, top)| fresh.attach(top, arc));
    let is_open = |arc: usize| solution.holds(graph.head(arc)) && graph.tail(arc) != ROOT;
    span(rooted, terms, &mut fresh, |arc| if is_open(arc) { lengths[arc] } else { f64::INFINITY });
    fresh
}
