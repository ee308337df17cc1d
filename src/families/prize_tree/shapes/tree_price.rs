//! A limit on the number of trees, by a Lagrangian price on each.
//!
//! A forest that is best at some price is best among all with no more trees. So the search ends with a proof if some
//! price gives exactly the number allowed, which is usual, as each further tree gains less than the one before. A
//! forest that has too few is split at its dearest edges, which settles most ties.

use super::Run;
use super::undirected::{Relaxed, relax};
use crate::base::tolerances::{OPTIMALITY_GAP, ROUNDING};
use crate::model::{NodeId, SolveError, Tree};
use crate::search::{Line, MultiplierSearch};
use crate::steiner::is_beyond_rounding;

const MOST_PRICES: usize = 30;

/// Goes on from the relaxation without a price.
pub fn search(run: &mut Run, free: Relaxed) -> Result<(), SolveError> {
    let most = run.problem.shape.most_trees(run.network);
    // Under a budget the costs are no part of the objective.
    if free.forest.tree_count() <= most || run.problem.variant.budget().is_some() {
        return Ok(());
    }
    let line = |relaxed: &Relaxed, price: f64| {
        let trees = relaxed.forest.tree_count() as f64;
        Line { objective: relaxed.value - price * trees, load: trees - most as f64 }
    };
    let mut prices = MultiplierSearch::new(first_price(run, &free.forest, most), 2.0);
    for _ in 0..MOST_PRICES {
        let price = prices.multiplier;
        if run.is_done() || run.goal.clock.expired() || price <= 0.0 {
            break;
        }
        let Some(relaxed) = relax(run, price)? else { break };
        let own = line(&relaxed, price);
        let (value, doubt) = (relaxed.value - price * most as f64, relaxed.doubt + ROUNDING * relaxed.value);
        if own.load < 0.0 {
            run.offer(split(run, relaxed.forest, most));
        }
        let best = run.best().map_or(f64::INFINITY, |best| best.value);
        let is_settled = best - value <= ROUNDING * relaxed.value
            && doubt <= OPTIMALITY_GAP * relaxed.value
            && is_beyond_rounding(run.network, run.problem, 2.0 * doubt, false);
        run.bound = run.bound.max(if is_settled { best } else { value - doubt });
        let envelope = prices.sides.iter().flatten().map(|side| side.at(price)).fold(f64::INFINITY, f64::min);
        if own.load == 0.0 || (prices.sides.iter().all(Option::is_some) && own.at(price) >= envelope - doubt) {
            break;
        }
        prices.advance(own, own.load > 0.0);
    }
    Ok(())
}

/// About the prize of the first tree that is one too many.
fn first_price(run: &Run, forest: &Tree, most: usize) -> f64 {
    let mut prizes = vec![0.0; forest.tree_count()];
    let trees = forest.components(run.network);
    forest
        .nodes
        .iter()
        .zip(trees)
        .for_each(|(&node, tree): (&NodeId, _)| prizes[tree] += run.network.prize(node).high.max(0.0));
    let prize = *prizes.select_nth_unstable_by(most, |first, second| second.total_cmp(first)).1;
    if prize > 0.0 { prize } else { run.network.edges().map(|edge| run.network.cost(edge).high).fold(1e-9, f64::max) }
}

/// The forest without its dearest edges, as long as it has fewer than `most` trees.
fn split(run: &Run, mut forest: Tree, most: usize) -> Tree {
    let (network, tree_cost) = (run.network, run.problem.shape.tree_cost.unwrap_or(0.0));
    let gain = |edge| if network.is_edge_required(edge) { 0.0 } else { network.cost(edge).low - tree_cost };
    forest.edges.sort_by(|&first, &second| gain(first).total_cmp(&gain(second)));
    while forest.tree_count() < most
        && !network.has_sources()
        && forest.edges.pop_if(|edge| gain(*edge) > 0.0).is_some()
    {}
    forest
}
