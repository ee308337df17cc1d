//! GraphML, as networkx, OSMnx, igraph, Gephi and Cytoscape write it. A `key` element declares an
//! attribute, and the `data` elements of nodes and edges give its values.

use std::collections::{HashMap, HashSet};

use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::Graph;
use crate::io::error::Fault;
use crate::io::fields::quote;
use crate::io::foreign;
use crate::io::text::LineCounter;
use crate::io::watch::Watch;

/// Any XML. A table may start with a label such as `<5`.
pub fn is_recognised(text: &str) -> bool {
    let starts = ["<?xml", "<!", "<graph", "<gexf", "<osm", "<html", "<kml", "<svg", "<table"];
    starts.iter().any(|start| text.trim_start().starts_with(start))
}

/// A node or an edge whose element is still open.
struct Item {
    line: usize,
    labels: Vec<String>,
    attributes: Vec<(String, String)>,
}

struct Parser<'a> {
    graph: Graph,
    watch: &'a Watch,
    /// The names of the open elements.
    open: Vec<String>,
    /// The attribute's name for each key.
    keys: HashMap<String, String>,
    /// The name of the last key, and what it is for.
    key: (String, String),
    node_defaults: Vec<(String, String)>,
    edge_defaults: Vec<(String, String)>,
    item: Option<Item>,
    /// The text of the open `data` or `default` element.
    value: String,
    /// Unknown until the graph opens.
    is_directed: Option<bool>,
}

pub fn parse(text: &str, watch: &Watch) -> Result<Graph, Fault> {
    watch.check(3 * text.len()).map_err(Fault::whole)?;
    let (mut reader, mut lines) = (Reader::from_str(text), LineCounter::new(text));
    reader.config_mut().expand_empty_elements = true;
    let mut parser = Parser {
        graph: Graph::new("GraphML", true),
        watch,
        open: Vec::new(),
        keys: HashMap::new(),
        key: Default::default(),
        node_defaults: Vec::new(),
        edge_defaults: Vec::new(),
        item: None,
        value: String::new(),
        is_directed: None,
    };
    loop {
        let line = lines.line_at(reader.buffer_position() as usize);
        match reader.read_event().map_err(|error| Fault::at(line, format!("not valid XML: {error}")))? {
            Event::Start(element) if parser.open.is_empty() && element.local_name().as_ref() != "graphml" => {
                return Err(foreign::refusal(foreign::xml(element.local_name().as_ref())));
            }
            Event::Eof if parser.open.is_empty() && parser.is_directed.is_some() => return Ok(parser.finish()),
            Event::Eof => return Err(Fault::at(line, "the file has no whole graph, so it may have been cut off")),
            event => parser.read(event, line).map_err(|cause| Fault::at(line, cause))?,
        }
    }
}

