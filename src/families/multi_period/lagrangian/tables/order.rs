//! The order in which the tables eliminate the nodes.
//!
//! The node whose table looks smallest goes next. Among nodes with at most two neighbours, the one that stands for the
//! fewest others goes first, so that long fronts meet late and seldom.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use super::factors::Factors;
use crate::model::NodeId;

/// The most nodes that a state can describe.
pub const WIDEST: usize = 12;
/// About how many ways a node's chain of parents multiplies the states by.
const CHAINS: f64 = 1.5;

/// `None` if the tables look larger than `most_states` in all.
pub fn elimination_order(factors: &Factors, most_states: f64) -> Option<Vec<NodeId>> {
    let count = factors.times.len();
    let (mut neighbours, mut weights) = (vec![BTreeSet::new(); count], vec![1_usize; count]);
    for link in &factors.paired {
        neighbours[link.connection.node].insert(link.connection.parent);
        neighbours[link.connection.parent].insert(link.connection.node);
    }
    let states = |own: &BTreeSet<NodeId>| match own.len() < WIDEST {
        true => own.iter().map(|&node| CHAINS * factors.times[node].len() as f64).product(),
        false => f64::INFINITY,
    };
    let key = |own: &BTreeSet<NodeId>, weight: usize| (if own.len() <= 2 { 0 } else { states(own) as u64 }, weight);
    let nodes = (0..count).map(NodeId::new).filter(|&node| !factors.times[node].is_empty());
    let mut queue: BinaryHeap<_> = nodes.map(|node| Reverse((key(&neighbours[node], 1), node))).collect();
    let (mut order, mut total) = (Vec::new(), 0.0);
    while let Some(Reverse(((_, weight), node))) = queue.pop() {
        // Every change of a node's neighbours raises its weight.
        if weight != weights[node] {
            continue;
        }
        let own = std::mem::take(&mut neighbours[node]);
        total += states(&own) * factors.times[node].len() as f64;
        if total > most_states {
            return None;
        }
        for &other in &own {
            neighbours[other].remove(&node);
            neighbours[other].extend(own.iter().filter(|&&third| third != other));
            weights[other] += weight.div_ceil(own.len());
            queue.push(Reverse((key(&neighbours[other], weights[other]), other)));
        }
        order.push(node);
    }
    Some(order)
}
