//! How the search divides its work between cuts, branching and plunges.

/// The default suits models whose cuts leave a small gap, and whose solutions come from plunges.
#[derive(Clone, Copy)]
pub struct Tuning {
    /// A round of cuts that closes less than this share of the gap has stalled: at the root, and below it.
    pub root_stall: f64,
    pub node_stall: f64,
    /// A plunge goes on while its bound is within this share of the gap above the best open node.
    pub plunge_share: f64,
    /// How many columns with little history a node may try out before it branches.
    pub probes: usize,
}

impl Default for Tuning {
    fn default() -> Self {
        Self { root_stall: 0.01, node_stall: 0.01, plunge_share: 0.5, probes: 0 }
    }
}
