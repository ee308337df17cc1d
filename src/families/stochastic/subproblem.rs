//! The Benders subproblem of one scenario: its directed cut relaxation at a given first stage.
//!
//! Its basis and its cuts are kept from round to round.

use super::block::{self, Block};
use super::lagrangian::OptimalityCut;
use super::stages::Stages;
use crate::base::Effort;
use crate::lp::{Column, LpStatus, Relaxation};
use crate::model::EdgeId;
use crate::search::branch_and_cut::{Cuts, Pool, Separator};
use crate::steiner::arborescence::{Connectivity, InheritedCuts, Model};
use crate::steiner::{ReducedGraph, Slot};

pub struct Subproblem<'a> {
    model: &'a Model<'a>,
    reduced: &'a ReducedGraph,
    connectivity: Connectivity<'a>,
    relaxation: Relaxation,
    pool: Pool,
    /// The first stage enters as fixed columns, whose reduced costs are the cut's slopes.
    first_stage: Vec<(EdgeId, Slot, usize)>,
    effort: Effort,
}

impl<'a> Subproblem<'a> {
    /// `full_cost` is the scenario's cost with nothing bought now.
    pub fn new(stages: &'a Stages, index: usize, model: &'a Model<'a>, full_cost: f64) -> Self {
        let Block { mut program, links } = Block::new(stages, index, model, 2.0 * full_cost);
        let mut first_stage = Vec::new();
        for (edge, slot, mut row) in links {
            let column = program.add_column(Column::continuous(0.0, 1.0));
            row.terms.push((column, 1.0));
            program.rows.push(row);
            first_stage.push((edge, slot, column));
        }
        let (mut connectivity, pool) = (Connectivity::new(model, stages.clock), Pool::new(program.rows.len()));
        let mut relaxation = Relaxation::new(program, full_cost, None, stages.clock);
        relaxation.add_rows(block::seeds(stages, index, &mut connectivity));
        connectivity.take_history();
        Self {
            model,
            reduced: &stages.reduced_graphs[index],
            connectivity,
            relaxation,
            pool,
            first_stage,
            effort: Effort::default(),
        }
    }

    /// The L-shaped cut at a first stage after at most `rounds` of separation, whether those were
    /// enough, and the connectivity cuts that they found.
    /// The cut comes from the safe bound, so it holds however the solve ended.
    pub fn cut(
        &mut self,
        bought: &[f64],
        shared: &[InheritedCuts],
        rounds: usize,
    ) -> (OptimalityCut, bool, Option<InheritedCuts>) {
        let mut bounds: Vec<_> = self.relaxation.columns().iter().map(|column| [column.lower, column.upper]).collect();
        self.first_stage.iter().for_each(|&(edge, _, column)| bounds[column] = [bought[edge]; 2]);
        self.relaxation.set_bounds(&bounds);
        let (mut last_point, mut rounds_left, mut is_settled) = (Vec::new(), rounds, true);
        while self.relaxation.solve(f64::INFINITY) == LpStatus::Solved && last_point != self.relaxation.point {
            let (point, mut cuts) = (&self.relaxation.point, Cuts::default());
            self.pool.add_violated(point, &mut cuts);
            self.connectivity.separate(point, &mut cuts);
            if cuts.is_empty() {
                break;
            }
            if rounds_left == 0 {
                is_settled = false;
                break;
            }
            rounds_left -= 1;
            let is_first = std::mem::replace(&mut last_point, point.clone()).is_empty();
            if is_first {
                self.add_shared_cuts(shared, &last_point, &mut cuts);
                self.pool.remove_aged(&mut self.relaxation);
            }
            cuts.count_into(&mut self.effort);
            self.relaxation.add_rows(cuts.into_rows());
        }
        let cut = self.current_cut(bought);
        let found = self.connectivity.take_history();
        (cut, is_settled, (!found.is_empty()).then(|| InheritedCuts::new(self.reduced, None, found)))
    }

    fn current_cut(&self, bought: &[f64]) -> OptimalityCut {
        let costs = &self.relaxation.slopes;
        let slack = |holder: EdgeId| {
            self.model.edge_columns(holder).map(|arc| costs[arc].max(0.0)).fold(f64::INFINITY, f64::min)
        };
        let slopes = self.first_stage.iter().map(|&(edge, slot, column)| (edge, slot, -costs[column]));
        let constant = self.relaxation.bound + slopes.clone().map(|(edge, _, slope)| slope * bought[edge]).sum::<f64>();
        OptimalityCut::strengthened(constant, slopes, self.model.graph.edges().map(slack).collect(), bought.len())
    }

    pub fn effort(&self) -> Effort {
        Effort { iterations: self.relaxation.iterations, ..self.effort.clone() }
    }

    /// Another scenario's cut holds here too if it has one of this scenario's terminals in it.
    fn add_shared_cuts(&self, shared: &[InheritedCuts], point: &[f64], cuts: &mut Cuts) {
        let mut inside = vec![false; self.reduced.graph.node_count()];
        for (_, set) in shared.iter().flat_map(|inherited_cuts| inherited_cuts.recall(self.reduced).1) {
            if let Some(&terminal) = set.iter().find(|&&node| self.reduced.is_required(node)) {
                cuts.add_if_violated("shared", self.model.cut(terminal, &set, &mut inside), point);
            }
        }
    }
}
