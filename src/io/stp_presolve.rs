//! The section `Presolve` of an STP file. `FIXED` is the cost of the edges that a presolver has
//! taken into every tree; the other lines describe the original instance.

use super::error::Fault;
use super::fields::{Fields, quote};
use crate::model::Network;

const ABOUT_THE_ORIGINAL: [&str; 10] =
    ["lower", "upper", "time", "date", "orgnodes", "orgedges", "ea", "ec", "ed", "es"];

#[derive(Default)]
pub struct Presolve {
    /// With its line.
    fixed: Option<(usize, f64)>,
}

impl Presolve {
    pub fn read_line(&mut self, key: &str, fields: &mut Fields, line: usize) -> Result<(), String> {
        if ABOUT_THE_ORIGINAL.iter().any(|known| key.eq_ignore_ascii_case(known)) {
            return Ok(());
        }
        if !key.eq_ignore_ascii_case("fixed") {
            return Err(format!("{} is not supported in this section", quote(key)));
        }
        let cost = fields.number("the fixed cost")?.ok_or("the fixed cost is missing")?;
        if self.fixed.replace((line, cost)).is_some() {
            return Err("the fixed cost is given twice".to_owned());
        }
        fields.finish()
    }

    /// `has_plain_costs` is false for node weights and scenarios.
    pub fn finish(self, network: &mut Network, has_plain_costs: bool) -> Result<(), Fault> {
        match self.fixed.filter(|fixed| fixed.1 != 0.0) {
            None => Ok(()),
            Some((line, cost)) if has_plain_costs => {
                network.set_fixed_cost(cost).map_err(|error| Fault::at(line, error))
            }
            Some((line, _)) => Err(Fault::at(line, "a fixed cost is not supported with node weights or scenarios")),
        }
    }
}
