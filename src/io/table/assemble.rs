//! Makes one instance of the tables in the main file and in the prize file.

use super::columns::{EDGES, NONE, Role};
use super::draft::Draft;
use super::input::{GraphTables, Table, Tables};
use super::rows::{Row, Rows};
use super::spelling::Spellings;
use super::{edges, nodes, sheet_choice};
use crate::io::error::Fault;
use crate::io::fields::quote;
use crate::io::watch::Watch;
use crate::io::{Instance, ReadError, ReadOptions};
use crate::model::{EdgeId, Interval, Network};

/// The warnings on a network with no prizes and no required nodes: without a node table, and with one.
pub const NO_PRIZES: [&str; 2] =
    ["no prize table was given (--prizes), so no node has a prize", "no node has a prize or is required"];

/// `prizes` has one table, or the sheets of a workbook.
pub fn parse(
    main: Tables,
    prizes: Option<Vec<Table>>,
    options: &ReadOptions,
    watch: &Watch,
) -> Result<Instance, ReadError> {
    let read_edges =
        |table: &Table| edges::read(table, options, prizes.is_some(), watch).map_err(|fault| table.error(fault));
    let read_nodes = |table: &Table, draft: &mut Draft| {
        nodes::read(table, options, true, draft, watch).map_err(|fault| table.error(fault))
    };
    let (mut draft, edges) = match main {
        Tables::Plain(table) => (read_edges(&table)?, table),
        Tables::Graph(graph) => read_graph(*graph, prizes.is_some(), options, watch)?,
        Tables::Sheets(mut sheets) => {
            let table = sheet_choice::take_edges(&mut sheets, options)?;
            let mut draft = read_edges(&table)?;
            if prizes.is_none()
                && let Some(nodes) = sheet_choice::take_nodes(&mut sheets, options, &draft)?
            {
                read_nodes(&nodes, &mut draft)?;
            }
            if options.prizes.as_deref() != Some(table.path) {
                draft.warnings.extend(sheet_choice::not_read(&sheets));
            }
            (draft, table)
        }
    };
    let mut node_table = None;
    if let Some(mut tables) = prizes {
        let chosen = if tables.len() > 1 { sheet_choice::take_nodes(&mut tables, options, &draft)? } else { None };
        let table = chosen.unwrap_or_else(|| tables.remove(0));
        read_nodes(&table, &mut draft)?;
        tables.retain(|other| (other.path, other.sheet_name()) != (edges.path, edges.sheet_name()));
        draft.warnings.extend(sheet_choice::not_read(&tables));
        node_table = Some(table);
    }
    watch.check(draft.bytes_to_finish()).map_err(|cause| Fault::whole(cause).in_file(edges.path))?;
    if let Some(note) = Spellings::new(&draft.network).among_nodes() {
        draft.warn(&edges, note);
    }
    let network = &draft.network;
    if network.nodes().all(|node| network.prize(node) == Interval::default()) && draft.prizes_by_period.is_empty() {
        match (network.required_nodes().count(), &node_table) {
            (0, None) => draft.warn(&edges, NO_PRIZES[0]),
            (0, Some(table)) => draft.warn(table, NO_PRIZES[1]),
            (2.., _) if draft.is_node_weighted => {
                draft.warn(&edges, "there are neither costs nor prizes, so all trees that join the terminals are equally good; give each edge the cost 1 for the smallest");
            }
            _ => {}
        }
    }
    draft.finish().map_err(|error| Fault::whole(error).in_file(edges.path))
}

fn read_graph<'a>(
    graph: GraphTables<'a>,
    has_prize_file: bool,
    options: &ReadOptions,
    watch: &Watch,
) -> Result<(Draft, Table<'a>), ReadError> {
    let edges = graph.edges;
    let mut draft = edges::read(&edges, options, true, watch).map_err(|fault| edges.error(fault))?;
    graph.notes.iter().for_each(|note| draft.warn(&edges, note));
    if let Some(nodes) = &graph.nodes {
        nodes::read(nodes, options, !has_prize_file, &mut draft, watch).map_err(|fault| nodes.error(fault))?;
    }
    let in_file = |fault: Fault| fault.in_file(edges.path);
    if draft.nodes.is_empty() {
        return Err(in_file(Fault::whole("the graph has no nodes")));
    }
    watch.check(draft.bytes_to_finish() * 3).map_err(|cause| in_file(Fault::whole(cause)))?;
    if graph.lists_all_nodes {
        check_listed(graph.nodes.as_ref(), &draft).map_err(in_file)?;
    }
    if options.is_directed && (1..draft.network.edge_count()).contains(&graph.arcs.len()) {
        draft.warn(&edges, "only some edges are marked as directed, but --directed makes arcs of all");
    }
    let ignores_directions = (options.edge_columns.iter())
        .any(|(role, column)| EDGES.role(role) == Ok(Role::Directed) && column.eq_ignore_ascii_case(NONE));
    match graph.arcs.first().filter(|_| !ignores_directions && !options.is_directed) {
        None => {}
        Some(_) if draft.has_streets => {
            draft.warn(&edges, "the graph is directed, but its edges are streets, which a tree may follow either way");
        }
        Some(_) if graph.arcs.len() == draft.network.edge_count() && is_symmetric(&draft.network) => {
            draft.warn(
                &edges,
                "the graph is directed, but each arc has an opposite of its cost, so it is read as undirected",
            );
        }
        Some(&(_, line)) if graph.has_doubtful_arcs => {
            let cause = "this edge is directed, as some programs say of all; give --directed for arcs, or --edge-columns directed=none to ignore directions";
            return Err(in_file(Fault::at(line, cause)));
        }
        Some(_) => {
            for &(edge, line) in &graph.arcs {
                draft.network.direct(EdgeId::new(edge)).map_err(|error| in_file(Fault::at(line, error)))?;
            }
            draft.warn(&edges, "directed edges are read as arcs; --edge-columns directed=none ignores directions");
        }
    }
    if !graph.names.is_empty() {
        draft.rename(graph.names);
    }
    Ok((draft, edges))
}

/// Each node must be listed, and only once.
fn check_listed(nodes: Option<&Table>, draft: &Draft) -> Result<(), Fault> {
    let mut is_listed = vec![false; draft.network.node_count()];
    if let Some(table) = nodes {
        let (mut rows, mut row) = (Rows::new(&table.text, b','), Row::default());
        rows.read(&mut row)?;
        while rows.read(&mut row)? {
            let label = super::formula::unguard(row.get(0));
            if draft.nodes.get(label).is_some_and(|&node| std::mem::replace(&mut is_listed[node], true)) {
                return Err(Fault::at(table.line_in_file(row.line), format!("node {} is listed twice", quote(label))));
            }
        }
    }
    draft.network.nodes().find(|&node| !is_listed[node]).map_or(Ok(()), |node| {
        Err(Fault::whole(format!(
            "an edge ends at {}, which is not among the nodes",
            quote(&draft.network.label(node))
        )))
    })
}

fn is_symmetric(network: &Network) -> bool {
    let arcs = |tail: usize| {
        let arc = |edge| {
            let (ends, cost) = (network.ends(edge), network.cost(edge));
            (ends[tail], ends[1 - tail], cost.low.to_bits(), cost.high.to_bits())
        };
        let mut arcs: Vec<_> = network.edges().map(arc).collect();
        arcs.sort_unstable();
        arcs.dedup();
        arcs
    };
    let is_fixed = |edge| network.is_edge_required(edge) || network.is_edge_forbidden(edge);
    arcs(0) == arcs(1) && !network.edges().any(is_fixed)
}
