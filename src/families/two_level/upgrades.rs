//! What upgrading costs, and who may need it.

use crate::model::{Interval, Network, NodeId};

/// The prices of upgrading each edge to the primary technology, now and in each scenario.
#[derive(Clone, Debug)]
pub struct Upgrades {
    pub(super) early: Vec<f64>,
    /// By scenario.
    pub(super) primary: Vec<Vec<NodeId>>,
    pub(super) late: Vec<Vec<f64>>,
}

impl Upgrades {
    /// `early` has, for each edge, its primary cost less its secondary cost.
    pub fn new(early: Vec<f64>) -> Self {
        Self { early, primary: Vec::new(), late: Vec::new() }
    }

    /// Adds a scenario: the nodes that then need the primary technology, and what each edge's upgrade then costs.
    #[must_use]
    pub fn with_scenario(mut self, primary: Vec<NodeId>, late: Vec<f64>) -> Self {
        self.primary.push(primary);
        self.late.push(late);
        self
    }

    /// The root, or why the data state no problem.
    pub(super) fn check(&self, network: &Network) -> Result<NodeId, String> {
        let plain = network.check_is_plain("two-level").and_then(|()| network.check_is_not_presolved());
        plain.map_err(|error| error.to_string())?;
        if network.customer_count() > 0 || network.has_uncertain_costs() {
            return Err("a two-level network has no prizes or intervals".to_owned());
        }
        if self.primary.iter().flatten().any(|node| node.index() >= network.node_count()) {
            return Err("a scenario has a primary node of another network".to_owned());
        }
        for costs in self.late.iter().chain([&self.early]) {
            if costs.len() != network.edge_count() {
                return Err(format!("there are {} edges, but {} upgrade costs", network.edge_count(), costs.len()));
            }
            if let Some(cost) = costs.iter().find(|&&cost| cost < 0.0 || Interval::from(cost).checked().is_err()) {
                return Err(format!("an upgrade cannot cost {cost}"));
            }
        }
        for (late, scenario) in self.late.iter().zip(1..) {
            if let Some(edge) = network.edges().find(|&edge| late[edge] < self.early[edge]) {
                let [source, target] = network.ends(edge).map(|end| network.label(end));
                return Err(format!(
                    "scenario {scenario} upgrades the edge {source} - {target} for less than it costs now"
                ));
            }
        }
        match network.roots() {
            [root] => Ok(*root),
            roots => Err(format!("a two-level network needs one root, but has {}", roots.len())),
        }
    }
}
