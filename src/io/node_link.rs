//! The older format of prize-collecting benchmarks: a `node` section of `name x y [type] prize`,
//! then a `link` section of `name node node cost`.

use std::collections::HashMap;

use super::error::Fault;
use super::fields::{Fields, number, quote};
use super::watch::Watch;
use super::{EDGE_BYTES, Instance};
use crate::model::{Network, NodeId};

/// The most that the collections grow by at once, for each node.
const NODE_BYTES: usize = 160;

pub fn parse(text: &str, watch: &Watch) -> Result<Instance, Fault> {
    let (mut network, mut nodes, mut positions) = (Network::new(), HashMap::new(), Vec::new());
    let (mut in_links, mut width, mut line_count) = (false, None, 0);
    for line in text.lines() {
        line_count += 1;
        watch
            .advance(line.len(), || EDGE_BYTES * network.edge_count() + NODE_BYTES * nodes.len())
            .map_err(Fault::whole)?;
        let fields: Vec<_> = Fields::new(line).collect();
        let read = match fields[..] {
            [] => Ok(()),
            [word] if word.eq_ignore_ascii_case(if width.is_none() { "node" } else { "link" }) && !in_links => {
                (in_links, width) = (width.is_some(), None);
                Ok(())
            }
            _ if *width.get_or_insert(fields.len()) != fields.len() => {
                Err(format!("{} fields, unlike the lines before it", fields.len()))
            }
            [_, source, target, cost, ..] if in_links => add_link(&mut network, &nodes, [source, target], cost),
            [name, x, y, prize] | [name, x, y, _, prize] if !in_links => {
                add_node(&mut network, name, prize).and_then(|node| {
                    positions.push([number(x, "a coordinate")?, number(y, "a coordinate")?]);
                    nodes.insert(name, node).map_or(Ok(()), |_| Err(format!("node {} is listed twice", quote(name))))
                })
            }
            _ => Err(format!("expected `{}`", if in_links { "name node node cost" } else { "name x y prize" })),
        };
        read.map_err(|cause| Fault::at(line_count, cause))?;
    }
    if !in_links {
        return Err(Fault::at(line_count, "the file has no link section, so it may have been cut off"));
    }
    place(&mut network, positions)?;
    Ok(Instance::new(network, false))
}

/// Most of these files give every node the same place, which says nothing.
pub fn place(network: &mut Network, positions: Vec<[f64; 2]>) -> Result<(), Fault> {
    if positions.iter().all(|position| *position == positions[0]) {
        return Ok(());
    }
    network
        .nodes()
        .zip(positions)
        .try_for_each(|(node, position)| network.set_position(node, position))
        .map_err(Fault::whole)
}

fn add_node(network: &mut Network, name: &str, prize: &str) -> Result<NodeId, String> {
    match number(prize, "the prize")? {
        prize if prize < 0.0 => Err(format!("the prize {prize} is negative")),
        prize => network.add_node(name, prize).map_err(|error| error.to_string()),
    }
}

pub fn add_link(
    network: &mut Network,
    nodes: &HashMap<&str, NodeId>,
    ends: [&str; 2],
    cost: &str,
) -> Result<(), String> {
    let node = |name: &str| nodes.get(name).copied().ok_or_else(|| format!("unknown node {}", quote(name)));
    network
        .add_edge(node(ends[0])?, node(ends[1])?, number(cost, "the cost")?)
        .map(drop)
        .map_err(|error| error.to_string())
}
