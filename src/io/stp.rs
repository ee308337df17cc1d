//! The STP format of SteinLib and DIMACS 11, with intervals. `docs/formats.md` has the rules.

use super::Instance;
use super::error::Fault;
use super::fields::{Fields, quote};
use crate::model::{Interval, Network, NodeId, Variant};

/// A header cannot make the reader allocate more than this.
pub const MOST_NODES: u64 = 20_000_000;
pub const MOST_EDGES: u64 = 200_000_000;

/// Sections that do not change the problem.
const HARMLESS_SECTIONS: [&str; 6] = ["comment", "comments", "drawing", "tree", "treedecomposition", "solutions"];

#[derive(Clone, Copy, Eq, PartialEq)]
enum Section {
    Outside,
    Graph,
    Terminals,
    Coordinates,
    Skipped,
    /// After `EOF`.
    End,
}

/// The lines that only one kind of problem has.
#[derive(Clone, Copy, Eq, PartialEq)]
enum Kind {
    /// `E u v cost` and `TP v prize`.
    Priced,
    /// `E u v` and `T v weight`.
    NodeWeighted,
}

struct Reader {
    section: Section,
    network: Option<Network>,
    kind: Option<Kind>,
    declared_edges: Option<u64>,
    declared_terminals: Option<u64>,
    terminals: u64,
    roots: u64,
    has_prize: Vec<bool>,
}

pub fn parse(text: &str) -> Result<Instance, Fault> {
    let mut reader = Reader {
        section: Section::Outside,
        network: None,
        kind: None,
        declared_edges: None,
        declared_terminals: None,
        terminals: 0,
        roots: 0,
        has_prize: Vec::new(),
    };
    let mut line_count = 0;
    for line in text.lines() {
        line_count += 1;
        let mut fields = Fields::new(line);
        if let Some(key) = fields.next() {
            reader.read_line(key, &mut fields).map_err(|cause| Fault::at(line_count, cause))?;
        }
    }
    match reader.network {
        None if line_count == 0 => Err(Fault::whole("the file is empty")),
        None if matches!(reader.section, Section::Outside | Section::End) => {
            Err(Fault::at(line_count, "the file has no SECTION Graph"))
        }
        Some(network) if reader.section == Section::End => {
            let variant =
                if reader.kind == Some(Kind::NodeWeighted) { Variant::NetWorth } else { Variant::GoemansWilliamson };
            Ok(Instance { network, variant, warnings: Vec::new() })
        }
        _ => Err(Fault::at(line_count, "the file ends without EOF, so it may have been cut off")),
    }
}

impl Reader {
    #[inline]
    fn read_line(&mut self, key: &str, fields: &mut Fields) -> Result<(), String> {
        let is = |word: &str| key.eq_ignore_ascii_case(word);
        match self.section {
            Section::Graph if is("e") => self.read_edge(fields),
            Section::Terminals if is("tp") => self.read_terminal(Kind::Priced, fields),
            Section::Terminals if is("t") => self.read_terminal(Kind::NodeWeighted, fields),
            Section::End if key == "\u{1a}" => Ok(()),
            Section::End => Err(format!("unexpected {} after EOF", quote(key))),
            Section::Outside if is("33d32945") => Ok(()),
            Section::Outside if is("section") => self.open(fields.next().ok_or("the section has no name")?),
            Section::Outside if is("eof") => {
                self.section = Section::End;
                Ok(())
            }
            Section::Outside => Err(format!("expected SECTION or EOF, as in an STP file, but found {}", quote(key))),
            _ if is("end") && fields.clone().next().is_none() => self.close(),
            _ if is("section") || is("eof") => {
                Err(format!("{} comes before the END of the last section", key.to_uppercase()))
            }
            Section::Skipped => Ok(()),
            Section::Graph if is("nodes") => self.declare_nodes(fields),
            Section::Graph if is("edges") => {
                declare(&mut self.declared_edges, "the number of edges", MOST_EDGES, fields)
            }
            Section::Graph if is("a") || is("arcs") => {
                Err("directed arcs are not supported; the network must be undirected, with E lines".to_owned())
            }
            Section::Terminals if is("terminals") => {
                declare(&mut self.declared_terminals, "the number of terminals", 2 * MOST_NODES, fields)
            }
            Section::Graph | Section::Terminals if is("root") || is("rootp") => self.read_root(fields),
            Section::Coordinates if key.bytes().all(|byte| byte.eq_ignore_ascii_case(&b'd')) => {
                self.read_position(key.len(), fields)
            }
            _ => Err(format!("{} is not supported in this section", quote(key))),
        }
    }

    fn open(&mut self, name: &str) -> Result<(), String> {
        self.section = match name.to_ascii_lowercase().as_str() {
            "graph" => Section::Graph,
            "terminals" => Section::Terminals,
            "coordinates" => Section::Coordinates,
            name if HARMLESS_SECTIONS.contains(&name) => Section::Skipped,
            _ => {
                return Err(format!(
                    "section {} is not supported, and skipping it could change the problem",
                    quote(name)
                ));
            }
        };
        Ok(())
    }

