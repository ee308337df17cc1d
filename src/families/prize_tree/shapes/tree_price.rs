//! A limit on the number of trees, by a Lagrangian price on each.
//!
//! A forest that is best at some price is best among all with no more trees. So the search ends with a proof if some
//! price gives exactly the number allowed, which is usual, as each further tree gains less than the one before. Where
//! several trees tie at one price, a heuristic makes that number of the forests on both sides.

use super::undirected::{Relaxed, relax};
use super::{Run, mip, rooting};
use crate::base::tolerances::{OPTIMALITY_GAP, ROUNDING};
use crate::model::{EdgeId, SolveError};
use crate::search::{Line, MultiplierSearch};
use crate::steiner::directed::{Instance, heuristics};
use crate::steiner::is_beyond_rounding;

const MOST_PRICES: usize = 30;
/// The factor of the first step away from the heuristic's price.
const FIRST_STRIDE: f64 = 1.1;

/// Goes on from the relaxation without a price.
pub fn search(run: &mut Run, free: &Relaxed) -> Result<(), SolveError> {
    let most = run.problem.shape.most_trees(run.network);
    // Under a budget the costs are no part of the objective.
    if free.forest.tree_count() <= most || run.problem.variant.budget().is_some() {
        return Ok(());
    }
    let rooted = rooting::whole_graph(run.network, run.problem, run.contraction, false);
    let nominal = mip::nominal(run.formulation, run.problem.shape, &rooted);
    let mut prices = MultiplierSearch::new(guess(run, &nominal, &[]), FIRST_STRIDE);
    for _ in 0..MOST_PRICES {
        let price = prices.multiplier;
        if run.is_done() || run.goal.clock.expired() || price <= 0.0 {
            break;
        }
        let Some(Relaxed { forest, value, doubt }) = relax(run, price)? else { break };
        let trees = forest.tree_count();
        log::debug!(target: "hedgerow", "price on a tree: {price} gives {trees}");
        let line = Line { objective: value - price * trees as f64, load: trees as f64 - most as f64 };
        let better_price = (trees != most).then(|| guess(run, &nominal, &forest.edges));

        let (bound, doubt) = (line.at(price), doubt + ROUNDING * value);
        let best = run.best().map_or(f64::INFINITY, |best| best.value);
        let is_settled = best - bound <= ROUNDING * value
            && doubt <= OPTIMALITY_GAP * value
            && is_beyond_rounding(run.network, run.problem, 2.0 * doubt, false);
        run.bound = run.bound.max(if is_settled { best } else { bound - doubt });
        let is_peak = matches!(prices.sides, [Some(within), Some(beyond)] if bound >= within.at(price).min(beyond.at(price)) - doubt);
        if trees == most || is_peak {
            break;
        }
        let is_first = prices.sides == [None; 2];
        prices.advance(line, trees > most);
        // An exact forest makes the heuristic's price better than the first one.
        if let Some(better) =
            better_price.filter(|&own| is_first && own > 0.0 && own != price && (own > price) == (trees > most))
        {
            prices.multiplier = better;
        }
    }
    Ok(())
}

/// Offers a forest of few enough trees near these `edges`, and gives the price that it suggests.
fn guess(run: &mut Run, nominal: &Instance, edges: &[EdgeId]) -> f64 {
    let (rooted, mut is_preferred) = (&nominal.rooted, vec![false; run.network.edge_count()]);
    edges.iter().for_each(|&edge| is_preferred[edge] = true);
    let (forest, price) =
        heuristics::with_tree_price(rooted, &nominal.objective, |arc| is_preferred[rooted.edges[arc]]);
    run.offer(rooted.lift(&forest));
    price
}
