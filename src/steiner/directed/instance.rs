//! One ordinary problem on a rooted graph, and its solutions.

use super::{ROOT, RootedGraph};
use crate::model::NodeId;

/// A linear function of a solution: `offset`, plus its arcs' values, plus the prizes of the nodes that it leaves out.
/// Only the offset can be negative.
#[derive(Clone, Debug)]
pub struct Terms {
    pub offset: f64,
    pub arc: Vec<f64>,
    pub prize: Vec<f64>,
}

impl Terms {
    pub fn value(&self, solution: &Arborescence) -> f64 {
        let term = |node: NodeId| solution.arc_into(node).map_or(self.prize[node], |arc| self.arc[arc]);
        self.offset + (1..self.prize.len()).map(NodeId::new).map(term).sum::<f64>()
    }

    /// What the function grows by if a solution takes `node` in along `arc`.
    #[inline]
    pub fn change(&self, arc: usize, node: NodeId) -> f64 {
        self.arc[arc] - self.prize[node]
    }

    pub fn values(&self) -> impl Iterator<Item = f64> + Clone {
        self.arc.iter().chain(&self.prize).copied()
    }
}

/// A knapsack row: a budget, a quota, one side of a size, or the number of trees.
#[derive(Clone, Debug)]
pub struct Limit {
    pub load: Terms,
    /// With its tolerance.
    pub capacity: f64,
}

#[derive(Clone, Debug)]
pub struct Instance {
    pub rooted: RootedGraph,
    pub objective: Terms,
    pub limits: Vec<Limit>,
}

impl Instance {
    /// The objective; infinite for what is no solution.
    pub fn value(&self, solution: &Arborescence) -> f64 {
        let is_within = |limit: &Limit| limit.load.value(solution) <= limit.capacity;
        if self.rooted.admits(solution) && self.limits.iter().all(is_within) {
            self.objective.value(solution)
        } else {
            f64::INFINITY
        }
    }

    /// The objective plus each limit's load times its multiplier, and what the capacities times those come to.
    pub fn lagrangian(&self, multipliers: &[f64]) -> (Terms, f64) {
        let (mut terms, mut allowance) = (self.objective.clone(), 0.0);
        for (Limit { load, capacity }, &multiplier) in self.limits.iter().zip(multipliers).filter(|pair| *pair.1 > 0.0)
        {
            terms.arc.iter_mut().zip(&load.arc).for_each(|(own, load)| *own += multiplier * load);
            terms.prize.iter_mut().zip(&load.prize).for_each(|(own, load)| *own += multiplier * load);
            terms.offset += multiplier * load.offset;
            allowance += multiplier * capacity;
        }
        (terms, allowance)
    }

    pub fn all_terms(&self) -> impl Iterator<Item = &Terms> {
        [&self.objective].into_iter().chain(self.limits.iter().map(|limit| &limit.load))
    }

    /// Whether a node costs the same from whichever neighbour it is entered.
    pub fn is_node_weighted(&self) -> bool {
        let graph = &self.rooted.graph;
        let has_twin = |&arc: &usize| graph.head(arc) == graph.head(arc - 1) && graph.tail(arc - 1) != ROOT;
        self.all_terms()
            .all(|terms| (1..graph.arc_count()).filter(has_twin).all(|arc| terms.arc[arc] == terms.arc[arc - 1]))
    }
}

/// For each node the arc that enters it, if the solution holds it.
#[derive(Clone, Debug, PartialEq)]
pub struct Arborescence(Vec<u32>);

impl Arborescence {
    const OUTSIDE: u32 = u32::MAX;

    pub fn empty(node_count: usize) -> Self {
        Self(vec![Self::OUTSIDE; node_count])
    }

    #[inline]
    pub fn arc_into(&self, node: NodeId) -> Option<usize> {
        Some(self.0[node]).filter(|&arc| arc != Self::OUTSIDE).map(|arc| arc as usize)
    }

    /// Every solution holds the root.
    #[inline]
    pub fn holds(&self, node: NodeId) -> bool {
        self.0[node] != Self::OUTSIDE || node == ROOT
    }

    #[inline]
    pub fn attach(&mut self, node: NodeId, arc: usize) {
        self.0[node] = arc as u32;
    }

    #[inline]
    pub fn detach(&mut self, node: NodeId) {
        self.0[node] = Self::OUTSIDE;
    }

    /// Its nodes, each with the arc that enters it.
    pub fn members(&self) -> impl Iterator<Item = (NodeId, usize)> {
        (1..self.0.len()).map(NodeId::new).filter_map(|node| Some((node, self.arc_into(node)?)))
    }
}