    fn close(&mut self) -> Result<(), String> {
        let mismatch = |what: &str, declared: u64, found: u64| {
            Err(format!("the section declares {declared} {what} but has {found}"))
        };
        match std::mem::replace(&mut self.section, Section::Outside) {
            Section::Graph => {
                let found = self.network()?.edge_count() as u64;
                self.declared_edges
                    .filter(|&declared| declared != found)
                    .map_or(Ok(()), |declared| mismatch("edges", declared, found))
            }
            // Some files count the root as a terminal, and some do not.
            Section::Terminals => match self.declared_terminals {
                Some(declared) if !(self.terminals..=self.terminals + self.roots).contains(&declared) => {
                    mismatch("terminals", declared, self.terminals)
                }
                _ => Ok(()),
            },
            _ => Ok(()),
        }
    }

    fn declare_nodes(&mut self, fields: &mut Fields) -> Result<(), String> {
        let mut count = self.network.as_ref().map(|network| network.node_count() as u64);
        declare(&mut count, "the number of nodes", MOST_NODES, fields)?;
        let count = count.filter(|&count| count > 0).ok_or("a network needs at least one node")? as usize;
        (self.network, self.has_prize) = (Some(Network::numbered(count)), vec![false; count]);
        Ok(())
    }

    #[inline]
    fn read_edge(&mut self, fields: &mut Fields) -> Result<(), String> {
        let (source, target) = (self.node(fields)?, self.node(fields)?);
        let cost = fields.interval("the cost")?;
        if !self.agrees(if cost.is_some() { Kind::Priced } else { Kind::NodeWeighted }) {
            return Err(if cost.is_some() {
                "this edge has a cost, but earlier ones have none"
            } else {
                "the cost is missing"
            }
            .to_owned());
        }
        self.network()?.add_edge(source, target, cost.unwrap_or_default()).map(drop).map_err(|error| error.to_string())
    }

    #[inline]
    fn read_terminal(&mut self, kind: Kind, fields: &mut Fields) -> Result<(), String> {
        let node = self.node(fields)?;
        self.terminals += 1;
        match (kind, fields.interval("the prize")?) {
            (Kind::NodeWeighted, None) => self.network()?.require(node).map_err(|error| error.to_string()),
            (Kind::Priced, None) => Err("the prize is missing".to_owned()),
            (_, Some(prize)) => self.set_prize(kind, node, prize),
        }
    }

    fn set_prize(&mut self, kind: Kind, node: NodeId, prize: Interval) -> Result<(), String> {
        if !self.agrees(kind) {
            return Err("edges with costs go with `TP node prize`, and edges without costs with `T node weight`; this file mixes them".to_owned());
        }
        if kind == Kind::Priced && prize.low < 0.0 {
            return Err(format!("the prize {} is negative", prize.low));
        }
        if std::mem::replace(&mut self.has_prize[node], true) {
            return Err(format!("node {} has a prize already", node.index() + 1));
        }
        self.network()?.set_prize(node, prize).map_err(|error| error.to_string())
    }

    fn read_root(&mut self, fields: &mut Fields) -> Result<(), String> {
        let node = self.node(fields)?;
        fields.finish()?;
        self.roots += 1;
        self.network()?.require(node).map_err(|error| error.to_string())
    }

    /// Keeps the first two of `dimensions` coordinates.
    fn read_position(&mut self, dimensions: usize, fields: &mut Fields) -> Result<(), String> {
        let node = self.node(fields)?;
        let mut position = [0.0; 2];
        for coordinate in position.iter_mut().take(dimensions) {
            *coordinate = fields.number("a coordinate")?.ok_or("a coordinate is missing")?;
        }
        self.network()?.set_position(node, position).map_err(|error| error.to_string())
    }

    #[inline]
    fn agrees(&mut self, kind: Kind) -> bool {
        *self.kind.get_or_insert(kind) == kind
    }

    #[inline]
    fn node(&mut self, fields: &mut Fields) -> Result<NodeId, String> {
        let (count, number) = (self.network()?.node_count(), fields.whole_number("a node")?);
        if (1..=count as u64).contains(&number) {
            Ok(NodeId::new(number as usize - 1))
        } else {
            Err(format!("unknown node {number}; the nodes are 1 to {count}"))
        }
    }

    #[inline]
    fn network(&mut self) -> Result<&mut Network, String> {
        self.network.as_mut().ok_or_else(|| "the line `Nodes count` must come first".to_owned())
    }
}

fn declare(count: &mut Option<u64>, what: &str, most: u64, fields: &mut Fields) -> Result<(), String> {
    let value = fields.whole_number(what)?;
    if value > most {
        return Err(format!("{what} is {value}, above the limit of {most}"));
    }
    if count.replace(value).is_some() {
        return Err(format!("{what} is given twice"));
    }
    fields.finish()
}
