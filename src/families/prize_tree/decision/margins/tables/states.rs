//! Every way in which a solution can meet the boundary of each piece, and how those of two pieces combine.

use rustc_hash::FxHashMap;

use super::boundary::Boundary;
use super::changes::{Change, Changes};
use super::circuit::{Circuit, FIRST_CHANGE, NOTHING, TOP};
use super::join_tree::{JoinTree, Part, Piece};
use super::labels::{Labels, OUTSIDE, Places, TOPPED, block, first_places};
use crate::base::Clock;
use crate::families::prize_tree::decision::margins::Optimum;
use crate::families::prize_tree::lemma::{EDGES, NODES};
use crate::model::{Network, NodeId};

/// The clock is read after about this many pairs of states.
const PAIRS_PER_LOOK: usize = 1 << 16;

/// Each state with its number in the circuit.
type Table = Vec<(Labels, u32)>;

/// `None` if that takes more than `most_pairs`, or the clock stops it.
pub fn compile(optimum: &Optimum, changes: &Changes, join_tree: &JoinTree, most_pairs: usize) -> Option<Circuit> {
    let (&Optimum { network, problem, clock, .. }, pieces) = (optimum, &join_tree.pieces);
    let (is_forest, circuit) =
        (problem.shape.is_forest(network), Circuit::new((0..changes.count() as Change).collect()));
    let mut compiler = Compiler { network, changes, is_forest, circuit, pairs_left: most_pairs, clock };
    let (mut waiting, mut tables) = (vec![(pieces.len() - 1, false)], Vec::<Table>::new());
    while let Some((position, has_parts)) = waiting.pop() {
        let piece = &pieces[position];
        let table = match piece.part {
            Part::Join([first, second]) if !has_parts => {
                waiting.extend([(position, true), (second, false), (first, false)]);
                continue;
            }
            Part::Join([first, second]) => {
                let mut operands =
                    [(&pieces[second].boundary, tables.pop()?), (&pieces[first].boundary, tables.pop()?)];
                operands.sort_by_key(|operand| operand.1.len());
                compiler.join(&operands, &piece.boundary)?
            }
            _ => compiler.single(piece),
        };
        tables.push(table);
    }
    let (mut circuit, whole) = (compiler.circuit, tables.pop()?);
    let solution = circuit.add_state();
    for (_, state) in whole.into_iter().filter(|state| state.0 == Labels::CLOSED || problem.shape.allows_empty()) {
        circuit.add_way(solution, [state, NOTHING]);
    }
    Some(circuit)
}

struct Compiler<'a> {
    network: &'a Network,
    changes: &'a Changes,
    is_forest: bool,
    circuit: Circuit,
    pairs_left: usize,
    clock: &'a Clock,
}

/// A state in the places of a join, where the nodes that stay on the boundary come first.
#[derive(Clone, Copy)]
struct Moved {
    labels: Labels,
    number: u32,
    is_closed: bool,
}

