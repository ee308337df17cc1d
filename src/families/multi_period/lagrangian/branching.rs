//! The question to branch on.
//!
//! A mix of schedules builds a share of a district early, which no plan can. Asking about a node on the way to most of
//! the district hurts both sides: one must pay for the whole path, and the other loses all that lies behind it.

use super::choices::{Choices, Question};
use super::master::Optimum;
use super::nominal::Nominal;
use crate::model::NodeId;

/// A share this close to 0 or 1 counts as this far from it, so that whole mixes still rank the nodes.
const LEAST_SHARE: f64 = 1e-4;

/// `None` if the choices hold just one plan. They must be settled.
pub fn question(nominal: &Nominal, choices: &Choices, optimum: Option<&Optimum>) -> Option<Question> {
    let never = nominal.problem.periods;
    if !choices.is_rooted() {
        return start(nominal, choices, optimum).map(|node| Question::ConnectedBy(node, 0));
    }
    let ranges = choices.ranges();
    let is_open = |node: NodeId, period: usize| {
        period < choices.deadlines[node] as usize
            && choices.connections[ranges[node].clone()].first().is_some_and(|first| first.period() <= period)
    };
    let best = optimum.and_then(|optimum| district(nominal, optimum, is_open));
    best.map(|(node, period)| Question::ConnectedBy(node, period)).or_else(|| {
        let has_rival = |node: NodeId| ranges[node].len() > 1 || choices.deadlines[node] as usize == never;
        choices.connections.iter().copied().find(|connection| has_rival(connection.node)).map(Question::Uses)
    })
}

/// The possible start that the mix earns most from in the first period.
fn start(nominal: &Nominal, choices: &Choices, optimum: Option<&Optimum>) -> Option<NodeId> {
    let problem = nominal.problem;
    let shares = optimum.map_or_else(|| vec![0.0; problem.graph.node_count()], |optimum| shares(nominal, optimum, 0));
    let rank = |node: NodeId| (shares[node].max(LEAST_SHARE) * problem.prizes[0][node], shares[node]);
    choices.starts().reduce(|best, node| if rank(node) > rank(best) { node } else { best })
}

/// For each node, the weight of the schedules that connect it by the period.
fn shares(nominal: &Nominal, optimum: &Optimum, period: usize) -> Vec<f64> {
    let mut shares = vec![0.0; nominal.problem.graph.node_count()];
    for (weight, schedule) in &optimum.mix {
        shares[schedule.start] += weight;
        schedule.steps.iter().filter(|step| step.period <= period).for_each(|step| shares[step.node] += weight);
    }
    shares
}

fn district(nominal: &Nominal, optimum: &Optimum, is_open: impl Fn(NodeId, usize) -> bool) -> Option<(NodeId, usize)> {
    let (problem, mut best) = (nominal.problem, (-1.0, None));
    for period in 0..problem.periods {
        let shares = shares(nominal, optimum, period);
        let price = |edge, period| {
            if period < problem.periods { nominal.price(edge, period, &optimum.multipliers) } else { 0.0 }
        };
        for (_, schedule) in &optimum.mix {
            let steps: Vec<_> = schedule.steps.iter().filter(|step| step.period <= period).collect();
            let (mut path, mut behind) = (vec![0.0; shares.len()], vec![0.0; shares.len()]);
            for step in &steps {
                let surplus = (price(step.edge, period) - price(step.edge, period + 1)).abs();
                path[step.node] = path[problem.graph.opposite(step.edge, step.node)]
                    + surplus * (1.0 - shares[step.node]).max(LEAST_SHARE);
                behind[step.node] = surplus * shares[step.node].max(LEAST_SHARE);
            }
            for step in steps.iter().rev() {
                behind[problem.graph.opposite(step.edge, step.node)] += behind[step.node];
                let score = path[step.node] * behind[step.node];
                if score > best.0 && is_open(step.node, period) {
                    best = (score, Some((step.node, period)));
                }
            }
        }
    }
    best.1
}
