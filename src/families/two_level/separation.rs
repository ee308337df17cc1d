//! The rows that join the layers and the nodes, found where a point violates them.
//!
//! A route's cut has only the arcs that the route may use. Its path lies in all its layers at once, so each arc of the
//! cut may be counted in the layer that holds least of it.

use super::columns::Columns;
use super::problem::Problem;
use super::routes::{Route, Routes};
use crate::base::Clock;
use crate::graph::FlowNetwork;
use crate::lp::Row;
use crate::model::NodeId;
use crate::search::branch_and_cut::{Cuts, Separator, VIOLATION};

const NESTED_CUTS: usize = 3;

#[derive(Clone, Copy)]
pub struct Separation<'a> {
    pub problem: &'a Problem<'a>,
    pub routes: &'a Routes,
    pub columns: &'a Columns,
    pub clock: &'a Clock,
}

/// The columns whose sum says whether some subtree holds an arc.
type Subtree<'a> = &'a dyn Fn(usize) -> [Option<usize>; 2];

fn held(subtree: Subtree, arc: usize, point: &[f64]) -> f64 {
    subtree(arc).into_iter().flatten().map(|column| point[column]).sum()
}

fn terms(subtree: Subtree, arcs: impl Iterator<Item = usize>, sign: f64) -> impl Iterator<Item = (usize, f64)> {
    arcs.flat_map(subtree).flatten().map(move |column| (column, sign))
}

