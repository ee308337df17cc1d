//! Writes a network as STP, so that reading it back gives the same network.

use std::fmt;
use std::io::{self, Write};

use super::Instance;
use crate::model::{Interval, NodeId, Variant};

/// Scenarios are not written.
pub fn write(output: &mut dyn Write, instance: &Instance, remark: &str) -> io::Result<()> {
    let (network, data, node_weighted) =
        (&instance.network, &instance.period_data, instance.variant == Variant::NetWorth);
    let number = |node: NodeId| node.index() + 1;
    let remark = remark.replace(|character: char| character == '"' || character.is_control(), " ");
    writeln!(
        output,
        "33D32945 STP File, STP Format Version 1.0\n\nSECTION Comment\nCreator \"Hedgerow\"\nRemark \"{remark}\"\nEND\n"
    )?;
    let arcs = network.edges().filter(|&edge| network.is_arc(edge)).count();
    writeln!(output, "SECTION Graph\nNodes {}", network.node_count())?;
    if arcs == 0 || arcs < network.edge_count() {
        writeln!(output, "Edges {}", network.edge_count() - arcs)?;
    }
    if arcs > 0 {
        writeln!(output, "Arcs {arcs}")?;
    }
    for edge in network.edges() {
        let [source, target] = network.ends(edge).map(number);
        let key = if network.is_arc(edge) { 'A' } else { 'E' };
        if node_weighted {
            writeln!(output, "{key} {source} {target}")
        } else {
            writeln!(output, "{key} {source} {target} {}", Range(network.cost(edge)))
        }?;
    }

    let prized = network.nodes().filter(|&node| node_weighted || network.prize(node) != Interval::default());
    let required: Vec<_> = network.nodes_in_order_of_roots().filter(|&node| network.is_required(node)).collect();
    writeln!(output, "END\n\nSECTION Terminals\nTerminals {}", prized.clone().count() + required.len())?;
    required.into_iter().try_for_each(|node| {
        writeln!(output, "{} {}", if network.is_root(node) { "RootP" } else { "T" }, number(node))
    })?;
    for node in prized {
        writeln!(output, "{} {} {}", if node_weighted { "T" } else { "TP" }, number(node), Range(network.prize(node)))?;
    }
    writeln!(output, "END\n")?;

    let weighted = network.nodes().filter(|_| network.has_node_costs());
    section(output, "NodeWeights", weighted.map(|node| format!("NW {}", network.node_cost(node))))?;
    section(output, "Shape", super::stp_shapes::lines(network))?;
    let positions =
        network.nodes().filter_map(|node| network.position(node).map(|[x, y]| format!("DD {} {x} {y}", number(node))));
    section(output, "Coordinates", positions)?;
    let named = network.nodes().filter(|&node| network.own_label(node).is_some());
    section(
        output,
        "Labels",
        named.map(|node| format!("L {} {}", number(node), serde_json::Value::from(network.label(node)))),
    )?;
    let row = |periods: &[Vec<f64>], item: usize| {
        periods.iter().map(|values| format!(" {}", values[item])).collect::<String>()
    };
    let costs = (0..data.costs.first().map_or(0, Vec::len)).map(|edge| format!("PC{}", row(&data.costs, edge)));
    let prizes =
        (0..data.prizes.first().map_or(0, Vec::len)).map(|node| format!("PP {}{}", node + 1, row(&data.prizes, node)));
    section(output, "Periods", data.lengths.iter().map(|length| format!("PL {length}")).chain(costs).chain(prizes))?;
    section(
        output,
        "Presolve",
        (network.fixed_cost() > 0.0).then(|| format!("FIXED {}", network.fixed_cost())).into_iter(),
    )?;
    writeln!(output, "EOF")
}

fn section(output: &mut dyn Write, name: &str, lines: impl Iterator<Item = String>) -> io::Result<()> {
    let mut lines = lines.peekable();
    if lines.peek().is_none() {
        return Ok(());
    }
    writeln!(output, "SECTION {name}")?;
    lines.try_for_each(|line| writeln!(output, "{line}"))?;
    writeln!(output, "END\n")
}

struct Range(Interval);

impl fmt::Display for Range {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Interval { low, high } = self.0;
        if low == high { write!(formatter, "{low}") } else { write!(formatter, "{low} {high}") }
    }
}
