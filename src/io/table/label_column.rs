//! Of columns such as `id` and `name` in a node table, takes the one that names nodes of the network.

use super::columns::Role;
use super::draft::Draft;
use super::input::Table;
use super::layout::Layout;
use super::rows::{Row, Rows, tidy};
use crate::io::error::Fault;
use crate::io::watch::Watch;

/// Only so many columns are compared, pair by pair.
const MOST_CANDIDATES: usize = 16;

pub fn choose(table: &Table, mut layout: Layout, draft: &Draft, watch: &Watch) -> Result<Layout, Fault> {
    let candidates: Vec<_> = layout.label_candidates.iter().copied().take(MOST_CANDIDATES).collect();
    if candidates.len() < 2 {
        return Ok(layout);
    }
    let text = tidy(&table.text, layout.delimiter, watch)?;
    let (mut rows, mut row) = (Rows::new(&text, layout.delimiter), Row::default());
    let mut found = vec![Vec::new(); candidates.len()];
    while rows.read(&mut row)? {
        watch.advance(row.bytes(), || 8 * found.len() * found[0].len()).map_err(Fault::whole)?;
        if row.line >= layout.first_line && !row.is_commented {
            found.iter_mut().zip(&candidates).for_each(|(nodes, entry)| nodes.push(draft.nodes.get(row.get(entry.1))));
        }
    }
    let mut matching = candidates.into_iter().zip(&found).filter(|(_, nodes)| nodes.iter().any(Option::is_some));
    let Some(((rank, chosen), nodes)) = matching.next() else { return Ok(layout) };
    if let Some(((_, other), _)) = matching.find(|rival| rival.0.0 == rank && rival.1 != nodes) {
        let cause = format!(
            "columns {} and {} both name nodes of the network; choose with --node-columns node=COLUMN",
            chosen + 1,
            other + 1
        );
        return Err(Fault::at(layout.first_line - 1, cause));
    }
    layout.columns.iter_mut().filter(|entry| entry.0 == Role::Node).for_each(|entry| entry.1 = chosen);
    Ok(layout)
}
