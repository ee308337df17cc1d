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
    Stochastic,
    MultiPeriod,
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
    pub(super) first_stage_cost: Option<f64>,
    #[serde(default)]
    pub(super) scenarios: Vec<Built>,
    pub(super) horizon: Option<Horizon>,
    pub(super) net_worth: Option<f64>,
    #[serde(default)]
    pub(super) periods: Vec<Built>,
}

/// What a scenario or a period builds.
#[derive(Clone, Debug, Deserialize)]
pub struct Built {
    #[serde(default)]
    pub nodes: Vec<String>,
    pub edges: Vec<[String; 2]>,
    pub edge_numbers: Option<Vec<usize>>,
    pub cost: Option<f64>,
    pub length: Option<f64>,
    pub spending: Option<f64>,
    pub earnings: Option<f64>,
}

#[derive(Clone, Debug, Deserialize)]
pub struct Horizon {
    pub periods: usize,
    pub length_limits: Vec<f64>,
    pub budgets: Vec<Budget>,
}

#[derive(Clone, Debug, Deserialize)]
pub struct Budget {
    pub first: usize,
    pub last: usize,
    pub budget: f64,
}