impl Parser<'_> {
    fn read(&mut self, event: Event, line: usize) -> Result<(), String> {
        let entries = self.open.len() + self.keys.len() + self.graph.names.len();
        self.watch.advance(event.len(), || 200 * entries + self.value.len())?;
        let in_value = self.open.last().is_some_and(|name| name == "data" || name == "default");
        match event {
            Event::Start(element) => self.start(&element, line)?,
            Event::End(_) => self.end()?,
            Event::Text(text) if in_value => self.value.push_str(&text),
            Event::CData(text) if in_value => self.value.push_str(&text),
            Event::GeneralRef(name) if in_value => match name.resolve_char_ref().map_err(|error| error.to_string())? {
                Some(character) => self.value.push(character),
                None => {
                    self.value += resolve_xml_entity(&name).ok_or_else(|| format!("unknown entity {}", quote(&name)))?
                }
            },
            _ => {}
        }
        Ok(())
    }

    fn start(&mut self, element: &BytesStart, line: usize) -> Result<(), String> {
        let name = element.local_name().as_ref().to_owned();
        let optional = |key: &str| {
            let attribute = element.try_get_attribute(key).map_err(|error| error.to_string())?;
            let value = attribute.map(|attribute| attribute.normalized_value(XmlVersion::Implicit1_0));
            value.transpose().map(|value| value.map(String::from)).map_err(|error| error.to_string())
        };
        let needed = |key: &str| optional(key)?.ok_or_else(|| format!("this {name} has no {key:?}"));
        match (self.open.last().map_or("", String::as_str), name.as_str(), self.open.len()) {
            ("graphml", "key", 1) => {
                let id = needed("id")?;
                self.key = (optional("attr.name")?.unwrap_or_else(|| id.clone()), optional("for")?.unwrap_or_default());
                self.keys.insert(id, self.key.0.clone());
            }
            ("graphml", "graph", 1) if self.is_directed.is_none() => {
                self.is_directed = Some(optional("edgedefault")?.is_some_and(|kind| kind == "directed"));
            }
            ("graphml", "graph", 1) => return Err("the file has a second graph; keep one".to_owned()),
            ("node" | "edge", "graph", 3) => return Err("nested graphs are not supported".to_owned()),
            ("graph", "hyperedge", 2) => return Err("hyperedges are not supported".to_owned()),
            ("graph", "node", 2) => {
                self.item = Some(Item { line, labels: vec![needed("id")?], attributes: self.node_defaults.clone() });
            }
            ("graph", "edge", 2) => {
                let stated = optional("directed")?.map(|flag| flag == "true" || flag == "1");
                if stated.or(self.is_directed) == Some(true) {
                    self.graph.direct_next(line);
                    self.graph.has_doubtful_arcs |= stated.is_none();
                }
                let labels = vec![needed("source")?, needed("target")?];
                self.item = Some(Item { line, labels, attributes: self.edge_defaults.clone() });
            }
            ("graphml", "node" | "edge", 1) => return Err(format!("this {name} is outside the graph")),
            ("node" | "edge", "data", 3) => {
                let key = needed("key")?;
                self.key.0 = self.keys.get(&key).cloned().unwrap_or(key);
                self.value.clear();
            }
            ("key", "default", 2) => self.value.clear(),
            _ => {}
        }
        self.open.push(name);
        Ok(())
    }

    fn end(&mut self) -> Result<(), String> {
        let name = self.open.pop().unwrap_or_default();
        let mut attribute = || (self.key.0.clone(), std::mem::take(&mut self.value).trim().to_owned());
        match (name.as_str(), self.open.len()) {
            ("default", 2) => {
                let default = attribute();
                let applies = |kind: &str| ["", "all", kind].contains(&self.key.1.as_str());
                self.node_defaults.extend(applies("node").then(|| default.clone()));
                self.edge_defaults.extend(applies("edge").then_some(default));
            }
            ("data", 3) if let Some(item) = &mut self.item => item.attributes.push(attribute()),
            ("node" | "edge", 2) if let Some(Item { line, labels, attributes }) = self.item.take() => {
                let labels: Vec<_> = labels.iter().map(String::as_str).collect();
                if let [id] = labels[..] {
                    self.graph.names.extend(name_for(id, &attributes).map(|name| (id.to_owned(), name.to_owned())));
                }
                let records = if labels.len() == 1 { &mut self.graph.nodes } else { &mut self.graph.edges };
                records.push(line, &labels, &attributes, self.watch)?;
            }
            _ => {}
        }
        Ok(())
    }

    /// Names replace identifiers only if each node has its own.
    fn finish(mut self) -> Graph {
        let distinct: HashSet<_> = self.graph.names.iter().map(|entry| &entry.1).collect();
        if distinct.len() != self.graph.nodes.len() {
            self.graph.names.clear();
        }
        self.graph
    }
}

/// The name of a node whose identifier a program made up: `n0` in igraph, a number in Cytoscape.
fn name_for<'a>(id: &str, attributes: &'a [(String, String)]) -> Option<&'a str> {
    let value = |name: &str| attributes.iter().rev().find(|entry| entry.0 == name).map(|entry| entry.1.as_str());
    let is_made_up = id.strip_prefix('n').is_some_and(|number| number.parse::<u64>().is_ok())
        || value("SUID").or(value("shared name")).is_some();
    value("name").filter(|name| is_made_up && !name.is_empty())
}
