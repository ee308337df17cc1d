//! A bound from ordinary solves alone.
//!
//! If the adversary must mix its answers before it sees the tree, the planner's best reply is one ordinary problem, and
//! its value bounds the least regret. The best mix is an equilibrium of the game. Fictitious play approaches it: each
//! side answers the mean of the other's past moves. Unlike a master program over whole trees, that needs no more rounds
//! where a large network has many independent choices. The planner's replies also feed the local search.
//!
//! Sources: Gilbert and Spanjaard (2017) for the bound; Brown (1951) for fictitious play.

use super::game::Game;
use super::incumbent::Incumbent;
use super::nominal::Depth;
use super::rival_cut::{RivalCut, RivalCuts};
use crate::base::{Phase, Workers};
use crate::model::Tree;

/// The rounds double from this number on, while that closes a good share of the gap.
const FIRST_ROUNDS: usize = 8;
const PROGRESS: f64 = 0.02;
/// The least and the most rounds for each item, as branch-and-cut is quick on a small graph and slow on a large one.
const ROUNDS_PER_ITEM: [f64; 2] = [0.05, 0.5];

/// Raises the bound, and gives the adversary's mean cuts unless the work is done.
pub fn approach(incumbent: &mut Incumbent) -> Option<Vec<RivalCut>> {
    let (game, workers, phase) = (incumbent.game, incumbent.context.goal.workers.clone(), Phase::start("equilibrium"));
    let (rival_cuts, mut usage) = (RivalCuts::new(game), game.usage(&incumbent.best.tree));
    let mut mean = rival_cuts.at(&usage, &incumbent.best.rival);
    let (mut bound, mut earlier) = (0.0_f64, 0.0);
    for round in (1_usize..).take_while(|_| game.settings.reductions) {
        let (reply, value) = best_reply(game, &mean, &workers);
        bound = bound.max(value);
        incumbent.context.solved += 2;
        if incumbent.raise(bound) || game.clock.expired() {
            return None;
        }
        let share = 2.0 / (round + 2) as f64;
        blend(&mut usage, &game.usage(&reply), share);
        incumbent.recombine(reply);
        let rival = game.solve(&game.worst_case(&usage), Depth::Presolve, &workers).tree;
        for (mean, cut) in mean.iter_mut().zip(rival_cuts.at(&usage, &rival)) {
            mean.constant += share * (cut.constant - mean.constant);
            blend(&mut mean.slopes, &cut.slopes, share);
        }
        if round >= FIRST_ROUNDS && round.is_power_of_two() {
            let rounds = round as f64 / game.item_count() as f64;
            let gain = bound - std::mem::replace(&mut earlier, bound);
            let is_stalled = gain <= PROGRESS * (incumbent.best.regret - bound) && rounds >= ROUNDS_PER_ITEM[0];
            if is_stalled || 2.0 * rounds > ROUNDS_PER_ITEM[1] {
                break;
            }
        }
    }
    phase.end(format_args!("bound {bound}, best {}", incumbent.best.regret));
    Some(mean)
}

/// The tree whose regret the cuts put lowest, and a bound on every tree's regret.
pub fn best_reply(game: &Game, cuts: &[RivalCut], workers: &Workers) -> (Tree, f64) {
    let slope = |item: usize| cuts.iter().map(|cut| cut.slopes[item]).sum::<f64>();
    let weights =
        game.weights(|edge, cost| cost.high - slope(edge.index()), |node, prize| prize.high + slope(game.item(node)));
    let reply = game.solve(&weights, Depth::Proof, workers);
    // The weights' own value counts each positive prize as lost, where the cuts count the high one.
    let shift: f64 =
        game.optional_nodes().map(|node| game.reduced.prize[node].high - weights.prize[node].max(0.0)).sum();
    let value = reply.bound.unwrap_or_else(|| weights.value(&reply.tree));
    (reply.tree, value + shift - cuts.iter().map(|cut| cut.constant).sum::<f64>() - game.rounding())
}

fn blend(mean: &mut [f64], values: &[f64], share: f64) {
    mean.iter_mut().zip(values).for_each(|(mean, value)| *mean += share * (value - *mean));
}
