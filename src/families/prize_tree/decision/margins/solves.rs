//! Margins for any variant and shape, by solving again with one item reversed.
//!
//! Every tree that is found bounds all items that it reverses from above. Edges in series have one margin, and a customer
//! has at least that of each of its edges. So edges go first, and many items need no solve of their own.

use super::shortlist::Shortlist;
use super::{Item, Ledger, Optimum};
use crate::base::{Options, Phase, Status, Workers};
use crate::graph::DisjointSets;
use crate::model::{NodeId, SolveError, Tree};

/// So many items are solved side by side, all from the same bounds.
const WAVE: usize = 8;

/// What the solves for one item have shown.
struct Finding {
    at_least: f64,
    /// Each with its loss against the optimum.
    trees: Vec<(Tree, f64)>,
    solves: usize,
}

pub fn narrow(optimum: &Optimum, ledger: &mut Ledger) -> Result<(), SolveError> {
    let (phase, workers) = (Phase::start("margins by solves"), Workers::new(optimum.options.threads.map(usize::from)));
    let (shortlist, leaders) = (Shortlist::new(optimum), series_leaders(optimum, ledger));
    let (mut waiting, mut solves) = ((0..leaders.len()).filter(|&item| leaders[item] == item), 0);
    while !optimum.clock.expired() {
        let wave: Vec<_> = waiting.by_ref().filter(|&item| !ledger.is_settled(item)).take(WAVE).collect();
        if wave.is_empty() {
            break;
        }
        let findings = workers.map(wave.clone(), |item| pursue(optimum, shortlist.as_ref(), ledger.clone(), item));
        for (item, finding) in wave.into_iter().zip(findings) {
            let Finding { at_least, trees, solves: own } = finding?;
            trees.iter().for_each(|(tree, loss)| offer(ledger, tree, *loss));
            for follower in (0..leaders.len()).filter(|&other| leaders[other] == item) {
                raise_with_ends(optimum, ledger, follower, at_least);
            }
            solves += own;
        }
    }
    for (item, leader) in leaders.into_iter().enumerate() {
        ledger.raise(item, ledger.bounds[leader].at_least);
        ledger.lower(item, ledger.bounds[leader].at_most);
    }
    phase.end(format_args!("{solves} solves for {} items", ledger.items.len()));
    Ok(())
}

/// Solves with the item reversed, first in cheap ways that may settle it, and at last in full.
fn pursue(
    optimum: &Optimum,
    shortlist: Option<&Shortlist>,
    mut ledger: Ledger,
    item: usize,
) -> Result<Finding, SolveError> {
    let (mut trees, mut solves) = (Vec::new(), 0);
    while !ledger.is_settled(item) && !optimum.clock.expired() {
        let near = shortlist.and_then(|shortlist| shortlist.for_attempt(solves, ledger.ceiling(item)));
        let (reach, left_out) = near.unwrap_or((f64::INFINITY, Vec::new()));
        let rough = ledger.threshold().filter(|_| solves == 0 && optimum.objective != 0.0);
        let gap = rough.map_or(0.0, |threshold| (0.5 * threshold / optimum.objective.abs()).min(0.5));
        let options = Options { gap, ..optimum.options.clone() }.with_threads(1);
        let reversed = left_out.into_iter().map(Item::Edge).chain([ledger.items[item]]);
        let (is_last, solution) =
            (gap == 0.0 && reach >= ledger.ceiling(item), optimum.solve_reversed(reversed, &options)?);
        let bound = solution.bound.map_or(0.0, |bound| optimum.loss(bound));
        ledger.raise(item, if solution.status == Status::Infeasible { reach } else { bound.min(reach) });
        if let (Some(objective), Some(tree)) = (solution.objective(), solution.tree) {
            ledger.lower(item, optimum.loss(objective));
            trees.push((tree, optimum.loss(objective)));
        }
        solves += 1;
        if is_last {
            break;
        }
    }
    Ok(Finding { at_least: ledger.bounds[item].at_least, trees, solves })
}

fn offer(ledger: &mut Ledger, tree: &Tree, loss: f64) {
    for item in 0..ledger.items.len() {
        if ledger.items[item].is_reversed_by(tree) {
            ledger.lower(item, loss);
        }
    }
}

/// A solution without a customer is without its edges too.
fn raise_with_ends(optimum: &Optimum, ledger: &mut Ledger, item: usize, at_least: f64) {
    ledger.raise(item, at_least);
    let Item::Edge(edge) = ledger.items[item] else { return };
    for end in optimum.network.ends(edge) {
        if let Some(customer) = ledger.items.iter().position(|&other| other == Item::Served(end)) {
            ledger.raise(customer, at_least);
        }
    }
}

/// For each item, one that has the same margin. If a node that earns nothing has just two edges, a solution without one
/// of them can drop the other at no loss.
fn series_leaders(optimum: &Optimum, ledger: &Ledger) -> Vec<usize> {
    let (network, mut sets) = (optimum.network, DisjointSets::new(ledger.items.len()));
    let mut links = vec![Vec::new(); network.node_count()];
    for edge in network.edges().filter(|&edge| !network.is_edge_forbidden(edge)) {
        network.ends(edge).into_iter().for_each(|end| links[end].push(edge));
    }
    let is_idle =
        |node: NodeId| network.prize(node).high <= 0.0 && !network.is_required(node) && !network.is_source(node);
    let item = |edge| optimum.tree.edges.binary_search(&edge).ok().filter(|_| !network.is_edge_required(edge));
    for node in network.nodes().filter(|&node| optimum.problem.shape.size.is_none() && is_idle(node)) {
        if let [first, second] = links[node][..]
            && let Some((first, second)) = item(first).zip(item(second))
        {
            sets.merge(second, first);
        }
    }
    (0..ledger.items.len()).map(|item| sets.find(item)).collect()
}
