//! The cheapest forest for each partition, and the join of two such tables.

use super::partition::{Partition, places};
use crate::base::Clock;

#[derive(Clone, Copy)]
pub struct State {
    pub partition: Partition,
    pub cost: f64,
    /// The states that it was made of, one in each operand.
    pub from: [u32; 2],
}

const VACANT: u32 = u32::MAX;

/// Which forests a table keeps.
#[derive(Clone, Copy)]
pub struct Rules {
    /// No forest of interest costs this much, without the offset.
    pub ceiling: f64,
    /// A forest that stands in for another can close a cycle that costs nothing.
    pub allows_cycles: bool,
    /// If set, all trees within this of the best are of interest, and not just one best tree.
    pub slack: Option<f64>,
}

/// States with an index by open addressing.
pub struct Table {
    pub states: Vec<State>,
    /// With a slack: every offer that was within it of the cheapest so far.
    pub offers: Vec<State>,
    slack: Option<f64>,
    index: Vec<u32>,
}

impl Table {
    pub fn new(capacity: usize, slack: Option<f64>) -> Self {
        let index = vec![VACANT; (2 * capacity).next_power_of_two().max(4)];
        Self { states: Vec::with_capacity(capacity), offers: Vec::new(), slack, index }
    }

    /// Keeps the state unless one with its partition is as cheap.
    #[inline]
    pub fn offer(&mut self, state: State) {
        let slot = self.slot(state.partition);
        let known = self.states.get_mut(self.index[slot] as usize);
        if self.slack.is_some_and(|slack| known.as_ref().is_none_or(|known| state.cost <= known.cost + slack)) {
            self.offers.push(state);
        }
        if let Some(known) = known {
            if state.cost < known.cost {
                *known = state;
            }
            return;
        }
        self.index[slot] = self.states.len() as u32;
        self.states.push(state);
        if 2 * self.states.len() > self.index.len() {
            self.index = vec![VACANT; 4 * self.index.len()];
            for position in 0..self.states.len() {
                let slot = self.slot(self.states[position].partition);
                self.index[slot] = position as u32;
            }
        }
    }

    #[inline]
    pub fn find(&self, partition: Partition) -> Option<usize> {
        Some(self.index[self.slot(partition)]).filter(|&position| position != VACANT).map(|position| position as usize)
    }

    #[inline]
    fn slot(&self, partition: Partition) -> usize {
        let mut slot = (partition.hash() >> (u64::BITS - self.index.len().ilog2())) as usize;
        while self.states.get(self.index[slot] as usize).is_some_and(|state| state.partition != partition) {
            slot = (slot + 1) & (self.index.len() - 1);
        }
        slot
    }

    /// All unions of a forest from each list that the `rules` allow. `None` if there are more than `most`, or the
    /// clock stops it.
    pub fn join(
        first: &[State],
        second: &[State],
        Rules { ceiling, allows_cycles, slack }: Rules,
        most: usize,
        clock: &Clock,
    ) -> Option<Self> {
        let (mut joined, mut links) = (Self::new(first.len().max(second.len()), slack), Vec::new());
        let is_swapped = first.len() < second.len();
        let (long, short) = if is_swapped { (second, first) } else { (first, second) };
        for (outer_position, outer) in short.iter().enumerate() {
            let touched = outer.partition.touched();
            let (singletons, is_finished) = (Partition::singletons(touched), outer.partition == Partition::FINISHED);
            links.clear();
            links.extend(
                places(touched).map(|place| (place, outer.partition.leader(place))).filter(|link| link.0 != link.1),
            );
            for (position, inner) in long.iter().enumerate() {
                if clock.expired_at(position) {
                    return None;
                }
                let (cost, mut partition) = (outer.cost + inner.cost, inner.partition.touching(singletons));
                let is_valid = if is_finished || inner.partition == Partition::FINISHED {
                    partition = Partition::FINISHED;
                    touched == 0 || inner.partition == Partition::EMPTY
                } else {
                    links.iter().all(|&(place, leader)| partition.unite(place, leader) || allows_cycles)
                };
                if is_valid && cost < ceiling {
                    let from = if is_swapped { [outer_position, position] } else { [position, outer_position] };
                    joined.offer(State { partition, cost, from: from.map(|position| position as u32) });
                }
            }
            if joined.states.len() > most {
                return None;
            }
        }
        Some(joined)
    }
}
