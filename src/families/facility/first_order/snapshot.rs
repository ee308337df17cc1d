//! Iterates as waiting subproblems keep them.

use fixedbitset::FixedBitSet;

use super::iterate::Iterate;
use super::table::Table;
use crate::search::halpern::{Lanes, Variable};

/// An iterate without its zeros, which are most of it.
pub struct Snapshot {
    core: FixedBitSet,
    is_stored: FixedBitSet,
    values: Vec<f32>,
}

impl Snapshot {
    pub fn bytes(&self) -> usize {
        size_of_val(&self.values[..]) + (self.core.len() + self.is_stored.len()) / 8
    }
}

impl Iterate {
    pub fn save(mut self) -> Snapshot {
        let core = self.customers.iter().flat_map(|customer| &customer.links).map(|link| link.link.link).collect();
        let mut values = Vec::new();
        self.restart_at(|value| {
            values.push(value);
            value
        });
        let is_stored = (0..values.len()).filter(|&position| values[position] != 0.0).collect();
        values.retain(|&value| value != 0.0);
        values.shrink_to_fit();
        Snapshot { core, is_stored, values }
    }

    pub fn restore(table: &Table, snapshot: &Snapshot) -> Self {
        let (mut iterate, mut values, mut position) = (Self::new(table, &snapshot.core), snapshot.values.iter(), 0);
        iterate.restart_at(|_| {
            position += 1;
            snapshot.is_stored.contains(position - 1).then(|| values.next()).flatten().map_or(0.0, |&value| value)
        });
        iterate
    }

    /// Maps every number, always in the same order.
    fn restart_at(&mut self, mut map: impl FnMut(f32) -> f32) {
        let (mut single, mut grouped) = (Vec::new(), Vec::from_iter(&mut self.weights));
        for site in &mut self.sites {
            single.push(&mut site.early);
            grouped.extend(&mut site.late);
        }
        for customer in &mut self.customers {
            single.extend([&mut customer.unassigned, &mut customer.price]);
            grouped.extend(customer.needs.iter_mut().flatten());
            for link in &mut customer.links {
                single.extend([&mut link.early, &mut link.rent]);
                grouped.extend(link.late.iter_mut().flat_map(|late| late.flows.iter_mut().chain([&mut late.rent])));
            }
        }
        single.into_iter().for_each(|variable| *variable = Variable::at(map(variable.now)));
        grouped
            .into_iter()
            .for_each(|variable| *variable = Variable::at(Lanes::new(variable.now.to_array().map(&mut map))));
    }
}
