//! The roles of the columns, from their names.

use std::collections::HashSet;

use super::finder::{Finder, simplified_names};
use super::{Layout, split_pair};
use crate::io::fields::quote;
use crate::io::table::columns::{Role, goes_with};
use crate::io::table::rows::{BLANKS, Row};
use crate::io::table::words;

impl Finder<'_> {
    /// With `has_leading_labels`, the labels are in the first columns whatever their names.
    pub fn under_header(&self, index: usize, has_leading_labels: bool) -> Result<Layout, String> {
        let (mut header, data) =
            (self.rows.get(index).ok_or("the header is too long")?.clone(), self.rows_from(index + 1));
        if header.is_commented && header.get(0) == "#" && self.delimiter == BLANKS {
            header = header.with_fields(header.iter().skip(1));
        }
        let has_row_names = self.has_row_names(&header, &data);
        if has_row_names {
            header = header.with_fields([""].into_iter().chain(header.iter()));
        }
        let names = simplified_names(&header);
        let mut layout = Layout {
            header_line: Some(header.line),
            headers: header.iter().take(header.width()).map(str::to_owned).collect(),
            has_streets: self.is_for_edges() && names.iter().any(|name| words::marks_streets(name)),
            ..self.layout(header.line + 1, header.width())
        };
        layout.notes.extend(has_row_names.then(|| {
            "the rows have one field more than the header, so the first is read as a row name, as R writes it"
                .to_owned()
        }));
        let leading = self.schema.labels.iter().copied().zip(0..).filter(|_| has_leading_labels);
        layout.columns.extend(leading.filter(|entry| self.name_for(entry.0).is_none()));
        for role in self.named.iter().map(|named| named.0).chain(self.schema.roles.iter().map(|entry| entry.0)) {
            self.assign(role, &header, &names, &mut layout)?;
        }
        self.add_periods(&names, &mut layout)?;
        self.add_unnamed_labels(&names, &data, &mut layout);
        self.check_meanings(&header, &names, &data, &layout).map(|()| layout)
    }

    fn assign(&self, role: Role, header: &Row, names: &[String], layout: &mut Layout) -> Result<(), String> {
        let (value, is_named) = (layout.column(Role::Value), self.name_for(role).is_some());
        // A column that is read as the cost wins over a confidence, unless a flag says otherwise.
        let is_displaced = match role {
            Role::Value => layout.column(Role::Confidence).is_some(),
            Role::Confidence => value.is_some(),
            _ => false,
        };
        if layout.column(role).is_some() || is_displaced {
            return Ok(());
        }
        let taken: Vec<_> = layout.columns.iter().map(|entry| entry.1).collect();
        let is_own = |column: &usize| {
            !is_named
                && !taken.contains(column)
                && value.is_some_and(|value| goes_with(role, &names[*column], &names[value]))
        };
        let mut columns: Vec<_> = (0..names.len()).filter(is_own).collect();
        if columns.is_empty() {
            columns = self.matches(header, names, role, &taken);
        }
        match columns[..] {
            _ if self.disabled.contains(&role) && !is_named => layout.disabled_columns.extend(columns),
            [] if is_named => return Err(self.no_such_column(role)),
            [] => {}
            [first, ..] if role == Role::Node => {
                layout.columns.push((role, first));
                let free = (0..names.len()).filter(|column| !is_named && !taken.contains(column));
                layout.label_candidates =
                    free.filter_map(|column| Some((self.schema.rank(role, &names[column])?, column))).collect();
                layout.label_candidates.sort_unstable();
            }
            [column] => layout.columns.push((role, column)),
            [first, second, ..] => {
                let ([first, second], name) =
                    ([first, second].map(|column| quote(header.get(column))), self.schema.name(role));
                return Err(format!("both {first} and {second} could be the {name}; {}", self.advice(&[role])));
            }
        }
        Ok(())
    }

    /// Names such as `cost_2024` are other columns, but a series from 1 must have no gaps.
    fn add_periods(&self, names: &[String], layout: &mut Layout) -> Result<(), String> {
        let mut periods: Vec<_> =
            (0..names.len()).filter_map(|column| Some((self.schema.period(&names[column])?, column))).collect();
        periods.sort_unstable();
        let is_wanted = !self.disabled.contains(&Role::Value) && self.name_for(Role::Confidence).is_none();
        let Some(&(0, first)) = periods.first().filter(|_| is_wanted) else { return Ok(()) };
        if periods.iter().enumerate().any(|(position, period)| period.0 != position) {
            let name = self.schema.name(Role::Value);
            return Err(format!("the columns {name}_1, {name}_2 and so on must have each period once"));
        }
        // A length or a confidence stands in for the cost only where there is no cost at all.
        layout.columns.retain(|entry| entry.0 != Role::Confidence);
        let is_stand_in = |entry: &&mut (Role, usize)| entry.0 == Role::Value && names[entry.1] == "length";
        layout.columns.iter_mut().filter(is_stand_in).for_each(|entry| entry.0 = Role::Length);
        layout.columns.extend(layout.column(Role::Value).is_none().then_some((Role::Value, first)));
        layout.columns.extend(periods.into_iter().map(|(period, column)| (Role::Period(period), column)));
        Ok(())
    }

    /// Takes labels from Cytoscape's edge names, or from the columns before the value if there are just enough.
    fn add_unnamed_labels(&self, names: &[String], data: &[&Row], layout: &mut Layout) {
        let labels = self.schema.labels;
        if labels.iter().any(|&role| layout.column(role).is_some()) {
            return;
        }
        if let Some(column) = self.pair_column(names, data) {
            layout.has_pairs = true;
            return layout.columns.extend(labels.iter().map(|&role| (role, column)));
        }
        let is_filled = |&column: &usize| data.is_empty() || data.iter().any(|row| !row.get(column).is_empty());
        let amounts =
            [layout.column(Role::Value), layout.column(Role::Confidence), layout.disabled_columns.first().copied()];
        let flags = [Role::Required, Role::Root, Role::Forbidden, Role::IsSource, Role::NodeCost];
        let flags = flags.map(|role| layout.column(role));
        let end = amounts.into_iter().chain(flags).flatten().next().unwrap_or(0);
        let mut leading: Vec<_> = (0..end).filter(|&column| !layout.uses(column)).filter(is_filled).collect();
        // The index of pandas is a column too many. In a node table, it may hold the labels itself.
        if leading.len() == labels.len() + 1 && leading[0] == 0 && names[0].is_empty() {
            let has_nodes = |column: usize| data.iter().any(|row| (self.is_node)(row.get(column)));
            if self.is_for_edges() || (has_nodes(leading[1]) && !has_nodes(0)) {
                leading.remove(0);
            }
        }
        if leading.len() == labels.len() {
            layout.columns.extend(labels.iter().copied().zip(leading));
        }
    }

    /// The column in which Cytoscape names each edge by its ends.
    pub fn pair_column(&self, names: &[String], data: &[&Row]) -> Option<usize> {
        let has_pairs =
            |&column: &usize| !data.is_empty() && data.iter().all(|row| split_pair(row.get(column)).is_some());
        let named = ["name", "sharedname"].into_iter().filter_map(|own| names.iter().position(|name| name == own));
        named.filter(|_| self.is_for_edges()).find(has_pairs)
    }

    /// R's `write.table` gives its row names no header. A decimal comma adds a field too.
    fn has_row_names(&self, header: &Row, data: &[&Row]) -> bool {
        let is_numbered =
            data.iter().filter_map(|row| row.get(0).parse::<u64>().ok()).collect::<HashSet<_>>().len() == data.len();
        let names_are_labels =
            !self.is_for_edges() && self.matches(header, &simplified_names(header), Role::Node, &[]).is_empty();
        let ends_in_digits =
            |row: &&Row| row.iter().rev().take(2).all(|field| field.bytes().all(|byte| byte.is_ascii_digit()));
        self.table.is_text()
            && !data.is_empty()
            && data.iter().all(|row| row.width() == header.width() + 1)
            && (is_numbered || names_are_labels)
            && !(self.delimiter == b',' && data.iter().all(ends_in_digits))
    }
}
