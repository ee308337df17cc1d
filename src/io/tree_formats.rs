//! A solution for other programs: DIMACS 11, an edge table, GraphML and DOT.

use std::collections::HashMap;
use std::io::{self, Write};

use quick_xml::escape::escape;

use super::table::guard_formula;
use crate::families::prize_tree::Solution;
use crate::model::{EdgeId, Network, NodeId, Problem, Tree, Variant};
use crate::report::figures::printable;

/// A tree with what the formats say about it.
pub struct Export<'a> {
    name: &'a str,
    network: &'a Network,
    variant: Variant,
    /// Empty if there is no tree.
    tree: Tree,
    edge_deviations: HashMap<EdgeId, f64>,
    node_deviations: HashMap<NodeId, f64>,
    objective: Option<f64>,
    bound: Option<f64>,
    seconds: f64,
    threads: usize,
}

impl<'a> Export<'a> {
    pub fn new(name: &'a str, network: &'a Network, problem: &Problem, solution: &Solution, threads: usize) -> Self {
        Self {
            name,
            network,
            variant: problem.variant,
            tree: solution.tree.clone().unwrap_or_default(),
            edge_deviations: solution
                .valuation
                .iter()
                .flat_map(|valuation| valuation.deviating_edges.clone())
                .collect(),
            node_deviations: solution
                .valuation
                .iter()
                .flat_map(|valuation| valuation.deviating_nodes.clone())
                .collect(),
            objective: solution.objective(),
            bound: solution.bound,
            seconds: solution.elapsed.as_secs_f64(),
            threads,
        }
    }

    pub fn write(&self, extension: &str, output: &mut dyn Write) -> io::Result<()> {
        match extension {
            "sol" => self.write_dimacs(output),
            "csv" => self.write_csv(output),
            "graphml" => self.write_graphml(output),
            _ => self.write_dot(output),
        }
    }

    /// Nodes are numbered as in the STP form of the instance.
    fn write_dimacs(&self, output: &mut dyn Write) -> io::Result<()> {
        let network = self.network;
        let problem = match (self.variant, network.required_nodes().count()) {
            (Variant::NetWorth, _) if network.edges().all(|edge| network.cost(edge).high == 0.0) => "MWCS",
            _ if network.customer_count() == 0 => "SPG",
            (_, 0) => "PCSPG",
            _ => "RPCST",
        };
        let name = printable(self.name).replace('"', "'");
        writeln!(
            output,
            "SECTION Comment\nName \"{name}\"\nProblem \"{problem}\"\nProgram \"Hedgerow\"\nVersion \"{}\"\nEnd\n\nSECTION Solutions",
            env!("CARGO_PKG_VERSION")
        )?;
        self.objective.iter().try_for_each(|objective| writeln!(output, "Solution {} {objective}", self.seconds))?;
        writeln!(output, "End\n\nSECTION Run\nThreads {}\nTime {}", self.threads, self.seconds)?;
        self.bound.iter().try_for_each(|bound| writeln!(output, "Dual {bound}"))?;
        self.objective.iter().try_for_each(|objective| writeln!(output, "Primal {objective}"))?;
        writeln!(output, "End\n\nSECTION Finalsolution\nVertices {}", self.tree.nodes.len())?;
        self.tree.nodes.iter().try_for_each(|node| writeln!(output, "V {}", node.index() + 1))?;
        writeln!(output, "Edges {}", self.tree.edges.len())?;
        for [source, target] in self.tree.edges.iter().map(|&edge| network.ends(edge)) {
            writeln!(output, "E {} {}", source.index() + 1, target.index() + 1)?;
        }
        writeln!(output, "End")
    }

