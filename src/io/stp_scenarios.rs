//! The stochastic sections of a DIMACS SSTP file.

use super::fields::{Fields, number};
use crate::model::{Interval, Network, NodeId, Scenario, check_probabilities};

pub const MOST_SCENARIOS: u64 = 100_000;

#[derive(Default)]
pub struct Scenarios {
    pub declared: Option<u64>,
    probabilities: Vec<f64>,
    /// One row for each edge.
    costs: Vec<Vec<f64>>,
    /// A node, and a scenario that it is a terminal of.
    terminals: Vec<(NodeId, usize)>,
    listed: std::collections::HashSet<NodeId>,
}

impl Scenarios {
    pub fn read_probabilities(&mut self, fields: &mut Fields) -> Result<(), String> {
        if !self.probabilities.is_empty() {
            return Err("the probabilities are given twice".to_owned());
        }
        self.probabilities = self.row("SP", fields)?;
        check_probabilities(self.probabilities.iter().copied())
    }

    pub fn read_costs(&mut self, fields: &mut Fields) -> Result<(), String> {
        let row = self.row("SE", fields)?;
        if let Some(cost) = row.iter().find(|&&cost| cost < 0.0) {
            return Err(format!("the cost {cost} is negative"));
        }
        let checked = row
            .into_iter()
            .map(|cost| Ok(Interval::from(cost).checked()?.low))
            .collect::<Result<_, crate::ModelError>>();
        self.costs.push(checked.map_err(|error| error.to_string())?);
        Ok(())
    }

    pub fn read_terminal(&mut self, node: NodeId, fields: &mut Fields) -> Result<(), String> {
        let row = self.row("ST", fields)?;
        if !self.listed.insert(node) || row.iter().any(|&flag| flag != 0.0 && flag != 1.0) {
            return Err("a node has one ST row, of zeros and ones".to_owned());
        }
        self.terminals
            .extend(row.into_iter().enumerate().filter(|entry| entry.1 == 1.0).map(|(scenario, _)| (node, scenario)));
        Ok(())
    }

    /// The most memory that the next rows, or turning rows into scenarios, can take.
    pub fn growth(&self) -> usize {
        let scenarios = self.declared.unwrap_or(0) as usize;
        8 * (self.costs.len() + 12) * (scenarios + 4) + 16 * (self.terminals.len() + self.listed.len())
    }

    /// Empty for a file without scenarios.
    pub fn finish(self, network: &Network) -> Result<Vec<Scenario>, String> {
        match self.declared {
            None => return Ok(Vec::new()),
            Some(_) if self.probabilities.is_empty() => {
                return Err("the file has scenarios but no SP row of probabilities".to_owned());
            }
            Some(_) if self.costs.len() != network.edge_count() => {
                return Err(format!("the file has {} edges but {} SE rows", network.edge_count(), self.costs.len()));
            }
            Some(_) if network.roots().len() != 1 => {
                return Err("a file with scenarios needs exactly one Root".to_owned());
            }
            Some(_) => {}
        }
        let scenario = |(index, &probability): (usize, &f64)| {
            Scenario::new(probability, Vec::new(), self.costs.iter().map(|row| row[index]).collect())
        };
        let mut scenarios: Vec<_> = self.probabilities.iter().enumerate().map(scenario).collect();
        self.terminals.into_iter().for_each(|(node, index)| scenarios[index].terminals.push(node));
        Ok(scenarios)
    }

    fn row(&self, key: &str, fields: &mut Fields) -> Result<Vec<f64>, String> {
        let count = self.declared.ok_or("the line `Scenarios count` must come first, in the graph section")?;
        let row = fields.map(|field| number(field, "each value")).collect::<Result<Vec<_>, _>>()?;
        if row.len() as u64 == count {
            Ok(row)
        } else {
            Err(format!("this {key} row has {} values, but there are {count} scenarios", row.len()))
        }
    }
}
