//! Lemma 1 on graphs of treewidth at most 2, with the dynamic program as the ordinary solver.
//!
//! Items are numbered in the program's order, so a pass reads memory straight through. It bounds
//! the four parts of a box at once, one in each vector lane.

use std::array::from_fn;

use crossbeam::queue::SegQueue;

use super::{EDGES, Formulation, NODES};
use crate::gamma::{BoxTask, Exposure, Priced, Region, Scenario, is_cell};
use crate::model::{Network, NodeId, Tree};
use crate::search::{NodeProcessor, SearchContext, Task};
use crate::steiner::dp::{TwoTreeProgram, Workspace};

const LANES: usize = 4;

pub struct Thin<'a> {
    program: &'a TwoTreeProgram,
    /// In the program's order.
    formulation: &'a Formulation,
    required: Vec<bool>,
    /// For each axis the items that can deviate.
    uncertain: [Vec<Exposure>; 2],
    /// Idle workspaces, so that passes allocate nothing once each thread has one.
    workspaces: SegQueue<Workspace<LANES>>,
}

impl<'a> Thin<'a> {
    pub fn new(network: &Network, formulation: &'a Formulation, program: &'a TwoTreeProgram) -> Self {
        let required: Vec<_> = program.nodes.iter().map(|&node| network.is_required(node)).collect();
        let uncertain = [EDGES, NODES].map(|index| {
            let axis = &formulation.grid.axes[index];
            let exposures = axis
                .at_risk(0..axis.deviations.len())
                .into_iter()
                .map(|item| Exposure { item, is_certain: index == NODES && required[item as usize] });
            exposures.filter(|exposure| formulation.exposes_inside() || !exposure.is_certain).collect()
        });
        Self { program, formulation, required, uncertain, workspaces: SegQueue::new() }
    }

    fn exposures(&self, axis: usize) -> impl Iterator<Item = Exposure> {
        self.uncertain[axis].iter().copied()
    }

    /// Bounds each region by one pass, and returns those that stay open.
    fn bound<const COUNT: usize>(
        &self,
        regions: &[Region],
        workspace: &mut Workspace<COUNT>,
        context: &mut SearchContext<Priced<Tree>>,
    ) -> Vec<BoxTask<Option<Scenario>>> {
        let (formulation, known_solutions) = (self.formulation, context.known_solutions());
        let scenarios: Vec<_> = regions
            .iter()
            .map(|region| formulation.grid.scenario(region, &known_solutions, |axis| self.exposures(axis)))
            .collect();
        // Spare lanes repeat the first scenario.
        let [edges, nodes] = [EDGES, NODES].map(|axis| {
            from_fn::<_, COUNT, _>(|lane| scenarios.get(lane).unwrap_or(&scenarios[0]).extras(&formulation.grid, axis))
        });
        let costs =
            formulation.costs.iter().enumerate().map(|(edge, cost)| from_fn(|lane| cost + edges[lane].of(edge)));
        let prices = self.required.iter().enumerate().map(|(node, &required)| {
            from_fn(|lane| {
                let mut price = formulation.node_price(NodeId::new(node), nodes[lane].of(node));
                price.outside = if required { f64::INFINITY } else { price.outside };
                price
            })
        });
        let values = self.program.evaluate(costs, prices, workspace);
        let bounds: Vec<_> =
            (0..regions.len()).map(|lane| values[lane] + edges[lane].constant + nodes[lane].constant).collect();
        context.solved += regions.len();

        let mut lanes: Vec<_> = (0..regions.len()).collect();
        lanes.sort_by(|&first, &second| bounds[first].total_cmp(&bounds[second]));
        let mut open = Vec::new();
        for (rank, lane) in lanes.into_iter().enumerate() {
            // A cell's tree is its answer. Of the boxes, the most promising one's is enough.
            let is_cell = is_cell(&regions[lane]);
            if bounds[lane] < context.cutoff() && (is_cell || rank == 0) {
                context.record(formulation.candidate(self.program.recover(workspace, lane)));
            }
            if !is_cell {
                open.push(Task {
                    bound: bounds[lane].max(formulation.prior_bound(&regions[lane])),
                    ..Task::new((regions[lane].clone(), Some(scenarios[lane].clone())))
                });
            }
        }
        open
    }

    /// Up to one part for each lane.
    fn parts(&self, scenario: &Scenario, context: &SearchContext<Priced<Tree>>) -> Vec<Region> {
        let grid = &self.formulation.grid;
        let split = |scenario: &Scenario, witness| grid.split(scenario, witness, |axis| self.exposures(axis));
        let quarters = |half: Region| {
            if is_cell(&half) {
                vec![half]
            } else {
                split(&Scenario { region: half, surcharges: vec![Vec::new(); 2] }, None).into()
            }
        };
        split(scenario, context.latest()).into_iter().flat_map(quarters).collect()
    }
}

impl NodeProcessor for Thin<'_> {
    type Solution = Priced<Tree>;
    /// The scenario that gave the box its bound, once it has one.
    type State = (Region, Option<Scenario>);

    fn process(&self, task: Task<Self::State>, context: &mut SearchContext<Priced<Tree>>) -> Vec<Task<Self::State>> {
        let open = match task.state {
            (region, None) => {
                let region = self.formulation.grid.narrow(&region, |axis| self.exposures(axis)).unwrap_or(region);
                self.bound::<1>(&[region], &mut Workspace::default(), context)
            }
            (_, Some(scenario)) => {
                let mut workspace = self.workspaces.pop().unwrap_or_default();
                let open = self.bound(&self.parts(&scenario, context), &mut workspace, context);
                self.workspaces.push(workspace);
                open
            }
        };
        context.raise(open.iter().map(|task| task.bound).fold(f64::INFINITY, f64::min));
        open
    }
}
