//! The edge table.

use super::columns::{EDGES, Role, simplified};
use super::count;
use super::draft::{Draft, NODE_BYTES};
use super::input::Table;
use super::layout::detect;
use super::rows::Row;
use super::sheet::Sheet;
use crate::io::error::Fault;
use crate::io::watch::Watch;
use crate::io::{EDGE_BYTES, MOST_EDGES, ReadOptions};
use crate::model::{Interval, Network};

/// STRING gives confidences out of this.
const FULL_SCORE: f64 = 1000.0;

/// `may_be_empty` if the nodes come from elsewhere.
pub fn read(table: &Table, options: &ReadOptions, may_be_empty: bool, watch: &Watch) -> Result<Draft, Fault> {
    let layout = detect(table, &EDGES, &options.edge_columns, &|_| false)?;
    let lines = memchr::memchr_iter(b'\n', table.text.as_bytes()).count().min(table.text.len() / 4);
    // The edges, and the list in which repeated pairs are counted.
    watch.check(EDGE_BYTES * lines.next_power_of_two() + 8 * lines).map_err(Fault::whole)?;
    let sheet = Sheet::open(table, &EDGES, layout, options.decimal, &|_| false, watch)?;
    if sheet.rows as u64 > MOST_EDGES {
        return Err(Fault::whole(format!("more than {MOST_EDGES} edges, which is the limit")));
    }
    if sheet.rows == 0 && !may_be_empty {
        return Err(Fault::at(sheet.layout.first_line - 1, "the table has a header but no rows"));
    }
    let full_confidence = full_confidence(&sheet)?;
    let is_node_weighted = sheet.layout.column(Role::Value).is_none() && full_confidence.is_none();
    let (has_streets, currency) = (sheet.layout.has_streets, sheet.currency.clone());
    let mut draft = Draft { is_node_weighted, has_streets, currency, unit: sheet.unit.clone(), ..Draft::default() };
    let periods = sheet.layout.period_count();
    draft.period_data.costs.resize(periods, Vec::new());
    let directs_all = options.is_directed && sheet.layout.column(Role::Directed).is_none();
    sheet.for_each(|row| {
        let (source, target) =
            (draft.node(sheet.label(row, Role::Source)?)?, draft.node(sheet.label(row, Role::Target)?)?);
        let cost = cost(&sheet, row, full_confidence)?.or(is_node_weighted.then(Default::default));
        draft.period_data.costs.iter_mut().zip(sheet.by_period(row)?).for_each(|(costs, cost)| costs.push(cost));
        if sheet.layout.column(Role::Length).is_some() {
            // Only a plan over periods needs lengths, and it refuses one that is not a number.
            draft.period_data.lengths.push(sheet.number(row, Role::Length).ok().flatten().unwrap_or(f64::NAN));
        }
        let cost = cost.ok_or("the cost is missing")?;
        let edge = draft.network.add_edge(source, target, cost).map_err(|error| error.to_string())?;
        if directs_all || sheet.flag(row, Role::Directed)? {
            draft.network.direct(edge).map_err(|error| error.to_string())?;
        }
        match [sheet.flag(row, Role::Required)?, sheet.flag(row, Role::Forbidden)?] {
            [true, true] => return Err("this edge is both required and forbidden".to_owned()),
            [true, _] => draft.network.require_edge(edge).map_err(|error| error.to_string())?,
            [_, true] => draft.network.forbid_edge(edge).map_err(|error| error.to_string())?,
            _ => {}
        }
        Ok((EDGE_BYTES + 8 + 8 * periods) * edge.index() + NODE_BYTES * draft.nodes.len())
    })?;
    draft.record(&sheet, Vec::new());
    if options.is_directed && !draft.network.edges().all(|edge| draft.network.is_arc(edge)) {
        let note = "the table says which edges are directed, and the others stay undirected; with --edge-columns directed=none, --directed makes arcs of all";
        draft.warn(table, note);
    }
    // A failed lookup gives many different nodes one such label, which would join their edges.
    for label in ["NA", "N/A", "#N/A", "<NA>", "NaN", "nan"] {
        let Some(node) = draft.nodes.get(label) else { continue };
        let edges = draft.network.all_ends().iter().filter(|ends| ends.contains(node)).count();
        if edges > 1 {
            draft.warn(
                table,
                format!(
                    "{label:?} is read as one node with {edges} edges; if it means a missing label, delete those rows"
                ),
            );
        }
    }
    for note in notes(&sheet, &draft.network, full_confidence) {
        draft.warn(table, note);
    }
    Ok(draft)
}

