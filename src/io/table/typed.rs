//! The roles of the columns of a table in memory. Its values have types already, so only the names need reading.

use super::columns::{EDGES, NODES, Role, Schema, goes_with, simplified};

fn schema(of_edges: bool) -> &'static Schema {
    if of_edges { &EDGES } else { &NODES }
}

fn spelled(schema: &Schema, role: Role) -> String {
    match role {
        Role::Period(period) => format!("{}_{}", schema.name(role), period + 1),
        _ => schema.name(role).to_owned(),
    }
}

/// The one name of the role that a word stands for, such as `cost_high` for `max_cost`.
pub fn role_name(of_edges: bool, word: &str) -> Result<String, String> {
    let schema = schema(of_edges);
    let role = schema.period(&simplified(word)).map_or_else(|| schema.role(word), |period| Ok(Role::Period(period)))?;
    Ok(spelled(schema, role))
}

/// Finds columns for the roles that are not `settled`. A settled role comes with its column, if it has one.
pub fn roles(
    of_edges: bool,
    headers: &[String],
    settled: &[(String, Option<usize>)],
) -> Result<Vec<(String, usize)>, String> {
    let (schema, mut found) = (schema(of_edges), settled.to_vec());
    let names: Vec<_> = headers.iter().map(|header| simplified(header)).collect();
    let mut periods: Vec<_> =
        (0..names.len()).filter_map(|column| Some((schema.period(&names[column])?, column))).collect();
    periods.sort_unstable();
    // Names such as `cost_2024` are other columns.
    if periods.first().is_some_and(|first| first.0 == 0) {
        found.extend(periods.iter().map(|&(period, column)| (spelled(schema, Role::Period(period)), Some(column))));
    }
    for &(role, _) in schema.roles {
        let entry = |role: Role| found.iter().find(|entry| entry.0 == schema.name(role));
        if entry(role).is_some() {
            continue;
        }
        let value = entry(Role::Value).and_then(|entry| names.get(entry.1?));
        let rank = |column: usize| {
            let is_own = value.is_some_and(|value| goes_with(role, &names[column], value));
            if is_own { Some(0) } else { schema.rank(role, &names[column]).map(|rank| rank + 1) }
        };
        let free = (0..names.len()).filter(|&column| found.iter().all(|entry| entry.1 != Some(column)));
        let mut ranked: Vec<_> = free.filter_map(|column| Some((rank(column)?, column))).collect();
        ranked.sort_unstable();
        let name = schema.name(role);
        if let [(best, first), (next, second), ..] = ranked[..]
            && best == next
        {
            let (first, second, flag) = (&headers[first], &headers[second], schema.flag);
            return Err(format!("both {first:?} and {second:?} could be the {name}; say which in {flag}"));
        }
        found.extend(ranked.first().map(|&(_, column)| (name.to_owned(), Some(column))));
    }
    let is_new = |role: &String| settled.iter().all(|entry| entry.0 != *role);
    Ok(found.into_iter().filter(|entry| is_new(&entry.0)).filter_map(|(role, column)| Some((role, column?))).collect())
}
