//! An explanation as tables of margins and alternatives, and as a column of the tree's edges and nodes.

use std::collections::HashMap;
use std::hash::Hash;
use std::rc::Rc;

use serde_json::Value;

use super::{Explanation, Margin, picture};
use crate::base::Status;
use crate::families::description::wording::{counted, percent, significant};
use crate::families::description::{Attribute, Datum, Description, Figure, Place, Table};
use crate::families::prize_tree::describe::attributes;
use crate::model::{Inquiry, Network, Problem};

/// The summary shows this many of the least margins.
const MOST_SHOWN: usize = 10;
/// Fewer digits than a margin has, as a bound at the share of `--within` has room for rounding in its last ones.
const BOUND_DIGITS: usize = 7;

impl Explanation {
    /// Adds to the description of its solution.
    pub(crate) fn describe<'a>(
        &'a self,
        mut plain: Description<'a>,
        problem: &'a Problem,
        inquiry: &'a Inquiry,
    ) -> Description<'a> {
        let network = plain.network;
        plain.headline.status = self.status;
        plain.headline.reason = plain.headline.reason.or_else(|| self.shortcoming());
        let figures = [self.count()].into_iter().chain(self.near(inquiry)).chain(self.lack_of_alternatives(inquiry));
        let attributes = move || {
            let mut attributes = attributes(network, problem, &self.solution);
            attributes.of_edges.extend(columns(&self.edge_margins));
            attributes.of_nodes.extend(columns(&self.customer_margins));
            attributes
        };
        let mut description = plain
            .with_figures(figures.map(|figure| figure.placed(Place::AfterBound)))
            .with_table(self.edge_table())
            .with_table(self.customer_table())
            .with_attributes(attributes)
            .with_picture(move || picture::shaded(network, problem, self, inquiry))
            .with_views(move || picture::alternatives(self));
        description.tables.extend((inquiry.alternatives > 0).then(|| self.alternative_table(network)));
        description
    }

    fn shortcoming(&self) -> Option<String> {
        match self.status {
            Status::Optimal | Status::Infeasible => None,
            _ if self.solution.status != Status::Optimal => {
                Some("the tree is not proved best, so no margin is".to_owned())
            }
            _ if self.unsettled == 0 => Some("the margins are done, but the search for alternatives is not".to_owned()),
            _ => Some(format!("the tree is optimal, but the run left {} open", counted(self.unsettled, "margin"))),
        }
    }

    fn count(&self) -> Figure<'static> {
        let all =
            || self.edge_margins.iter().map(|entry| entry.1).chain(self.customer_margins.iter().map(|entry| entry.1));
        let kinds = [("exact", "exact"), ("no-alternative", "with no alternative"), ("bounds", "with bounds only")];
        let counts = kinds.map(|(kind, words)| (all().filter(|&margin| status(margin) == kind).count(), words));
        let counts: Vec<_> =
            counts.iter().filter(|entry| entry.0 > 0).map(|(count, words)| format!("{count} {words}")).collect();
        Figure::shown("margins", (!counts.is_empty()).then(|| counts.join(", ")))
    }

    fn near(&self, inquiry: &Inquiry) -> Vec<Figure<'_>> {
        let Some(share) = inquiry.within else { return Vec::new() };
        let (edges, served, left_out) = (&self.essential_edges, &self.essential_customers, &self.excluded_customers);
        let text = format!(
            "every solution has {} and {}, and leaves out {}",
            counted(edges.len(), "edge"),
            counted(served.len(), "customer"),
            left_out.len()
        );
        let listed = |key, caption, count: usize, items: Datum<'static>| match count {
            0 => Figure::stored(key, items),
            _ => Figure::new(key, items).captioned(caption),
        };
        let edge_list = Figure::stored("essential_edges", Datum::Edges(edges));
        vec![
            Figure::stored("within", share),
            Figure::shown("within", text).captioned(&format!("within {}", percent(share))),
            if edges.is_empty() { edge_list } else { edge_list.captioned("  always built") },
            Figure::stored("essential_edge_numbers", Datum::EdgeNumbers(edges)),
            listed("essential_customers", "  always served", served.len(), Datum::Nodes(served.clone().into())),
            listed("excluded_customers", "  never served", left_out.len(), Datum::Nodes(left_out.clone().into())),
        ]
    }

    fn lack_of_alternatives(&self, inquiry: &Inquiry) -> Option<Figure<'static>> {
        let (found, asked) = (self.alternatives.len(), inquiry.alternatives);
        (found < asked)
            .then(|| Figure::shown("alternatives", format!("{found} of {asked} were found that really differ")))
    }

    fn edge_table(&self) -> Table<'_> {
        let (rows, order) = (&self.edge_margins, ascending(&self.edge_margins));
        let table = Table::new("edge_margins", rows.len())
            .stored("edge", |row| Datum::Edge(rows[row].0))
            .stored("edge_number", |row| rows[row].0.index() + 1)
            .shown("edge", move |row| Datum::Edge(rows[order[row]].0));
        with_margins(table, rows)
    }

    fn customer_table(&self) -> Table<'_> {
        let (rows, order) = (&self.customer_margins, ascending(&self.customer_margins));
        let is_served =
            |row: usize| self.solution.tree.iter().any(|tree| tree.nodes.binary_search(&rows[row].0).is_ok());
        let table = Table::new("customer_margins", rows.len())
            .stored("node", |row| Datum::Node(rows[row].0))
            .stored("served", is_served)
            .shown("customer", {
                let order = order.clone();
                move |row| Datum::Node(rows[order[row]].0)
            })
            .shown("served", move |row| if is_served(order[row]) { "yes" } else { "no" });
        with_margins(table, rows)
    }

    fn alternative_table<'a>(&'a self, network: &'a Network) -> Table<'a> {
        let rows = &self.alternatives;
        let customers =
            |row: usize| rows[row].tree.nodes.iter().filter(|&&node| network.prize(node).high > 0.0).count();
        Table::new("alternatives", rows.len())
            .shown("alternative", |row| row + 1)
            .column("objective", |row| rows[row].valuation.objective)
            .column("excess", |row| rows[row].excess)
            .stored("difference", |row| rows[row].difference)
            .shown("difference_percent", |row| significant(100.0 * rows[row].difference, 3).parse::<f64>().ok())
            .shown("edges", |row| rows[row].tree.edges.len())
            .shown("customers", customers)
            .stored("nodes", |row| Datum::Nodes(rows[row].tree.nodes.as_slice().into()))
            .stored_edges(move |row| &rows[row].tree.edges)
    }
}

