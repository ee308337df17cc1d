//! The section `Periods` of an STP file: lengths, and costs and prizes by period.

use super::fields::{Fields, number};
use crate::model::{Network, NodeId, PeriodData};

#[derive(Default)]
pub struct Periods {
    lengths: Vec<f64>,
    /// One row for each edge, and for each node.
    costs: Vec<Vec<f64>>,
    prizes: Vec<Vec<f64>>,
}

impl Periods {
    pub fn read_length(&mut self, fields: &mut Fields) -> Result<(), String> {
        // A table may have had no length for this edge.
        let field = fields.next().ok_or("the length is missing")?;
        self.lengths.push(if field == "NaN" { f64::NAN } else { number(field, "the length")? });
        fields.finish()
    }

    pub fn read_costs(&mut self, fields: &mut Fields) -> Result<(), String> {
        push_row(&mut self.costs, fields)
    }

    pub fn read_prizes(&mut self, node: NodeId, fields: &mut Fields) -> Result<(), String> {
        if node.index() == self.prizes.len() {
            push_row(&mut self.prizes, fields)
        } else {
            Err("the PP rows must list every node, in order".to_owned())
        }
    }

    /// The most memory that the next rows, or turning rows into periods, can take.
    pub fn growth(&self) -> usize {
        let bytes = |rows: &[Vec<f64>]| rows.first().map_or(0, |row| (rows.len() + 4) * (row.len() + 4) * 8);
        8 * self.lengths.len() + bytes(&self.costs) + bytes(&self.prizes)
    }

    pub fn finish(self, network: &Network) -> Result<PeriodData, String> {
        let counts = [
            ("PL", self.lengths.len(), network.edge_count()),
            ("PC", self.costs.len(), network.edge_count()),
            ("PP", self.prizes.len(), network.node_count()),
        ];
        if let Some((key, found, expected)) =
            counts.into_iter().find(|&(_, found, expected)| found != 0 && found != expected)
        {
            return Err(format!("the file has {found} {key} rows, but needs {expected}"));
        }
        let by_period = |rows: Vec<Vec<f64>>| {
            (0..rows.first().map_or(0, Vec::len)).map(|period| rows.iter().map(|row| row[period]).collect()).collect()
        };
        Ok(PeriodData { lengths: self.lengths, costs: by_period(self.costs), prizes: by_period(self.prizes) })
    }
}

fn push_row(rows: &mut Vec<Vec<f64>>, fields: &mut Fields) -> Result<(), String> {
    let row = fields.map(|field| number(field, "each value")).collect::<Result<Vec<_>, _>>()?;
    if row.is_empty()
        || row.iter().any(|&value| value < 0.0)
        || rows.first().is_some_and(|first| first.len() != row.len())
    {
        return Err("each row needs one value of at least 0 for each period".to_owned());
    }
    rows.push(row);
    Ok(())
}
