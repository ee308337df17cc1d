//! The answer for a person.

use std::io::{self, Write};

use crate::report::figures::{counted, number, percent};
use crate::{Network, Problem, Solution, Valuation, Variant};

pub fn write(output: &mut dyn Write, network: &Network, problem: &Problem, solution: &Solution) -> io::Result<()> {
    let mut line = |name: &str, value: String| writeln!(output, "{name:<19}{value}");
    line("status", solution.status.to_string())?;
    if let Some(reason) = &solution.reason {
        line("reason", reason.clone())?;
    }
    if let Some(limit) = solution.limit {
        line(problem.variant.name(), number(limit))?;
    }
    if let Some(valuation) = &solution.valuation {
        for (name, value) in breakdown(problem, valuation) {
            line(name, value)?;
        }
    }
    if let Some(bound) = solution.bound {
        line(
            "bound",
            number(bound) + &solution.gap().map(|gap| format!(" (gap {})", percent(gap))).unwrap_or_default(),
        )?;
    }
    if let Some(tree) = &solution.tree {
        let served = tree.nodes.iter().filter(|&&node| network.prize(node).high > 0.0).count();
        line(
            "tree",
            format!(
                "{}, {}, {served} of {}",
                counted(tree.nodes.len(), "node"),
                counted(tree.edges.len(), "edge"),
                counted(network.customer_count(), "customer")
            ),
        )?;
    }
    line(
        "method",
        format!("{}, {} of {} solved", solution.method, solution.subproblems, counted(solution.cells as usize, "cell")),
    )?;
    line("time", format!("{:.3} s", solution.elapsed.as_secs_f64()))
}

/// The objective above its parts, then the sum that a limit holds down above its parts.
fn breakdown(problem: &Problem, valuation: &Valuation) -> Vec<(&'static str, String)> {
    let protection =
        |amount: f64, count: usize, what: &str| format!("{} ({} deviating)", number(amount), counted(count, what));
    let sign = if problem.variant == Variant::NetWorth { -1.0 } else { 1.0 };
    let edges = [
        ("  nominal cost", number(sign * valuation.nominal_cost)),
        ("  edge protection", protection(sign * valuation.edge_protection, valuation.deviating_edges.len(), "edge")),
    ];
    let prizes = if sign < 0.0 {
        ("  collected prizes", number(valuation.collected_prize))
    } else {
        ("  lost prizes", number(valuation.lost_prize))
    };
    let nodes = [
        prizes,
        ("  node protection", protection(sign * valuation.node_protection, valuation.deviating_nodes.len(), "prize")),
    ];
    let objective = [("objective", number(valuation.objective))];
    match problem.variant {
        Variant::GoemansWilliamson => [&objective[..], &edges, &nodes].concat(),
        Variant::NetWorth => [&objective[..], &nodes, &edges].concat(),
        Variant::Budget(_) => {
            [&objective[..], &nodes, &[("worst-case cost", number(valuation.worst_cost()))], &edges].concat()
        }
        Variant::Quota(_) => {
            [&objective[..], &edges, &[("worst-case loss", number(valuation.worst_loss()))], &nodes].concat()
        }
    }
}
