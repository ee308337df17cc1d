//! The Steiner files of Beasley's OR-Library: the numbers of nodes and edges, a line `u v cost` for
//! each edge, the number of terminals, and the terminals.

use super::error::Fault;
use super::fields::Fields;
use super::watch::Watch;
use super::{EDGE_BYTES, Instance, MOST_EDGES, MOST_NODES, NUMBERED_NODE_BYTES, text};
use crate::model::{Network, NodeId};

/// Whether the text starts with two counts and an edge. A file that ends after as many edges as it
/// declares is an edge table under a title.
pub fn is_recognised(text: &str) -> bool {
    let mut rows = text::lines(text).map(Fields::new).filter(|fields| fields.clone().next().is_some());
    let mut whole_numbers = |count: usize, width: usize| {
        let fields = rows.next().filter(|fields| fields.clone().count() == width)?;
        fields.take(count).map(|field| field.parse::<usize>().ok()).collect::<Option<Vec<_>>>()
    };
    let Some((counts, _)) = whole_numbers(2, 2).zip(whole_numbers(2, 3)) else { return false };
    counts[1] > 0 && 1 + rows.take(counts[1]).count() != counts[1]
}

#[derive(Default)]
struct Reader {
    network: Network,
    edges: Option<u64>,
    terminals_left: Option<u64>,
}

pub fn parse(text: &str, watch: &Watch) -> Result<Instance, Fault> {
    let (mut reader, mut number) = (Reader::default(), 0);
    for line in text::lines(text) {
        number += 1;
        watch
            .advance(line.len(), || EDGE_BYTES * reader.network.edge_count())
            .and_then(|()| reader.read_line(&mut Fields::new(line), watch))
            .map_err(|cause| Fault::at(number, format!("{cause} (read as an OR-Library file)")))?;
    }
    if reader.terminals_left != Some(0) {
        return Err(Fault::at(
            number,
            "this OR-Library file ends before its last terminal, so it may have been cut off",
        ));
    }
    Ok(Instance::new(reader.network, false))
}

impl Reader {
    fn read_line(&mut self, fields: &mut Fields, watch: &Watch) -> Result<(), String> {
        while fields.clone().next().is_some() {
            match (self.edges, self.terminals_left) {
                (None, _) => {
                    let nodes = fields.whole_number("the number of nodes")?;
                    let edges = fields.whole_number("the number of edges")?;
                    if nodes > MOST_NODES || edges > MOST_EDGES {
                        return Err(format!("the limits are {MOST_NODES} nodes and {MOST_EDGES} edges"));
                    }
                    watch.check(NUMBERED_NODE_BYTES * nodes as usize)?;
                    (self.network, self.edges) = (Network::numbered(nodes as usize), Some(edges));
                }
                (Some(edges), _) if (self.network.edge_count() as u64) < edges => {
                    let (source, target) = (self.node(fields)?, self.node(fields)?);
                    let cost = fields.number("the cost")?.ok_or("the cost is missing")?;
                    self.network.add_edge(source, target, cost).map_err(|error| error.to_string())?;
                    fields.finish()?;
                }
                (_, None) => {
                    self.terminals_left = Some(fields.whole_number("the number of terminals")?);
                    fields.finish()?;
                }
                (_, Some(0)) => return Err("there are more terminals than the file declares".to_owned()),
                (_, Some(left)) => {
                    self.network.require(self.node(fields)?).map_err(|error| error.to_string())?;
                    self.terminals_left = Some(left - 1);
                }
            }
        }
        Ok(())
    }

    fn node(&self, fields: &mut Fields) -> Result<NodeId, String> {
        fields.node(self.network.node_count())
    }
}
