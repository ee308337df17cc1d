//! What can be wrong with a network or a problem.

use thiserror::Error;

/// A network or problem that makes no sense.
#[derive(Clone, Debug, Error, PartialEq)]
#[non_exhaustive]
pub enum ModelError {
    /// A cost or prize is NaN, infinite or too large to add up.
    #[error("{0:e} is not a finite number between -1e100 and 1e100")]
    OutOfRange(f64),
    /// The ends of an interval are the wrong way round.
    #[error("the low value {low} is above the high value {high}")]
    LowAboveHigh {
        /// The value given as the low end.
        low: f64,
        /// The value given as the high end.
        high: f64,
    },
    /// An edge could cost less than nothing.
    #[error("the cost {0} is negative")]
    NegativeCost(f64),
    /// A prize can be negative or positive, so it is neither a prize to lose nor a cost.
    #[error("the prize of node {0} can be negative or positive, which only the net-worth and prize objectives allow")]
    NegativePrize(String),
    /// A node index that the network does not have.
    #[error("the network has no node with index {0}")]
    UnknownNode(usize),
    /// An edge index that the network does not have.
    #[error("the network has no edge with index {0}")]
    UnknownEdge(usize),
    /// A size or a number of trees that makes no sense; the text says why.
    #[error("{0}")]
    Shape(&'static str),
    /// The network has something that the model would ignore.
    #[error("the network has {feature}, which {model} cannot take")]
    Unsupported {
        /// What it has, such as arcs.
        feature: &'static str,
        /// What was asked of it.
        model: &'static str,
    },
    /// A tree needs a node.
    #[error("the network has no nodes")]
    Empty,
    /// A parameter such as Gamma or a budget is negative or not finite.
    #[error("{name} must be a finite number of at least 0, not {value}")]
    Parameter {
        /// What the value was meant for.
        name: &'static str,
        /// The value given.
        value: f64,
    },
    /// A list does not have one value for each item.
    #[error("expected a list of {expected} values, but it has {found}")]
    Length {
        /// The number of items.
        expected: usize,
        /// The length of the list.
        found: usize,
    },
    /// Relative deviations were asked for where intervals exist.
    #[error("the instance has intervals already, so alpha and beta cannot add more")]
    IntervalsTwice,
    /// The network has the fixed cost of an STP file's `Presolve` section, and is used for something else.
    #[error(
        "the instance has a fixed cost from its Presolve section, so it can only be solved for the one tree of least cost plus lost prize, or saved as STP"
    )]
    Presolved,
}

impl ModelError {
    pub(crate) fn check_parameter(name: &'static str, value: f64) -> Result<(), Self> {
        if value.is_finite() && value >= 0.0 { Ok(()) } else { Err(Self::Parameter { name, value }) }
    }
}
