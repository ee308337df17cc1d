//! The backward pass: undoes each step, handing its operands the states that its choice used.

use super::Workspace;
use super::program::{Step, TwoTreeProgram};
use super::states::State::{self, Apart, Finished, First, Inside, Joined, Second};
use super::states::{Ways, beside, finishing, holding, through};
use crate::model::{EdgeId, NodeId, Tree};

/// The way that won. The bit fields of `choice` are those of the forward pass.
fn winner(ways: fn(State) -> Ways, state: State, choice: usize) -> [State; 3] {
    let shift = match state {
        Joined => 1,
        First | Inside => 2,
        Second => 3,
        Apart => 4,
        _ => 0,
    };
    let ways = ways(state);
    ways[choice >> shift & (ways.len().next_power_of_two() - 1)]
}

impl TwoTreeProgram {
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
                    let [first, second, _] = winner(beside, pop(&mut parts), choice());
                    parts.extend([first, second.turned(turn_second)]);
                }
                Step::Series { turn_first, turn_second } => {
                    let [first, middle, second] = winner(through, pop(&mut parts), choice());
                    parts.extend([first.turned(turn_first), second.turned(turn_second)]);
                    clusters.push(middle);
                }
                Step::Hang { .. } | Step::HangByEdge => {
                    let [holder, part, leaf] = winner(holding, pop(&mut clusters), choice());
                    clusters.extend([holder, leaf]);
                    match step {
                        Step::Hang { turn } => parts.push(part.turned(turn)),
                        _ => tree.edges.extend(edges.next().filter(|_| part == Joined)),
                    }
                }
                Step::Finish => {
                    let [earlier, last, _] = winner(finishing, overall, choice());
                    overall = earlier;
                    clusters.push(last);
                }
            }
        }
        tree
    }
}
