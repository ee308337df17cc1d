//! Writes a network as two tables, so that reading them back gives the same network.

use std::io::{self, Write};

use super::formula::guard;
use crate::model::{Network, NodeId};

pub fn write_edges(output: &mut dyn Write, network: &Network, delimiter: u8, node_weighted: bool) -> io::Result<()> {
    let used = [true, true, !node_weighted, network.has_uncertain_costs()];
    let rows = network.edges().map(|edge| {
        let ([source, target], cost) = (network.ends(edge), network.cost(edge));
        [label(network, source), label(network, target), cost.low.to_string(), cost.high.to_string()]
    });
    write(output, delimiter, ["source", "target", "cost", "cost_high"], used, rows)
}

pub fn write_nodes(output: &mut dyn Write, network: &Network, delimiter: u8) -> io::Result<()> {
    let mut isolated = vec![true; network.node_count()];
    network.all_ends().as_flattened().iter().for_each(|&end| isolated[end] = false);
    let has_positions = network.nodes().any(|node| network.position(node).is_some());
    let used = [
        true,
        true,
        network.has_uncertain_prizes(),
        has_positions,
        has_positions,
        network.required_nodes().next().is_some(),
        isolated.contains(&true),
    ];
    let rows = network.nodes().map(|node| {
        let [x, y] = network.position(node).map(|position| position.map(|value| value.to_string())).unwrap_or_default();
        let [required, isolated] = [network.is_required(node), isolated[node]].map(|flag| u8::from(flag).to_string());
        [
            label(network, node),
            network.prize(node).low.to_string(),
            network.prize(node).high.to_string(),
            x,
            y,
            required,
            isolated,
        ]
    });
    write(output, delimiter, ["node", "prize", "prize_high", "x", "y", "required", "isolated"], used, rows)
}

fn label(network: &Network, node: NodeId) -> String {
    guard(&network.label(node))
}

fn write<const WIDTH: usize>(
    output: &mut dyn Write,
    delimiter: u8,
    header: [&str; WIDTH],
    used: [bool; WIDTH],
    rows: impl Iterator<Item = [String; WIDTH]>,
) -> io::Result<()> {
    // Declaring the comment mark gets labels that hold it quoted.
    let mut writer = csv::WriterBuilder::new().delimiter(delimiter).comment(Some(b'#')).from_writer(output);
    for row in [header.map(str::to_owned)].into_iter().chain(rows) {
        writer.write_record(row.iter().zip(used).filter(|cell| cell.1).map(|cell| cell.0))?;
    }
    writer.flush()
}
