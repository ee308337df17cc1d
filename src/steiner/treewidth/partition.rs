//! How a forest meets a bag: which of its nodes it touches, and which of those it joins.

/// The most nodes in a bag.
pub const PLACES: usize = 16;
pub const MOST_WIDTH: usize = PLACES - 1;

/// A set of places in a bag.
pub type Places = u32;

/// For each place of the bag, 0 if it is untouched, or else one more than the last place of its block.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub struct Partition([u8; PLACES]);

impl Partition {
    pub const EMPTY: Self = Self([0; PLACES]);
    /// A whole tree that touches no node of the bag.
    pub const FINISHED: Self = Self([u8::MAX; PLACES]);

    pub fn singletons(places: Places) -> Self {
        Self(std::array::from_fn(|place| if places >> place & 1 == 1 { place as u8 + 1 } else { 0 }))
    }

    #[inline]
    pub fn hash(self) -> u64 {
        let words = self.0.as_chunks::<8>().0.iter().map(|&bytes| u64::from_le_bytes(bytes));
        words.fold(0, |hash, word| (hash.rotate_left(29) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15))
    }

    pub fn touched(self) -> Places {
        (0..PLACES).fold(0, |places, place| places | Places::from(self.0[place] != 0) << place)
    }

    /// The last place of the block of a touched `place`.
    #[inline]
    pub fn leader(self, place: usize) -> usize {
        usize::from(self.0[place % PLACES].wrapping_sub(1)) % PLACES
    }

    /// The members of each block, by its leader.
    pub fn blocks(self) -> [Places; PLACES] {
        let mut blocks = [0; PLACES];
        places(self.touched()).for_each(|place| blocks[self.leader(place)] |= 1 << place);
        blocks
    }

    /// Also touches the places of `singletons`.
    #[inline]
    pub fn touching(self, singletons: Self) -> Self {
        Self(std::array::from_fn(|place| self.0[place].max(singletons.0[place])))
    }

    /// Merges the blocks of two touched places. False if they were one.
    #[inline]
    pub fn unite(&mut self, first: usize, second: usize) -> bool {
        let (first, second) = (self.0[first % PLACES], self.0[second % PLACES]);
        let (absorbed, survivor) = (first.min(second), first.max(second));
        self.0 = self.0.map(|label| if label == absorbed { survivor } else { label });
        first != second
    }

    /// No longer touches `place`, whose block has these `members`.
    #[inline]
    pub fn without(mut self, place: usize, members: Places) -> Self {
        let (old, new) = (self.0[place], (Places::BITS - (members & !(1 << place)).leading_zeros()) as u8);
        self.0 = self.0.map(|label| if label == old { new } else { label });
        self.0[place] = 0;
        self
    }

    /// The same in a larger bag, where the places have become the ascending `new_places`.
    pub fn moved(self, new_places: &[usize]) -> Self {
        if self == Self::FINISHED {
            return self;
        }
        let mut moved = Self::EMPTY;
        for (place, &new) in new_places.iter().enumerate().filter(|&(place, _)| self.0[place] != 0) {
            moved.0[new] = new_places[self.leader(place)] as u8 + 1;
        }
        moved
    }

    /// Drops the first place, and says whether it was touched. `None` if that cuts a tree off from others.
    pub fn forget_first(self) -> Option<(Self, bool)> {
        let rest = Self(std::array::from_fn(|place| self.0.get(place + 1).map_or(0, |label| label.saturating_sub(1))));
        match self.0[0] {
            u8::MAX => Some((self, false)),
            1 => (rest == Self::EMPTY).then_some((Self::FINISHED, true)),
            label => Some((rest, label != 0)),
        }
    }
}

#[inline]
pub fn places(mut set: Places) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let place = (set != 0).then_some(set.trailing_zeros() as usize % PLACES)?;
        set &= set - 1;
        Some(place)
    })
}
