//! A graph in memory, as columns of numbers under the roles that tables have.

use crate::model::{EdgeId, Interval, ModelError, Network, NodeId, Scenario};
use crate::{Instance, io};

/// A role by its one name, with a value for each edge or node. A flag is 0 or 1.
pub type Column = (String, Vec<f64>);

/// The edges and the nodes. Every column must have the length of its table.
pub struct Tables {
    /// All different.
    pub labels: Vec<String>,
    /// Positions in `labels`.
    pub ends: Vec<[i64; 2]>,
    /// These hold the costs, unless there are none.
    pub edge_columns: Vec<Column>,
    /// A position may be NaN.
    pub node_columns: Vec<Column>,
    /// The probability, the terminals and the costs of each.
    pub scenarios: Vec<(f64, Vec<usize>, Vec<f64>)>,
}

impl Tables {
    pub(super) fn instance(mut self) -> Result<Instance, String> {
        let (mut edges, mut nodes) = (Columns(self.edge_columns), Columns(self.node_columns));
        let (period_costs, period_prizes) = (edges.take_periods("cost")?, nodes.take_periods("prize")?);
        let confidences = edges.take("confidence").map(costs_of_confidences);
        let costs =
            edges.take_intervals("cost", period_costs.first().cloned().map(Ok).or(confidences), self.ends.len())?;
        let prizes = nodes.take_intervals("prize", period_prizes.first().cloned().map(Ok), self.labels.len())?;
        let is_node_weighted = costs.iter().all(|cost| cost.high == 0.0) && prizes.iter().any(|prize| prize.low < 0.0);

        let mut network = Network::new();
        for (label, prize) in self.labels.drain(..).zip(prizes) {
            prize.checked().map_err(|error| format!("the prize of node {label}: {error}"))?;
            network.add_node(label, prize).map_err(text)?;
        }
        add_edges(&mut network, &self.ends, costs)?;
        mark_nodes(&mut network, &mut nodes).map_err(text)?;
        mark_edges(&mut network, &mut edges).map_err(text)?;
        for (node, cost) in network.nodes().zip(nodes.take("node_cost").unwrap_or_default()) {
            network
                .set_node_cost(node, cost)
                .map_err(|error| format!("the cost of node {}: {error}", network.label(node)))?;
        }

        let mut instance = Instance::new(network, is_node_weighted);
        for (probability, terminals, costs) in self.scenarios {
            let terminals = terminals.into_iter().map(|index| instance.network.node(index)).collect::<Result<_, _>>();
            instance.scenarios.push(Scenario::new(probability, terminals.map_err(text)?, costs));
        }
        let data = &mut instance.period_data;
        (data.lengths, data.costs, data.prizes) =
            (edges.take("length").unwrap_or_default(), period_costs, period_prizes);
        match edges.0.iter().chain(&nodes.0).next() {
            Some((role, _)) => Err(format!("the role {role} is only for files")),
            None => Ok(io::map::noting_degrees(instance)),
        }
    }
}

fn text(error: ModelError) -> String {
    error.to_string()
}

/// An error names the edge by its position, from 0.
pub(super) fn add_edges<Cost: Into<Interval>>(
    network: &mut Network,
    ends: &[[i64; 2]],
    costs: impl IntoIterator<Item = Cost>,
) -> Result<(), String> {
    if ends.len() as u64 > io::MOST_EDGES || network.node_count() as u64 > io::MOST_NODES {
        return Err(format!("a graph may have at most {} nodes and {} edges", io::MOST_NODES, io::MOST_EDGES));
    }
    let count = network.node_count() as i64;
    for (index, (pair, cost)) in ends.iter().zip(costs).enumerate() {
        if let Some(end) = pair.iter().find(|end| !(0..count).contains(end)) {
            return Err(format!("edge {index}: the node index {end} is out of range, as there are {count} nodes"));
        }
        let [source, target] = pair.map(|end| NodeId::new(end as usize));
        network.add_edge(source, target, cost).map_err(|error| format!("the cost of edge {index}: {error}"))?;
    }
    Ok(())
}

