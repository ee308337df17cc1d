//! What the fuzz targets share. They read files through the public interface, as a user does.

use std::collections::HashSet;
use std::path::PathBuf;

use hedgerow::{Instance, ReadOptions};

thread_local! {
    static FOLDER: tempfile::TempDir = tempfile::TempDir::new().expect("a temporary folder can be made");
}

pub fn file(name: &str, content: &[u8]) -> PathBuf {
    let path = FOLDER.with(|folder| folder.path().join(name));
    std::fs::write(&path, content).expect("the file can be written");
    path
}

/// A file must give a sound network, or an error that says something.
pub fn read(name: &str, content: &[u8], options: &ReadOptions) -> Option<Instance> {
    let instance = options.read(file(name, content)).inspect_err(|error| assert!(!error.cause.is_empty())).ok()?;
    let network = &instance.network;
    for cost in network.edges().map(|edge| network.cost(edge)) {
        assert!(0.0 <= cost.low && cost.low <= cost.high && cost.high.is_finite());
    }
    // A few bytes can declare millions of nodes.
    let nodes = network.nodes().take(10_000);
    assert!(nodes.clone().all(|node| network.node_cost(node) >= 0.0));
    assert_eq!(nodes.clone().map(|node| network.label(node)).collect::<HashSet<_>>().len(), nodes.len());
    assert!(instance.period_data.costs.iter().all(|costs| costs.len() == network.edge_count()));
    assert!(instance.period_data.prizes.iter().all(|prizes| prizes.len() == network.node_count()));
    assert!(instance.scenarios.iter().all(|scenario| scenario.costs.len() == network.edge_count()));
    Some(instance)
}
