//! The prices in single precision, with neighbouring scenarios side by side as a *group*.

use super::super::costs::Costs;
use crate::search::halpern::{LANES, Lanes};

/// One link in one group.
#[derive(Clone, Copy, Default)]
pub struct Offers {
    pub prices: [Lanes; 2],
    /// 1 where the customer is present and the link usable, and otherwise 0.
    pub usable: Lanes,
}

/// The lists are by link, customer or site, and then by group.
pub struct Table<'a> {
    pub costs: &'a Costs,
    /// What 1 stands for: the incumbent's value over the number of customers.
    pub unit: f64,
    pub groups: usize,
    pub offers: Vec<Offers>,
    /// By need; 0 where the customer is absent.
    pub ceilings: Vec<[Lanes; 2]>,
    pub open: Vec<Lanes>,
    pub penalties: Vec<Lanes>,
}

impl<'a> Table<'a> {
    /// `best` is the incumbent's value, which is positive.
    pub fn new(costs: &'a Costs, best: f64) -> Self {
        let groups = costs.scenarios.len().div_ceil(LANES);
        let zeros = |count: usize| vec![Lanes::ZERO; count * groups];
        let mut table = Self {
            costs,
            unit: best / costs.early.len() as f64,
            groups,
            offers: vec![Offers::default(); costs.link_count() * groups],
            ceilings: vec![[Lanes::ZERO; 2]; costs.early.len() * groups],
            open: zeros(costs.open.len()),
            penalties: zeros(costs.open.len()),
        };
        for (index, scenario) in costs.scenarios.iter().enumerate() {
            let (entry, lane) = (|row: usize| row * groups + index / LANES, index % LANES);
            let set = |needs: &mut [Lanes; 2], values: [f32; 2]| {
                needs.iter_mut().zip(values).for_each(|(lanes, value)| lanes.as_array_mut()[lane] = value);
            };
            for site in 0..costs.open.len() {
                table.open[entry(site)].as_array_mut()[lane] = table.scaled(scenario.open[site]);
                table.penalties[entry(site)].as_array_mut()[lane] = table.scaled(scenario.penalties[site]);
            }
            for demand in &scenario.demands {
                let ceilings = demand.ceilings.map(|ceiling| table.scaled(ceiling));
                set(&mut table.ceilings[entry(demand.customer)], ceilings);
                for offer in &demand.offers {
                    let prices = offer.prices.map(|price| table.scaled(price));
                    let offers = &mut table.offers[entry(offer.link)];
                    offers.usable.as_array_mut()[lane] = 1.0;
                    set(&mut offers.prices, prices);
                }
            }
        }
        table
    }

    /// A cost in the unit, and at most twice the incumbent's.
    pub fn scaled(&self, cost: f64) -> f32 {
        (cost / self.unit).min(2.0 * self.costs.early.len() as f64) as f32
    }

    /// The entries of one link, customer or site.
    #[inline(always)]
    pub fn row<'l, Entry>(&self, list: &'l [Entry], row: usize) -> &'l [Entry] {
        &list[row * self.groups..][..self.groups]
    }
}
