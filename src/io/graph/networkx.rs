//! The edge list that `networkx.write_edgelist` writes by default: `a b {'weight': 4}`.

use super::Graph;
use crate::io::error::Fault;
use crate::io::fields::quote;
use crate::io::text;
use crate::io::watch::Watch;

fn is_data(line: &str) -> bool {
    !line.is_empty() && (!line.starts_with('#') || line.ends_with('}'))
}

pub fn is_recognised(text: &str) -> bool {
    text.lines().map(str::trim).find(|line| is_data(line)).is_some_and(|line| {
        line.ends_with('}') && line.split_once('{').is_some_and(|parts| parts.1.starts_with(['\'', '"', '}']))
    })
}

pub fn parse(text: &str, watch: &Watch) -> Result<Graph, Fault> {
    let mut graph = Graph::new("networkx edge list", false);
    for (number, line) in (1..).zip(text::lines(text).map(str::trim)).filter(|entry| is_data(entry.1)) {
        let parts = line.strip_suffix('}').and_then(|line| line.split_once('{'));
        parts
            .ok_or_else(|| "expected two nodes and their attributes in braces".to_owned())
            .and_then(|(nodes, items)| graph.edges.push(number, &ends(nodes)?, &attributes(items)?, watch))
            .map_err(|cause| Fault::at(number, cause))?;
    }
    Ok(graph)
}

/// The delimiter comes just before the brace. Nodes may be tuples, as those of a grid are.
fn ends(nodes: &str) -> Result<[&str; 2], String> {
    let delimiter = nodes.trim_end_matches(' ').chars().next_back().filter(|mark| ",;|\t".contains(*mark));
    let delimiter = delimiter.unwrap_or(' ');
    let is_split = |character: char| character == delimiter || (delimiter == ' ' && character.is_whitespace());
    let plain: Vec<_> = nodes.split(is_split).map(str::trim).filter(|part| !part.is_empty()).collect();
    <[&str; 2]>::try_from(plain).or_else(|_| split_outside_brackets(nodes, delimiter).try_into()).map_err(|_| {
        format!("cannot tell the two nodes in {}; write the list with a tab as its delimiter", quote(nodes.trim()))
    })
}

fn attributes(items: &str) -> Result<Vec<(String, String)>, String> {
    let attribute = |item: &str| match split_outside_brackets(item, ':')[..] {
        [name, value] => Ok((plain(name).to_owned(), plain(value).to_owned())),
        _ => Err(format!("expected 'name': value, but found {}", quote(item))),
    };
    split_outside_brackets(items, ',').into_iter().map(attribute).collect()
}

/// A Python value without its quotes, or without the type that NumPy prints around it.
fn plain(value: &str) -> &str {
    let typed = value.strip_prefix("np.").and_then(|rest| rest.split_once('(')?.1.strip_suffix(')'));
    let value = typed.unwrap_or(value);
    ['\'', '"'].iter().find_map(|&mark| value.strip_prefix(mark)?.strip_suffix(mark)).unwrap_or(value)
}

/// The parts that are not empty. Brackets and Python strings hide a delimiter.
fn split_outside_brackets(text: &str, delimiter: char) -> Vec<&str> {
    let (mut depth, mut open_quote, mut is_escaped) = (0_usize, None, false);
    let is_split = |character: char| {
        match (open_quote, character) {
            (Some(_), _) if is_escaped || character == '\\' => is_escaped = !is_escaped,
            (Some(mark), _) => open_quote = (mark != character).then_some(mark),
            (None, '\'' | '"') => open_quote = Some(character),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth = depth.saturating_sub(1),
            (None, _) => return depth == 0 && character == delimiter,
        }
        false
    };
    text.split(is_split).map(str::trim).filter(|part| !part.is_empty()).collect()
}