    fn write_csv(&self, output: &mut dyn Write) -> io::Result<()> {
        let mut writer = csv::WriterBuilder::new().comment(Some(b'#')).from_writer(output);
        writer.write_record(["source", "target", "cost", "cost_high", "worst_case_deviation"])?;
        for &edge in &self.tree.edges {
            let labels = self.network.ends(edge).map(|end| guard_formula(&self.network.label(end)));
            writer
                .write_record(labels.into_iter().chain(self.edge_values(edge).map(|(_, value)| value.to_string())))?;
        }
        writer.flush()
    }

    fn write_graphml(&self, output: &mut dyn Write) -> io::Result<()> {
        writeln!(
            output,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">"
        )?;
        writeln!(output, "<key id=\"name\" for=\"node\" attr.name=\"name\" attr.type=\"string\"/>")?;
        for (owner, names) in [
            ("node", &["prize", "prize_high", "worst_case_deviation", "x", "y"][..]),
            ("edge", &["cost", "cost_high", "worst_case_deviation"]),
        ] {
            names.iter().try_for_each(|name| {
                writeln!(
                    output,
                    "<key id=\"{owner}_{name}\" for=\"{owner}\" attr.name=\"{name}\" attr.type=\"double\"/>"
                )
            })?;
        }
        let data = |owner: &str, values: &[(&str, f64)]| {
            values
                .iter()
                .map(|(name, value)| format!("<data key=\"{owner}_{name}\">{value}</data>"))
                .collect::<String>()
        };
        writeln!(output, "<graph id=\"tree\" edgedefault=\"undirected\">")?;
        for &node in &self.tree.nodes {
            let label = printable(&self.network.label(node));
            writeln!(
                output,
                "<node id=\"n{}\"><data key=\"name\">{}</data>{}</node>",
                node.index() + 1,
                escape(&label),
                data("node", &self.node_values(node))
            )?;
        }
        for &edge in &self.tree.edges {
            let [source, target] = self.network.ends(edge).map(|end| end.index() + 1);
            writeln!(
                output,
                "<edge source=\"n{source}\" target=\"n{target}\">{}</edge>",
                data("edge", &self.edge_values(edge))
            )?;
        }
        writeln!(output, "</graph>\n</graphml>")
    }

    fn write_dot(&self, output: &mut dyn Write) -> io::Result<()> {
        let attributes = |values: &[(&str, f64)], deviates: bool| {
            values
                .iter()
                .map(|(name, value)| format!("{name}=\"{value}\""))
                .chain(deviates.then(|| "color=\"#d55e00\"".to_owned()))
                .collect::<Vec<_>>()
                .join(", ")
        };
        writeln!(output, "graph tree {{")?;
        for &node in &self.tree.nodes {
            // Graphviz reads backslashes and entities even in quotes.
            let label =
                printable(&self.network.label(node)).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
            writeln!(
                output,
                "  n{} [label=\"{label}\", {}];",
                node.index() + 1,
                attributes(&self.node_values(node), self.node_deviations.contains_key(&node))
            )?;
        }
        for &edge in &self.tree.edges {
            let [source, target] = self.network.ends(edge).map(|end| end.index() + 1);
            writeln!(
                output,
                "  n{source} -- n{target} [{}];",
                attributes(&self.edge_values(edge), self.edge_deviations.contains_key(&edge))
            )?;
        }
        writeln!(output, "}}")
    }

    fn edge_values(&self, edge: EdgeId) -> [(&'static str, f64); 3] {
        let cost = self.network.cost(edge);
        [
            ("cost", cost.low),
            ("cost_high", cost.high),
            ("worst_case_deviation", self.edge_deviations.get(&edge).copied().unwrap_or(0.0)),
        ]
    }

    fn node_values(&self, node: NodeId) -> Vec<(&'static str, f64)> {
        let prize = self.network.prize(node);
        let values = [
            ("prize", prize.low),
            ("prize_high", prize.high),
            ("worst_case_deviation", self.node_deviations.get(&node).copied().unwrap_or(0.0)),
        ];
        values
            .into_iter()
            .chain(self.network.position(node).into_iter().flat_map(|[x, y]| [("x", x), ("y", y)]))
            .collect()
    }
}