fn mark_nodes(network: &mut Network, columns: &mut Columns) -> Result<(), ModelError> {
    columns.take_marked("required").try_for_each(|node| network.require(NodeId::new(node)))?;
    columns.take_marked("root").try_for_each(|node| network.add_root(NodeId::new(node)))?;
    columns.take_marked("is_source").try_for_each(|node| network.add_source(NodeId::new(node)))?;
    columns.take_marked("forbidden").try_for_each(|node| network.forbid(NodeId::new(node)))?;
    let [x, y] = ["x", "y"].map(|role| columns.take(role).unwrap_or_default());
    let placed = network.nodes().zip(x.into_iter().zip(y)).filter(|(_, (x, y))| !x.is_nan() && !y.is_nan());
    placed.into_iter().try_for_each(|(node, (x, y))| network.set_position(node, [x, y]))
}

fn mark_edges(network: &mut Network, columns: &mut Columns) -> Result<(), ModelError> {
    columns.take_marked("directed").try_for_each(|edge| network.direct(EdgeId::new(edge)))?;
    columns.take_marked("required").try_for_each(|edge| network.require_edge(EdgeId::new(edge)))?;
    columns.take_marked("forbidden").try_for_each(|edge| network.forbid_edge(EdgeId::new(edge)))
}

/// As in a file, they are out of 1 or, as in STRING, out of 1000.
fn costs_of_confidences(confidences: Vec<f64>) -> Result<Vec<f64>, String> {
    let scale = match confidences.iter().copied().fold(0.0, f64::max) {
        ..=1.0 => 1.0,
        ..=100.0 => return Err("confidences must be out of 1 or out of 1000, but these look like percent".to_owned()),
        _ => 1000.0,
    };
    match confidences.iter().position(|confidence| !(0.0..=scale).contains(confidence)) {
        Some(index) => {
            Err(format!("the confidence {} of edge {index} is not between 0 and {scale}", confidences[index]))
        }
        None => Ok(confidences.into_iter().map(|confidence| 1.0 - confidence / scale).collect()),
    }
}

/// Each is taken once, so what is left at the end has not been understood.
struct Columns(Vec<Column>);

impl Columns {
    fn take(&mut self, role: &str) -> Option<Vec<f64>> {
        Some(self.0.remove(self.0.iter().position(|column| column.0 == role)?).1)
    }

    /// The rows in which a flag is set.
    fn take_marked(&mut self, role: &str) -> impl Iterator<Item = usize> + use<> {
        self.take(role).into_iter().flatten().enumerate().filter(|entry| entry.1 != 0.0).map(|entry| entry.0)
    }

    fn take_periods(&mut self, value: &str) -> Result<Vec<Vec<f64>>, String> {
        let periods = (1..).map_while(|period| self.take(&format!("{value}_{period}"))).collect();
        let is_period = |role: &str| role.rsplit_once('_').is_some_and(|(_, last)| last.parse::<usize>().is_ok());
        match self.0.iter().any(|column| is_period(&column.0)) {
            true => Err(format!("the columns {value}_1, {value}_2 and so on must have each period once")),
            false => Ok(periods),
        }
    }

    /// Without a column for the `value`, the `stand_in` serves, or else 0.
    fn take_intervals(
        &mut self,
        value: &str,
        stand_in: Option<Result<Vec<f64>, String>>,
        count: usize,
    ) -> Result<Vec<Interval>, String> {
        let lows = self.take(value).map(Ok).or(stand_in).unwrap_or_else(|| Ok(vec![0.0; count]))?;
        let highs = match (self.take(&format!("{value}_high")), self.take("deviation")) {
            (Some(_), Some(_)) => return Err(format!("give {value}_high or a deviation, not both")),
            (Some(highs), None) => highs,
            (None, Some(deviations)) => lows.iter().zip(deviations).map(|(low, deviation)| low + deviation).collect(),
            (None, None) => lows.clone(),
        };
        Ok(lows.into_iter().zip(highs).map(Interval::from).collect())
    }
}
