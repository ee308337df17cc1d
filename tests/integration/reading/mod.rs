//! Files as other programs and people write them. Each must give the user's network, or a refusal.

mod folders;
mod graph_files;
mod headers;
mod limits;
mod line_formats;
mod spreadsheets;
mod values;
mod workbooks;

use hedgerow::{Instance, Interval, ReadOptions};

use crate::common::Scratch;

/// Reads the files `edges` and, unless it is empty, `nodes`. `flags` are edge roles, as `cost=3 source=1`.
/// Messages come without the folder.
fn read(edges: impl AsRef<[u8]>, nodes: impl AsRef<[u8]>, flags: &str) -> Result<Instance, String> {
    let (scratch, mut options) = (Scratch::new(), ReadOptions::default());
    for (role, column) in flags.split_whitespace().filter_map(|flag| flag.split_once('=')) {
        options = options.with_edge_column(role, column);
    }
    if !nodes.as_ref().is_empty() {
        options = options.with_prizes(scratch.write("nodes", nodes));
    }
    let short = |message: &str| message.replace(&scratch.path(""), "");
    let mut instance = options.read(scratch.write("edges", edges)).map_err(|error| short(&error.to_string()))?;
    instance.warnings.iter_mut().for_each(|warning| *warning = short(warning));
    Ok(instance)
}

/// The edges with their costs and then the nodes of note, as `a-b:1..2 b-c:3 | a:5 c! z`. `>` is an arc, `$` a
/// node's cost, `!` required, `?` forbidden and `*` a source, and a node in no edge is listed too.
fn shown(instance: &Instance) -> String {
    let network = &instance.network;
    let range = |value: Interval| match value {
        _ if value.low != value.high => format!(":{}..{}", value.low, value.high),
        _ if value.low != 0.0 => format!(":{}", (value.low * 1e9).round() / 1e9),
        _ => String::new(),
    };
    let mark = |is_set: bool, mark: &'static str| if is_set { mark } else { "" };
    let edges = network.edges().map(|edge| {
        let ends = network.ends(edge).map(|end| network.label(end)).join(if network.is_arc(edge) { ">" } else { "-" });
        ends + &range(network.cost(edge))
            + mark(network.is_edge_required(edge), "!")
            + mark(network.is_edge_forbidden(edge), "?")
    });
    let nodes = network.nodes().filter_map(|node| {
        let marks = range(network.prize(node))
            + &range(network.node_cost(node).into()).replace(':', "$")
            + mark(network.is_required(node), "!")
            + mark(network.is_forbidden(node), "?")
            + mark(network.is_source(node), "*");
        let is_isolated = network.edges().all(|edge| !network.ends(edge).contains(&node));
        (is_isolated || !marks.is_empty()).then(|| format!("{}{marks}", network.label(node)))
    });
    edges.chain(["|".to_owned()]).chain(nodes).collect::<Vec<_>>().join(" ")
}

/// Each case has edges, nodes, flags and what to expect: the network as [`shown`], then ` ~ ` and a part of
/// each warning that must come, or ` ~ quiet`; or else `error: ` and a part of the error.
#[track_caller]
fn check<Edges: AsRef<[u8]>>(cases: &[(Edges, &str, &str, &str)]) {
    let mut failures = Vec::new();
    for (edges, nodes, flags, expected) in cases {
        let (outcome, mut parts) = (read(edges, nodes, flags), expected.split(" ~ "));
        let is_met = match (&outcome, expected.strip_prefix("error: ")) {
            (Err(error), Some(part)) => error.contains(part),
            (Ok(instance), None) => {
                let is_warned = |part: &str| instance.warnings.iter().any(|warning| warning.contains(part));
                parts.next() == Some(&shown(instance))
                    && parts.all(|part| if part == "quiet" { instance.warnings.is_empty() } else { is_warned(part) })
            }
            _ => false,
        };
        if !is_met {
            let found = outcome.map(|instance| (shown(&instance), instance.warnings));
            let start: String = String::from_utf8_lossy(edges.as_ref()).chars().take(120).collect();
            failures.push(format!("{start:?} {nodes:?} {flags}\n  expected {expected}\n  found {found:?}"));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