/// The confidence of a certain edge, if the table has confidences.
fn full_confidence(sheet: &Sheet) -> Result<Option<f64>, Fault> {
    if sheet.layout.column(Role::Confidence).is_none() {
        return Ok(None);
    }
    let mut full = 1.0;
    sheet.for_each(|row| match sheet.number(row, Role::Confidence)?.ok_or("the confidence is missing")? {
        value if !(0.0..=FULL_SCORE).contains(&value) => {
            Err(format!("the confidence {value} is not between 0 and 1, nor between 0 and {FULL_SCORE}"))
        }
        value => {
            full = if value > 1.0 { FULL_SCORE } else { full };
            Ok(0)
        }
    })?;
    Ok(Some(full))
}

fn cost(sheet: &Sheet, row: &Row, full_confidence: Option<f64>) -> Result<Option<Interval>, String> {
    let low = match full_confidence {
        Some(full) => sheet.number(row, Role::Confidence)?.map(|confidence| (full - confidence) / full),
        None => sheet.number(row, Role::Value)?,
    };
    sheet.interval(row, low)
}

fn notes(sheet: &Sheet, network: &Network, full_confidence: Option<f64>) -> Vec<String> {
    let (layout, mut notes) = (&sheet.layout, Vec::new());
    let costs = || network.edges().map(|edge| network.cost(edge).low);
    match (layout.column(Role::Value), layout.column(Role::Confidence).zip(full_confidence)) {
        (_, Some((column, full))) => notes.push(format!(
            "column {} is read as a confidence{}",
            layout.describe(column),
            if full > 1.0 { " out of 1000: cost = 1 - confidence / 1000" } else { ": cost = 1 - confidence" }
        )),
        (None, None) => notes
            .push("the edges have no cost column, so this is read as a maximum-weight connected subgraph".to_owned()),
        (Some(column), None) => {
            let is_stated = layout.is_value_named || simplified(layout.header(column)).contains("cost");
            if !is_stated && costs().all(|cost| cost <= 1.0) && costs().any(|cost| 0.0 < cost && cost < 1.0) {
                notes.push(format!(
                    "column {} is read as the cost, so low values are preferred, and all lie between 0 and 1; if they are confidences, give --edge-columns confidence={}",
                    layout.describe(column),
                    column + 1
                ));
            }
        }
    }
    let ends = network.edges().map(|edge| (network.ends(edge).map(|end| end.index() as u64), network.is_arc(edge)));
    let mut pairs: Vec<_> = ends
        .filter(|([first, second], _)| first != second)
        .map(
            |([first, second], is_arc)| {
                if is_arc || first < second { first << 32 | second } else { second << 32 | first }
            },
        )
        .collect();
    let loops = network.edge_count() - pairs.len();
    pairs.sort_unstable();
    let repeats = pairs.windows(2).filter(|pair| pair[0] == pair[1]).count();
    notes.extend(
        (loops > 0)
            .then(|| format!("{} a node to itself, and can be in no tree", count(loops, "edge joins", "edges join"))),
    );
    notes.extend((repeats > 0).then(|| {
        let edges = count(repeats, "edge repeats", "edges repeat");
        let direction = if network.has_arcs() { "" } else { ", in either direction" };
        format!("{edges} an earlier pair of nodes{direction}; a tree may use either row")
    }));
    notes
}
