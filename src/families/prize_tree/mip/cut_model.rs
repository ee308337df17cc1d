//! The directed cut model of a reduced graph, with the protection of both groups.

use super::protection::{self, Item, Protection, Style};
use crate::base::tolerances;
use crate::families::prize_tree::lemma::{EDGES, Formulation, NODES, RobustCallback};
use crate::gamma::Scenario;
use crate::model::Tree;
use crate::search::branch_and_cut::{Cuts, Plugin, Proof, Separator, Separators, Start, branch_and_cut};
use crate::steiner::arborescence::{Connectivity, CutSearchEnd, LocalRows, Model, TreeModel, limit_row};
use crate::steiner::reduce::Fixing;
use crate::steiner::{IncumbentCallback, Kernel, Knapsack, ReducedGraph, ScenarioIncumbent, Slot, lattice_cutoff};

/// Searches the whole problem. `scenario` and `multiplier` guide the dual ascent and the heuristics.
pub fn search(
    reduced: &ReducedGraph,
    scenario: &Scenario,
    multiplier: f64,
    styles: [Style; 2],
    kernel: &mut Kernel,
    callback: &mut RobustCallback,
) -> CutSearchEnd {
    let (formulation, clock) = (callback.formulation, kernel.clock);
    let limit = formulation.grid.limits.first().copied();
    let weigh = |scenario: &Scenario, row: usize| formulation.weigh(reduced, scenario, formulation.factors(row));
    let (objective, load) = (weigh(scenario, 0), weigh(scenario, 1));
    let dual = kernel.settings.reductions.then(|| kernel.seed(reduced, &objective.plus(multiplier, &load)));
    let knapsack = limit.map(|capacity| Knapsack { load, capacity });

    // Only without deviations do the trees' values lie on the lattice of the weights.
    let incumbent = ScenarioIncumbent::new(reduced, &objective, None, callback);
    let is_certain =
        formulation.grid.axes.iter().zip(&scenario.region).all(|(axis, span)| axis.row > 0 || span.deviation() == 0.0);
    let lattice = incumbent.step().filter(|_| is_certain);
    let cutoff = if is_certain { incumbent.cutoff() } else { callback.cutoff() };
    let fixing_cutoff = (cutoff + multiplier * limit.unwrap_or(0.0)) * (1.0 + tolerances::ROUNDING);
    let fixing = dual.as_ref().map(|dual| Fixing::new(&reduced.graph, dual, &reduced.possible_leaves(), fixing_cutoff));
    let model =
        Model::new(reduced, dual.as_ref().map_or(reduced.required_nodes().next(), |dual| dual.root), fixing.as_ref());

    let nominal = Scenario {
        region: scenario.region.iter().map(|span| (0.0, span.high).into()).collect(),
        surcharges: vec![Vec::new(); 2],
    };
    let ceilings = [2.0 * cutoff, 2.0 * limit.filter(|&limit| limit > 0.0).unwrap_or(1.0)];
    let mut program = model.program(&weigh(&nominal, 0), ceilings[0]);
    let costs = reduced.lowest_costs();
    program.rows.extend([LocalRows(&model).initial(&costs), LocalRows(&model).neighbourhoods(&costs)].concat());
    let (mut load_terms, load_offset) = model.linear(&weigh(&nominal, 1), ceilings[1]);
    let mut protections = Vec::new();
    for index in [EDGES, NODES].into_iter().filter(|&index| scenario.region[index].deviation() > 0.0) {
        let axis = &formulation.grid.axes[index];
        let items = items(formulation, reduced, &model, index, ceilings[axis.row] / axis.gamma.min(1.0));
        let (protection, terms) = Protection::new(&mut program, styles[axis.row], axis.gamma, items);
        protections.push(protection);
        match axis.row {
            0 => terms.into_iter().for_each(|(column, cost)| program.columns[column].cost = cost),
            _ => load_terms.extend(terms),
        }
    }
    program.rows.extend(limit.map(|capacity| limit_row(load_terms, load_offset, capacity)));

    let mut tree_model = TreeModel::new(&model, reduced, &objective, knapsack.as_ref(), dual.is_some(), clock);
    let seeds = tree_model.seed(dual.as_ref());
    let mut plugin = RobustPlugin {
        tree_model,
        protections: &protections,
        callback,
        lattice: lattice.map(|step| (step, objective.offset)),
        reduced,
    };
    let separators: Separators = &|| Box::new(NodeSeparator(Connectivity::new(&model, clock), &protections));
    let start = Start { program, seeds, bound: 0.0, step: lattice, separators: Some(separators) };
    let report = branch_and_cut(start, &mut plugin, &kernel.workers, clock);
    plugin.tree_model.outcome(report)
}

