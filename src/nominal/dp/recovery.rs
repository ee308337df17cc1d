//! The backward pass: undoes each step, handing its operands the states that its choice used.
//! The tables mirror the alternatives of the forward pass, in the same order.

use super::Workspace;
use super::program::{Program, Step};
use crate::model::{EdgeId, NodeId, Tree};

#[derive(Clone, Copy, Eq, PartialEq)]
enum State {
    Unused,
    Finished,
    Inside,
    First,
    Second,
    Joined,
    Apart,
}

use State::{Apart, Finished, First, Inside, Joined, Second, Unused};

impl State {
    fn turned(self, turn: bool) -> Self {
        match self {
            First if turn => Second,
            Second if turn => First,
            _ => self,
        }
    }
}

fn beside(state: State, choice: usize) -> [State; 2] {
    match state {
        Finished => [[Finished, Unused], [Unused, Finished]][choice & 1],
        Joined => [[Joined, Apart], [Apart, Joined]][choice >> 1 & 1],
        _ => [state; 2],
    }
}

/// The states of the first part, the middle node and the second part.
fn through(state: State, choice: usize) -> [State; 3] {
    match state {
        Finished => [
            [Finished, Unused, Unused],
            [Unused, Finished, Unused],
            [Unused, Unused, Finished],
            [Second, Inside, First],
        ][choice & 3],
        First => [[First, Unused, Unused], [Joined, Inside, First]][choice >> 2 & 1],
        Second => [[Unused, Unused, Second], [Second, Inside, Joined]][choice >> 3 & 1],
        Joined => [Joined, Inside, Joined],
        Apart => [[First, Unused, Second], [Joined, Inside, Apart], [Apart, Inside, Joined]][choice >> 4],
        Unused | Inside => [Unused; 3],
    }
}

/// The states of the holder, the part and the leaf.
fn holding(state: State, choice: usize) -> [State; 3] {
    match state {
        Finished => [
            [Finished, Unused, Unused],
            [Unused, Finished, Unused],
            [Unused, Unused, Finished],
            [Unused, Second, Inside],
        ][choice & 3],
        Inside => [[Inside, First, Unused], [Inside, Joined, Inside]][choice >> 2],
        _ => [Unused; 3],
    }
}

impl Program {
    /// The best tree of one lane of the last pass, as positions in the program's order.
    pub fn recover<const LANES: usize>(&self, workspace: &Workspace<LANES>, lane: usize) -> Tree {
        const WELL_FORMED: &str = "the pass ran on this program";
        let mut choices = workspace.choices.iter().rev().map(|choice| usize::from(choice[lane]));
        let mut choice = || choices.next().expect(WELL_FORMED);
        let (mut nodes, mut edges) =
            ((0..self.nodes.len()).rev().map(NodeId::new), (0..self.edges.len()).rev().map(EdgeId::new));
        let (mut clusters, mut parts, mut overall) = (Vec::new(), Vec::new(), Finished);
        let mut tree = Tree::default();
        let pop = |stack: &mut Vec<State>| stack.pop().expect(WELL_FORMED);
        for &step in self.steps.iter().rev() {
            match step {
                Step::Node => tree.nodes.extend(nodes.next().filter(|_| pop(&mut clusters) == Inside)),
                Step::Edge => tree.edges.extend(edges.next().filter(|_| pop(&mut parts) == Joined)),
                Step::Parallel { turn_second } => {
                    let [first, second] = beside(pop(&mut parts), choice());
                    parts.extend([first, second.turned(turn_second)]);
                }
                Step::Series { turn_first, turn_second } => {
                    let [first, middle, second] = through(pop(&mut parts), choice());
                    parts.extend([first.turned(turn_first), second.turned(turn_second)]);
                    clusters.push(middle);
                }
                Step::Hang { .. } | Step::HangByEdge => {
                    let [holder, part, leaf] = holding(pop(&mut clusters), choice());
                    clusters.extend([holder, leaf]);
                    match step {
                        Step::Hang { turn } => parts.push(part.turned(turn)),
                        _ => tree.edges.extend(edges.next().filter(|_| part == Joined)),
                    }
                }
                Step::Finish => {
                    let won = [[Finished, Unused], [Unused, Finished], [Unused, Inside]][choice()];
                    let [earlier, last] = if overall == Finished { won } else { [Unused; 2] };
                    overall = earlier;
                    clusters.push(last);
                }
            }
        }
        tree
    }
}
