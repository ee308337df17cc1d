//! The STP format of SteinLib and DIMACS 11, with intervals. `docs/formats.md` has the rules.

use std::collections::{HashMap, HashSet};

use super::error::Fault;
use super::fields::{Fields, quote};
use super::stp_periods::Periods;
use super::stp_presolve::Presolve;
use super::stp_scenarios::{MOST_SCENARIOS, Scenarios};
use super::stp_shapes::{self, NodeWeights};
use super::watch::Watch;
use super::{EDGE_BYTES, Instance, MOST_EDGES, MOST_NODES, NUMBERED_NODE_BYTES};
use crate::model::{EdgeId, Interval, Network, NodeId};

/// Sections that do not change the problem.
const HARMLESS_SECTIONS: [&str; 6] = ["comment", "comments", "drawing", "tree", "treedecomposition", "solutions"];

const LABEL_BYTES: usize = 100;
const NODES_FIRST: &str = "the line `Nodes count` must come first";

#[derive(Clone, Copy, Default, Eq, PartialEq)]
enum Section {
    #[default]
    Outside,
    Graph,
    Terminals,
    Coordinates,
    Labels,
    Stochastic,
    Periods,
    Presolve,
    NodeWeights,
    Shape,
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

#[derive(Default)]
struct Reader {
    line: usize,
    section: Section,
    network: Option<Network>,
    kind: Option<Kind>,
    declared_edges: Option<u64>,
    declared_arcs: Option<u64>,
    arcs: u64,
    declared_terminals: Option<u64>,
    terminals: u64,
    roots: u64,
    scenarios: Scenarios,
    periods: Periods,
    presolve: Presolve,
    node_weights: NodeWeights,
    has_prize: Vec<bool>,
    has_label: HashSet<NodeId>,
    /// Each with its line.
    labels: HashMap<String, usize>,
}

pub fn parse(text: &str, watch: &Watch) -> Result<Instance, Fault> {
    let mut reader = Reader::default();
    for line in super::text::lines(text) {
        reader.line += 1;
        watch.advance(line.len(), || reader.growth()).map_err(Fault::whole)?;
        let mut fields = Fields::new(line);
        if let Some(key) = fields.next() {
            reader.read_line(key, &mut fields, watch).map_err(|cause| Fault::at(reader.line, cause))?;
        }
    }
    match reader.network {
        None if matches!(reader.section, Section::Outside | Section::End) => {
            Err(Fault::at(reader.line, "the file has no SECTION Graph"))
        }
        Some(mut network) if reader.section == Section::End => {
            if let Some((label, &line)) = reader
                .labels
                .iter()
                .filter(|(label, _)| is_taken_by_number(&network, label, &reader.has_label))
                .min_by_key(|entry| entry.1)
            {
                return Err(Fault::at(line, format!("the label {} is the number of another node", quote(label))));
            }
            let at_end = |cause| Fault::at(reader.line, cause);
            watch.check(reader.scenarios.growth() + reader.periods.growth()).map_err(at_end)?;
            let (scenarios, period_data) =
                (reader.scenarios.finish(&network).map_err(at_end)?, reader.periods.finish(&network).map_err(at_end)?);
            let is_node_weighted = reader.kind == Some(Kind::NodeWeighted);
            reader.presolve.finish(&mut network, !is_node_weighted && scenarios.is_empty())?;
            Ok(Instance { scenarios, period_data, ..Instance::new(network, is_node_weighted) })
        }
        _ => Err(Fault::at(reader.line, "the file ends without EOF, so it may have been cut off")),
    }
}

/// Whether a file that starts with this section is an STP file without its header line.
pub fn is_first_section(name: &str) -> bool {
    ["comment", "comments", "graph"].iter().any(|known| name.eq_ignore_ascii_case(known))
}

fn is_taken_by_number(network: &Network, label: &str, has_label: &HashSet<NodeId>) -> bool {
    let node = label.parse::<usize>().ok().and_then(|number| network.node(number.checked_sub(1)?).ok());
    node.is_some_and(|node| !has_label.contains(&node) && network.label(node) == label)
}

impl Reader {
    #[inline]
    fn read_line(&mut self, key: &str, fields: &mut Fields, watch: &Watch) -> Result<(), String> {
        let is = |word: &str| key.eq_ignore_ascii_case(word);
        match self.section {
            Section::Graph if is("e") => self.read_edge(fields).map(drop),
            Section::Graph if is("a") => self.read_arc(fields),
            Section::Terminals if is("tp") => self.read_terminal(Kind::Priced, fields),
            Section::Terminals if is("t") => self.read_terminal(Kind::NodeWeighted, fields),
            Section::End if key == "\u{1a}" => Ok(()),
            Section::End => Err(format!("unexpected {} after EOF", quote(key))),
            Section::Outside if is("33d32945") || is("stp") => Ok(()),
            Section::Outside if is("section") => {
                self.open(fields.next().ok_or("the section has no name")?)?;
                watch.check(self.bytes_for_section())
            }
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
            Section::Graph if is("nodes") => self.declare_nodes(fields, watch),
            Section::Graph if is("edges") => {
                declare(&mut self.declared_edges, "the number of edges", MOST_EDGES, fields)
            }
            Section::Graph if is("arcs") => declare(&mut self.declared_arcs, "the number of arcs", MOST_EDGES, fields),
            Section::NodeWeights if is("nw") => {
                self.node_weights.read_line(fields, self.network.as_mut().ok_or(NODES_FIRST)?)
            }
            Section::Shape => stp_shapes::read_line(key, fields, self.network()?),
            Section::Terminals if is("terminals") => {
                declare(&mut self.declared_terminals, "the number of terminals", 2 * MOST_NODES, fields)
            }
            Section::Graph | Section::Terminals if is("root") || is("rootp") => self.read_root(fields),
            Section::Coordinates if key.bytes().all(|byte| byte.eq_ignore_ascii_case(&b'd')) => {
                self.read_position(key.len(), fields)
            }
            Section::Graph if is("scenarios") => {
                declare(&mut self.scenarios.declared, "the number of scenarios", MOST_SCENARIOS, fields)
            }
            Section::Stochastic if is("sp") => self.scenarios.read_probabilities(fields),
            Section::Stochastic if is("se") => self.scenarios.read_costs(fields),
            Section::Stochastic if is("st") => {
                self.node(fields).and_then(|node| self.scenarios.read_terminal(node, fields))
            }
            Section::Periods if is("pl") => self.periods.read_length(fields),
            Section::Periods if is("pc") => self.periods.read_costs(fields),
            Section::Periods if is("pp") => self.node(fields).and_then(|node| self.periods.read_prizes(node, fields)),
            Section::Presolve => self.presolve.read_line(key, fields, self.line),
            Section::Labels if is("l") => self.read_label(fields),
            _ => Err(format!("{} is not supported in this section", quote(key))),
        }
    }

