use serde::Deserialize;

#[derive(Clone, Copy, Debug, Deserialize, Eq, PartialEq)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    Optimal,
    Infeasible,
    GapLimit,
    TimeLimit,
    Interrupted,
}

#[derive(Clone, Copy, Debug, Default, Deserialize, Eq, PartialEq)]
#[serde(rename_all = "kebab-case")]
pub enum Variant {
    #[default]
    Gw,
    NetWorth,
    Budget,
    Quota,
}

/// What a saved answer says. Keys that it does not know are ignored.
#[derive(Clone, Debug, Deserialize)]
pub struct Claim {
    #[serde(default)]
    pub format_version: u32,
    pub alpha: Option<f64>,
    pub beta: Option<f64>,
    pub prize_scale: Option<f64>,
    #[serde(default)]
    pub roots: Vec<String>,
    #[serde(default)]
    pub(super) variant: Variant,
    pub(super) limit: Option<f64>,
    pub(super) gamma_edges: f64,
    pub(super) gamma_nodes: f64,
    pub(super) status: Status,
    pub(super) objective: Option<f64>,
    pub(super) bound: Option<f64>,
    pub(super) nominal_cost: Option<f64>,
    pub(super) edge_protection: Option<f64>,
    pub(super) lost_prize: Option<f64>,
    pub(super) collected_prize: Option<f64>,
    pub(super) node_protection: Option<f64>,
    pub(super) nodes: Vec<String>,
    pub(super) edges: Vec<[String; 2]>,
    pub(super) edge_numbers: Option<Vec<usize>>,
}
