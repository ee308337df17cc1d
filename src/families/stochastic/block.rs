//! One scenario's part of a linear program.
//!
//! It is the directed cut model of the scenario's reduced graph. An edge that may be bought now has a
//! column `w` for buying it late, with `w + X >= z_uv + z_vu`. With `w = z_uv + z_vu - X` this is the
//! semi-directed form; keeping `w` lets the arcs be a tree, and allows late costs below early ones.

use super::stages::{Stages, weigh};
use crate::lp::{Column, LinearProgram, Row};
use crate::model::EdgeId;
use crate::steiner::arborescence::{Connectivity, Model};
use crate::steiner::{Slot, dual_ascent};

/// The total size of the dual ascent's cuts that seed a block, for each node.
const SEED_NODES: usize = 20;

pub fn models<'a>(stages: &'a Stages) -> Vec<Model<'a>> {
    stages.reduced_graphs.iter().map(|reduced| Model::new(reduced, stages.root_of(reduced), None)).collect()
}

pub struct Block {
    /// Its objective is the scenario's late cost.
    pub program: LinearProgram,
    /// For each open edge of the reduced graph, its row without the term for `X`.
    pub links: Vec<(EdgeId, Slot, Row)>,
}

impl Block {
    /// A late cost above `ceiling` counts as the ceiling.
    pub fn new(stages: &Stages, index: usize, model: &Model, ceiling: f64) -> Self {
        let (reduced, costs) = (&stages.reduced_graphs[index], &stages.scenarios[index].costs);
        let mut program =
            model.program(&weigh(reduced, |edge| if stages.is_open[edge] { 0.0 } else { costs[edge] }), ceiling);
        let link = |&(edge, slot): &(EdgeId, Slot)| {
            let late = (program.add_column(Column::continuous(costs[edge].min(ceiling), 1.0)), 1.0);
            match slot {
                Slot::Edge(holder) => (
                    edge,
                    slot,
                    Row::at_least(model.edge_columns(holder).map(|arc| (arc, -1.0)).chain([late]).collect(), 0.0),
                ),
                Slot::Node(holder) => (edge, slot, Row::at_least(vec![(model.node_column(holder), -1.0), late], 0.0)),
            }
        };
        let links = reduced.postsolve.edges.iter().filter(|member| stages.is_open[member.0]).map(link).collect();
        Self { program, links }
    }
}

/// The cuts of dual ascent at the late costs.
pub fn seeds(stages: &Stages, index: usize, connectivity: &mut Connectivity) -> Vec<Row> {
    let (reduced, costs) = (&stages.reduced_graphs[index], &stages.scenarios[index].costs);
    if !stages.settings.reductions {
        return Vec::new();
    }
    let (weights, budget) = (weigh(reduced, |edge| costs[edge]), SEED_NODES * reduced.graph.node_count());
    connectivity.seed(
        &dual_ascent(
            &reduced.graph,
            &weights,
            &reduced.possible_leaves(),
            stages.root_of(reduced),
            budget,
            stages.clock,
        )
        .cuts,
    )
}
