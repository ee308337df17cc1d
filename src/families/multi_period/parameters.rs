//! The flags that state a horizon: the number of periods, the limits on length and spending, and the discount rate.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use super::Horizon;
use super::horizon::MOST_PERIODS;
use crate::families::interface::{Arity, Parameter, Parameters, list_item, non_negative};

pub const PERIODS: Parameter = Parameter {
    name: "periods",
    value_name: "T",
    help: "Plan the build over this many periods; a prize is earned in each, once connected",
    arity: Arity::One,
    requires: None,
    normalise: |text| text.parse::<usize>().map(|count| count.to_string()).map_err(|error| error.to_string()),
};

pub const LENGTH_LIMIT: Parameter = Parameter {
    name: "length-limit",
    value_name: "L",
    help: "The most length built in a period: one value, or one for each period",
    arity: Arity::List,
    requires: Some(PERIODS.name),
    normalise: |text| Ok(non_negative(list_item(text)?)?.to_string()),
};

pub const PERIOD_BUDGET: Parameter = Parameter {
    name: "period-budget",
    value_name: "B",
    help: "The most spent in each period (37), or over a range of them (1-4:37); may be repeated",
    arity: Arity::Repeated,
    requires: Some(PERIODS.name),
    normalise: |text| Ok(text.parse::<PeriodBudget>()?.to_string()),
};

pub const DISCOUNT_RATE: Parameter = Parameter {
    name: "discount-rate",
    value_name: "R",
    help: "Discount each period's costs and prizes against the one before, as 5% or 0.05",
    arity: Arity::One,
    requires: Some(PERIODS.name),
    normalise: |text| Ok(discount_rate(text)?.to_string()),
};

/// A plain 5 could mean 5% as well as 500%.
fn discount_rate(text: &str) -> Result<f64, String> {
    match text.trim().strip_suffix('%') {
        Some(percent) => Some(non_negative(percent)? / 100.0),
        None => Some(non_negative(text)?),
    }
    .filter(|&rate| rate < 1.0)
    .ok_or_else(|| "expected a rate below 100%, as 5% or 0.05".to_owned())
}

/// The horizon that the flags state, if they give the number of periods.
pub fn horizon(parameters: &Parameters) -> Result<Option<Horizon>, String> {
    let Some(periods) = parameters.value::<usize>(&PERIODS)? else { return Ok(None) };
    let mut horizon = Horizon::new(periods).with_length_limits(parameters.values(&LENGTH_LIMIT)?);
    for PeriodBudget { range, amount } in parameters.values(&PERIOD_BUDGET)? {
        let each = || (1..=periods.min(MOST_PERIODS)).map(|period| period..=period).collect();
        for range in range.map_or_else(each, |range| vec![range]) {
            horizon = horizon.with_budget(range, amount);
        }
    }
    Ok(Some(horizon.with_discount_rate(parameters.value(&DISCOUNT_RATE)?.unwrap_or(0.0))))
}

/// 37, 2:37 or 1-4:37.
struct PeriodBudget {
    /// `None` for each period on its own.
    range: Option<RangeInclusive<usize>>,
    amount: f64,
}

impl FromStr for PeriodBudget {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let Some((range, amount)) = text.split_once(':') else {
            return Ok(Self { range: None, amount: non_negative(text)? });
        };
        let (first, last) = range.split_once('-').unwrap_or((range, range));
        let (first, last) =
            first.parse().ok().zip(last.parse().ok()).ok_or("expected B, or FIRST-LAST:B as in 1-4:37")?;
        Ok(Self { range: Some(first..=last), amount: non_negative(amount)? })
    }
}

impl fmt::Display for PeriodBudget {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.range.iter().try_for_each(|range| write!(formatter, "{}-{}:", range.start(), range.end()))?;
        write!(formatter, "{}", self.amount)
    }
}
