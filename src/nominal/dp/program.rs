use super::Workspace;
use super::elimination::{Expression, eliminate};
use crate::model::{EdgeId, NodeId, Tree};
use crate::nominal::{NodePrice, Weights};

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

/// The dynamic program of one graph.
pub struct Program {
    pub(super) steps: Vec<Step>,
    /// The order in which the steps read nodes and edges. Loops are left out.
    pub nodes: Vec<NodeId>,
    pub edges: Vec<EdgeId>,
    is_forest: bool,
}

impl Program {
    /// `None` if the treewidth is above 2.
    pub fn compile(node_count: usize, ends: &[[NodeId; 2]]) -> Option<Self> {
        let Expression { folds, components } = eliminate(node_count, ends)?;
        let first_fold = node_count + ends.len();
        let mut program = Self {
            steps: Vec::with_capacity(first_fold + folds.len() + components.len()),
            nodes: Vec::with_capacity(node_count),
            edges: Vec::with_capacity(ends.len()),
            is_forest: has_no_cycle(node_count, ends, components.len()),
        };
        // Emitted backwards, a term before its operands, so that an explicit stack is enough.
        let mut pending = Vec::new();
        for &component in &components {
            program.steps.push(Step::Finish);
            pending.push(component as usize);
            while let Some(term) = pending.pop() {
                if term < node_count {
                    program.steps.push(Step::Node);
                    program.nodes.push(NodeId::new(term));
                } else if term < first_fold {
                    program.steps.push(Step::Edge);
                    program.edges.push(EdgeId::new(term - node_count));
                } else {
                    let fold = folds[term - first_fold];
                    program.steps.push(fold.step);
                    pending.extend(fold.operands[..2].iter().map(|&operand| operand as usize));
                    match (fold.step, fold.operands[2] as usize) {
                        (Step::HangByEdge, edge) => program.edges.push(EdgeId::new(edge - node_count)),
                        (Step::Parallel { .. }, _) => {}
                        (_, operand) => pending.push(operand),
                    }
                }
            }
        }
        program.steps.reverse();
        program.nodes.reverse();
        program.edges.reverse();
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

fn has_no_cycle(node_count: usize, ends: &[[NodeId; 2]], component_count: usize) -> bool {
    ends.iter().filter(|ends| ends[0] != ends[1]).count() + component_count == node_count
}
