//! How a subproblem is divided.
//!
//! A fractional variable scores its cost times its distance from a whole value. An early opening is taken unless a late
//! one or a customer's early choice scores more. Once nothing scores enough, the early sites are settled in one go.
//! That lets branch-and-cut drop most late openings, and price most customers without cuts.

use super::super::costs::{Costs, EarlyLink};
use super::super::fixings::{Fixings, Opening};
use super::iterate::Iterate;
use super::table::Table;

/// A value this close to 0 or 1 counts as whole.
const WHOLE: f64 = 0.02;
/// The share of a customer's typical price that counts as the cost of its choice. Other customers make up for the rest.
const CHOICE_SHARE: f64 = 0.15;
/// The sites are not settled while something scores this share of an open site's cost, or the whole gap.
const SITE_SHARE: f64 = 0.15;

#[derive(Clone, Copy)]
enum Split {
    Opening(Opening),
    Choice(usize, Option<EarlyLink>),
}

/// Two subproblems that together hold all of this one, if any variable scores enough.
pub fn halves(table: &Table, fixings: &Fixings, iterate: &Iterate, gap: f64, is_settled: bool) -> Option<[Fixings; 2]> {
    let (costs, sites) = (table.costs, 0..fixings.early.len());
    let free = |opening: Opening, cost: f64| {
        fixings.get(opening).is_none().then(|| (Split::Opening(opening), cost, iterate.opening(opening)))
    };
    let early = best(sites.clone().filter_map(|site| free(Opening::Early { site }, costs.open[site])));
    let late = costs.scenarios.iter().enumerate().flat_map(|(scenario, own)| {
        let weight = iterate.weight(scenario);
        sites.clone().filter_map(move |site| free(Opening::Late { scenario, site }, weight * own.open[site]))
    });
    let choices =
        (0..costs.early.len()).filter(|&own| fixings.choices(costs, own).nth(1).is_some()).filter_map(|own| {
            let shares = fixings.choices(costs, own).map(|choice| (choice, iterate.share(own, choice)));
            let (choice, share) = shares.max_by(|first, second| first.1.total_cmp(&second.1))?;
            Some((Split::Choice(own, choice), CHOICE_SHARE * iterate.typical_price(table, own), share))
        });
    let least = match early {
        Some((_, score)) => score,
        None if is_settled => gap,
        None => gap.min(SITE_SHARE * mean_open_cost(costs, iterate)),
    };
    let (split, _) = best(late.chain(choices)).filter(|other| other.1 > least).or(early)?;
    Some([false, true].map(|side| child(costs, fixings, split, side)))
}

/// The best score among splits with their costs and values.
fn best(splits: impl Iterator<Item = (Split, f64, f64)>) -> Option<(Split, f64)> {
    let scores = splits.filter_map(|(split, cost, value)| {
        let distance = 0.5 - (value - 0.5).abs();
        (distance > WHOLE).then_some((split, cost * distance))
    });
    scores.max_by(|first, second| first.1.total_cmp(&second.1))
}

fn mean_open_cost(costs: &Costs, iterate: &Iterate) -> f64 {
    let open = (0..costs.open.len()).filter(|&site| iterate.opening(Opening::Early { site }) > 0.5);
    open.clone().map(|site| costs.open[site]).sum::<f64>() / open.count().max(1) as f64
}

fn child(costs: &Costs, fixings: &Fixings, split: Split, side: bool) -> Fixings {
    let mut child = fixings.clone();
    match split {
        Split::Opening(opening) => child.fix(costs, opening, side),
        Split::Choice(customer, choice) => child.fix_choice(costs, customer, choice, side),
    }
    child
}

/// Fixes free early sites as the iterate has them. Gives the subproblems that this takes away, with their bounds.
///
/// `probe` gives such a bound if it is worth a subproblem. If not, the site stays free: sites that hardly matter would
/// double the subproblems each.
pub fn settle_sites(
    costs: &Costs,
    fixings: &mut Fixings,
    iterate: &Iterate,
    mut probe: impl FnMut(&Fixings) -> Option<f64>,
) -> Vec<(Fixings, f64)> {
    let mut others = Vec::new();
    for opening in (0..costs.open.len()).map(|site| Opening::Early { site }) {
        let is_open = iterate.opening(opening) > 0.5;
        let other = fixings.get(opening).is_none().then(|| child(costs, fixings, Split::Opening(opening), !is_open));
        if let Some(other) = other
            && let Some(bound) = probe(&other)
        {
            others.push((other, bound));
            fixings.fix(costs, opening, is_open);
        }
    }
    others
}
