//! The values of a network that change over time, and the lengths of its edges.

/// Values that differ from the convention. An empty list leaves the convention in force: lengths
/// equal costs, and costs and prizes are the network's in every period.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PeriodData {
    /// By edge.
    pub lengths: Vec<f64>,
    /// By period, then by edge: the cost of building it then.
    pub costs: Vec<Vec<f64>>,
    /// By period, then by node: what it earns then, if it is connected by then.
    pub prizes: Vec<Vec<f64>>,
}
