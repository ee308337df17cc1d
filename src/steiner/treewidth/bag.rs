//! The table of one node: its children's tables and its own edges are joined, and the node is forgotten.

use super::dominance::Surroundings;
use super::partition::{PLACES, Partition, Places};
use super::program::TreewidthProgram;
use super::rank::keep_representatives;
use super::table::{State, Table};
use crate::base::Clock;
use crate::model::{EdgeId, NodeId};
use crate::steiner::NodePrice;

/// Smaller tables are pruned only once the node is forgotten.
const WORTH_PRUNING: usize = 48;
const SMALL_TABLE: usize = 6;
/// A join may try this many pairs for each state that it may make.
const PAIRS_PER_STATE: usize = 8;

#[derive(Clone, Copy)]
pub enum Operand {
    /// The table of a child.
    Table(NodeId),
    /// State 0 leaves the edge out, and state 1 takes it.
    Edge(EdgeId),
    /// The bag's own node, likewise.
    Node(NodeId),
}

/// A table with the steps that made it.
#[derive(Default)]
pub struct Bag {
    /// Over the separator. They are dropped once the parent has used them.
    pub states: Vec<State>,
    /// For each state after a step: the state before it, and that of the operand.
    pub steps: Vec<(Operand, Vec<[u32; 2]>)>,
    /// With a slack: all ways to make a state, which is numbered through the steps, in that order.
    pub ways: Vec<(u32, [u32; 2])>,
    pub required_count: usize,
}

impl TreewidthProgram<'_> {
    /// `None` stands for the top, which joins the components. Fails if a step makes more than `most_states`, or
    /// tries many more pairs.
    pub(super) fn build(
        &self,
        node: Option<NodeId>,
        children: &[NodeId],
        most_states: usize,
        clock: &Clock,
    ) -> Option<Bag> {
        let nodes = node.map_or_else(Vec::new, |node| self.elimination.bag(node));
        let place = |node: NodeId| nodes.iter().position(|&other| other == node);
        let required = self.required_places(&nodes);
        let start = State { partition: Partition::singletons(required), cost: 0.0, from: [0; 2] };
        let mut bag = Bag { states: vec![start], required_count: required as usize & 1, ..Bag::default() };
        let mut surroundings = None;
        let mut join = |bag: &mut Bag, operand: Operand, states: &[State]| {
            let pairs = bag.states.len().saturating_mul(states.len());
            if pairs > PAIRS_PER_STATE * most_states {
                return None;
            }
            let table = Table::join(&bag.states, states, self.rules, most_states, clock)?;
            let is_new = bag.states.len() > 1 && table.states.len() >= WORTH_PRUNING;
            let surroundings = is_new.then(|| &*surroundings.get_or_insert_with(|| self.surroundings(&nodes, None)));
            bag.push(operand, table, surroundings, self.rules.slack, clock)
        };
        let mut children = children.to_vec();
        children.sort_by_key(|&child| self.bags[child].states.len());
        for child in children {
            let places: Vec<_> = self.elimination.separator[child].iter().filter_map(|&node| place(node)).collect();
            let moved = |state: &State| State { partition: state.partition.moved(&places), ..*state };
            join(&mut bag, Operand::Table(child), &self.bags[child].states.iter().map(moved).collect::<Vec<_>>())?;
            bag.required_count += self.bags[child].required_count;
        }
        let Some(node) = node else { return Some(bag) };
        for link in self.reduced.graph.links(node) {
            let Some(other) = place(link.neighbour) else { continue };
            let mut partition = Partition::singletons(1 | 1 << other);
            partition.unite(0, other);
            let taken = State { partition, cost: self.reduced.cost[link.edge].low, from: [0; 2] };
            join(&mut bag, Operand::Edge(link.edge), &[State { partition: Partition::EMPTY, ..start }, taken])?;
        }
        let table = self.forget(node, &bag);
        // A slack spares most states of a small table, and the outward pass finds the others more cheaply.
        let is_worth_pruning = table.states.len() > if self.rules.slack.is_some() { SMALL_TABLE } else { 1 };
        let surroundings = is_worth_pruning.then(|| self.surroundings(&nodes[1..], Some(node)));
        bag.push(Operand::Node(node), table, surroundings.as_ref(), self.rules.slack, clock)?;
        Some(bag)
    }

    fn forget(&self, node: NodeId, bag: &Bag) -> Table {
        let (mut table, price) =
            (Table::new(bag.states.len(), self.rules.slack), NodePrice::of(self.reduced.prize[node].low));
        let may_finish = bag.required_count == self.required_count;
        for (position, state) in bag.states.iter().enumerate() {
            let alone = (state.partition == Partition::EMPTY).then_some((Partition::FINISHED, true));
            for (partition, is_inside) in state.partition.forget_first().into_iter().chain(alone) {
                let cost = state.cost + if is_inside { price.inside } else { price.outside };
                if cost < self.rules.ceiling && (may_finish || partition != Partition::FINISHED) {
                    table.offer(State { partition, cost, from: [position as u32, is_inside.into()] });
                }
            }
        }
        table
    }

    fn required_places(&self, nodes: &[NodeId]) -> Places {
        nodes.iter().rev().fold(0, |places, &node| places << 1 | Places::from(self.reduced.is_required(node)))
    }

    fn surroundings(&self, nodes: &[NodeId], forgotten: Option<NodeId>) -> Surroundings {
        Surroundings {
            distance: self.distances.matrix(nodes),
            outer_bottleneck: forgotten.map_or([[0.0; PLACES]; PLACES], |node| self.outer.matrix(node)),
            toll: std::array::from_fn(|place| nodes.get(place).map_or(0.0, |&node| self.reduced.toll(node))),
            required: self.required_places(nodes),
            margin: self.margin + self.rules.slack.unwrap_or(0.0),
        }
    }
}

impl Bag {
    fn push(
        &mut self,
        operand: Operand,
        mut table: Table,
        surroundings: Option<&Surroundings>,
        slack: Option<f64>,
        clock: &Clock,
    ) -> Option<()> {
        let offers = std::mem::take(&mut table.offers);
        self.states = match surroundings {
            Some(surroundings) => surroundings.undominated(table, clock)?,
            None => table.states,
        };
        if surroundings.is_some() && self.states.len() > 8 {
            keep_representatives(&mut self.states, slack, clock);
        }
        slack.inspect(|&slack| self.record_ways(&offers, slack));
        self.steps.push((operand, self.states.iter().map(|state| state.from).collect()));
        Some(())
    }

    /// Keeps the `offers` that made one of the present states.
    fn record_ways(&mut self, offers: &[State], slack: f64) {
        let mut kept = Table::new(self.states.len(), None);
        self.states.iter().for_each(|&state| kept.offer(state));
        let (start, first) = (self.ways.len(), self.ways.last().map_or(0, |way| way.0 + 1));
        self.ways.extend(offers.iter().filter_map(|offer| {
            let state = kept.find(offer.partition).filter(|&state| offer.cost <= kept.states[state].cost + slack)?;
            Some((first + state as u32, offer.from))
        }));
        self.ways[start..].sort_by_key(|way| way.0);
    }
}
