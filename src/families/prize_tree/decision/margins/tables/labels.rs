//! Which nodes of a boundary a solution holds, and which of them it joins, in four bits for each place.
//!
//! A place has [`OUTSIDE`], [`TOPPED`], or the [`block`] of the first place that it is joined to. In a forest each tree has
//! one *top*, which pays for it, and the nodes that are joined to any top count as one block.

use super::boundary::MOST_PLACES;

pub const OUTSIDE: u64 = 0;
pub const TOPPED: u64 = 1;

/// The lowest bit of each place.
const ONES: u64 = u64::MAX / 15;
/// Each place as a block of its own.
const APART: u64 = 0x00fe_dcba_9876_5432;
/// During a join, this place stands for all tops.
const PLACE_OF_TOPS: usize = MOST_PLACES;

pub const fn block(place: usize) -> u64 {
    place as u64 + 2
}

/// The lowest bits of some places.
pub type Places = u64;

pub const fn first_places(count: usize) -> Places {
    ONES & ((1 << (4 * count)) - 1)
}

#[derive(Clone, Copy, Eq, Hash, PartialEq)]
pub struct Labels(u64);

impl Labels {
    pub const EMPTY: Self = Self(0);
    /// The piece holds a part of the solution, but no node of its boundary does.
    pub const CLOSED: Self = Self(u64::MAX);

    pub fn of([first, second]: [u64; 2]) -> Self {
        Self(first | second << 4)
    }

    #[inline]
    fn at(self, place: usize) -> u64 {
        self.0 >> (4 * place) & 15
    }

    #[inline]
    pub fn held(self) -> Places {
        let halves = self.0 | self.0 >> 2;
        (halves | halves >> 1) & ONES
    }

    /// The same in other places. Each of the `moves` is a new place and an old one, ascending in the new.
    #[inline]
    pub fn moved(self, moves: &[[usize; 2]]) -> Self {
        // By old label, the new one.
        let (mut moved, mut renamed) = (0, Self(TOPPED << (4 * TOPPED)));
        for &[place, from] in moves {
            let old = self.at(from) as usize;
            let is_new = old as u64 != OUTSIDE && renamed.at(old) == OUTSIDE;
            renamed.0 |= (u64::from(is_new) * block(place)) << (4 * old);
            moved |= renamed.at(old) << (4 * place);
        }
        Self(moved)
    }

    /// Its places that are not `shared`, each as a block of its own, and the `links` that join all its places again.
    pub fn taken_apart(self, shared: Places, links: &mut Vec<[usize; 2]>) -> Self {
        links.clear();
        for place in (0..MOST_PLACES).filter(|&place| ![OUTSIDE, block(place)].contains(&self.at(place))) {
            let label = self.at(place);
            links.push([if label == TOPPED { PLACE_OF_TOPS } else { (label - block(0)) as usize }, place]);
        }
        Self(APART & ((self.held() & !shared) * 15) | TOPPED << (4 * PLACE_OF_TOPS))
    }

    /// Together with a state that was [taken apart](Self::taken_apart). `None` if that closes a cycle.
    #[inline]
    pub fn joined(self, apart: Self, links: &[[usize; 2]]) -> Option<Self> {
        let (mut labels, mut has_cycle) = (Self(self.0 | apart.0), false);
        for &[first, second] in links {
            let (first, second) = (labels.at(first), labels.at(second));
            let members = Self(labels.0 ^ (first.max(second) * ONES)).held() ^ ONES;
            labels.0 -= members * first.abs_diff(second);
            has_cycle |= first == second;
        }
        (!has_cycle).then_some(Self(labels.0 & (first_places(MOST_PLACES) * 15)))
    }

    /// What is left on the `kept` places, which are the first; and the first place of each block that lies beyond them.
    #[inline]
    pub fn restricted(self, kept: Places) -> (Self, Places) {
        let firsts = Self(self.0 ^ APART).held() ^ ONES;
        (Self(self.0 & (kept * 15)), firsts & first_places(MOST_PLACES) & !kept)
    }
}
