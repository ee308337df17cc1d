//! A program as a list of terms, which can be walked in both directions.

use super::program::{Step, TwoTreeProgram};
use super::states::State::{self, Apart, Finished, First, Inside, Joined, Second, Unused};
use super::states::{Ways, beside, finishing, holding, through};
use crate::model::{EdgeId, NodeId};
use crate::steiner::{NodePrice, Weights};

/// A number for each state.
pub(super) type Values = [f64; State::ALL.len()];
const IMPOSSIBLE: Values = [f64::INFINITY; State::ALL.len()];

/// An earlier term, and whether its ends are exchanged.
type Operand = (usize, bool);
/// The first term. Every other is an operand at most once.
pub(super) const EMPTY: usize = 0;

#[derive(Clone, Copy)]
pub(super) enum Term {
    Empty,
    Node(NodeId),
    Edge(EdgeId),
    Fold(fn(State) -> Ways, [Operand; 3]),
}

impl Term {
    /// What the term itself costs in a state; infinite for a fold.
    pub fn price(self, state: State, weights: &Weights) -> f64 {
        match (self, state) {
            (Self::Empty, Unused) | (Self::Edge(_), Unused | First | Second | Apart) => 0.0,
            (Self::Edge(edge), Joined) => weights.cost[edge],
            (Self::Node(node), Unused) => NodePrice::of(weights.prize[node]).outside,
            (Self::Node(node), Inside) => NodePrice::of(weights.prize[node]).inside,
            _ => f64::INFINITY,
        }
    }

    /// The ways to make a state, each as the terms of the operands with the numbers of their states.
    pub fn ways(self, state: State) -> impl Iterator<Item = [(usize, usize); 3]> {
        let (ways, operands) = match self {
            Self::Fold(ways, operands) => (ways(state), operands),
            _ => (&[][..], Default::default()),
        };
        ways.iter()
            .map(move |way| [0, 1, 2].map(|place| (operands[place].0, way[place].turned(operands[place].1) as usize)))
    }
}

impl TwoTreeProgram {
    /// Operands come before their folds, and the last term is the whole graph.
    pub(super) fn terms(&self) -> Vec<Term> {
        const WELL_FORMED: &str = "a compiled program finds its operands";
        let (mut nodes, mut edges) =
            (self.nodes.iter().copied().map(Term::Node), self.edges.iter().copied().map(Term::Edge));
        let (mut terms, mut clusters, mut parts, mut overall) = (vec![Term::Empty], Vec::new(), Vec::new(), EMPTY);
        let mut add = |term: Option<Term>| {
            terms.push(term.expect(WELL_FORMED));
            terms.len() - 1
        };
        let pop = |stack: &mut Vec<usize>, turn: bool| (stack.pop().expect(WELL_FORMED), turn);
        for &step in &self.steps {
            match step {
                Step::Node => clusters.push(add(nodes.next())),
                Step::Edge => parts.push(add(edges.next())),
                Step::Parallel { turn_second } => {
                    let (second, first) = (pop(&mut parts, turn_second), pop(&mut parts, false));
                    parts.push(add(Some(Term::Fold(beside, [first, second, (EMPTY, false)]))));
                }
                Step::Series { turn_first, turn_second } => {
                    let (second, first) = (pop(&mut parts, turn_second), pop(&mut parts, turn_first));
                    parts.push(add(Some(Term::Fold(through, [first, pop(&mut clusters, false), second]))));
                }
                Step::Hang { .. } | Step::HangByEdge => {
                    let part = match step {
                        Step::Hang { turn } => pop(&mut parts, turn),
                        _ => (add(edges.next()), false),
                    };
                    let (leaf, holder) = (pop(&mut clusters, false), pop(&mut clusters, false));
                    clusters.push(add(Some(Term::Fold(holding, [holder, part, leaf]))));
                }
                Step::Finish => {
                    let operands = [(overall, false), pop(&mut clusters, false), (EMPTY, false)];
                    overall = add(Some(Term::Fold(finishing, operands)));
                }
            }
        }
        terms
    }
}

/// For each term and state, the least that the rest of a tree is worth, without the offset.
pub(super) fn completions(terms: &[Term], weights: &Weights) -> Vec<Values> {
    let mut own: Vec<Values> = Vec::with_capacity(terms.len());
    for term in terms {
        let sum = |way: [(usize, usize); 3]| way.iter().map(|&(operand, state)| own[operand][state]).sum();
        own.push(State::ALL.map(|state| term.ways(state).map(sum).fold(term.price(state, weights), f64::min)));
    }
    let mut rest = vec![IMPOSSIBLE; terms.len()];
    rest[terms.len() - 1][Finished as usize] = 0.0;
    for (index, term) in terms.iter().enumerate().rev() {
        for state in State::ALL {
            let outside = rest[index][state as usize];
            for way in term.ways(state).filter(|_| outside.is_finite()) {
                let [first, second, third] = way.map(|(operand, state)| own[operand][state]);
                for ((operand, state), others) in way.into_iter().zip([second + third, first + third, first + second]) {
                    rest[operand][state] = rest[operand][state].min(outside + others);
                }
            }
        }
    }
    rest
}
