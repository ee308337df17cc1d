//! All solutions as an and-or graph, and passes over it that price them all at once.
//!
//! A state is made in one of several *ways*, each from two earlier states. The first states are *leaves*: nothing, the top
//! of a tree, and each [`Change`]. The last state stands for whole solutions.
//!
//! A pass carries a pair of values. For [`best_with_changes`](Circuit::best_with_changes) they are two sets of prices.
//! For [`kept`](Circuit::kept) they are the best value, and the best if exactly one change is given its *credit*.

use super::changes::{Change, Prices};

pub const NOTHING: u32 = 0;
pub const TOP: u32 = 1;
pub const FIRST_CHANGE: u32 = 2;

type Pair = [f64; 2];

const UNREACHED: Pair = [f64::INFINITY; 2];

#[derive(Clone, Copy)]
struct Way {
    made: u32,
    from: [u32; 2],
}

pub struct Circuit {
    /// Those of its leaves, ascending.
    pub changes: Vec<Change>,
    state_count: u32,
    /// Each comes after all ways to make its operands.
    ways: Vec<Way>,
}

impl Circuit {
    pub fn new(changes: Vec<Change>) -> Self {
        Self { state_count: FIRST_CHANGE + changes.len() as u32, changes, ways: Vec::new() }
    }

    #[inline]
    pub fn add_state(&mut self) -> u32 {
        self.state_count += 1;
        self.state_count - 1
    }

    #[inline]
    pub fn add_way(&mut self, made: u32, from: [u32; 2]) {
        self.ways.push(Way { made, from });
    }

    pub fn way_count(&self) -> usize {
        self.ways.len()
    }

    fn leaf(&self, change: Change) -> Option<usize> {
        self.changes.binary_search(&change).ok().map(|position| FIRST_CHANGE as usize + position)
    }

    /// For each of the `wanted` changes, the least value of a solution that has it, at two sets of prices.
    pub fn best_with_changes(&self, [first, second]: [&Prices; 2], wanted: impl Iterator<Item = Change>) -> Vec<Pair> {
        let changes = first.of_changes.iter().zip(&second.of_changes).map(|(&first, &second)| [first, second]);
        let inward = self.inward([[0.0; 2], [first.of_top, second.of_top]].into_iter().chain(changes).collect(), sum);
        let outward = self.outward(&inward, [first.offset, second.offset], sum, |_, _| true);
        wanted.map(|change| self.leaf(change).map_or(UNREACHED, |leaf| sum(inward[leaf], outward[leaf]))).collect()
    }

    /// The solutions that the credit of some one of their changes takes below 0, and the changes of the lowest of them.
    pub fn kept(&self, prices: &Prices, credits: impl Iterator<Item = (Change, f64)>) -> Option<(Self, Vec<Change>)> {
        let leaves = [0.0, prices.of_top].into_iter().chain(prices.of_changes.iter().copied());
        let mut leaves: Vec<_> = leaves.map(|price| [price, f64::INFINITY]).collect();
        for (leaf, credit) in credits.filter_map(|(change, credit)| Some((self.leaf(change)?, credit))) {
            leaves[leaf][1] = leaves[leaf][0] - credit;
        }
        let (inward, mut ways) = (self.inward(leaves, credited_sum), Vec::new());
        self.outward(&inward, [prices.offset, f64::INFINITY], credited_sum, |way, outside| {
            let is_kept = credited_sum(outside, made_by(way, &inward, credited_sum))[1] < 0.0;
            if is_kept {
                ways.push(*way);
            }
            is_kept
        });
        let lowest = self.lowest(&ways, &inward)?;
        ways.reverse();
        Some((self.of_ways(&ways)?, lowest))
    }

    fn inward(&self, mut values: Vec<Pair>, combine: impl Fn(Pair, Pair) -> Pair + Copy) -> Vec<Pair> {
        values.resize(self.state_count as usize, UNREACHED);
        for way in &self.ways {
            let value = made_by(way, &values, combine);
            lower(&mut values[way.made as usize], value);
        }
        values
    }