impl Separation<'_> {
    fn local_rows(&self, point: &[f64], cuts: &mut Cuts) {
        let (problem, Columns { built, early, late }) = (self.problem, self.columns);
        self.parent_rows(&|arc| [built[arc], None], point, cuts);
        self.parent_rows(&|arc| [early[arc], None], point, cuts);
        self.child_rows(&|arc| [built[arc], None], |node| !problem.is_required[node], point, cuts);
        for (scenario, late) in late.iter().enumerate() {
            let upgraded = |arc: usize| [early[arc], late[arc]];
            for arc in (0..late.len()).filter(|&arc| held(&upgraded, arc, point) > VIOLATION) {
                cuts.add_if_violated("within the tree", self.columns.within_tree(scenario, arc), point);
            }
            self.parent_rows(&upgraded, point, cuts);
            self.child_rows(
                &|arc| [late[arc], None],
                |node| !problem.scenarios_of[node].contains(&scenario),
                point,
                cuts,
            );
        }
    }

    /// A subtree at the root leaves a node only if it enters that from elsewhere.
    fn parent_rows(&self, subtree: Subtree, point: &[f64], cuts: &mut Cuts) {
        let (problem, graph) = (self.problem, &self.problem.graph);
        for (arc, own) in problem.arcs.iter().enumerate() {
            if own.tail != problem.root && held(subtree, arc, point) > VIOLATION {
                let others = graph.arcs_into(own.tail).filter(|&other| problem.arcs[other].tail != own.head);
                let row = terms(subtree, others, 1.0).chain(terms(subtree, [arc].into_iter(), -1.0));
                cuts.add_if_violated("parent", Row::at_least(row.collect(), 0.0), point);
            }
        }
    }

    /// What is bought for no node of its own goes on to a child.
    fn child_rows(&self, subtree: Subtree, is_inner: impl Fn(NodeId) -> bool, point: &[f64], cuts: &mut Cuts) {
        let (problem, graph) = (self.problem, &self.problem.graph);
        let is_entered = |&node: &NodeId| graph.arcs_into(node).any(|arc| held(subtree, arc, point) > VIOLATION);
        for node in graph.nodes().filter(is_entered).filter(|&node| is_inner(node)) {
            let row = terms(subtree, problem.arcs_out_of(node), 1.0).chain(terms(subtree, graph.arcs_into(node), -1.0));
            cuts.add_if_violated("child", Row::at_least(row.collect(), 0.0), point);
        }
    }

    fn route_cuts(&self, route: &Route, point: &[f64], cuts: &mut Cuts) {
        let (arcs, layers) = (route.arcs(), &route.legs[1].layers);
        let (mut network, earlier) = (self.network(&arcs), cuts.len());
        let value =
            |layer: usize, arc: usize| self.columns.of_layer(layer, arc).map(|column| point[column]).sum::<f64>();
        let mut separate = |layer_of: &dyn Fn(usize) -> usize, cuts: &mut Cuts| {
            let capacities = arcs.iter().map(|&arc| value(layer_of(arc), arc));
            for cut in self.least_cuts(&mut network, &arcs, capacities, route.sink, 1.0) {
                let row = cut.into_iter().flat_map(|arc| self.columns.of_layer(layer_of(arc), arc));
                cuts.add_if_violated("route", Row::at_least(row.map(|column| (column, 1.0)).collect(), 1.0), point);
            }
        };
        layers.iter().for_each(|&layer| separate(&|_| layer, cuts));
        if layers.len() > 1 && cuts.len() == earlier {
            let lesser =
                |arc| move |least, layer| if value(layer, arc) < value(least, arc) - VIOLATION { layer } else { least };
            separate(&|arc| layers.iter().copied().fold(layers[0], lesser(arc)), cuts);
        }
    }

    /// The early upgrades reach each node as much as they enter it.
    fn early_cuts(&self, point: &[f64], cuts: &mut Cuts) {
        let (graph, early) = (&self.problem.graph, &|arc: usize| [self.columns.early[arc], None]);
        let arcs: Vec<_> = (0..graph.arc_count()).filter(|&arc| self.columns.early[arc].is_some()).collect();
        let mut network = self.network(&arcs);
        for node in graph.nodes() {
            let demand: f64 = graph.arcs_into(node).map(|arc| held(early, arc, point)).sum();
            let capacities = arcs.iter().map(|&arc| held(early, arc, point));
            if demand > VIOLATION
                && let Some(cut) = self.least_cuts(&mut network, &arcs, capacities, node, demand).first()
            {
                let crossing = cut.iter().copied().filter(|&arc| self.problem.arcs[arc].head != node);
                let inner = graph.arcs_into(node).filter(|arc| cut.binary_search(arc).is_err());
                let row = terms(early, crossing, 1.0).chain(terms(early, inner, -1.0));
                cuts.add_if_violated("early", Row::at_least(row.collect(), 0.0), point);
            }
        }
    }

    fn network(&self, arcs: &[usize]) -> FlowNetwork {
        let ends = arcs.iter().map(|&arc| [self.problem.arcs[arc].tail, self.problem.arcs[arc].head]);
        FlowNetwork::new(self.problem.graph.node_count(), ends.collect())
    }

    /// The arcs of cuts below the demand: the nearest to the sink, and each next one once that is saturated.
    fn least_cuts(
        &self,
        network: &mut FlowNetwork,
        arcs: &[usize],
        capacities: impl Iterator<Item = f64>,
        sink: NodeId,
        mut demand: f64,
    ) -> Vec<Vec<usize>> {
        network.reset();
        capacities.enumerate().for_each(|(index, capacity)| network.set_capacity(index, capacity.max(0.0)));
        let mut found = Vec::new();
        while found.len() < NESTED_CUTS {
            demand = network.push(|node| node == self.problem.root, sink, demand);
            if demand <= 10.0 * VIOLATION {
                break;
            }
            let mut inside = vec![false; self.problem.graph.node_count()];
            network.back_side().iter().for_each(|&node| inside[node] = true);
            let enters = |arc: usize| inside[self.problem.arcs[arc].head] && !inside[self.problem.arcs[arc].tail];
            let cut: Vec<_> = (0..arcs.len()).filter(|&index| enters(arcs[index])).collect();
            cut.iter().for_each(|&index| network.set_capacity(index, 2.0));
            found.push(cut.into_iter().map(|index| arcs[index]).collect());
        }
        found
    }
}

impl Separator for Separation<'_> {
    fn separate(&mut self, point: &[f64], cuts: &mut Cuts) {
        self.local_rows(point, cuts);
        self.early_cuts(point, cuts);
        for route in self.routes.all.iter().take_while(|_| !self.clock.expired()) {
            self.route_cuts(route, point, cuts);
        }
    }
}
