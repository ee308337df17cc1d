//! A plan within the limits, on a given tree. Each period in turn is a tree knapsack problem, in which the
//! multipliers say what an edge would cost later.
//!
//! Source: Johnson and Niemi (1983), for the dynamic program in depth-first order.

use super::super::schedule::Schedule;
use super::nominal::{Nominal, RESOURCES, Resource};
use super::spanning::{Branch, SpanningTree, Timing};
use crate::base::Clock;
use crate::model::EdgeId;

/// A period's room is cut into this many buckets, each of which keeps one partial solution.
const BUCKETS: f64 = 200.0;
/// Each pass fills what the last has left, with finer buckets. It leaves out the subtrees that do not pay this share of
/// what the multipliers ask for their room.
const PASSES: [f64; 2] = [0.5, 0.0];

/// What building a branch now brings and takes.
#[derive(Clone, Copy, Default)]
struct Item {
    gain: f64,
    /// What the multipliers ask for the room.
    rent: f64,
    needs: [f64; 2],
}

#[derive(Clone, Copy)]
struct Partial {
    sum: Item,
    /// The shares of the room that it takes, added up.
    size: f64,
    /// Its last entry in the list of branches taken.
    last: Option<u32>,
}

/// It may miss a required node.
pub fn fit(nominal: &Nominal, tree: &SpanningTree, multipliers: &[f64], clock: &Clock) -> Schedule {
    let (problem, never) = (nominal.problem, nominal.problem.periods);
    let penalty = |branch: &Branch, time: usize| match time == never {
        true if problem.required[branch.node] => problem.ceiling,
        false if branch.edge != EdgeId::NONE && !problem.fits(branch.edge, time) => f64::INFINITY,
        _ => 0.0,
    };
    let later = Timing::new(nominal, tree, penalty).values(multipliers);
    let (mut times, mut spent, mut open) = (vec![never; tree.branches.len()], vec![0.0; never], multipliers.to_vec());
    times[0] = 0;
    for period in (0..never).take_while(|_| !clock.expired()) {
        let ending = nominal.limits.iter().zip(&mut open).filter(|(limit, _)| limit.periods.end == period + 1);
        ending.for_each(|(_, multiplier)| *multiplier = 0.0);
        let mut items = vec![Item::default(); tree.branches.len()];
        for (position, branch) in tree.branches.iter().enumerate().skip(1) {
            let (waiting, price) =
                (later[position * (never + 1) + period + 1], nominal.price(branch.edge, period, &open));
            items[position] = Item {
                gain: waiting - price - problem.missed[period][branch.node],
                rent: nominal.price(branch.edge, period, multipliers) - price,
                needs: RESOURCES.map(|resource| nominal.need(resource, branch.edge, period)),
            };
            items[branch.parent].gain -= waiting;
        }
        let budgets = problem.budgets.iter().filter(|budget| budget.0.contains(&period));
        let money = budgets
            .map(|(range, budget)| budget - spent[range.clone()].iter().sum::<f64>())
            .fold(f64::INFINITY, f64::min);
        let mut room = [problem.length_limits[period], money - nominal.surcharges[period].fixed];
        for share in PASSES {
            for position in knapsack(tree, &items, &times, period, room, share) {
                times[position] = period;
                room = [0, 1].map(|kind| room[kind] - items[position].needs[kind]);
                spent[period] += nominal.need(Resource::Money, tree.branches[position].edge, period);
            }
        }
        spent[period] += nominal.surcharges[period].fixed;
    }
    let mut schedule = tree.schedule(&times, never);
    schedule.prune(problem);
    schedule
}

/// The positions to build in `period`, beside those whose `times` are no later.
fn knapsack(
    tree: &SpanningTree,
    items: &[Item],
    times: &[usize],
    period: usize,
    room: [f64; 2],
    share: f64,
) -> Vec<usize> {
    let mut worth: Vec<_> = items.iter().map(|item| item.gain - share * item.rent).collect();
    for (position, branch) in tree.branches.iter().enumerate().skip(1).rev() {
        worth[branch.parent] += worth[position].max(0.0);
    }
    let mut front = vec![Partial { sum: Item::default(), size: 0.0, last: None }];
    let (mut without, mut taken, mut position) = (Vec::new(), Vec::new(), 1);
    while let Some(branch) = tree.branches.get(position) {
        let Item { gain, rent, needs } = items[position];
        let size = (0..2).filter(|&kind| needs[kind] > 0.0).map(|kind| needs[kind] / room[kind]).sum::<f64>();
        let mut take = |partial: &Partial| {
            let needs = [0, 1].map(|kind| partial.sum.needs[kind] + needs[kind]);
            (needs[0] <= room[0] && needs[1] <= room[1]).then(|| {
                taken.push((position as u32, partial.last));
                let sum = Item { gain: partial.sum.gain + gain, rent: partial.sum.rent + rent, needs };
                Partial { sum, size: partial.size + size, last: Some(taken.len() as u32 - 1) }
            })
        };
        if times[position] <= period {
            position += 1;
        } else if worth[position] > 0.0
            && let with = front.iter().filter_map(&mut take).collect::<Vec<_>>()
            && !with.is_empty()
        {
            without.push((branch.end, std::mem::replace(&mut front, with)));
            position += 1;
        } else {
            position = branch.end;
        }
        while let Some((_, other)) = without.pop_if(|(end, _)| *end == position) {
            front = merged(&front, &other);
        }
    }
    let last = front.last().and_then(|best| best.last);
    std::iter::successors(last, |&entry| taken[entry as usize].1)
        .map(|entry| taken[entry as usize].0 as usize)
        .collect()
}

/// Both lists ascend in size and in gain, and so does the result.
fn merged(mut first: &[Partial], mut second: &[Partial]) -> Vec<Partial> {
    let mut front: Vec<Partial> = Vec::with_capacity(first.len().max(second.len()) + 8);
    loop {
        let is_first = second.first().is_none_or(|other| first.first().is_some_and(|own| own.size <= other.size));
        let Some(&next) = (if is_first { first.split_off_first() } else { second.split_off_first() }) else {
            return front;
        };
        match front.last_mut() {
            Some(last) if next.sum.gain <= last.sum.gain => {}
            Some(last) if last.size > 0.0 && (last.size * BUCKETS) as u32 == (next.size * BUCKETS) as u32 => {
                if next.sum.gain - next.sum.rent > last.sum.gain - last.sum.rent {
                    *last = next;
                }
            }
            Some(last) if last.size == next.size => *last = next,
            _ => front.push(next),
        }
    }
}