    /// The least that the rest of a solution adds to each state, over the ways that `follows` lets pass.
    fn outward(
        &self,
        inward: &[Pair],
        at_end: Pair,
        combine: impl Fn(Pair, Pair) -> Pair,
        mut follows: impl FnMut(&Way, Pair) -> bool,
    ) -> Vec<Pair> {
        let mut rest = vec![UNREACHED; inward.len()];
        rest[inward.len() - 1] = at_end;
        for way in self.ways.iter().rev() {
            let (outside, first, second) = (rest[way.made as usize], way.from[0] as usize, way.from[1] as usize);
            if outside[0] < f64::INFINITY && follows(way, outside) {
                lower(&mut rest[first], combine(outside, inward[second]));
                lower(&mut rest[second], combine(outside, inward[first]));
            }
        }
        rest
    }

    /// The solution with the least credited value, among these `ways` from the last to the first.
    fn lowest(&self, ways: &[Way], inward: &[Pair]) -> Option<Vec<Change>> {
        // By state: which of its two values the solution takes, until a way is found for it.
        let mut wanted = vec![None::<u8>; inward.len()];
        wanted[ways.first()?.made as usize] = Some(1);
        for way in ways {
            let Some(side) = wanted[way.made as usize] else { continue };
            let ([first, second], value) =
                (way.from.map(|state| state as usize), inward[way.made as usize][side as usize]);
            let makes_it =
                |sides: &[u8; 2]| inward[first][sides[0] as usize] + inward[second][sides[1] as usize] == value;
            if let Some(sides) = [[side, 0], [0, side]].into_iter().find(makes_it) {
                (wanted[way.made as usize], wanted[first], wanted[second]) = (None, Some(sides[0]), Some(sides[1]));
            }
        }
        let leaves = self.changes.iter().zip(&wanted[FIRST_CHANGE as usize..]);
        Some(leaves.filter_map(|(&change, side)| side.map(|_| change)).collect())
    }

    /// Only these ways, and the leaves that they use. A state whose one way adds nothing to another is that other state.
    /// `None` if no solution is left.
    fn of_ways(&self, ways: &[Way]) -> Option<Self> {
        const GONE: u32 = u32::MAX;
        let (count, last) = (self.state_count as usize, self.state_count - 1);
        let (mut way_counts, mut is_used) = (vec![0_u8; count], vec![false; count]);
        for Way { made, from } in ways {
            way_counts[*made as usize] = way_counts[*made as usize].saturating_add(1);
            from.iter().for_each(|&state| is_used[state as usize] = true);
        }
        let (mut numbers, mut changes) = (vec![GONE; count], Vec::new());
        numbers[..FIRST_CHANGE as usize].copy_from_slice(&[NOTHING, TOP]);
        for (leaf, &change) in (FIRST_CHANGE as usize..).zip(&self.changes).filter(|entry| is_used[entry.0]) {
            numbers[leaf] = FIRST_CHANGE + changes.len() as u32;
            changes.push(change);
        }
        let mut kept = Self::new(changes);
        for &Way { made, from } in ways {
            let (from, number) = ([numbers[from[0] as usize], numbers[from[1] as usize]], &mut numbers[made as usize]);
            match from {
                [GONE, _] | [_, GONE] => {}
                [NOTHING, other] | [other, NOTHING] if way_counts[made as usize] == 1 && made != last => {
                    *number = other
                }
                _ => {
                    *number = if *number == GONE { kept.add_state() } else { *number };
                    kept.add_way(*number, from);
                }
            }
        }
        (numbers[last as usize] != GONE).then_some(kept)
    }
}

#[inline]
fn made_by(way: &Way, values: &[Pair], combine: impl Fn(Pair, Pair) -> Pair) -> Pair {
    combine(values[way.from[0] as usize], values[way.from[1] as usize])
}

#[inline]
fn sum(first: Pair, second: Pair) -> Pair {
    [first[0] + second[0], first[1] + second[1]]
}

/// The one credit lies in either part.
#[inline]
fn credited_sum(first: Pair, second: Pair) -> Pair {
    [first[0] + second[0], least(first[1] + second[0], first[0] + second[1])]
}

#[inline]
fn lower(known: &mut Pair, offer: Pair) {
    *known = [least(known[0], offer[0]), least(known[1], offer[1])];
}

/// No value is NaN, so this needs none of the care of [`f64::min`].
#[inline]
fn least(first: f64, second: f64) -> f64 {
    if second < first { second } else { first }
}
