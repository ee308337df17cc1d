//! The flow model as a file for other solvers.
//!
//! They take 1e20 for infinity, refuse coefficients from 1e15 and drop those up to 1e-9, and their
//! tolerances are absolute. Data that come near any of these are scaled by a power of ten.

use std::io;

use super::FlowModel;
use super::suitability::{check_size, intervals, value_range};
use crate::base::tolerances;
use crate::lp::model_file;
use crate::model::{Network, Problem};

/// An estimate of what building and writing the model takes.
const BYTES_PER_VARIABLE: u64 = 700;
/// Data are written as they are if no value or deviation is outside this range.
const PLAIN: std::ops::RangeInclusive<f64> = 1e-4..=1e9;
/// Otherwise the largest value is scaled to between ten to this power and the next.
const SCALED_EXPONENT: i32 = 5;

pub struct FlowExport<'a> {
    network: &'a Network,
    /// The data are multiplied by ten to this power.
    exponent: i32,
}

impl<'a> FlowExport<'a> {
    /// Fails with a sentence if no scale suits all numbers, or the model cannot be built in memory.
    pub fn new(network: &'a Network, problem: &Problem) -> Result<Self, String> {
        let [smallest, largest] = value_range(network)?;
        check_size(network, BYTES_PER_VARIABLE)?;
        let gamma = |index: usize| if index < network.edge_count() { problem.gamma_edges } else { problem.gamma_nodes };
        let smallest = intervals(network)
            .enumerate()
            .filter(|&(index, interval)| {
                gamma(index) > 0.0 && interval.deviation() > tolerances::TIE * interval.low.abs()
            })
            .fold(smallest, |smallest, (_, interval)| smallest.min(interval.deviation()));
        if largest == 0.0 || (PLAIN.contains(&smallest) && PLAIN.contains(&largest)) {
            return Ok(Self { network, exponent: 0 });
        }
        let export =
            Self { network, exponent: (SCALED_EXPONENT - largest.log10().floor() as i32).min(f64::MAX_10_EXP) };
        if smallest * export.scale() <= tolerances::DROPPED_COEFFICIENT {
            return Err(format!("the flow model cannot tell {smallest:e} from 0 beside {largest:e}"));
        }
        Ok(export)
    }

    /// A sentence on the scale, unless it is 1.
    pub fn remark(&self) -> Option<String> {
        let exponent = self.exponent;
        (exponent != 0)
            .then(|| format!("costs, prizes and limits are multiplied by 1e{exponent}, and so is the objective"))
    }

    /// `format` is `lp` or `mps`. Any limit must be absolute.
    pub fn write(&self, problem: &Problem, format: &str, output: &mut dyn io::Write) -> io::Result<()> {
        let mut model = FlowModel::named(self.network, problem, self.scale());
        let names = std::mem::take(&mut model.names);
        let model = model.into_highs().ok_or_else(|| io::Error::other("HiGHS refused the model"))?;
        let text = model_file(model, &names, format)?;
        if let Some(remark) = self.remark() {
            writeln!(output, "{} {remark}", if format == "lp" { '\\' } else { '*' })?;
        }
        output.write_all(text.as_bytes())
    }

    fn scale(&self) -> f64 {
        10_f64.powi(self.exponent)
    }
}
