//! Scenarios from three named tables: the edges with their late costs, the nodes with their flags, and the probabilities.

use super::table::named::{Column, Field, Form, NamedTable, network_of};
use super::{Instance, ReadError};
use crate::model::{NodeId, Scenario, check_probabilities};

pub const FORMS: [Form; 3] = [
    Form::new("edges", &[Field::SOURCE, Field::TARGET, Field::number("cost"), Field::number("late").by_scenario()]),
    Form::new(
        "nodes",
        &[Field::NODE, Field::X, Field::Y, Field::flag("root").optional(), Field::flag("terminal").by_scenario()],
    ),
    Form::new("scenarios", &[Field::number("scenario"), Field::number("probability")]),
];

pub fn instance([edges, nodes, scenarios]: &[NamedTable; 3]) -> Result<Instance, ReadError> {
    let marked = |flags: Vec<bool>| (0..flags.len()).filter(|&row| flags[row]).map(NodeId::new).collect::<Vec<_>>();
    let mut network = network_of(nodes, edges, "cost")?;
    match marked(nodes.column("root").flags()?)[..] {
        [_, second, ..] => {
            return Err(nodes.fault(Some(second.index()), "this is a second root, but scenarios have one"));
        }
        [root] => network.add_root(root).map_err(|error| nodes.fault(Some(root.index()), error))?,
        [] => {}
    }
    let (costs, flags) = (edges.by_scenario("late", Column::amounts)?, nodes.by_scenario("terminal", Column::flags)?);
    let columns = probabilities(scenarios, costs.len())?.into_iter().zip(flags).zip(costs);
    let scenarios = columns.map(|((probability, flags), costs)| Scenario::new(probability, marked(flags), costs));
    Ok(Instance { scenarios: scenarios.collect(), ..Instance::new(network, false) })
}

/// By the scenarios' numbers, so that a sorted table means the same.
fn probabilities(table: &NamedTable, count: usize) -> Result<Vec<f64>, ReadError> {
    let mut found = vec![None; count];
    let rows = table.column("scenario").whole_numbers()?.into_iter().zip(table.column("probability").amounts()?);
    for (row, (number, probability)) in rows.enumerate() {
        let own = usize::try_from(number - 1).ok().and_then(|index| found.get_mut(index));
        let own = own.ok_or_else(|| table.fault(Some(row), format!("the scenarios are numbered from 1 to {count}")))?;
        if own.replace(probability).is_some() {
            return Err(table.fault(Some(row), format!("scenario {number} is listed twice")));
        }
    }
    let known = |(own, number): (Option<f64>, usize)| {
        own.ok_or_else(|| table.fault(None, format!("scenario {number} is missing")))
    };
    let probabilities = found.into_iter().zip(1..).map(known).collect::<Result<Vec<_>, _>>()?;
    check_probabilities(probabilities.iter().copied()).map_err(|cause| table.fault(None, cause))?;
    Ok(probabilities)
}