    /// The most that the collections take when they double next.
    fn growth(&self) -> usize {
        let edges = self.network.as_ref().map_or(0, Network::edge_count);
        EDGE_BYTES * edges + LABEL_BYTES * self.labels.len() + self.scenarios.growth() + self.periods.growth()
    }

    /// One label or position makes room for those of all nodes.
    fn bytes_for_section(&self) -> usize {
        let each = match self.section {
            Section::Labels => LABEL_BYTES,
            Section::Coordinates => size_of::<Option<[f64; 2]>>(),
            Section::NodeWeights => size_of::<f64>() + 1,
            _ => 0,
        };
        each * self.network.as_ref().map_or(0, Network::node_count)
    }

    fn open(&mut self, name: &str) -> Result<(), String> {
        self.section = match name.to_ascii_lowercase().as_str() {
            "graph" => Section::Graph,
            "terminals" => Section::Terminals,
            "stochasticprobabilities" | "stochasticweights" | "stochasticterminals" => Section::Stochastic,
            "periods" => Section::Periods,
            "presolve" => Section::Presolve,
            "nodeweights" => Section::NodeWeights,
            "shape" => Section::Shape,
            "labels" => Section::Labels,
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
                let all = self.network()?.edge_count() as u64;
                // Some files count their arcs as edges.
                let edges = if self.declared_arcs.is_none() && self.declared_edges == Some(all) {
                    all
                } else {
                    all - self.arcs
                };
                for (what, declared, found) in
                    [("edges", self.declared_edges, edges), ("arcs", self.declared_arcs, self.arcs)]
                {
                    declared
                        .filter(|&declared| declared != found)
                        .map_or(Ok(()), |declared| mismatch(what, declared, found))?;
                }
                Ok(())
            }
            Section::NodeWeights => self.node_weights.finish(self.network.as_ref().ok_or(NODES_FIRST)?),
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

    fn declare_nodes(&mut self, fields: &mut Fields, watch: &Watch) -> Result<(), String> {
        let mut count = self.network.as_ref().map(|network| network.node_count() as u64);
        declare(&mut count, "the number of nodes", MOST_NODES, fields)?;
        let count = count.filter(|&count| count > 0).ok_or("a network needs at least one node")? as usize;
        watch.check(NUMBERED_NODE_BYTES * count)?;
        (self.network, self.has_prize) = (Some(Network::numbered(count)), vec![false; count]);
        Ok(())
    }

    #[inline]
    fn read_edge(&mut self, fields: &mut Fields) -> Result<EdgeId, String> {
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
        self.network()?.add_edge(source, target, cost.unwrap_or_default()).map_err(|error| error.to_string())
    }

    fn read_arc(&mut self, fields: &mut Fields) -> Result<(), String> {
        let edge = self.read_edge(fields)?;
        self.arcs += 1;
        self.network()?.direct(edge).map_err(|error| error.to_string())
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
        if std::mem::replace(&mut self.has_prize[node], true) {
            return Err(format!("node {} has a prize already", node.index() + 1));
        }
        self.network()?.set_prize(node, prize).map_err(|error| error.to_string())
    }

    fn read_root(&mut self, fields: &mut Fields) -> Result<(), String> {
        let node = self.node(fields)?;
        fields.finish()?;
        self.roots += 1;
        self.network()?.add_root(node).map_err(|error| error.to_string())
    }

    fn read_label(&mut self, fields: &mut Fields) -> Result<(), String> {
        let node = self.node(fields)?;
        let label: String =
            serde_json::from_str(fields.rest()).map_err(|_| "a label must be in double quotes, as in JSON")?;
        if !self.has_label.insert(node) || self.labels.insert(label.clone(), self.line).is_some() {
            return Err("this node or this label has been given already".to_owned());
        }
        self.network()?.set_label(node, label);
        Ok(())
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
        fields.node(self.network()?.node_count())
    }

    #[inline]
    fn network(&mut self) -> Result<&mut Network, String> {
        self.network.as_mut().ok_or_else(|| NODES_FIRST.to_owned())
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
