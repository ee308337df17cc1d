//! Writes an instance as two tables, so that reading them back gives the same instance.

use std::io::{self, Write};

use super::formula::guard;
use crate::model::{EdgeId, NodeId};
use crate::{Instance, Variant};

/// A header, and the cell of each row.
type Column<'a, Id> = (String, Box<dyn Fn(Id) -> String + 'a>);

fn column<'a, Id, Cell: ToString>(
    is_used: bool,
    header: impl ToString,
    cell: impl Fn(Id) -> Cell + 'a,
) -> Option<Column<'a, Id>> {
    is_used.then(|| (header.to_string(), Box::new(move |id| cell(id).to_string()) as _))
}

/// A column of 0 and 1, if any row has a 1.
fn flag<'a, Id>(
    mut rows: impl Iterator<Item = Id>,
    header: &str,
    is_set: impl Fn(Id) -> bool + 'a,
) -> Option<Column<'a, Id>> {
    column(rows.any(&is_set), header, move |id| u8::from(is_set(id)))
}

pub fn write_edges(output: &mut dyn Write, instance: &Instance, delimiter: u8) -> io::Result<()> {
    let (network, data) = (&instance.network, &instance.period_data);
    let fixed = [
        column(true, "source", |edge| guard(&network.label(network.ends(edge)[0]))),
        column(true, "target", |edge| guard(&network.label(network.ends(edge)[1]))),
        column(instance.variant != Variant::NetWorth, "cost", |edge| network.cost(edge).low),
        column(network.has_uncertain_costs(), "cost_high", |edge| network.cost(edge).high),
        column(!data.lengths.is_empty(), "length", |edge: EdgeId| data.lengths[edge]),
        flag(network.edges(), "directed", |edge| network.is_arc(edge)),
        flag(network.edges(), "required", |edge| network.is_edge_required(edge)),
        flag(network.edges(), "forbidden", |edge| network.is_edge_forbidden(edge)),
    ];
    let by_period = data
        .costs
        .iter()
        .enumerate()
        .map(|(period, costs)| column(true, format!("cost_{}", period + 1), |edge: EdgeId| costs[edge]));
    write(output, delimiter, fixed.into_iter().chain(by_period).flatten().collect(), network.edges())
}

pub fn write_nodes(output: &mut dyn Write, instance: &Instance, delimiter: u8) -> io::Result<()> {
    let network = &instance.network;
    let mut isolated = vec![true; network.node_count()];
    network.all_ends().as_flattened().iter().for_each(|&end| isolated[end] = false);
    let has_positions = network.nodes().any(|node| network.position(node).is_some());
    let coordinate =
        |axis: usize| move |node| network.position(node).map(|position| position[axis].to_string()).unwrap_or_default();
    let fixed = [
        column(true, "node", |node| guard(&network.label(node))),
        column(true, "prize", |node| network.prize(node).low),
        column(network.has_uncertain_prizes(), "prize_high", |node| network.prize(node).high),
        column(has_positions, "x", coordinate(0)),
        column(has_positions, "y", coordinate(1)),
        column(network.required_nodes().count() > network.roots().len(), "required", |node| {
            u8::from(network.is_required(node))
        }),
        flag(network.nodes(), "root", |node| network.is_root(node)),
        flag(network.nodes(), "isolated", |node: NodeId| isolated[node]),
        column(network.has_node_costs(), "node_cost", |node| network.node_cost(node)),
        flag(network.nodes(), "is_source", |node| network.is_source(node)),
        flag(network.nodes(), "forbidden", |node| network.is_forbidden(node)),
    ];
    let by_period = instance
        .period_data
        .prizes
        .iter()
        .enumerate()
        .map(|(period, prizes)| column(true, format!("prize_{}", period + 1), |node: NodeId| prizes[node]));
    write(output, delimiter, fixed.into_iter().chain(by_period).flatten().collect(), network.nodes_in_order_of_roots())
}

fn write<Id: Copy>(
    output: &mut dyn Write,
    delimiter: u8,
    columns: Vec<Column<Id>>,
    rows: impl Iterator<Item = Id>,
) -> io::Result<()> {
    // Declaring the comment mark gets labels that hold it quoted.
    let mut writer = csv::WriterBuilder::new().delimiter(delimiter).comment(Some(b'#')).from_writer(output);
    writer.write_record(columns.iter().map(|column| &column.0))?;
    for row in rows {
        writer.write_record(columns.iter().map(|column| column.1(row)))?;
    }
    writer.flush()
}
