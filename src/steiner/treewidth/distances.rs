//! Bottleneck Steiner distances between the nodes of each bag, by two passes along the elimination.
//!
//! Source: Planken, de Weerdt and van der Krogt, *P3C: a new algorithm for the simple temporal problem* (2008).

use super::partition::PLACES;
use crate::graph::Elimination;
use crate::model::NodeId;
use crate::steiner::{ReducedGraph, SteinerDistances};

pub type Matrix = [[f64; PLACES]; PLACES];

pub struct BagDistances<'a> {
    elimination: &'a Elimination,
    through_customers: SteinerDistances,
    /// By node, to each node of its separator.
    rows: Vec<Vec<f64>>,
}

impl<'a> BagDistances<'a> {
    pub fn new(reduced: &ReducedGraph, elimination: &'a Elimination) -> Self {
        let (through_customers, separator) = (SteinerDistances::new(reduced), &elimination.separator);
        let row = |node: NodeId| {
            separator[node].iter().map(|&other| through_customers.improve(node, other, f64::INFINITY)).collect()
        };
        let mut all = Self { elimination, rows: reduced.graph.nodes().map(row).collect(), through_customers };
        reduced.graph.edges().for_each(|edge| all.lower(reduced.graph.ends(edge), reduced.cost[edge].high));
        for &node in &elimination.order {
            for (second, &far) in separator[node].iter().enumerate() {
                for (first, &near) in separator[node][..second].iter().enumerate() {
                    all.lower([near, far], reduced.through(node, all.rows[node][first], all.rows[node][second]));
                }
            }
        }
        for &node in elimination.order.iter().rev() {
            for (second, &far) in separator[node].iter().enumerate() {
                for (first, &near) in separator[node][..second].iter().enumerate() {
                    let between = all.between([near, far]);
                    let row = &mut all.rows[node];
                    row[second] = row[second].min(reduced.through(near, row[first], between));
                    row[first] = row[first].min(reduced.through(far, row[second], between));
                }
            }
        }
        all
    }

    pub fn matrix(&self, nodes: &[NodeId]) -> Matrix {
        let mut matrix = [[0.0; PLACES]; PLACES];
        for (second, &far) in nodes.iter().enumerate() {
            for (first, &near) in nodes[..second].iter().enumerate() {
                matrix[first][second] = self.between([near, far]);
                matrix[second][first] = matrix[first][second];
            }
        }
        matrix
    }

    fn between(&self, pair: [NodeId; 2]) -> f64 {
        match self.place(pair) {
            Some((node, place)) => self.rows[node][place],
            None => self.through_customers.improve(pair[0], pair[1], f64::INFINITY),
        }
    }

    fn lower(&mut self, pair: [NodeId; 2], distance: f64) {
        if let Some((node, place)) = self.place(pair) {
            self.rows[node][place] = self.rows[node][place].min(distance);
        }
    }

    /// Pairs of the core have none.
    fn place(&self, [first, second]: [NodeId; 2]) -> Option<(NodeId, usize)> {
        let Elimination { position, separator, .. } = self.elimination;
        let (early, late) = if position[first] < position[second] { (first, second) } else { (second, first) };
        Some((early, separator[early].iter().position(|&node| node == late)?))
    }
}
