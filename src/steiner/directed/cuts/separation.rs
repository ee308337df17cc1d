//! Finds the sets that a point enters too little: small ones by inspection, and the rest by maximum flows.
//!
//! In the node model each node is split into two, with its value as the capacity between them.

use super::Model;
use crate::base::Clock;
use crate::graph::FlowNetwork;
use crate::model::NodeId;
use crate::search::branch_and_cut::{Cuts, Separator, VIOLATION};
use crate::steiner::directed::ROOT;

/// A node or arc with less than this is not in the point.
const SUPPORT: f64 = 1e-9;
const CUTS_PER_ROUND: usize = 500;
/// The most nodes, in all, of the cuts that are remembered.
const HISTORY_NODES: usize = 2_000_000;
/// Up to this many tops, a set's holes are filled.
const FEW_TOPS: usize = 20;

/// A customer and a set that holds it.
pub type NodeCut = (NodeId, Vec<NodeId>);

pub struct Connectivity<'a> {
    model: &'a Model<'a>,
    clock: &'a Clock,
    marks: Vec<bool>,
    pub history: Vec<NodeCut>,
    history_nodes: usize,
}

impl<'a> Connectivity<'a> {
    pub fn new(model: &'a Model<'a>, clock: &'a Clock) -> Self {
        Self {
            model,
            clock,
            marks: vec![false; model.rooted.graph.node_count()],
            history: Vec::new(),
            history_nodes: 0,
        }
    }

    /// Adds the cut, if there is no `point` or that violates it.
    pub fn add(
        &mut self,
        kind: &'static str,
        (customer, set): NodeCut,
        point: Option<&[f64]>,
        cuts: &mut Cuts,
    ) -> bool {
        let row = self.model.cut(customer, &set, &mut self.marks);
        let is_added = point.is_none_or(|point| row.violation(point) > VIOLATION) && cuts.add(kind, row);
        if is_added && self.history_nodes < HISTORY_NODES {
            self.history_nodes += set.len();
            self.history.push((customer, set));
        }
        is_added
    }

    /// The remembered cuts that `point` holds with no slack.
    pub fn tight_cuts(mut self, point: &[f64]) -> Vec<NodeCut> {
        let is_tight = |(customer, set): &NodeCut| {
            point[*customer] > VIOLATION
                && self.model.cut(*customer, set, &mut self.marks).violation(point) > -VIOLATION
        };
        self.history.retain(is_tight);
        self.history
    }

    fn local_cuts(&mut self, support: &[NodeId], point: &[f64], cuts: &mut Cuts) {
        let (model, graph) = (self.model, &self.model.rooted.graph);
        for &node in support {
            if !model.rooted.possible_leaves[node] {
                for has_parent in [false, true].into_iter().take(1 + usize::from(model.is_on_nodes)) {
                    cuts.add_if_violated("flow-balance", model.inner_node(node, has_parent), point);
                }
            }
            if model.is_on_nodes {
                self.add("neighbours", (node, vec![node]), Some(point), cuts);
                continue;
            }
            for (arc, tail) in
                graph.entering(node).filter(|&(arc, tail)| tail != ROOT && point[model.carrier(arc)] > VIOLATION)
            {
                let back = graph.entering(tail).filter(|entering| entering.1 == node);
                if point[model.carrier(arc)] + back.map(|(back, _)| point[model.carrier(back)]).sum::<f64>()
                    > point[tail] + VIOLATION
                {
                    self.add("two-cycle", (node, vec![node, tail]), Some(point), cuts);
                }
            }
        }
    }

