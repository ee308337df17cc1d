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
/// The first temperature of annealing, as a share of the value for each early site.
const HEAT: f64 = 0.01;
/// This share of its moves swap any two sites, as a site with few early customers has no sure neighbours.
const FAR_SWAPS: f64 = 0.2;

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
        let (next, next_value) = moved(costs, decision, &sites, scenarios, goal);
        if next_value < value * (1.0 - ROUNDING) {
            (*decision, value) = (next, next_value);
            waiting = moves(costs, decision);
            fastrand::Rng::with_seed(trial as u64).shuffle(&mut waiting);
        }
    }
    most
}

/// Simulated annealing on the early sites, in so many trials. Returns the best decision on the way.
pub fn anneal(costs: &Costs, mut decision: Decision, scenarios: &[usize], trials: usize, goal: &Goal) -> Decision {
    let (mut random, mut value) = (fastrand::Rng::with_seed(trials as u64), decision.value(costs, scenarios));
    let early_sites = decision.first_stage.is_open.iter().filter(|&&is_open| is_open).count();
    let (heat, mut best) = (HEAT * value / (early_sites + 1) as f64, (value, decision.clone()));
    for left in (1..=trials).rev().take_while(|_| !goal.clock.expired()) {
        let is_open = &decision.first_stage.is_open;
        let sites = if random.f64() < FAR_SWAPS {
            let all = |state: bool| Vec::from_iter((0..is_open.len()).filter(|&site| is_open[site] == state));
            [true, false].into_iter().filter_map(|state| random.choice(all(state))).collect()
        } else {
            random.choice(moves(costs, &decision)).unwrap_or_default()
        };
        let (next, next_value) = moved(costs, &decision, &sites, scenarios, goal);
        if next_value <= value - heat * left as f64 / trials as f64 * random.f64().max(f64::MIN_POSITIVE).ln() {
            (decision, value) = (next, next_value);
            if value < best.0 {
                best = (value, decision.clone());
            }
        }
    }
    best.1
}

/// With these sites flipped, and its value.
fn moved(costs: &Costs, decision: &Decision, sites: &[usize], scenarios: &[usize], goal: &Goal) -> (Decision, f64) {
    let mut next = flipped(costs, decision, sites);
    recover_all(costs, &mut next, scenarios, goal);
    let value = polish(costs, &mut next, scenarios, goal);
    (next, value)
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
