//! The forward pass, for `LANES` sets of weights at once.
//!
//! Values are costs plus lost prizes. They are only added and compared, so an infinite prize
//! makes a node required, and nothing cancels.

use std::array::from_fn;

use super::program::{Step, TwoTreeProgram};
use crate::steiner::NodePrice;

type Values<const LANES: usize> = [f64; LANES];

/// A node with everything that hangs on it.
#[derive(Clone, Copy)]
struct Cluster<const LANES: usize> {
    unused: Values<LANES>,
    /// The whole tree lies among the hanging parts.
    finished: Values<LANES>,
    inside: Values<LANES>,
}

/// What lies between two end nodes, by how the tree meets them.
#[derive(Clone, Copy)]
struct Part<const LANES: usize> {
    unused: Values<LANES>,
    /// The whole tree lies inside, and touches neither end.
    finished: Values<LANES>,
    first: Values<LANES>,
    second: Values<LANES>,
    /// Both ends are in the tree, and are joined in here, or elsewhere.
    joined: Values<LANES>,
    apart: Values<LANES>,
}

/// InheritedCuts that is kept from pass to pass.
#[derive(Default)]
pub struct Workspace<const LANES: usize = 1> {
    clusters: Vec<Cluster<LANES>>,
    parts: Vec<Part<LANES>>,
    /// For each step that combines: which alternative won, for each state, packed in bit fields.
    pub(super) choices: Vec<[u8; LANES]>,
}

/// The least of some sums, noting the winner's position in the bits of `choice` from `shift` up.
#[inline(always)]
fn least<const LANES: usize, const COUNT: usize>(
    choice: &mut [u8; LANES],
    shift: u8,
    alternatives: [Values<LANES>; COUNT],
) -> Values<LANES> {
    let (mut best, mut winner) = (alternatives[0], [0; LANES]);
    for (position, alternative) in alternatives.iter().enumerate().skip(1) {
        winner = from_fn(|lane| if alternative[lane] < best[lane] { position as u8 } else { winner[lane] });
        best = from_fn(|lane| if alternative[lane] < best[lane] { alternative[lane] } else { best[lane] });
    }
    *choice = from_fn(|lane| choice[lane] | winner[lane] << shift);
    best
}

#[inline(always)]
fn sum<const LANES: usize, const COUNT: usize>(terms: [Values<LANES>; COUNT]) -> Values<LANES> {
    terms[1..].iter().fold(terms[0], |total, term| from_fn(|lane| total[lane] + term[lane]))
}

impl<const LANES: usize> Part<LANES> {
    #[inline(always)]
    fn edge(cost: Values<LANES>) -> Self {
        let free = [0.0; LANES];
        Self { unused: free, finished: [f64::INFINITY; LANES], first: free, second: free, joined: cost, apart: free }
    }

    #[inline(always)]
    fn turned(self, turn: bool) -> Self {
        if turn { Self { first: self.second, second: self.first, ..self } } else { self }
    }

    #[inline(always)]
    fn beside(self, other: Self, choice: &mut [u8; LANES]) -> Self {
        Self {
            unused: sum([self.unused, other.unused]),
            finished: least(choice, 0, [sum([self.finished, other.unused]), sum([self.unused, other.finished])]),
            first: sum([self.first, other.first]),
            second: sum([self.second, other.second]),
            joined: least(choice, 1, [sum([self.joined, other.apart]), sum([self.apart, other.joined])]),
            apart: sum([self.apart, other.apart]),
        }
    }

