//! Recognises treewidth at most 2 in linear time, and records how the graph folds.
//!
//! No hashing is needed to find parallel edges: if a node has at most two neighbours, two of any
//! three of its edges are parallel.

use super::program::Step;
use crate::model::NodeId;

const NONE: u32 = u32::MAX;

/// One term of the expression that the graph folds into. Terms are numbered nodes first, then
/// edges, then folds.
#[derive(Clone, Copy)]
pub(super) struct Fold {
    pub step: Step,
    /// In the order of evaluation; unused places are `u32::MAX`.
    pub operands: [u32; 3],
}

pub(super) struct Expression {
    pub folds: Vec<Fold>,
    /// One term for each component.
    pub components: Vec<u32>,
}

/// One end of a present edge.
#[derive(Clone, Copy)]
struct Half {
    /// The other end; `NONE` once the edge is gone.
    mate: u32,
    neighbour: u32,
    /// Twice the edge's term, plus one if this end is the term's second.
    term: u32,
}

#[derive(Clone, Copy)]
struct Place {
    /// The node's halves lie in this range, with gaps where edges are gone.
    start: u32,
    end: u32,
    /// `NONE` once the node is gone.
    term: u32,
}

struct Elimination {
    halves: Vec<Half>,
    places: Vec<Place>,
    first_fold: u32,
    expression: Expression,
    waiting: Vec<u32>,
}

/// `None` if the graph has a K4 minor. Loops are ignored.
pub(super) fn eliminate(node_count: usize, ends: &[[NodeId; 2]]) -> Option<Expression> {
    let proper = || ends.iter().enumerate().filter(|(_, ends)| ends[0] != ends[1]);
    let mut places: Vec<_> = (0..node_count as u32).map(|term| Place { start: 0, end: 0, term }).collect();
    proper().flat_map(|(_, ends)| ends).for_each(|&end| places[end].end += 1);
    let mut total = 0;
    for place in &mut places {
        total += place.end;
        (place.start, place.end) = (total, total);
    }
    let mut halves = vec![Half { mate: NONE, neighbour: NONE, term: NONE }; total as usize];
    for (index, &[source, target]) in proper() {
        places[source].start -= 1;
        places[target].start -= 1;
        let (first, second, term) = (places[source].start, places[target].start, 2 * (node_count + index) as u32);
        halves[first as usize] = Half { mate: second, neighbour: target.0, term };
        halves[second as usize] = Half { mate: first, neighbour: source.0, term: term + 1 };
    }
    let expression = Expression { folds: Vec::with_capacity(ends.len()), components: Vec::new() };
    let mut elimination =
        Elimination { halves, places, first_fold: (node_count + ends.len()) as u32, expression, waiting: Vec::new() };
    for node in (0..node_count as u32).rev() {
        elimination.examine(node);
        // Nodes that the sweep has yet to reach need no second look.
        while let Some(other) = elimination.waiting.pop() {
            if other >= node {
                elimination.examine(other);
            }
        }
    }
    elimination.places.iter().all(|place| place.term == NONE).then_some(elimination.expression)
}

impl Elimination {
    fn examine(&mut self, node: u32) {
        let term = self.places[node as usize].term;
        if term == NONE {
            return;
        }
        match self.distinct_halves(node) {
            None => return,
            Some([NONE, _]) => self.expression.components.push(term),
            Some([only, NONE]) => self.hang(term, self.halves[only as usize]),
            Some([first, second]) => {
                self.put_in_series(term, self.halves[first as usize], self.halves[second as usize])
            }
        }
        self.places[node as usize].term = NONE;
    }

    /// The node's edges, with parallel ones merged, unless it has three neighbours.
    fn distinct_halves(&mut self, node: u32) -> Option<[u32; 2]> {
        let mut kept = [NONE; 2];
        let Place { start, end, .. } = self.places[node as usize];
        for current in start..end {
            let half = self.halves[current as usize];
            if half.mate == NONE {
                continue;
            }
            match kept
                .iter()
                .position(|&other| other == NONE || self.halves[other as usize].neighbour == half.neighbour)
            {
                Some(place) if kept[place] == NONE => kept[place] = current,
                Some(place) => self.merge_parallel(kept[place], half),
                None => {
                    // Closing the gaps keeps the next look at this node short.
                    for (from, to) in
                        [(kept[1], current - 1), (kept[0], current - 2)].into_iter().filter(|(from, to)| from != to)
                    {
                        let moved = self.halves[from as usize];
                        self.halves[to as usize] = moved;
                        self.halves[moved.mate as usize].mate = to;
                    }
                    self.places[node as usize].start = current - 2;
                    return None;
                }
            }
        }
        Some(kept)
    }

    fn merge_parallel(&mut self, kept: u32, absorbed: Half) {
        let survivor = self.halves[kept as usize];
        let step = Step::Parallel { turn_second: (survivor.term ^ absorbed.term) & 1 == 1 };
        let term = 2 * self.fold(step, [survivor.term / 2, absorbed.term / 2, NONE]) + (survivor.term & 1);
        self.halves[kept as usize].term = term;
        self.halves[survivor.mate as usize].term = term ^ 1;
        self.halves[absorbed.mate as usize].mate = NONE;
    }

    fn hang(&mut self, leaf: u32, half: Half) {
        let holder = self.places[half.neighbour as usize].term;
        // The step wants the leaf at the edge's second end.
        let step =
            if half.term / 2 < self.first_fold { Step::HangByEdge } else { Step::Hang { turn: half.term & 1 == 0 } };
        self.places[half.neighbour as usize].term = self.fold(step, [holder, leaf, half.term / 2]);
        self.halves[half.mate as usize].mate = NONE;
        self.waiting.push(half.neighbour);
    }

    fn put_in_series(&mut self, middle: u32, first: Half, second: Half) {
        // The step wants the middle at the first edge's second end, and the second edge's first.
        let step = Step::Series { turn_first: first.term & 1 == 0, turn_second: second.term & 1 == 1 };
        let term = 2 * self.fold(step, [first.term / 2, second.term / 2, middle]);
        for (own, other, term) in [(first, second, term), (second, first, term + 1)] {
            self.halves[own.mate as usize] = Half { mate: other.mate, neighbour: other.neighbour, term };
            self.waiting.push(own.neighbour);
        }
    }

    fn fold(&mut self, step: Step, operands: [u32; 3]) -> u32 {
        self.expression.folds.push(Fold { step, operands });
        self.first_fold + self.expression.folds.len() as u32 - 1
    }
}
