//! Plans as JSON, as the features of a map, and in the DIMACS and DOT formats.

use std::collections::HashMap;

use serde_json::{Map, Value};

use super::listing::{Hints, Listing};
use crate::io::error::Fault;
use crate::io::fields::quote;
use crate::model::NodeId;

const ONE_STATEMENT: &str = "expected one node or one edge on this line";

/// An answer, GeoJSON, node-link JSON, or a list of pairs.
pub fn json(text: &str, listing: &mut Listing) -> Result<(), Fault> {
    let whole: Value =
        serde_json::from_str(text).map_err(|error| Fault::at(error.line(), format!("not valid JSON: {error}")))?;
    let plan = match whole["results"].as_array().map(Vec::as_slice) {
        None => &whole,
        Some([only]) => only,
        Some(results) => {
            return Err(Fault::whole(format!(
                "this sweep has {} answers; solve the setting that you mean",
                results.len()
            )));
        }
    };
    if let Some(features) = plan["features"].as_array() {
        let none = Map::new();
        return features.iter().try_for_each(|own| feature(own["properties"].as_object().unwrap_or(&none), listing));
    }
    if plan.get("objective").is_some_and(Value::is_null) {
        return Err(Fault::whole("this answer has no solution"));
    }
    let edges = [&plan["edges"], &plan["links"], plan].into_iter().find_map(Value::as_array);
    let edges = edges.ok_or_else(|| Fault::whole("this has no list `edges`, so it is no plan"))?;
    for (index, edge) in edges.iter().enumerate() {
        let (ends, hints) = match edge.as_array().map(Vec::as_slice) {
            Some([source, target]) => {
                ([source, target], Hints { number: plan["edge_numbers"][index].as_f64(), ..Hints::default() })
            }
            _ => ([&edge["source"], &edge["target"]], Hints::of(|name| edge[name].as_f64())),
        };
        add_edge(ends, hints, listing).map_err(|cause| Fault::whole(format!("edge {}: {cause}", index + 1)))?;
    }
    for node in plan["nodes"].as_array().into_iter().flatten() {
        let node = find(node.get("id").unwrap_or(node), listing).map_err(Fault::whole)?;
        listing.add_node(node);
    }
    listing.lists_nodes |= plan["nodes"].is_array();
    Ok(())
}

/// A line or a point of a saved map. Only a served node without edges is taken from the points, so that lines can be deleted.
pub fn feature(properties: &Map<String, Value>, listing: &mut Listing) -> Result<(), Fault> {
    let value = |name: &str| properties.get(name).unwrap_or(&Value::Null);
    listing.lists_nodes = true;
    match ([value("source"), value("target")], value("node")) {
        ([Value::Null, Value::Null], Value::Null) => {
            Err("a feature has no `source` and `target`; a plan on a map must be one that Hedgerow has saved"
                .to_owned())
        }
        ([Value::Null, Value::Null], node) if value("served") == true && value("degree") == 0 => {
            find(node, listing).map(|node| listing.add_node(node))
        }
        ([Value::Null, Value::Null], _) => Ok(()),
        (ends, _) => add_edge(ends, Hints::of(|name| value(name).as_f64()), listing),
    }
    .map_err(Fault::whole)
}

fn add_edge([source, target]: [&Value; 2], hints: Hints, listing: &mut Listing) -> Result<(), String> {
    listing.add_edge([find(source, listing)?, find(target, listing)?], hints).map(drop)
}

fn find(label: &Value, listing: &Listing) -> Result<NodeId, String> {
    match label {
        Value::String(text) => listing.find(text),
        Value::Number(number) => listing.find(&number.to_string()),
        _ => {
            Err("expected the label of a node; an edge is a pair of them, or has a `source` and a `target`".to_owned())
        }
    }
}

/// A DIMACS solution, whose nodes are positions in the instance.
pub fn dimacs(text: &str, listing: &mut Listing) -> Result<(), Fault> {
    let network = listing.network;
    let node = |word: &str| {
        let node = word.parse::<usize>().ok().and_then(|number| network.node(number.checked_sub(1)?).ok());
        node.ok_or_else(|| format!("{} is not the number of a node", quote(word)))
    };
    let is_start = |line: &str| line.trim().eq_ignore_ascii_case("SECTION Finalsolution");
    let start = text
        .lines()
        .position(is_start)
        .ok_or_else(|| Fault::whole("this has no section Finalsolution, so it is no plan"))?;
    listing.lists_nodes = true;
    for (index, line) in text.lines().enumerate().skip(start + 1) {
        let added = match line.to_ascii_lowercase().split_whitespace().collect::<Vec<_>>()[..] {
            ["end"] => return Ok(()),
            ["v", number] => node(number).map(|node| listing.add_node(node)),
            ["e", source, target] => {
                node(source).and_then(|source| listing.add_edge([source, node(target)?], Hints::default())).map(drop)
            }
            [] | ["vertices" | "edges", _] => Ok(()),
            _ => Err("expected V with a node, or E with two".to_owned()),
        };
        added.map_err(|cause| Fault::at(index + 1, cause))?;
    }
    Err(Fault::whole("the solution has no End, so it may have been cut off"))
}

/// DOT with one node or edge on each line. A node goes by its `label`, if it has one.
pub fn dot(text: &str, listing: &mut Listing) -> Result<(), Fault> {
    let mut labels = HashMap::new();
    for (index, line) in text.lines().enumerate().skip_while(|line| !line.1.contains('{')).skip(1) {
        let words = dot_words(line);
        let (statement, attributes) = words.split_at(words.iter().position(|word| word == "[").unwrap_or(words.len()));
        let attribute =
            |name: &str| attributes.windows(3).find(|words| words[0] == name && words[1] == "=").map(|words| &words[2]);
        let added = match statement.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            _ if attributes.iter().skip_while(|word| *word != "]").nth(1).is_some() => Err(ONE_STATEMENT.to_owned()),
            ["}"] => return Ok(()),
            [] | ["graph" | "node" | "edge"] | [_, "=", _] => Ok(()),
            [id] => {
                let label = labels
                    .entry(id.to_owned())
                    .or_insert_with(|| attribute("label").map_or(id, String::as_str).to_owned());
                listing.find(label).map(|node| listing.add_node(node))
            }
            [source, "--" | "->", target] => {
                let ends = [source, target].map(|id| labels.get(id).map_or(id, String::as_str));
                listing.add_labelled(ends, Hints::of(|name| attribute(name)?.parse().ok())).map(drop)
            }
            _ => Err(ONE_STATEMENT.to_owned()),
        };
        added.map_err(|cause| Fault::at(index + 1, cause))?;
    }
    Err(Fault::whole("the graph has no closing brace, so it may have been cut off"))
}

fn dot_words(line: &str) -> Vec<String> {
    let (mut words, mut characters) = (vec![String::new()], line.chars());
    while let Some(character) = characters.next() {
        match character {
            '"' => {
                let mut quoted = String::new();
                while let Some(inside) = characters.next().filter(|&inside| inside != '"') {
                    quoted.extend(if inside == '\\' { characters.next() } else { Some(inside) });
                }
                words.extend([quoted.replace("&amp;", "&"), String::new()]);
            }
            '[' | ']' | '=' => words.extend([character.to_string(), String::new()]),
            ' ' | '\t' | ',' | ';' => words.push(String::new()),
            _ => words.last_mut().into_iter().for_each(|word| word.push(character)),
        }
    }
    words.retain(|word| !word.is_empty());
    words
}
