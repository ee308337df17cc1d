//! Feasible designs from nothing, or from a fractional point.
//!
//! Scenarios are routed one after another by minimum-cost flows, with what is bought already free. Letting their
//! balances grow in rounds keeps the first scenario from deciding the whole design.

use super::demands::Demands;
use super::design::Design;
use super::purchase::Purchaser;
use super::trimming::Trimmer;
use crate::base::Clock;
use crate::model::NodeId;
use crate::search::branch_and_cut::INTEGRALITY;

const ROUNDS: i64 = 10;
/// An edge's price falls by this share of the fractional part of its capacity.
const DISCOUNT: f64 = 0.95;

/// `None` if the time runs out.
pub fn construct(demands: &Demands, clock: &Clock) -> Option<Design> {
    let (mut design, mut purchaser) =
        (Design::unrouted(demands, vec![0; demands.costs.len()]), Purchaser::new(demands));
    let pairs: Vec<_> = demands.balances.iter().map(|balances| pairs(demands, balances)).collect();
    for round in 0..ROUNDS {
        for (scenario, pairs) in pairs.iter().enumerate() {
            let mut balances = Vec::new();
            for (index, &([source, sink], amount)) in pairs.iter().enumerate() {
                // The offset spreads small amounts over the rounds.
                let sent = |rounds: i64| (amount * rounds + index as i64 % ROUNDS) / ROUNDS;
                let more = sent(round + 1) - sent(round);
                balances.extend([(source, more), (sink, -more)]);
            }
            (purchaser.route(&mut design, scenario, &balances, clock) && !clock.expired()).then_some(())?;
            design.commit();
        }
    }
    Some(trimmed(demands, design, clock))
}

/// Matches supplies with demands along a depth-first order, which keeps each pair within one piece and near each other.
fn pairs(demands: &Demands, balances: &[i64]) -> Vec<([NodeId; 2], i64)> {
    let (mut pairs, mut waiting) = (Vec::new(), Vec::<(NodeId, i64)>::new());
    for node in demands.graph.depth_first_order() {
        let mut balance = balances[node];
        while let Some((other, rest)) = waiting.pop_if(|last| last.1.signum() * balance.signum() < 0) {
            let amount = balance.abs().min(rest.abs());
            pairs.push((if balance > 0 { [node, other] } else { [other, node] }, amount));
            waiting.extend((rest.abs() > amount).then_some((other, rest - amount * rest.signum())));
            balance -= amount * balance.signum();
        }
        waiting.extend((balance != 0).then_some((node, balance)));
    }
    pairs
}

/// Sends every pair along the spanning forest of a search. It is poor, but takes no time.
pub fn along_a_forest(demands: &Demands) -> Design {
    let (graph, mut design) = (&demands.graph, Design::unrouted(demands, vec![0; demands.costs.len()]));
    let (mut is_seen, mut order) = (vec![false; graph.node_count()], Vec::new());
    for root in graph.nodes() {
        let mut waiting = vec![root];
        is_seen[root] = true;
        while let Some(node) = waiting.pop() {
            for link in graph.links(node).iter().filter(|link| !std::mem::replace(&mut is_seen[link.neighbour], true)) {
                order.push((link.neighbour, link.edge));
                waiting.push(link.neighbour);
            }
        }
    }
    for (scenario, mut below) in demands.balances.iter().cloned().enumerate() {
        for &(child, edge) in order.iter().rev() {
            design.send(demands, scenario, child, edge, below[child]);
            design.set_capacity(edge, design.capacities[edge].max(below[child].abs()));
            below[graph.opposite(edge, child)] += below[child];
        }
        design.commit();
    }
    design
}

/// Rounds the point down, and buys what is missing, by preference where the point has most of it. A feasible whole
/// point gives a design that costs no more.
pub fn rounded(demands: &Demands, point: &[f64], clock: &Clock) -> Option<Design> {
    let capacities: Vec<_> = point[..demands.costs.len()].iter().map(|value| (value + INTEGRALITY) as i64).collect();
    let mut purchaser = Purchaser::new(demands);
    for ((price, value), &capacity) in purchaser.prices.iter_mut().zip(point).zip(&capacities) {
        *price *= 1.0 - DISCOUNT * (value - capacity as f64);
    }
    let mut design = Design::unrouted(demands, capacities);
    for (scenario, balances) in demands.balances.iter().enumerate() {
        let balances: Vec<_> = demands.graph.nodes().zip(balances.iter().copied()).collect();
        purchaser.route(&mut design, scenario, &balances, clock).then_some(())?;
    }
    Some(trimmed(demands, design, clock))
}

/// Trims every edge, the dearest first.
fn trimmed(demands: &Demands, mut design: Design, clock: &Clock) -> Design {
    let (mut edges, mut trimmer) = (Vec::from_iter(demands.graph.edges()), Trimmer::new(demands));
    edges.sort_by(|&first, &second| demands.costs[second].total_cmp(&demands.costs[first]));
    for (_, edge) in edges.into_iter().enumerate().take_while(|entry| !clock.expired_at(entry.0)) {
        trimmer.trim(&mut design, edge);
        design.commit();
    }
    design
}