    /// The support as a flow network. The arcs from the root come first, with no capacity yet.
    fn network(&self, support: &[NodeId], point: &[f64]) -> (FlowNetwork, Vec<(NodeId, f64)>) {
        let (model, graph) = (self.model, &self.model.rooted.graph);
        let tops = model.rooted.tops().map(|(arc, top)| (top, point[model.carrier(arc)]));
        let tops: Vec<_> = tops.filter(|top| top.1 > SUPPORT).collect();
        let exit = |node: NodeId| NodeId::new(node.index() + usize::from(model.is_on_nodes) * graph.node_count());
        let mut arcs: Vec<_> = tops.iter().map(|top| ([ROOT, top.0], 0.0)).collect();
        for &head in support {
            arcs.extend(model.is_on_nodes.then(|| ([head, exit(head)], point[head])));
            for (arc, tail) in
                graph.entering(head).filter(|&(arc, tail)| tail != ROOT && point[model.carrier(arc)] > SUPPORT)
            {
                arcs.push(([exit(tail), head], model.arc_column(arc).map_or(2.0, |column| point[column])));
            }
        }
        let mut network =
            FlowNetwork::new(exit(ROOT).index() + graph.node_count(), arcs.iter().map(|arc| arc.0).collect());
        arcs.iter().enumerate().for_each(|(index, arc)| network.set_capacity(index, arc.1));
        (network, tops)
    }

    /// The set with all that the root reaches only through it, or in the node model only through its neighbours.
    fn without_holes(&self, set: Vec<NodeId>) -> Vec<NodeId> {
        let (rooted, graph) = (self.model.rooted, &self.model.rooted.graph);
        if rooted.tops().len() > FEW_TOPS || set.len() < 4 {
            return set;
        }
        let (mut inside, mut is_closed) = (vec![false; graph.node_count()], vec![false; graph.node_count()]);
        set.iter().for_each(|&node| inside[node] = true);
        if self.model.is_on_nodes {
            set.iter().flat_map(|&node| graph.entering(node)).for_each(|(_, tail)| is_closed[tail] = tail != ROOT);
        }
        let is_outside =
            graph.reached_from([ROOT].into_iter(), |arc| !inside[graph.head(arc)] && !is_closed[graph.tail(arc)]);
        let is_enclosed = |arc: usize| !is_outside[graph.tail(arc)];
        let is_kept = graph.reaching(set.into_iter(), is_enclosed);
        rooted.real_nodes().filter(|&node| is_kept[node]).collect()
    }
}

impl Separator for Connectivity<'_> {
    fn separate(&mut self, point: &[f64], cuts: &mut Cuts) {
        let (model, count) = (self.model, self.marks.len());
        let mut support: Vec<_> = model.rooted.real_nodes().filter(|&node| point[node] > SUPPORT).collect();
        self.local_cuts(&support, point, cuts);
        let (mut network, tops) = self.network(&support, point);
        if !model.rooted.is_ordered || model.rooted.tops().len() == 1 {
            support.sort_by(|&first, &second| point[second].total_cmp(&point[first]));
        }
        // The flow that each node is known to receive. It is a source for the customers that need no more.
        let mut assured = vec![0.0; 2 * count];
        assured[ROOT] = f64::INFINITY;
        self.clock.spend(100 * point.len());
        let (mut is_covered, mut opened, most) = (vec![false; count], 0, cuts.len() + CUTS_PER_ROUND);
        for customer in support.into_iter().filter(|&node| point[node] > 10.0 * VIOLATION) {
            if cuts.len() >= most || self.clock.expired() {
                return;
            }
            if is_covered[customer] {
                continue;
            }
            network.reset();
            while let Some(&(_, value)) = tops.get(opened).filter(|top| model.may_head(top.0, customer)) {
                network.set_capacity(opened, value);
                opened += 1;
            }
            let demand = point[customer];
            let shortfall = network.push(|node| assured[node] >= demand - VIOLATION, customer, demand);
            assured[customer] = demand - shortfall;
            if shortfall > 10.0 * VIOLATION {
                let back: Vec<_> = network.back_side().iter().copied().filter(|node| node.index() < count).collect();
                let set = self.without_holes(back.clone());
                if self.add("back", (customer, set), Some(point), cuts) {
                    back.into_iter().for_each(|node| is_covered[node] = true);
                }
            }
        }
    }
}