/// The deviating items of an axis. A deviation above `ceiling` is lowered to it, as either rules a tree out.
fn items(formulation: &Formulation, reduced: &ReducedGraph, model: &Model, axis: usize, ceiling: f64) -> Vec<Item> {
    let postsolve = &reduced.postsolve;
    let placed: Vec<_> = match axis {
        EDGES => postsolve.edges.iter().map(|&(edge, slot)| (edge.index(), Some(slot))).collect(),
        _ => postsolve
            .nodes
            .iter()
            .map(|&(node, slot)| (node.index(), Some(slot)))
            .chain(postsolve.dropped.iter().map(|node| (node.index(), None)))
            .collect(),
    };
    let item = |(index, slot): (usize, Option<Slot>)| {
        let (columns, inside) = match slot {
            Some(slot) if reduced.is_certain(slot) => (Vec::new(), 1.0),
            Some(Slot::Node(node)) => (vec![model.node_column(node)], 0.0),
            Some(Slot::Edge(edge)) => (model.edge_columns(edge).collect(), 0.0),
            None => (Vec::new(), 0.0),
        };
        let (constant, sign) =
            if axis == EDGES || formulation.exposes_inside() { (inside, 1.0) } else { (1.0 - inside, -1.0) };
        Item { deviation: formulation.grid.axes[axis].deviations[index].min(ceiling), columns, constant, sign }
    };
    placed
        .into_iter()
        .map(item)
        .filter(|item| item.deviation > 0.0 && (item.constant > 0.0 || !item.columns.is_empty()))
        .collect()
}

struct RobustPlugin<'a, 'j, 's> {
    tree_model: TreeModel<'a>,
    protections: &'a [Protection],
    callback: &'a mut RobustCallback<'j, 's>,
    /// The step and the offset of the objective's values, if they have any.
    lattice: Option<(f64, f64)>,
    reduced: &'a ReducedGraph,
}

impl Separator for RobustPlugin<'_, '_, '_> {
    fn separate(&mut self, point: &[f64], cuts: &mut Cuts) {
        self.tree_model.separate(point, cuts);
        protection::separate(self.protections, point, cuts);
    }
}

/// The same cuts, for a node below the root.
struct NodeSeparator<'a>(Connectivity<'a>, &'a [Protection]);

impl Separator for NodeSeparator<'_> {
    fn separate(&mut self, point: &[f64], cuts: &mut Cuts) {
        self.0.separate(point, cuts);
        protection::separate(self.1, point, cuts);
    }
}

impl Plugin for RobustPlugin<'_, '_, '_> {
    fn improve(&mut self, point: &[f64], iterations: usize) {
        self.tree_model.suggest(point, iterations, &mut |tree: &Tree| self.callback.submit(self.reduced.lift(tree)));
    }

    fn cutoff(&self) -> f64 {
        let cutoff = self.callback.cutoff();
        self.lattice.map_or(cutoff, |(step, offset)| lattice_cutoff(cutoff, offset, step))
    }

    fn is_satisfied(&mut self, bound: f64) -> bool {
        self.callback.raise_bound(bound) || self.tree_model.wants_restart()
    }

    fn review(&mut self, proof: &Proof) -> Vec<usize> {
        self.tree_model.review(proof, self.cutoff())
    }
}
