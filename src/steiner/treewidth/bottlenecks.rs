//! For any two nodes of a separator, the least that the dearest edge costs on a path between them that
//! stays outside the table. One pass up the elimination finds this for the insides, and one down for the outsides.

use super::distances::Matrix;
use super::partition::{PLACES, Places, places};
use crate::graph::{Elimination, Graph};
use crate::model::NodeId;

/// Each child of a node looks at all its siblings, so more than this many go without.
const MOST_SIBLINGS: usize = 16;

pub struct OuterBottlenecks<'a> {
    elimination: &'a Elimination,
    /// By node: a square over its separator, row by row. Empty if nothing is known.
    outer: Vec<Vec<f64>>,
}

impl<'a> OuterBottlenecks<'a> {
    pub fn new(graph: &Graph, costs: &[f64], elimination: &'a Elimination, children: &[Vec<NodeId>]) -> Self {
        let (mut inner, separator) = (vec![Vec::new(); graph.node_count()], &elimination.separator);
        let own_edges = |node: NodeId| {
            let mut bag = BagPaths { nodes: elimination.bag(node), matrix: [[f64::INFINITY; PLACES]; PLACES] };
            for link in graph.links(node) {
                if let Some(other) = bag.nodes.iter().position(|&other| other == link.neighbour) {
                    bag.matrix[0][other] = bag.matrix[0][other].min(costs[link.edge]);
                    bag.matrix[other][0] = bag.matrix[0][other];
                }
            }
            bag
        };
        for &node in &elimination.order {
            let mut bag = own_edges(node);
            children[node].iter().for_each(|&child| bag.add(&separator[child], &inner[child]));
            inner[node] = bag.between(&separator[node]);
        }
        let mut outer = vec![Vec::new(); graph.node_count()];
        for &node in elimination.order.iter().rev().filter(|&&node| children[node].len() <= MOST_SIBLINGS) {
            for &child in children[node].iter().filter(|&&child| separator[child].len() > 1) {
                let mut bag = own_edges(node);
                bag.add(&separator[node], &outer[node]);
                children[node]
                    .iter()
                    .filter(|&&other| other != child)
                    .for_each(|&other| bag.add(&separator[other], &inner[other]));
                outer[child] = bag.between(&separator[child]);
            }
        }
        Self { elimination, outer }
    }

    pub fn matrix(&self, node: NodeId) -> Matrix {
        let (mut matrix, count) = ([[0.0; PLACES]; PLACES], self.elimination.separator[node].len());
        matrix
            .iter_mut()
            .zip(self.outer[node].chunks(count.max(1)))
            .for_each(|(row, values)| row[..count].copy_from_slice(values));
        matrix
    }
}

/// The bottlenecks between the nodes of one bag.
struct BagPaths {
    nodes: Vec<NodeId>,
    matrix: Matrix,
}

impl BagPaths {
    fn places_of(&self, nodes: &[NodeId]) -> Places {
        self.nodes.iter().rev().fold(0, |places, node| places << 1 | Places::from(nodes.contains(node)))
    }

    fn add(&mut self, nodes: &[NodeId], square: &[f64]) {
        let (own, mut values) = (self.places_of(nodes), square.iter());
        for row in places(own) {
            for column in places(own) {
                self.matrix[row][column] = self.matrix[row][column].min(values.next().copied().unwrap_or(0.0));
            }
        }
    }

    fn between(&mut self, nodes: &[NodeId]) -> Vec<f64> {
        close_bottlenecks(&mut self.matrix, (1 << self.nodes.len()) - 1);
        let (own, matrix) = (self.places_of(nodes), &self.matrix);
        places(own).flat_map(|row| places(own).map(move |column| matrix[row][column])).collect()
    }
}

/// The Floyd-Warshall algorithm for minimax paths among these places.
pub fn close_bottlenecks(matrix: &mut Matrix, among: Places) {
    let count = (Places::BITS - among.leading_zeros()) as usize;
    for via in places(among) {
        let from_via = matrix[via];
        for row in places(among) {
            for (known, &onward) in matrix[row][..count].iter_mut().zip(&from_via) {
                let through = if from_via[row] > onward { from_via[row] } else { onward };
                *known = if through < *known { through } else { *known };
            }
        }
    }
}
