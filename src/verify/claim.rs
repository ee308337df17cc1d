//! What a saved answer says, and the checks of its status and bound that all families share.

use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::agrees;

#[derive(Clone, Copy, Debug, Deserialize, Eq, PartialEq)]
#[serde(rename_all = "kebab-case")]
enum Status {
    Optimal,
    Infeasible,
    GapLimit,
    TimeLimit,
    Interrupted,
    Feasible,
}

/// The keys that every answer has. A checker takes its family's own with [`details`](Self::details).
#[derive(Clone, Debug, Deserialize)]
pub struct Claim {
    /// 0 if the answer has none.
    #[serde(default)]
    pub format_version: u32,
    /// Each cost may rise by this share of itself.
    pub alpha: Option<f64>,
    /// Each prize may rise by this share of itself.
    pub beta: Option<f64>,
    /// The factor on all prizes.
    pub prize_scale: Option<f64>,
    /// The labels of roots beside those in the file.
    #[serde(default)]
    pub roots: Vec<String>,
    /// Tells the family.
    pub variant: Option<String>,
    /// How many edge costs may go wrong.
    pub gamma_edges: f64,
    /// How many prizes may go wrong.
    pub gamma_nodes: f64,
    status: Status,
    objective: Option<f64>,
    bound: Option<f64>,
    /// The labels of the solution's nodes.
    pub nodes: Vec<String>,
    /// The labels of its edges' ends.
    pub edges: Vec<[String; 2]>,
    /// Its edges' positions in the file, from 1.
    pub edge_numbers: Option<Vec<usize>>,
    #[serde(skip)]
    text: String,
}

impl Claim {
    /// Keys that it does not know are ignored.
    pub fn parse(text: String) -> serde_json::Result<Self> {
        let claim = serde_json::from_str(&text)?;
        Ok(Self { text, ..claim })
    }

    /// Reads the answer again, for other keys.
    pub fn details<Details: DeserializeOwned>(&self) -> serde_json::Result<Details> {
        serde_json::from_str(&self.text)
    }

    /// Whether the run was stopped, and claims no objective.
    pub fn is_stopped_without_objective(&self) -> bool {
        self.objective.is_none() && !matches!(self.status, Status::Optimal | Status::Infeasible)
    }

    /// The verdict, if there is no solution to check. `infeasibility` gives the one on that claim.
    pub fn verdict_without_solution(
        &self,
        infeasibility: impl FnOnce() -> Result<String, String>,
    ) -> Result<Option<String>, String> {
        if self.gamma_edges < 0.0 || self.gamma_nodes < 0.0 {
            return Err("Gamma is negative".to_owned());
        }
        if self.objective.is_some() && self.status != Status::Infeasible {
            return Ok(None);
        }
        match self.status {
            _ if self.objective.is_some() || !self.nodes.is_empty() || !self.edges.is_empty() => {
                Err("a tree needs an objective, and a status other than infeasible".to_owned())
            }
            Status::Infeasible => infeasibility().map(Some),
            Status::TimeLimit | Status::Interrupted => {
                Ok(Some("the run stopped without a tree, so there is nothing to check".to_owned()))
            }
            Status::Optimal | Status::GapLimit | Status::Feasible => {
                Err("the status promises a tree, but there is none".to_owned())
            }
        }
    }

    /// Whether it claims an optimum that has no finite value.
    pub(super) fn is_optimal_without_value(&self) -> bool {
        self.status == Status::Optimal && self.objective.is_none() && self.bound.is_none()
    }

    /// The verdict on `what`, a valid solution that is worth `objective` to within `noise`.
    pub fn verdict(&self, what: &str, objective: f64, noise: f64, is_maximised: bool) -> Result<String, String> {
        agrees("objective", self.objective, objective, noise)?;
        match self.bound {
            Some(bound) if agrees("", Some(bound), objective, noise).is_ok() => {}
            Some(bound) if (bound > objective) != is_maximised => {
                return Err(format!("the answer's own value {objective} contradicts the bound {bound}"));
            }
            _ if self.status == Status::Optimal => {
                return Err("the status is optimal, but the bound does not meet the objective".to_owned());
            }
            _ => {}
        }
        Ok(format!("{what} {}", self.objective.unwrap_or(objective)))
    }
}
