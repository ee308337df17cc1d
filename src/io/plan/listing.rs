//! Looks up the nodes and edges that a plan names. Parallel edges are told apart by their number, or else by their costs.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Plan;
use crate::graph::Graph;
use crate::io::fields::quote;
use crate::model::{EdgeId, Interval, Network, NodeId, Tree};

/// A spreadsheet keeps fifteen digits of a cost.
const SAME_COST: f64 = 1e-12;

/// What a plan says of an edge beside its ends.
#[derive(Clone, Copy, Default)]
pub struct Hints {
    /// Its position in the instance, from 1.
    pub number: Option<f64>,
    pub cost: Option<f64>,
    pub cost_high: Option<f64>,
}

impl Hints {
    /// From the columns or attributes that our own formats have.
    pub fn of(value: impl Fn(&str) -> Option<f64>) -> Self {
        Self { number: value("edge_number").or(value("edge")), cost: value("cost"), cost_high: value("cost_high") }
    }

    /// Whether the cost is given, and is an end of this interval.
    pub fn fit(self, cost: Interval) -> bool {
        is_near(self.cost, cost.low) || is_near(self.cost, cost.high)
    }
}

fn is_near(hint: Option<f64>, value: f64) -> bool {
    hint.is_some_and(|hint| (hint - value).abs() <= SAME_COST * value)
}

pub struct Listing<'a> {
    pub network: &'a Network,
    ids: FxHashMap<Cow<'a, str>, NodeId>,
    graph: Graph,
    nodes: Vec<NodeId>,
    edges: FxHashSet<EdgeId>,
    /// The edges that had to be chosen among parallel ones, and those that were listed again.
    chosen: Vec<EdgeId>,
    repeated: Vec<EdgeId>,
    pub lists_nodes: bool,
    pub warnings: Vec<String>,
}

impl<'a> Listing<'a> {
    pub fn new(network: &'a Network) -> Self {
        let ids = network.nodes().map(|node| (network.label(node), node)).collect();
        let graph = Graph::new(network.node_count(), network.all_ends().to_vec());
        let (nodes, edges, chosen, repeated, lists_nodes, warnings) = Default::default();
        Self { network, ids, graph, nodes, edges, chosen, repeated, lists_nodes, warnings }
    }

    pub fn find(&self, label: &str) -> Result<NodeId, String> {
        let node = self.ids.get(label).or_else(|| self.ids.get(label.trim()));
        // pandas writes whole numbers so in a column that has had a gap.
        let node = node.or_else(|| self.ids.get(label.trim().strip_suffix(".0")?));
        node.copied().ok_or_else(|| format!("{} is not a node of the instance", quote(label)))
    }

    pub fn add_node(&mut self, node: NodeId) {
        self.nodes.push(node);
        self.lists_nodes = true;
    }

    pub fn add_labelled(&mut self, [source, target]: [&str; 2], hints: Hints) -> Result<EdgeId, String> {
        self.add_edge([self.find(source)?, self.find(target)?], hints)
    }

    pub fn add_edge(&mut self, ends: [NodeId; 2], hints: Hints) -> Result<EdgeId, String> {
        let network = self.network;
        let mut edges = self.between(ends)?;
        let tests: [&dyn Fn(EdgeId) -> bool; 5] = [
            &|edge| hints.number == Some((edge.index() + 1) as f64),
            &|edge| is_near(hints.cost, network.cost(edge).low),
            &|edge| is_near(hints.cost_high, network.cost(edge).high),
            &|edge| network.is_edge_required(edge),
            &|edge| !network.is_edge_forbidden(edge),
        ];
        for test in tests {
            if edges.iter().any(|&edge| test(edge)) {
                edges.retain(|&edge| test(edge));
            }
        }
        // An edge that may be followed both ways is no worse than an arc.
        let key = |edge: EdgeId| (network.cost(edge).low, network.cost(edge).high, network.is_arc(edge));
        let cheapest = edges.iter().fold(edges[0], |least, &edge| if key(edge) < key(least) { edge } else { least });
        let (is_new, is_choice) =
            (self.edges.insert(cheapest), edges.iter().any(|&edge| network.cost(edge) != network.cost(cheapest)));
        self.chosen.extend((is_new && is_choice).then_some(cheapest));
        // A map layer has a numbered row for each street that an edge runs along.
        self.repeated.extend((!is_new && hints.number.is_none()).then_some(cheapest));
        Ok(cheapest)
    }

    /// The edges between two nodes, and the arcs from the first to the second, ascending. There is at least one.
    fn between(&self, ends: [NodeId; 2]) -> Result<Vec<EdgeId>, String> {
        let (network, mut by_degree) = (self.network, ends);
        by_degree.sort_by_key(|&end| self.graph.links(end).len());
        let links = self.graph.links(by_degree[0]).iter().filter(|link| link.neighbour == by_degree[1]);
        let (mut edges, against): (Vec<_>, Vec<_>) =
            links.map(|link| link.edge).partition(|&edge| !network.is_arc(edge) || network.ends(edge) == ends);
        edges.sort_unstable();
        let [source, target] = ends.map(|end| quote(&network.label(end)));
        match (edges.is_empty(), against.is_empty()) {
            (false, _) => Ok(edges),
            (true, true) => Err(format!("the instance has no edge between {source} and {target}")),
            (true, false) => Err(format!("the arc between {source} and {target} runs the other way")),
        }
    }

    pub fn finish(mut self) -> Plan {
        let network = self.network;
        let choice = "one of several between its nodes, and the cheapest is taken; a column `edge_number` or `cost` names another";
        for (edges, what) in [(&self.chosen, choice), (&self.repeated, "listed twice, and counts once")] {
            self.warnings.extend(edges.first().map(|&edge| {
                let more = if edges.len() > 1 { format!(" (and {} more)", edges.len() - 1) } else { String::new() };
                format!("the edge {}{more} is {what}", network.ends(edge).map(|end| network.label(end)).join(" - "))
            }));
        }
        self.nodes.extend(self.edges.iter().flat_map(|&edge| network.ends(edge)));
        let tree = Tree { nodes: self.nodes, edges: self.edges.into_iter().collect() }.sorted();
        Plan { tree, lists_nodes: self.lists_nodes, warnings: self.warnings }
    }
}
