//! How a tree can meet a node or a part, and the ways in which each step makes each state.
//! The ways are in the order of the alternatives of the forward pass.

#[derive(Clone, Copy, Eq, PartialEq)]
pub(super) enum State {
    Unused,
    Finished,
    Inside,
    First,
    Second,
    Joined,
    Apart,
}

use State::{Apart, Finished, First, Inside, Joined, Second, Unused};

/// For each way, the states of the operands. A step with two has an empty third, which is unused.
pub(super) type Ways = &'static [[State; 3]];

impl State {
    pub fn turned(self, turn: bool) -> Self {
        match self {
            First if turn => Second,
            Second if turn => First,
            _ => self,
        }
    }
}

/// Two parallel parts.
pub(super) fn beside(state: State) -> Ways {
    match state {
        Unused => &[[Unused; 3]],
        Finished => &[[Finished, Unused, Unused], [Unused, Finished, Unused]],
        First => &[[First, First, Unused]],
        Second => &[[Second, Second, Unused]],
        Joined => &[[Joined, Apart, Unused], [Apart, Joined, Unused]],
        Apart => &[[Apart, Apart, Unused]],
        Inside => &[],
    }
}

/// The first part, the middle node and the second part.
pub(super) fn through(state: State) -> Ways {
    match state {
        Unused => &[[Unused; 3]],
        Finished => &[
            [Finished, Unused, Unused],
            [Unused, Finished, Unused],
            [Unused, Unused, Finished],
            [Second, Inside, First],
        ],
        First => &[[First, Unused, Unused], [Joined, Inside, First]],
        Second => &[[Unused, Unused, Second], [Second, Inside, Joined]],
        Joined => &[[Joined, Inside, Joined]],
        Apart => &[[First, Unused, Second], [Joined, Inside, Apart], [Apart, Inside, Joined]],
        Inside => &[],
    }
}

/// The holder, the part and the leaf.
pub(super) fn holding(state: State) -> Ways {
    match state {
        Unused => &[[Unused; 3]],
        Finished => &[
            [Finished, Unused, Unused],
            [Unused, Finished, Unused],
            [Unused, Unused, Finished],
            [Unused, Second, Inside],
        ],
        Inside => &[[Inside, First, Unused], [Inside, Joined, Inside]],
        _ => &[],
    }
}

/// The earlier components, and the last.
pub(super) fn finishing(state: State) -> Ways {
    match state {
        Unused => &[[Unused; 3]],
        Finished => &[[Finished, Unused, Unused], [Unused, Finished, Unused], [Unused, Inside, Unused]],
        _ => &[],
    }
}