impl Compiler<'_> {
    /// Without the edge or node, and with it.
    fn leaves(&self, change: Change) -> [u32; 2] {
        if self.changes.is_held(change) { [FIRST_CHANGE + change, NOTHING] } else { [NOTHING, FIRST_CHANGE + change] }
    }

    fn single(&mut self, piece: &Piece) -> Table {
        let (network, first, second) = (self.network, block(0), block(1));
        let states = match piece.part {
            Part::Edge(edge) => {
                let [without, with] = self.leaves(self.changes.of(EDGES, edge.0));
                let apart = [[OUTSIDE, OUTSIDE], [first, OUTSIDE], [OUTSIDE, second], [first, second]];
                let apart = apart.into_iter().filter(|_| !network.is_edge_required(edge));
                apart.map(|labels| (labels, without)).chain([([first, first], with)]).collect()
            }
            Part::Node(node) => self.states_of(node),
            Part::Stub | Part::Join(_) => vec![([OUTSIDE, OUTSIDE], NOTHING), ([first, OUTSIDE], NOTHING)],
        };
        let allows = |(&node, label): (&NodeId, u64)| match label {
            OUTSIDE => !network.is_required(node),
            _ => !network.is_forbidden(node),
        };
        let allowed = states.into_iter().filter(|state| piece.boundary.nodes().iter().zip(state.0).all(allows));
        allowed.map(|(labels, state)| (Labels::of(labels), state)).collect()
    }

    /// A source is the top of its tree, so no tree has two.
    fn states_of(&mut self, node: NodeId) -> Vec<([u64; 2], u32)> {
        let ([without, with], is_source) = (self.leaves(self.changes.of(NODES, node.0)), self.network.is_source(node));
        let mut states = vec![([OUTSIDE, OUTSIDE], without)];
        states.extend((!is_source).then_some(([block(0), OUTSIDE], with)));
        if is_source || (self.is_forest && !self.network.has_sources()) {
            let as_top = self.circuit.add_state();
            self.circuit.add_way(as_top, [with, TOP]);
            states.push(([TOPPED, OUTSIDE], as_top));
        }
        states
    }

    fn join(&mut self, [short, long]: &[(&Boundary, Table); 2], boundary: &Boundary) -> Option<Table> {
        let leaving = short.0.nodes().iter().filter(|&&node| !boundary.contains(node));
        let (nodes, kept): (Vec<_>, _) =
            (boundary.nodes().iter().chain(leaving).copied().collect(), first_places(boundary.nodes().len()));
        let is_shared = |place: usize| short.0.contains(nodes[place]) && long.0.contains(nodes[place]);
        let shared = (0..nodes.len()).fold(0, |shared, place| shared | Places::from(is_shared(place)) << (4 * place));
        let ([short, mut long], held) =
            ([short, long].map(|(own, table)| moved(table, own, &nodes)), |state: &Moved| state.labels.held() & shared);
        long.sort_unstable_by_key(held);
        let (mut table, mut links) = (Table::new(), Vec::new());
        let mut numbers = FxHashMap::with_capacity_and_hasher(long.len(), Default::default());
        for outer in &short {
            let partners = &long[long.partition_point(|state| held(state) < held(outer))..];
            let partners = &partners[..partners.partition_point(|state| held(state) == held(outer))];
            self.spend(partners.len())?;
            let apart = outer.labels.taken_apart(shared, &mut links);
            for inner in partners {
                let closed = u8::from(outer.is_closed) + u8::from(inner.is_closed);
                if let Some(labels) =
                    inner.labels.joined(apart, &links).and_then(|labels| self.restricted(labels, kept, closed))
                {
                    let made = *numbers.entry(labels).or_insert_with(|| {
                        table.push((labels, self.circuit.add_state()));
                        table[table.len() - 1].1
                    });
                    self.circuit.add_way(made, [outer.number, inner.number]);
                }
            }
        }
        Some(table)
    }

    fn spend(&mut self, pairs: usize) -> Option<()> {
        let is_due = self.pairs_left % PAIRS_PER_LOOK < pairs;
        self.pairs_left = self.pairs_left.checked_sub(pairs).filter(|_| !(is_due && self.clock.expired()))?;
        Some(())
    }

    /// The state on the `kept` places, unless a block that leaves the boundary can never be joined to the rest.
    #[inline]
    fn restricted(&self, labels: Labels, kept: Places, closed_operands: u8) -> Option<Labels> {
        let (rest, cut_off) = labels.restricted(kept);
        if rest != Labels::EMPTY {
            return (cut_off == 0 && (self.is_forest || closed_operands == 0)).then_some(rest);
        }
        let is_valid =
            if self.is_forest { cut_off == 0 } else { cut_off.count_ones() + u32::from(closed_operands) <= 1 };
        is_valid.then_some(if labels == Labels::EMPTY && closed_operands == 0 { Labels::EMPTY } else { Labels::CLOSED })
    }
}

fn moved(table: &Table, boundary: &Boundary, nodes: &[NodeId]) -> Vec<Moved> {
    let old_place = |node: &NodeId| boundary.nodes().iter().position(|own| own == node);
    let moves: Vec<_> = nodes.iter().enumerate().filter_map(|(place, node)| Some([place, old_place(node)?])).collect();
    let move_one = |&(labels, number): &(Labels, u32)| {
        let is_closed = labels == Labels::CLOSED;
        Moved { labels: if is_closed { Labels::EMPTY } else { labels.moved(&moves) }, number, is_closed }
    };
    table.iter().map(move_one).collect()
}
