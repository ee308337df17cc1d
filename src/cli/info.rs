use std::path::PathBuf;

use serde_json::{Map, Value, json};

use super::question::{PeriodArguments, Question};
use super::reading::InstanceArguments;
use super::settings::ProblemArguments;
use super::{Failure, interpretation, print};
use crate::graph::DisjointSets;
use crate::steiner::dp::TwoTreeProgram;
use crate::{Instance, Network, Variant};

const EXAMPLES: &str = "Example:
  hedgerow info data/town.stp --gamma-edges 3 --gamma-nodes 2";

/// Describe an instance: sizes, components, graph class, the number of cells, and how its files were read
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The instance; - for standard input
    file: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    periods: PeriodArguments,
    #[command(flatten)]
    instance: InstanceArguments,
    #[command(flatten)]
    problem: ProblemArguments,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let (instance, source) = arguments.instance.load(&arguments.file)?;
    let (network, question) =
        (&instance.network, Question::new(&instance, &source, &arguments.problem, &arguments.periods)?);
    let mut sets = DisjointSets::components(network);
    let components = (0..network.node_count()).filter(|&node| sets.find(node) == node).count();
    let mut facts = vec![
        ("problem", json!(kind(&instance, &question))),
        ("nodes", json!(network.node_count())),
        ("edges", json!(network.edge_count())),
        ("customers", json!(network.customer_count())),
        ("required_nodes", json!(network.required_nodes().count())),
        ("uncertain_costs", json!(network.edges().filter(|&edge| network.cost(edge).deviation() > 0.0).count())),
        ("uncertain_prizes", json!(network.nodes().filter(|&node| network.prize(node).deviation() > 0.0).count())),
        ("components", json!(components)),
        ("graph_class", json!(class(network, components))),
        ("coordinates", json!(network.nodes().all(|node| network.position(node).is_some()))),
        match &question {
            Question::Robust(problem) => ("cells", json!(problem.cell_count(network))),
            Question::Stochastic => ("scenarios", json!(instance.scenarios.len())),
            Question::MultiPeriod(horizon) => ("periods", json!(horizon.periods)),
        },
    ];
    facts.extend((network.fixed_cost() > 0.0).then(|| ("fixed_cost", json!(network.fixed_cost()))));
    print(|output| {
        if arguments.json {
            let reading = [("files", json!(instance.interpretations)), ("warnings", json!(instance.warnings))];
            let object: Map<_, _> =
                facts.into_iter().chain(reading).map(|(key, value)| (key.to_owned(), value)).collect();
            return writeln!(output, "{}", Value::from(object));
        }
        facts.iter().try_for_each(|(key, value)| {
            writeln!(
                output,
                "{:<19}{}",
                key.replace('_', " "),
                value.as_str().map_or_else(|| value.to_string(), str::to_owned)
            )
        })?;
        instance.interpretations.iter().try_for_each(|file| interpretation::write(output, file))
    })
}

fn kind(instance: &Instance, question: &Question) -> &'static str {
    match question {
        Question::Stochastic => "two-stage stochastic Steiner tree",
        Question::MultiPeriod(_) => "multi-period prize-collecting Steiner tree",
        _ if instance.variant == Variant::NetWorth => "maximum-weight connected subgraph",
        _ if instance.network.customer_count() == 0 => "Steiner tree",
        _ => "prize-collecting Steiner tree",
    }
}

fn class(network: &Network, components: usize) -> &'static str {
    match TwoTreeProgram::compile(network.node_count(), network.all_ends()) {
        Some(program) if program.is_forest() && components == 1 => "tree",
        Some(program) if program.is_forest() => "forest",
        Some(_) => "series-parallel (treewidth 2)",
        None => "general",
    }
}
