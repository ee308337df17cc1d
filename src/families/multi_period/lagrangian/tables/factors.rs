//! What the tables start from: the periods that each node may have, and the connections with the nodes that they concern.
//!
//! Only connections within one strongly connected component of a period can close a cycle. Any other whose parent is sure
//! to come in time concerns its own node alone, so the parts of a plan that are settled separate the rest.

use petgraph::graph::DiGraph;

use super::super::choices::{Choices, Connection};
use super::super::expansion::Expansion;
use super::Item;
use crate::families::multi_period::flat_problem::FlatProblem;
use crate::model::NodeId;
use crate::steiner::Dual;

/// An item, with the reduced cost that any plan with it pays.
#[derive(Clone, Copy)]
pub struct Priced {
    pub state: u32,
    pub reduced_cost: f64,
}

#[derive(Clone, Copy)]
pub struct Link {
    pub connection: Connection,
    pub item: Priced,
    pub may_close_cycle: bool,
}

pub struct Factors {
    /// The number of periods.
    pub never: usize,
    /// The first is nothing. The connections keep their order.
    pub items: Vec<Item>,
    /// For each node, its periods and perhaps never. Empty if it has no connection.
    pub times: Vec<Vec<(usize, Priced)>>,
    /// The connections that concern one node, by that node.
    pub single: Vec<Vec<Link>>,
    pub paired: Vec<Link>,
    /// The nodes that cannot be connected, and yet have a prize.
    pub absent: Vec<Priced>,
}

impl Factors {
    /// `dual` is one of the expansion, and that is the one of the choices.
    pub fn new(problem: &FlatProblem, choices: &Choices, expansion: &Expansion, dual: &Dual) -> Self {
        let (count, graph, components) = (choices.deadlines.len(), &expansion.graph, components(expansion));
        let mut factors = Self {
            never: problem.periods,
            items: vec![Item::Nothing],
            times: vec![Vec::new(); count],
            single: vec![Vec::new(); count],
            paired: Vec::new(),
            absent: Vec::new(),
        };
        for arc in graph.arcs() {
            let Some(connection) = expansion.connections[arc].map(|position| choices.connections[position]) else {
                continue;
            };
            let may_close_cycle = components[graph.tail(arc)] == components[graph.head(arc)];
            let link = Link {
                connection,
                item: factors.add(Item::Connection(connection), dual.arc_cost[arc]),
                may_close_cycle,
            };
            match connection.is_start()
                || (choices.deadlines[connection.parent] as usize <= connection.period() && !may_close_cycle)
            {
                true => factors.single[connection.node].push(link),
                false => factors.paired.push(link),
            }
        }
        let mut unspent = vec![0.0; count];
        for (&(node, period), own) in expansion.copies.iter().zip(&dual.unspent).skip(1) {
            let item = factors.add(Item::Time(node, period), unspent[node]);
            factors.times[node].push((period, item));
            unspent[node] += own;
        }
        let never = problem.periods;
        for node in (0..count).map(NodeId::new).filter(|&node| choices.deadlines[node] as usize == never) {
            if !factors.times[node].is_empty() {
                let item = factors.add(Item::Time(node, never), unspent[node]);
                factors.times[node].push((never, item));
            } else if problem.missed[never][node] > 0.0 {
                let item = factors.add(Item::Time(node, never), 0.0);
                factors.absent.push(item);
            }
        }
        factors
    }

    fn add(&mut self, item: Item, reduced_cost: f64) -> Priced {
        self.items.push(item);
        Priced { state: self.items.len() as u32 - 1, reduced_cost }
    }
}

/// For each copy, the number of its strongly connected component.
fn components(expansion: &Expansion) -> Vec<usize> {
    let graph = &expansion.graph;
    let arcs = DiGraph::<(), ()>::from_edges(graph.arcs().map(|arc| (graph.tail(arc).0, graph.head(arc).0)));
    let mut numbers = vec![usize::MAX; graph.node_count()];
    for (number, members) in petgraph::algo::kosaraju_scc(&arcs).into_iter().enumerate() {
        members.into_iter().for_each(|member| numbers[member.index()] = number);
    }
    numbers
}
