//! Removes arcs, and with them all that the rules of a rooted graph then leave no use for.
//!
//! No test here looks at a weight, so each holds with arcs, under any limit, for a forest and for a whole box. The
//! tests on dead ends rest on `possible_leaves`, which under an exact size are all nodes.

use super::{ROOT, RootedGraph};
use crate::graph::Digraph;
use crate::model::NodeId;

/// A lone top must reach every required node. So many of them are tried.
const TRIED_REQUIRED_NODES: usize = 6;

/// What no solution of interest holds, and what each does.
pub struct Removal {
    pub arcs: Vec<bool>,
    pub required: Vec<bool>,
}

impl Removal {
    pub fn none(rooted: &RootedGraph) -> Self {
        Self { arcs: vec![false; rooted.graph.arc_count()], required: rooted.required.clone() }
    }

    pub fn remove_node(&mut self, graph: &Digraph, node: NodeId) {
        self.arcs[graph.arcs_into(node)].fill(true);
    }

    pub fn count(&self) -> usize {
        self.arcs.iter().filter(|&&is_removed| is_removed).count()
    }

    /// Removes what follows, and gives the nodes that are left. `None` if no solution is.
    pub(super) fn complete(&mut self, rooted: &RootedGraph) -> Option<Vec<bool>> {
        let graph = &rooted.graph;
        self.restrict_tops(rooted);
        let is_reached = graph.reached_from([ROOT].into_iter(), |arc| !self.arcs[arc]);
        graph.nodes().filter(|&node| !is_reached[node]).for_each(|node| self.isolate(graph, node));
        self.follow_lone_arcs(rooted);
        let mut is_left = graph.reached_from([ROOT].into_iter(), |arc| !self.arcs[arc]);
        let leaves = rooted.real_nodes().filter(|&node| rooted.possible_leaves[node] && is_left[node]);
        let is_useful = graph.reaching(leaves, |arc| !self.arcs[arc]);
        for node in rooted.real_nodes() {
            is_left[node] &= is_useful[node];
            if !is_left[node] {
                self.isolate(graph, node);
            }
        }
        let has_required = rooted.real_nodes().all(|node| is_left[node] || !self.required[node]);
        (has_required && (rooted.allows_empty || is_useful[ROOT])).then_some(is_left)
    }

    fn isolate(&mut self, graph: &Digraph, node: NodeId) {
        self.remove_node(graph, node);
        graph.leaving(node).for_each(|(arc, _)| self.arcs[arc] = true);
    }

    fn restrict_tops(&mut self, rooted: &RootedGraph) {
        let graph = &rooted.graph;
        let required: Vec<_> = rooted.real_nodes().filter(|&node| self.required[node]).collect();
        if rooted.most_trees == 1 && rooted.tops().len() > 1 {
            for &node in required.iter().take(TRIED_REQUIRED_NODES) {
                let reaches = graph.reaching([node].into_iter(), |arc| !self.arcs[arc]);
                let is_late = |top: NodeId| rooted.is_ordered && top > node;
                rooted.tops().for_each(|(arc, top)| self.arcs[arc] |= !reaches[top] || is_late(top));
            }
        }
        let tops: Vec<_> = rooted.tops().filter(|&(arc, _)| !self.arcs[arc]).take(2).collect();
        let Some(&(first_arc, first)) = tops.first() else { return };
        if rooted.is_ordered {
            (1..first.index()).for_each(|node| self.remove_node(graph, NodeId::new(node)));
        }
        if rooted.is_ordered || tops.len() == 1 {
            graph.arcs_into(first).for_each(|arc| self.arcs[arc] |= arc != first_arc);
        }
        self.required[first] |= tops.len() == 1 && !(rooted.allows_empty && required.is_empty());
    }

    /// A node with one possible parent is not that node's parent, and requires it if it is required itself. A node
    /// that is no leaf and has one possible child is not that node's child.
    fn follow_lone_arcs(&mut self, rooted: &RootedGraph) {
        let (graph, mut waiting) = (&rooted.graph, rooted.real_nodes().collect::<Vec<_>>());
        while let Some(node) = waiting.pop() {
            if let Some(parent) = self.only_neighbour(graph.entering(node)).filter(|&parent| parent != ROOT) {
                let is_new = self.required[node] && !std::mem::replace(&mut self.required[parent], true);
                waiting.extend((self.remove_to(parent, graph.leaving(node)) || is_new).then_some(parent));
            }
            if !rooted.possible_leaves[node] {
                if let Some(child) = self.only_neighbour(graph.leaving(node)) {
                    waiting.extend(self.remove_to(child, graph.entering(node)).then_some(child));
                } else if graph.leaving(node).all(|(arc, _)| self.arcs[arc]) {
                    let parents =
                        graph.entering(node).filter(|&(arc, _)| !std::mem::replace(&mut self.arcs[arc], true));
                    waiting.extend(parents.map(|(_, parent)| parent).filter(|&parent| parent != ROOT));
                }
            }
        }
    }

    fn only_neighbour(&self, arcs: impl Iterator<Item = (usize, NodeId)>) -> Option<NodeId> {
        let mut neighbours = arcs.filter(|&(arc, _)| !self.arcs[arc]).map(|(_, neighbour)| neighbour);
        neighbours.next().filter(|&first| neighbours.all(|other| other == first))
    }

    /// Whether any of the arcs led to `neighbour` and was still there.
    fn remove_to(&mut self, neighbour: NodeId, arcs: impl Iterator<Item = (usize, NodeId)>) -> bool {
        arcs.filter(|&(arc, other)| other == neighbour && !std::mem::replace(&mut self.arcs[arc], true)).count() > 0
    }
}
