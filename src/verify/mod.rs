//! Checks a saved answer against its instance, with one file a family.
//!
//! It reads the instance and shares nothing else with the solver: petgraph tests the tree, and the worst case is
//! priced by a plain sort. It confirms that the solution is valid and worth what is claimed, and that the bound is
//! consistent. It cannot confirm that no better one exists.

pub mod capacity;
mod claim;
pub mod facility;
mod index;
pub mod multi_period;
pub mod prize_tree;
pub mod regret;
mod shapes;
pub mod stochastic;
pub mod two_level;
pub mod vulnerability;

use petgraph::unionfind::UnionFind;

pub use claim::Claim;

use crate::io::input::Input;
use crate::io::{Instance, ReadError};
use crate::model::{EdgeId, Network};

/// Saved numbers may have been rounded in transit by this share.
const TOLERANCE: f64 = 1e-9;
const HAS_SOLUTION: &str = "the status is infeasible, but the instance has a tree";
const NOT_CONNECTED: &str = "infeasible, as the required nodes are not connected";

/// Reads the instance, and gives a sentence on what was confirmed.
pub type Checker = fn(&mut Input, &Claim) -> Result<String, Rejection>;

/// Why an answer was not confirmed.
#[derive(Debug, thiserror::Error)]
pub enum Rejection {
    /// The file is not a saved answer.
    #[error("not a saved answer: {0}")]
    Malformed(#[from] serde_json::Error),
    /// The instance cannot be read.
    #[error(transparent)]
    Unreadable(#[from] ReadError),
    /// The answer is wrong.
    #[error("{0}")]
    Wrong(String),
}

impl From<String> for Rejection {
    fn from(fault: String) -> Self {
        Self::Wrong(fault)
    }
}

/// The instance, if it has scenarios just when the answer has.
fn read(input: &mut Input, has_scenarios: bool) -> Result<Instance, Rejection> {
    Some(if has_scenarios { input.take_instance_with_scenario_tables() } else { input.take_instance() }?)
        .filter(|instance| instance.scenarios.is_empty() != has_scenarios)
        .ok_or_else(|| Rejection::Wrong("only one of the answer and the instance has scenarios".to_owned()))
}

/// `noise` is an absolute allowance beside the relative one.
fn agrees(name: &str, claimed: Option<f64>, actual: f64, noise: f64) -> Result<(), String> {
    let is_close = |claimed: &f64| (claimed - actual).abs() <= TOLERANCE * claimed.abs().max(actual.abs()) + noise;
    claimed
        .filter(|claimed| !is_close(claimed))
        .map_or(Ok(()), |claimed| Err(format!("{name} is given as {claimed}, but the tree has {actual}")))
}

/// False if the edge closes a cycle.
fn join(network: &Network, edge: EdgeId, components: &mut UnionFind<usize>) -> bool {
    components.union(network.ends(edge)[0].index(), network.ends(edge)[1].index())
}

/// For each node, one node of its component.
fn components(network: &Network) -> Vec<usize> {
    let mut components = UnionFind::new(network.node_count());
    network.edges().for_each(|edge| _ = join(network, edge, &mut components));
    components.into_labeling()
}