    #[inline(always)]
    fn through(self, middle: Cluster<LANES>, next: Self, choice: &mut [u8; LANES]) -> Self {
        let finished = [
            sum([self.finished, middle.unused, next.unused]),
            sum([self.unused, middle.finished, next.unused]),
            sum([self.unused, middle.unused, next.finished]),
            sum([self.second, middle.inside, next.first]),
        ];
        let apart = [
            sum([self.first, middle.unused, next.second]),
            sum([self.joined, middle.inside, next.apart]),
            sum([self.apart, middle.inside, next.joined]),
        ];
        Self {
            unused: sum([self.unused, middle.unused, next.unused]),
            finished: least(choice, 0, finished),
            first: least(
                choice,
                2,
                [sum([self.first, middle.unused, next.unused]), sum([self.joined, middle.inside, next.first])],
            ),
            second: least(
                choice,
                3,
                [sum([self.unused, middle.unused, next.second]), sum([self.second, middle.inside, next.joined])],
            ),
            joined: sum([self.joined, middle.inside, next.joined]),
            apart: least(choice, 4, apart),
        }
    }
}

impl<const LANES: usize> Cluster<LANES> {
    #[inline(always)]
    fn node(price: [NodePrice; LANES]) -> Self {
        Self {
            unused: from_fn(|lane| price[lane].outside),
            finished: [f64::INFINITY; LANES],
            inside: from_fn(|lane| price[lane].inside),
        }
    }

    #[inline(always)]
    fn holding(self, part: Part<LANES>, leaf: Self, choice: &mut [u8; LANES]) -> Self {
        let finished = [
            sum([self.finished, part.unused, leaf.unused]),
            sum([self.unused, part.finished, leaf.unused]),
            sum([self.unused, part.unused, leaf.finished]),
            sum([self.unused, part.second, leaf.inside]),
        ];
        Self {
            unused: sum([self.unused, part.unused, leaf.unused]),
            finished: least(choice, 0, finished),
            inside: sum([
                self.inside,
                least(choice, 2, [sum([part.first, leaf.unused]), sum([part.joined, leaf.inside])]),
            ]),
        }
    }
}

impl TwoTreeProgram {
    /// The least value of a tree, without any offset, in each lane; infinite if there is none.
    /// Weights come in the program's order.
    pub fn evaluate<const LANES: usize>(
        &self,
        mut costs: impl Iterator<Item = Values<LANES>>,
        mut prices: impl Iterator<Item = [NodePrice; LANES]>,
        workspace: &mut Workspace<LANES>,
    ) -> Values<LANES> {
        const WELL_FORMED: &str = "a compiled program finds its operands";
        let Workspace { clusters, parts, choices } = workspace;
        choices.clear();
        let (mut unused, mut finished) = ([0.0; LANES], [f64::INFINITY; LANES]);
        for &step in &self.steps {
            let mut choice = [0; LANES];
            match step {
                Step::Node => {
                    clusters.push(Cluster::node(prices.next().expect(WELL_FORMED)));
                    continue;
                }
                Step::Edge => {
                    parts.push(Part::edge(costs.next().expect(WELL_FORMED)));
                    continue;
                }
                Step::Parallel { turn_second } => {
                    let second = parts.pop().expect(WELL_FORMED).turned(turn_second);
                    let first = parts.last_mut().expect(WELL_FORMED);
                    *first = first.beside(second, &mut choice);
                }
                Step::Series { turn_first, turn_second } => {
                    let second = parts.pop().expect(WELL_FORMED).turned(turn_second);
                    let first = parts.last_mut().expect(WELL_FORMED);
                    *first = first.turned(turn_first).through(clusters.pop().expect(WELL_FORMED), second, &mut choice);
                }
                Step::Hang { .. } | Step::HangByEdge => {
                    let part = match step {
                        Step::Hang { turn } => parts.pop().expect(WELL_FORMED).turned(turn),
                        _ => Part::edge(costs.next().expect(WELL_FORMED)),
                    };
                    let leaf = clusters.pop().expect(WELL_FORMED);
                    let holder = clusters.last_mut().expect(WELL_FORMED);
                    *holder = holder.holding(part, leaf, &mut choice);
                }
                Step::Finish => {
                    let last = clusters.pop().expect(WELL_FORMED);
                    finished = least(
                        &mut choice,
                        0,
                        [sum([finished, last.unused]), sum([unused, last.finished]), sum([unused, last.inside])],
                    );
                    unused = sum([unused, last.unused]);
                }
            }
            choices.push(choice);
        }
        finished
    }
}
