//! The rank-based approach: of the partitions of `k` nodes, `2^(k-1)` can stand in for all.
//!
//! Write a partition as the 0/1 vector of the cuts that split none of its blocks. Two partitions join
//! everything exactly if their vectors have an odd product. So a partition whose vector is a sum, modulo
//! 2, of those of cheaper ones can go: whatever completes it completes one of them.

use super::partition::{Partition, Places, places};
use super::table::State;
use crate::base::Clock;

/// Beyond this many touched nodes, elimination costs more than the states that it saves.
const MOST_TOUCHED: u32 = 11;

/// Keeps a representative set of each group of states that is larger than its rank can be. With a `slack`, a state
/// goes only for those that are cheaper by more than that.
pub fn keep_representatives(states: &mut Vec<State>, slack: Option<f64>, clock: &Clock) {
    states.sort_by_cached_key(|state| {
        (state.partition == Partition::FINISHED, state.partition.touched(), state.cost.to_bits())
    });
    let mut kept = Vec::with_capacity(states.len());
    let finished = states.pop_if(|state| state.partition == Partition::FINISHED);
    for group in states.chunk_by(|first, second| first.partition.touched() == second.partition.touched()) {
        let touched = group[0].partition.touched();
        let cut_count = 1_usize << touched.count_ones().saturating_sub(1);
        if touched.count_ones() > MOST_TOUCHED || group.len() <= cut_count || clock.expired() {
            kept.extend(group);
            continue;
        }
        // By the position of the lowest bit.
        let mut basis = vec![Vec::new(); cut_count];
        let vector = |state: &State| cuts(state.partition, touched, cut_count);
        let mut cheaper = group.iter().peekable();
        kept.extend(group.iter().filter(|state| {
            let Some(slack) = slack else { return extends_basis(&mut basis, vector(state)) };
            while let Some(other) = cheaper.next_if(|other| other.cost + slack < state.cost) {
                extends_basis(&mut basis, vector(other));
            }
            pivot(&basis, &mut vector(state)).is_some()
        }));
    }
    kept.extend(finished);
    *states = kept;
}

/// A cut is named by its side without the last touched place, with the places numbered among the touched.
fn cuts(partition: Partition, touched: Places, cut_count: usize) -> Vec<u64> {
    let number = |place: usize| (touched & ((1 << place) - 1)).count_ones();
    let mut sides = vec![0_usize];
    for block in partition.blocks().into_iter().filter(|&block| block != 0) {
        let block = places(block).fold(0, |side, place| side | 1 << number(place));
        if block < cut_count {
            sides.extend_from_within(..);
            let half = sides.len() / 2;
            sides[half..].iter_mut().for_each(|side| *side |= block);
        }
    }
    let mut vector = vec![0; cut_count.div_ceil(64)];
    sides.into_iter().for_each(|side| vector[side / 64] |= 1 << (side % 64));
    vector
}

fn extends_basis(basis: &mut [Vec<u64>], mut vector: Vec<u64>) -> bool {
    pivot(basis, &mut vector).map(|bit| basis[bit] = vector).is_some()
}

/// Reduces `vector` by the basis, and gives the lowest bit that is left.
fn pivot(basis: &[Vec<u64>], vector: &mut [u64]) -> Option<usize> {
    for word in 0..vector.len() {
        while vector[word] != 0 {
            let bit = 64 * word + vector[word].trailing_zeros() as usize;
            if basis[bit].is_empty() {
                return Some(bit);
            }
            vector[word..].iter_mut().zip(&basis[bit][word..]).for_each(|(own, other)| *own ^= other);
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeds;

    fn random_partition(random: &mut fastrand::Rng, touched: Places) -> Partition {
        let (mut partition, members) = (Partition::singletons(touched), Vec::from_iter(places(touched)));
        for _ in 0..random.usize(..2 * members.len()) {
            partition.unite(members[random.usize(..members.len())], members[random.usize(..members.len())]);
        }
        partition
    }

    #[test]
    fn every_completion_keeps_its_cheapest_state() {
        for (seed, mut random) in seeds(200) {
            let touched = random.u32(1..256);
            let state = |_| State {
                partition: random_partition(&mut random, touched),
                cost: random.u32(..20).into(),
                from: [0; 2],
            };
            let all: Vec<_> = (0..300).map(state).collect();
            let mut kept = all.clone();
            keep_representatives(&mut kept, None, &Clock::default());
            assert!(kept.len() <= 1 << (touched.count_ones() - 1), "seed {seed}");
            for _ in 0..50 {
                let completion = random_partition(&mut random, touched);
                let joins_all = |state: &&State| {
                    let mut joined = state.partition;
                    places(touched).for_each(|place| _ = joined.unite(place, completion.leader(place)));
                    joined.blocks().contains(&touched)
                };
                let cheapest =
                    |states: &[State]| states.iter().filter(joins_all).map(|state| state.cost).reduce(f64::min);
                assert_eq!(cheapest(&kept), cheapest(&all), "seed {seed}");
            }
        }
    }
}
