//! A solution for other programs: DIMACS 11, GraphML and DOT.

use std::collections::HashSet;
use std::io::{self, Write};

use quick_xml::escape::escape;

use super::wording::printable;
use crate::families::description::{Attribute, Attributes, Description};
use crate::model::{Network, NodeId};

/// Nodes are numbered as in the STP form of the instance.
pub fn write_dimacs(name: &str, description: &Description, threads: usize, output: &mut dyn Write) -> io::Result<()> {
    let Description { headline, network, nodes, edges, .. } = description;
    let problem = match network.required_nodes().count() {
        _ if headline.is_maximised && network.edges().all(|edge| network.cost(edge).high == 0.0) => "MWCS",
        _ if network.customer_count() == 0 => "SPG",
        0 => "PCSPG",
        _ => "RPCST",
    };
    let (name, seconds) = (printable(name).replace('"', "'"), headline.elapsed.as_secs_f64());
    writeln!(
        output,
        "SECTION Comment\nName \"{name}\"\nProblem \"{problem}\"\nProgram \"Hedgerow\"\nVersion \"{}\"\nEnd\n\nSECTION Solutions",
        env!("CARGO_PKG_VERSION")
    )?;
    headline.objective.iter().try_for_each(|objective| writeln!(output, "Solution {seconds} {objective}"))?;
    writeln!(output, "End\n\nSECTION Run\nThreads {threads}\nTime {seconds}")?;
    headline.bound.iter().try_for_each(|bound| writeln!(output, "Dual {bound}"))?;
    headline.objective.iter().try_for_each(|objective| writeln!(output, "Primal {objective}"))?;
    writeln!(output, "End\n\nSECTION Finalsolution\nVertices {}", nodes.len())?;
    nodes.iter().try_for_each(|node| writeln!(output, "V {}", node.index() + 1))?;
    writeln!(output, "Edges {}", edges.len())?;
    for [source, target] in edges.iter().map(|&edge| network.ends(edge)) {
        writeln!(output, "E {} {}", source.index() + 1, target.index() + 1)?;
    }
    writeln!(output, "End")
}

pub fn write_graphml(description: &Description, output: &mut dyn Write) -> io::Result<()> {
    let (network, attributes) = (description.network, description.attributes());
    writeln!(
        output,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">"
    )?;
    writeln!(output, "<key id=\"name\" for=\"node\" attr.name=\"name\" attr.type=\"string\"/>")?;
    let node_keys = names(&attributes.of_nodes).chain(["x", "y"]).map(|name| ("node", name));
    for (owner, name) in node_keys.chain(names(&attributes.of_edges).map(|name| ("edge", name))) {
        writeln!(output, "<key id=\"{owner}_{name}\" for=\"{owner}\" attr.name=\"{name}\" attr.type=\"double\"/>")?;
    }
    writeln!(output, "<graph id=\"tree\" edgedefault=\"undirected\">")?;
    for &node in description.nodes.iter() {
        let label = printable(&network.label(node));
        write!(output, "<node id=\"n{}\"><data key=\"name\">{}</data>", node.index() + 1, escape(&label))?;
        node_values(network, &attributes, node)
            .try_for_each(|(name, value)| write!(output, "<data key=\"node_{name}\">{value}</data>"))?;
        writeln!(output, "</node>")?;
    }
    for &edge in description.edges.iter() {
        let [source, target] = network.ends(edge).map(|end| end.index() + 1);
        write!(output, "<edge source=\"n{source}\" target=\"n{target}\">")?;
        values(&attributes.of_edges, edge)
            .try_for_each(|(name, value)| write!(output, "<data key=\"edge_{name}\">{value}</data>"))?;
        writeln!(output, "</edge>")?;
    }
    writeln!(output, "</graph>\n</graphml>")
}

pub fn write_dot(description: &Description, output: &mut dyn Write) -> io::Result<()> {
    let (network, attributes) = (description.network, description.attributes());
    let marked_nodes: HashSet<_> = attributes.marked_nodes.iter().collect();
    let marked_edges: HashSet<_> = attributes.marked_edges.iter().collect();
    let colour = |is_marked: bool| if is_marked { ", color=\"#d55e00\"" } else { "" };
    writeln!(output, "graph tree {{")?;
    for &node in description.nodes.iter() {
        // Graphviz reads backslashes and entities even in quotes.
        let label = printable(&network.label(node)).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
        write!(output, "  n{} [label=\"{label}\"", node.index() + 1)?;
        node_values(network, &attributes, node).try_for_each(|(name, value)| write!(output, ", {name}=\"{value}\""))?;
        writeln!(output, "{}];", colour(marked_nodes.contains(&node)))?;
    }
    for &edge in description.edges.iter() {
        let [source, target] = network.ends(edge).map(|end| end.index() + 1);
        write!(output, "  n{source} -- n{target} [")?;
        for (position, (name, value)) in values(&attributes.of_edges, edge).enumerate() {
            write!(output, "{}{name}=\"{value}\"", if position == 0 { "" } else { ", " })?;
        }
        writeln!(output, "{}];", colour(marked_edges.contains(&edge)))?;
    }
    writeln!(output, "}}")
}

fn names<Id>(attributes: &[Attribute<Id>]) -> impl Iterator<Item = &'static str> {
    attributes.iter().map(|attribute| attribute.0)
}

/// A value that is not finite is left out, as each reader spells those in its own way.
fn values<Id: Copy>(attributes: &[Attribute<Id>], id: Id) -> impl Iterator<Item = (&'static str, f64)> {
    attributes.iter().map(move |(name, value)| (*name, value(id))).filter(|entry| entry.1.is_finite())
}

/// With the position, if the node has one.
fn node_values(network: &Network, attributes: &Attributes, node: NodeId) -> impl Iterator<Item = (&'static str, f64)> {
    let position = network.position(node).into_iter().flat_map(|[x, y]| [("x", x), ("y", y)]);
    values(&attributes.of_nodes, node).chain(position)
}
