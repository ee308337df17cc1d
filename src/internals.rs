//! The parts that the benchmarks time. This is no part of the API.

use crate::base::Clock;
use crate::families::prize_tree::lemma::Formulation;
use crate::gamma::Scenario;
use crate::generate::{self, GraphKind, Spread};
use crate::graph::FlowNetwork;
use crate::model::{Network, NodeId, Problem};
use crate::steiner::dp::{TwoTreeProgram, Workspace};
use crate::steiner::{NodePrice, ReducedGraph, Weights, dual_ascent, reduce};

fn generated(kind: GraphKind, node_count: usize) -> Network {
    generate::network(kind, node_count, Spread { alpha: 0.3, beta: 0.3 }, 1).expect("the spread is valid")
}

/// A random geometric instance at its nominal values.
pub struct Ordinary {
    reduced: ReducedGraph,
    weights: Weights,
    flows: FlowNetwork,
}

impl Ordinary {
    /// Generates it.
    pub fn new(node_count: usize) -> Self {
        let network = generated(GraphKind::Geometric, node_count);
        let (formulation, mut reduced) = (Formulation::new(&network, &Problem::default()), ReducedGraph::new(&network));
        let weights = formulation.weigh(&reduced, &Scenario::cell(&[f64::MAX; 2]), [1.0; 2]);
        reduced.set_ranges(&weights, &weights);
        let mut flows = FlowNetwork::new(
            node_count,
            network.all_ends().iter().flat_map(|&[source, target]| [[source, target], [target, source]]).collect(),
        );
        (0..2 * network.edge_count()).for_each(|arc| flows.set_capacity(arc, 0.2));
        Self { reduced, weights, flows }
    }

    /// The size that all reduction tests leave.
    pub fn reduce(&self) -> usize {
        let mut reduced = self.reduced.clone();
        reduce::fast_tests(&mut reduced, &Clock::default());
        reduce::all_tests(&mut reduced, &Clock::default());
        reduced.size()
    }

    /// The bound of dual ascent without a root.
    pub fn dual_ascent(&self) -> f64 {
        dual_ascent(&self.reduced.graph, &self.weights, &self.reduced.possible_leaves(), None, 0, &Clock::default())
            .bound
    }

    /// What a unit flow between the first and the last node falls short by.
    pub fn max_flow(&mut self) -> f64 {
        self.flows.reset();
        self.flows.push(|node| node == NodeId(0), NodeId::new(self.reduced.graph.node_count() - 1), 1.0)
    }
}

/// A random tree or series-parallel instance, compiled, with its data in the program's order.
pub struct Thin {
    program: TwoTreeProgram,
    formulation: Formulation,
}

impl Thin {
    /// Generates and compiles it.
    pub fn new(is_tree: bool, node_count: usize) -> Self {
        let network = generated(if is_tree { GraphKind::Tree } else { GraphKind::SeriesParallel }, node_count);
        let program = TwoTreeProgram::compile(node_count, network.all_ends()).expect("the graph has treewidth 2");
        Self {
            formulation: Formulation::in_order(
                &network,
                &Problem::default(),
                program.edges.iter().copied(),
                program.nodes.iter().copied(),
            ),
            program,
        }
    }

    /// Passes over `LANES` cells at a time; each call of the result is one pass.
    pub fn passes<const LANES: usize>(&self) -> impl FnMut() -> f64 {
        let mut workspace = Workspace::<LANES>::default();
        move || {
            let costs = self.formulation.costs.iter().map(|cost| std::array::from_fn(|lane| cost + lane as f64));
            self.program
                .evaluate(
                    costs,
                    self.formulation.prizes.iter().map(|&prize| [NodePrice::of(prize); LANES]),
                    &mut workspace,
                )
                .iter()
                .sum()
        }
    }
}
