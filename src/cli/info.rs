//! `hedgerow info`: what an instance holds, and how its files were read.

use std::path::PathBuf;

use serde_json::{Map, Value, json};

use super::model::ModelArguments;
use super::reading::{InstanceArguments, show_warnings};
use super::settings::ProblemArguments;
use super::{Failure, interpretation, print};
use crate::Network;
use crate::graph::{DisjointSets, Elimination, Graph};
use crate::steiner::dp::TwoTreeProgram;

/// Larger widths are of no use to any method, and take long to find.
const MOST_WIDTH: usize = 40;

const EXAMPLES: &str = "Example:
  hedgerow info data/town.stp --gamma-edges 3 --gamma-nodes 2";

/// Describe an instance: sizes, components, graph class and width, the number of cells, and how its files were read
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The instance; - for standard input
    file: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    instance: InstanceArguments,
    #[command(flatten)]
    problem: ProblemArguments,
    #[command(flatten)]
    model: ModelArguments,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let (mut input, source) = (arguments.instance.input(&arguments.file), arguments.instance.source(&arguments.file));
    let instance = arguments.model.read(&mut input);
    show_warnings(&input);
    let (instance, request) = (instance?, arguments.model.request(&source, arguments.problem.setting()));
    let (network, own) = (instance.network(), instance.pose(&request).map_err(Failure::Input)?.facts());
    let mut sets = DisjointSets::components(network);
    let components = (0..network.node_count()).filter(|&node| sets.find(node) == node).count();
    let (class, width) = class(network, components);
    let mut facts = vec![
        ("problem", json!(own.title)),
        ("nodes", json!(network.node_count())),
        ("edges", json!(network.edge_count())),
        ("customers", json!(network.customer_count())),
        ("required_nodes", json!(network.required_nodes().count())),
        ("uncertain_costs", json!(network.edges().filter(|&edge| network.cost(edge).deviation() > 0.0).count())),
        ("uncertain_prizes", json!(network.nodes().filter(|&node| network.prize(node).deviation() > 0.0).count())),
        ("components", json!(components)),
        ("graph_class", json!(class)),
        ("width", json!(width)),
        ("coordinates", json!(network.nodes().all(|node| network.position(node).is_some()))),
    ];
    // A model's own count stands in for the network's.
    facts.retain(|fact| own.sizes.iter().all(|size| size.0 != fact.0));
    facts.extend(own.sizes);
    facts.extend((network.fixed_cost() > 0.0).then(|| ("fixed_cost", json!(network.fixed_cost()))));
    print(|output| {
        if arguments.json {
            let reading = [("files", json!(input.interpretations)), ("warnings", json!(input.warnings))];
            let object: Map<_, _> =
                facts.into_iter().chain(reading).map(|(key, value)| (key.to_owned(), value)).collect();
            return writeln!(output, "{}", Value::from(object));
        }
        facts.iter().try_for_each(|(key, value)| {
            writeln!(
                output,
                "{:<19}{}",
                key.replace('_', " "),
                match value {
                    Value::String(text) => text.clone(),
                    Value::Null if *key == "width" => format!("none found up to {MOST_WIDTH}"),
                    value => value.to_string(),
                }
            )
        })?;
        input.interpretations.iter().try_for_each(|file| interpretation::write(output, file))
    })
}

/// The class of the graph, and an upper bound on its treewidth.
fn class(network: &Network, components: usize) -> (&'static str, Option<usize>) {
    match TwoTreeProgram::compile(network.node_count(), network.all_ends()) {
        Some(program) if program.is_forest() => {
            (if components == 1 { "tree" } else { "forest" }, Some(usize::from(components < network.node_count())))
        }
        Some(_) => ("series-parallel (treewidth 2)", Some(2)),
        None => (
            "general",
            Elimination::width_of(&Graph::new(network.node_count(), network.all_ends().to_vec()), MOST_WIDTH),
        ),
    }
}
