//! Node-link JSON, as `networkx.node_link_data` and D3 write it: a list `nodes`, and a list `edges`
//! or `links` whose items have a `source` and a `target`.

use std::borrow::Cow;
use std::collections::HashMap;

use serde_json::value::RawValue;
use serde_json::{Map, Value};

use super::Graph;
use crate::io::error::Fault;
use crate::io::foreign::refusal;
use crate::io::text::LineCounter;
use crate::io::watch::Watch;

/// The most memory that a parsed value takes for each byte of its text.
const VALUE_BYTES: usize = 80;

/// A table may start with a bracket too, as in `[from],[to]`. JSON below a comment gets the error of JSON.
pub fn is_recognised(text: &str) -> bool {
    let is_comment = |line: &&str| line.starts_with("//") || line.starts_with("```");
    let mut marks =
        text.lines().skip_while(is_comment).flat_map(str::chars).filter(|character| !character.is_whitespace());
    matches!((marks.next(), marks.next()), (Some('{'), Some('"' | '}')) | (Some('['), Some('{' | '[' | ']')))
}

pub fn parse(text: &str, watch: &Watch) -> Result<Graph, Fault> {
    watch.check(4 * text.len() + 16 * memchr::memchr_iter(b',', text.as_bytes()).count()).map_err(Fault::whole)?;
    let text = without_nan(text);
    if text.trim_start().starts_with('[') {
        let is_cx = text.contains("\"numberVerification\"") || text.contains("\"CXVersion\"");
        return Err(refusal(if is_cx { "a Cytoscape CX file" } else { "a JSON list, not node-link JSON" }));
    }
    let top: HashMap<String, &RawValue> =
        serde_json::from_str(&text).map_err(|error| Fault::at(error.line(), format!("not valid JSON: {error}")))?;
    let has = |key: &str| top.contains_key(key);
    let (nodes, edges) = match (top.get("nodes"), top.get("edges").xor(top.get("links"))) {
        _ if has("format_version") && has("status") => {
            return Err(Fault::whole("this is a saved answer, not an instance"));
        }
        (Some(nodes), Some(edges)) => (nodes, edges),
        _ if has("features") || has("geometry") => return Err(refusal("a GeoJSON file")),
        _ if has("elements") => return Err(refusal("a Cytoscape.js file (.cyjs)")),
        _ if has("adjacency") => return Err(refusal("the adjacency JSON of networkx")),
        _ => return Err(Fault::whole("node-link JSON needs a list \"nodes\", and either \"edges\" or \"links\"")),
    };
    let is_directed = top.get("directed").is_some_and(|flag| !["false", "0", "null"].contains(&flag.get()));
    let (mut graph, mut labels, mut has_ids) = (Graph::new("node-link JSON", true), Vec::new(), false);
    for_each(&text, nodes, "node", watch, |line, mut item| {
        has_ids |= item.contains_key("id");
        let label = item.shift_remove("id").or_else(|| item.shift_remove("name")).ok_or("it has no \"id\"")?;
        labels.push(shown(label));
        graph.nodes.push(line, &[&labels[labels.len() - 1]], &attributes(item), watch)
    })?;
    for_each(&text, edges, "edge", watch, |line, mut item| {
        let mut end = |key: &str| match item.shift_remove(key) {
            // Where nodes have no identifiers, D3 counts them from 0.
            Some(Value::Number(number)) if !has_ids => (number.as_u64().and_then(|index| labels.get(index as usize)))
                .cloned()
                .ok_or_else(|| format!("there is no node at position {number}")),
            end => end.map(shown).ok_or_else(|| format!("it has no {key:?}")),
        };
        let (source, target) = (end("source")?, end("target")?);
        if is_directed {
            graph.direct_next(line);
        }
        graph.edges.push(line, &[&source, &target], &attributes(item), watch)
    })?;
    Ok(graph)
}

/// Visits the objects of a list that lies within `text`, each with its line.
fn for_each(
    text: &str,
    list: &RawValue,
    what: &str,
    watch: &Watch,
    mut visit: impl FnMut(usize, Map<String, Value>) -> Result<(), String>,
) -> Result<(), Fault> {
    let mut lines = LineCounter::new(text);
    let mut line_of = |value: &RawValue| lines.line_at(value.get().as_ptr().addr() - text.as_ptr().addr());
    let items: Vec<&RawValue> = serde_json::from_str(list.get())
        .map_err(|_| Fault::at(line_of(list), format!("the {what}s are not a list")))?;
    for (index, item) in items.into_iter().enumerate() {
        let (line, length) = (line_of(item), item.get().len());
        (watch.check(VALUE_BYTES * length).and_then(|()| watch.advance(length, || 24 * index)))
            .and_then(|()| serde_json::from_str(item.get()).map_err(|error| error.to_string()))
            .and_then(|item| visit(line, item))
            .map_err(|cause| Fault::at(line, format!("{what} {}: {cause}", index + 1)))?;
    }
    Ok(())
}

fn attributes(item: Map<String, Value>) -> Vec<(String, String)> {
    item.into_iter()
        .map(|(name, value)| (name, if value.is_null() { "null".to_owned() } else { shown(value) }))
        .collect()
}

fn shown(value: Value) -> String {
    match value {
        Value::String(text) => text,
        Value::Null => String::new(),
        other => other.to_string(),
    }
}

/// Python writes a missing number as `NaN`, which is not JSON.
pub fn without_nan(text: &str) -> Cow<'_, str> {
    if !text.contains("NaN") {
        return text.into();
    }
    let (mut mended, mut in_string, mut is_escaped) = (String::with_capacity(text.len()), false, false);
    for character in text.chars() {
        mended.push(character);
        in_string ^= character == '"' && !is_escaped;
        is_escaped = character == '\\' && !is_escaped;
        if !in_string && mended.ends_with("NaN") {
            mended.replace_range(mended.len() - 3.., "null");
        }
    }
    mended.into()
}
