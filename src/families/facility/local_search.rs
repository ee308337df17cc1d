//! Local search on the first stage. Each function takes and leaves a decision that is recovered in `scenarios`.

use super::assignment::reassign;
use super::costs::Costs;
use super::decision::Decision;
use super::recovery::recover_all;
use crate::base::tolerances::ROUNDING;
use crate::search::Goal;

const MOST_ROUNDS: usize = 4;
/// A site may be swapped for this many others, those that are cheapest for its customers.
const NEIGHBOURS: usize = 4;

/// Improves the early links and the recoveries in turn. Returns the value.
pub fn polish(costs: &Costs, decision: &mut Decision, scenarios: &[usize], goal: &Goal) -> f64 {
    let mut value = decision.value(costs, scenarios);
    for _ in 0..MOST_ROUNDS {
        let mut next = decision.clone();
        reassign(costs, &mut next, scenarios, goal.clock);
        recover_all(costs, &mut next, scenarios, goal);
        let next_value = next.value(costs, scenarios);
        if next_value >= value * (1.0 - ROUNDING) {
            break;
        }
        (*decision, value) = (next, next_value);
    }
    value
}

/// Closes, swaps and opens early sites while that gains, in at most so many trials. Returns how many it took.
pub fn move_sites(costs: &Costs, decision: &mut Decision, scenarios: &[usize], most: usize, goal: &Goal) -> usize {
    let (mut value, mut waiting) = (decision.value(costs, scenarios), moves(costs, decision));
    for trial in 0..most {
        let Some(sites) = waiting.pop().filter(|_| !goal.clock.expired()) else { return trial };
        let mut next = flipped(costs, decision, &sites);
        recover_all(costs, &mut next, scenarios, goal);
        let next_value = polish(costs, &mut next, scenarios, goal);
        if next_value < value * (1.0 - ROUNDING) {
            (*decision, value) = (next, next_value);
            waiting = moves(costs, decision);
            fastrand::Rng::with_seed(trial as u64).shuffle(&mut waiting);
        }
    }
    most
}

/// The sites that each move flips, with the swaps last.
fn moves(costs: &Costs, decision: &Decision) -> Vec<Vec<usize>> {
    let (first_stage, sites) = (&decision.first_stage, 0..costs.open.len());
    let mut moves: Vec<_> = sites.clone().map(|site| vec![site]).collect();
    for site in sites.clone().filter(|&site| first_stage.is_open[site]) {
        let (mut ranks, own) = (vec![(0_isize, 0.0); sites.len()], first_stage.links.iter().zip(&costs.early));
        for link in own.filter(|(early, _)| early.is_some_and(|early| early.site == site)).flat_map(|pair| pair.1) {
            ranks[link.site] = (ranks[link.site].0 - 1, ranks[link.site].1 + link.cost);
        }
        let mut others: Vec<_> =
            sites.clone().filter(|&other| !first_stage.is_open[other] && ranks[other].0 < 0).collect();
        others.sort_by(|&first, &second| {
            ranks[first].0.cmp(&ranks[second].0).then(ranks[first].1.total_cmp(&ranks[second].1))
        });
        moves.extend(others.into_iter().take(NEIGHBOURS).map(|other| vec![site, other]));
    }
    moves
}

/// A customer of a site that closes takes its cheapest early link that is left.
fn flipped(costs: &Costs, decision: &Decision, sites: &[usize]) -> Decision {
    let mut next = decision.clone();
    let (is_open, links) = (&mut next.first_stage.is_open, &mut next.first_stage.links);
    for &site in sites {
        is_open[site] ^= true;
        next.is_open.iter_mut().for_each(|is_open| is_open[site] = false);
    }
    for (link, early) in
        links.iter_mut().zip(&costs.early).filter(|pair| pair.0.is_some_and(|link| !is_open[link.site]))
    {
        *link = early
            .iter()
            .filter(|link| is_open[link.site])
            .min_by(|first, second| first.cost.total_cmp(&second.cost))
            .copied();
    }
    next
}
