//! The dual of one customer's recourse in one scenario, without a linear program.
//!
//! At a fractional first stage the customer has a share of each need, and each site has some room for it: how far it
//! is open, less the customer's early link to it. That is a transportation problem with two sources. Its dual has a
//! price for each need, and a site's rent is the most by which a price exceeds its offer. *Any* prices up to the
//! ceilings give a valid cut.
//! Source: for one need, Fischetti, Ljubic and Sinnl, *Redesigning Benders decomposition for large-scale facility
//! location* (2017).

use super::costs::{ASSIGN, REASSIGN};

/// Shares are raised by this, so that of equally good prices the highest is taken.
const NUDGE: f64 = 1e-7;

/// An offer's prices, with the room at its site.
#[derive(Clone, Copy)]
pub struct Supply {
    pub prices: [f64; 2],
    pub room: f64,
}

pub fn rent(duals: [f64; 2], prices: [f64; 2]) -> f64 {
    (duals[ASSIGN] - prices[ASSIGN]).max(duals[REASSIGN] - prices[REASSIGN]).max(0.0)
}

/// The dual objective.
pub fn value(duals: [f64; 2], shares: [f64; 2], supplies: &[Supply]) -> f64 {
    let rents: f64 = supplies.iter().map(|supply| supply.room * rent(duals, supply.prices)).sum();
    duals[ASSIGN] * shares[ASSIGN] + duals[REASSIGN] * shares[REASSIGN] - rents
}

/// The best prices. It reorders `supplies`, and drops those that are too dear to matter.
///
/// Sorted by how much more reassigning costs, the sites of an optimal flow serve first one need and then the other.
/// Either one site serves both, which fixes the difference of the prices, or each need has its own critical offer.
pub fn best_duals(shares: [f64; 2], ceilings: [f64; 2], supplies: &mut Vec<Supply>) -> [f64; 2] {
    let total = shares[ASSIGN] + shares[REASSIGN];
    let mut scratch = Vec::new();
    let mut critical = |offers: &mut dyn Iterator<Item = (f64, f64)>, share: f64, ceiling: f64| {
        scratch.clear();
        scratch.extend(offers);
        scratch.sort_by(|first, second| first.0.total_cmp(&second.0));
        let mut left = share + NUDGE;
        let filled = scratch.iter().find(|offer| {
            left -= offer.1;
            left <= 0.0
        });
        filled.map_or(ceiling, |offer| offer.0.min(ceiling))
    };
    let of = |supplies: &[Supply], need: usize| {
        supplies.iter().map(|one| (one.prices[need], one.room)).collect::<Vec<_>>().into_iter()
    };
    let highest = [ASSIGN, REASSIGN].map(|need| critical(&mut of(supplies, need), total, ceilings[need]));
    supplies.retain(|supply| rent(highest, supply.prices) > 0.0);
    let surcharge = |supply: &Supply| supply.prices[REASSIGN] - supply.prices[ASSIGN];
    supplies.sort_by(|first, second| surcharge(first).total_cmp(&surcharge(second)));
    let mut best = (value(highest, shares, supplies), highest);
    let mut consider = |duals: [f64; 2]| {
        let value = value(duals, shares, supplies);
        best = if value > best.0 { (value, duals) } else { best };
    };
    for (split, supply) in supplies.iter().enumerate() {
        let difference = surcharge(supply);
        let mut offers =
            supplies.iter().map(|one| (one.prices[ASSIGN].min(one.prices[REASSIGN] - difference), one.room));
        let price = critical(&mut offers, total, highest[ASSIGN].min(highest[REASSIGN] - difference));
        consider([price, (price + difference).min(highest[REASSIGN])]);
        for (reassigned, assigned) in [supplies.split_at(split), supplies.split_at(split + 1)] {
            let parts = [assigned, reassigned];
            consider([ASSIGN, REASSIGN].map(|need| critical(&mut of(parts[need], need), shares[need], highest[need])));
        }
    }
    best.1
}