/// The JSON has the rows in the order of the tree, and the summary has the least margins first.
fn ascending<Id>(rows: &[(Id, Margin)]) -> Rc<[usize]> {
    let (mut order, key) = (Vec::from_iter(0..rows.len()), |row: usize| rows[row].1);
    order.sort_by(|&first, &second| {
        key(first).at_most.total_cmp(&key(second).at_most).then(key(first).at_least.total_cmp(&key(second).at_least))
    });
    order.into()
}

/// JSON has no infinity, so that is null.
fn with_margins<'a, Id>(table: Table<'a>, rows: &'a [(Id, Margin)]) -> Table<'a> {
    let order = ascending(rows);
    Table { most_shown: MOST_SHOWN, ..table }
        .stored("margin", |row| rows[row].1.exact())
        .stored("status", |row| status(rows[row].1))
        .stored("at_least", |row| rows[row].1.at_least)
        .stored("at_most", |row| rows[row].1.at_most)
        .shown("margin", move |row| shown(rows[order[row]].1))
}

fn status(margin: Margin) -> &'static str {
    match margin.exact() {
        Some(f64::INFINITY) => "no-alternative",
        Some(_) => "exact",
        None => "bounds",
    }
}

fn shown(margin: Margin) -> Value {
    match (margin.exact(), margin.at_most) {
        (Some(f64::INFINITY), _) => "no alternative".into(),
        (Some(exact), _) => exact.into(),
        (None, f64::INFINITY) => format!("at least {}", significant(margin.at_least, BOUND_DIGITS)).into(),
        (None, at_most) => {
            format!("{} to {}", significant(margin.at_least, BOUND_DIGITS), significant(at_most, BOUND_DIGITS)).into()
        }
    }
}

/// A cell is empty where the value is not finite. The lower bounds tell the margins that are not proved from those with no
/// alternative.
fn columns<'a, Id: Copy + Eq + Hash + 'a>(rows: &[(Id, Margin)]) -> Vec<Attribute<'a, Id>> {
    let column = |name, value: fn(Margin) -> Option<f64>| -> Attribute<'a, Id> {
        let values: HashMap<_, _> = rows.iter().filter_map(|&(id, margin)| Some((id, value(margin)?))).collect();
        (name, Box::new(move |id| values.get(&id).copied().unwrap_or(f64::NAN)))
    };
    let has_bounds = rows.iter().any(|row| row.1.exact().is_none());
    let bounds = has_bounds.then(|| column("margin_at_least", |margin| Some(margin.at_least)));
    [column("margin", Margin::exact)].into_iter().chain(bounds).collect()
}
