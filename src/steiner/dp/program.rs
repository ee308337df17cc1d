//! The order of the moves for one graph of treewidth 2, compiled for a stack machine.

use super::Workspace;
use super::elimination::{Expression, eliminate};
use crate::model::{EdgeId, NodeId, Tree};
use crate::steiner::{NodePrice, Weights};

/// An instruction for two stacks: one of nodes with what hangs on them, one of two-ended parts.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub(super) enum Step {
    /// Pushes the next node.
    Node,
    /// Pushes the next edge as a part.
    Edge,
    /// Merges the top two parts, which share both ends.
    Parallel { turn_second: bool },
    /// Joins the top two parts through the top node.
    Series { turn_first: bool, turn_second: bool },
    /// Hangs the top node on the one below it, by the top part.
    Hang { turn: bool },
    /// The same by the next edge.
    HangByEdge,
    /// Takes the top node, which is all that is left of a component.
    Finish,
}

/// A count of, or a position among, the steps, nodes and edges of a program.
#[derive(Clone, Copy, Default)]
struct Span {
    steps: u32,
    nodes: u32,
    edges: u32,
}

impl Span {
    fn plus(self, other: Self) -> Self {
        Self { steps: self.steps + other.steps, nodes: self.nodes + other.nodes, edges: self.edges + other.edges }
    }
}

/// The dynamic program of one graph.
pub struct TwoTreeProgram {
    pub(super) steps: Vec<Step>,
    /// The order in which the steps read nodes and edges. Loops are left out.
    pub nodes: Vec<NodeId>,
    pub edges: Vec<EdgeId>,
    is_forest: bool,
}

impl TwoTreeProgram {
    /// `None` if the treewidth is above 2.
    pub fn compile(node_count: usize, ends: &[[NodeId; 2]]) -> Option<Self> {
        let Expression { folds, components } = eliminate(node_count, ends)?;
        let first_fold = node_count + ends.len();
        // A term's steps follow those of its operands. Sizes go up the folds and places come down
        // them, both in one sweep, which is far kinder to the cache than a depth-first walk.
        let size = |spans: &[Span], term: u32| match term as usize {
            term if term < node_count => Span { steps: 1, nodes: 1, edges: 0 },
            term if term < first_fold => Span { steps: 1, nodes: 0, edges: 1 },
            term => spans.get(term - first_fold).copied().unwrap_or_default(),
        };
        let mut spans = Vec::with_capacity(folds.len());
        for fold in &folds {
            let own = Span { steps: u32::from(fold.step != Step::HangByEdge), ..Span::default() };
            spans.push(fold.operands.iter().fold(own, |total, &operand| total.plus(size(&spans, operand))));
        }
        let total = components.iter().fold(Span::default(), |total, &term| total.plus(size(&spans, term)));
        let mut program = Self {
            steps: vec![Step::Finish; total.steps as usize + components.len()],
            nodes: vec![NodeId::NONE; total.nodes as usize],
            edges: vec![EdgeId::NONE; total.edges as usize],
            is_forest: total.edges as usize + components.len() == node_count,
        };
        // A fold's span turns from its size into its start once it is placed.
        let place = |program: &mut Self, spans: &mut [Span], term: u32, start: Span| {
            let (end, term) = (start.plus(size(spans, term)), term as usize);
            if term < node_count {
                (program.steps[start.steps as usize], program.nodes[start.nodes as usize]) =
                    (Step::Node, NodeId::new(term));
            } else if term < first_fold {
                (program.steps[start.steps as usize], program.edges[start.edges as usize]) =
                    (Step::Edge, EdgeId::new(term - node_count));
            } else if let Some(span) = spans.get_mut(term - first_fold) {
                *span = start;
            }
            end
        };
        components.iter().fold(Span::default(), |start, &term| {
            place(&mut program, &mut spans, term, start).plus(Span { steps: 1, ..Span::default() })
        });
        for (index, fold) in folds.iter().enumerate().rev() {
            let start = spans[index];
            let end =
                fold.operands.iter().fold(start, |start, &operand| place(&mut program, &mut spans, operand, start));
            // This step reads its edge itself, and takes the edge's place.
            program.steps[end.steps as usize - usize::from(fold.step == Step::HangByEdge)] = fold.step;
        }
        Some(program)
    }

    /// Whether the graph has no cycles, loops aside.
    pub fn is_forest(&self) -> bool {
        self.is_forest
    }

    /// The best tree, or `None` if the required nodes cannot be joined.
    pub fn solve(&self, weights: &Weights, workspace: &mut Workspace) -> Option<Tree> {
        let prizes = self.nodes.iter().map(|&node| [NodePrice::of(weights.prize[node])]);
        let [value] = self.evaluate(self.edges.iter().map(|&edge| [weights.cost[edge]]), prizes, workspace);
        value.is_finite().then(|| self.in_graph_order(&self.recover(workspace, 0)))
    }

    /// The inverse of [`in_graph_order`](Self::in_graph_order).
    pub fn in_program_order(&self, tree: &Tree) -> Tree {
        let tree = tree.clone().sorted();
        Tree {
            nodes: (0..self.nodes.len())
                .filter(|&position| tree.nodes.binary_search(&self.nodes[position]).is_ok())
                .map(NodeId::new)
                .collect(),
            edges: (0..self.edges.len())
                .filter(|&position| tree.edges.binary_search(&self.edges[position]).is_ok())
                .map(EdgeId::new)
                .collect(),
        }
    }

    /// Turns positions in [`nodes`](Self::nodes) and [`edges`](Self::edges) into the graph's ids.
    pub fn in_graph_order(&self, tree: &Tree) -> Tree {
        Tree {
            nodes: tree.nodes.iter().map(|&position| self.nodes[position]).collect(),
            edges: tree.edges.iter().map(|&position| self.edges[position]).collect(),
        }
    }
}
