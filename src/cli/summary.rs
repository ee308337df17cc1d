//! The answer for a person.

use std::io::{self, Write};

use serde_json::json;

use crate::base::relative_gap;
use crate::report::Table;
use crate::report::figures::{counted, number, percent};
use crate::{Instance, Network, Outcome, Problem, Solution, Valuation, Variant, multi_period, stochastic};

const SHOWN_SCENARIOS: usize = 20;
const SHOWN_CUSTOMERS: usize = 6;

pub fn robust(output: &mut dyn Write, network: &Network, problem: &Problem, solution: &Solution) -> io::Result<()> {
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
    if let Some(bound) = bound(solution.objective(), solution.bound) {
        line("bound", bound)?;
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

pub fn stochastic(output: &mut dyn Write, instance: &Instance, outcome: &Outcome<stochastic::Plan>) -> io::Result<()> {
    let Some((plan, objective)) = outcome.plan.as_ref().zip(outcome.objective) else {
        return heading(output, outcome, &[]);
    };
    let now = format!("{} ({})", number(plan.first_stage_cost), counted(plan.first_stage.len(), "edge"));
    heading(
        output,
        outcome,
        &[("  bought now", now), ("  expected later", number(objective - plan.first_stage_cost))],
    )?;
    let mut table = Table::new(["scenario", "probability", "terminals", "extra_edges", "cost"]);
    for (index, (scenario, recourse)) in instance.scenarios.iter().zip(&plan.recourse).enumerate().take(SHOWN_SCENARIOS)
    {
        table.push(json!([
            index + 1,
            scenario.probability,
            scenario.terminals.len(),
            recourse.edges.len(),
            recourse.cost
        ]));
    }
    writeln!(output)?;
    table.write_text(output)?;
    if plan.recourse.len() > SHOWN_SCENARIOS {
        writeln!(output, "and {} more; --json has them all", plan.recourse.len() - SHOWN_SCENARIOS)
    } else {
        Ok(())
    }
}

pub fn multi_period(
    output: &mut dyn Write,
    network: &Network,
    outcome: &Outcome<multi_period::Plan>,
) -> io::Result<()> {
    let Some(plan) = &outcome.plan else { return heading(output, outcome, &[]) };
    heading(output, outcome, &[("net worth", number(plan.net_worth()))])?;
    let mut table = Table::new(["period", "edges", "length", "spending", "earnings", "new_customers"]);
    for (index, period) in plan.periods.iter().enumerate() {
        let customers: Vec<_> = period
            .nodes
            .iter()
            .filter(|&&node| network.prize(node).low > 0.0)
            .map(|&node| network.label(node))
            .collect();
        let named = if customers.len() > SHOWN_CUSTOMERS {
            format!("{} and {} more", customers[..SHOWN_CUSTOMERS].join(", "), customers.len() - SHOWN_CUSTOMERS)
        } else {
            customers.join(", ")
        };
        table.push(json!([index + 1, period.edges.len(), period.length, period.spending, period.earnings, named]));
    }
    writeln!(output)?;
    table.write_text(output)
}

/// The lines that all plans share, with `parts` after the objective.
fn heading<Plan>(output: &mut dyn Write, outcome: &Outcome<Plan>, parts: &[(&str, String)]) -> io::Result<()> {
    let first = [
        ("status", Some(outcome.status.to_string())),
        ("reason", outcome.reason.clone()),
        ("objective", outcome.objective.map(number)),
    ];
    let last = [
        ("bound", bound(outcome.objective, outcome.bound)),
        ("method", Some(outcome.method.to_owned())),
        ("time", Some(format!("{:.3} s", outcome.elapsed.as_secs_f64()))),
    ];
    let lines = first.into_iter().chain(parts.iter().map(|(name, value)| (*name, Some(value.clone())))).chain(last);
    lines
        .filter_map(|(name, value)| Some((name, value?)))
        .try_for_each(|(name, value)| writeln!(output, "{name:<19}{value}"))
}

fn bound(objective: Option<f64>, bound: Option<f64>) -> Option<String> {
    Some(
        number(bound?)
            + &relative_gap(objective, bound).map(|gap| format!(" (gap {})", percent(gap))).unwrap_or_default(),
    )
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
