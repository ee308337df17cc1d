//! The nodes at which a piece of the graph meets the rest, and what joining two pieces costs.

use crate::model::NodeId;

/// The most nodes on the boundaries of two pieces that are joined.
pub const MOST_PLACES: usize = 14;
/// With this many, a search takes a few vector instructions.
const ROOM: usize = 16;

/// By the size of its boundary, the states of a planar piece: the partitions without crossings of any subset.
const STATES: [f64; MOST_PLACES + 1] =
    [1.0, 2.0, 5.0, 15.0, 51.0, 188.0, 731.0, 2950.0, 1.2e4, 5.2e4, 2.2e5, 9.7e5, 4.3e6, 1.9e7, 8.7e7];
/// By the number of nodes: the chance that two states agree on which of them they hold.
const AGREEMENT: [f64; MOST_PLACES + 1] =
    [1.0, 0.6, 0.36, 0.22, 0.13, 0.078, 0.047, 0.028, 0.017, 0.01, 6e-3, 4e-3, 2e-3, 1e-3, 8e-4];

/// Ascending.
#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
pub struct Boundary {
    len: usize,
    nodes: [NodeId; ROOM],
}

impl Boundary {
    pub const EMPTY: Self = Self { len: 0, nodes: [NodeId::NONE; ROOM] };

    /// The nodes must be ascending.
    pub fn of(nodes: &[NodeId]) -> Self {
        let mut boundary = Self { len: nodes.len(), ..Self::EMPTY };
        boundary.nodes[..nodes.len()].copy_from_slice(nodes);
        boundary
    }

    #[inline]
    pub fn nodes(&self) -> &[NodeId] {
        &self.nodes[..self.len]
    }

    #[inline]
    pub fn contains(&self, node: NodeId) -> bool {
        self.nodes.iter().fold(false, |is_found, &own| is_found | (own == node))
    }

    /// The boundary of two pieces together. A node that both have stays only if other pieces have it too.
    /// They must have at most [`MOST_PLACES`] nodes between them.
    pub fn joined(&self, other: &Self, stays: impl Fn(NodeId) -> bool) -> Self {
        let (mut joined, mut own, mut others) = (Self::EMPTY, 0, 0);
        while own < self.len || others < other.len {
            let (first, second) = (self.nodes[own], other.nodes[others]);
            joined.nodes[joined.len] = first.min(second);
            joined.len += usize::from(first != second || stays(first));
            (own, others) = (own + usize::from(first <= second), others + usize::from(second <= first));
        }
        joined.nodes[joined.len] = NodeId::NONE;
        joined
    }

    /// The positions of its nodes that the other has too, as bits.
    #[inline]
    pub fn shared_with(&self, other: &Self) -> u32 {
        self.nodes().iter().rev().fold(0, |shared, &node| shared << 1 | u32::from(other.contains(node)))
    }
}

/// About how many pairs of states a join tries, by the sizes of its boundaries and of their common part. Infinite if it has
/// too many places.
#[inline]
pub fn pairs([first, second]: [usize; 2], shared: u32) -> f64 {
    if first + second - shared as usize > MOST_PLACES {
        return f64::INFINITY;
    }
    STATES[first] * STATES[second] * AGREEMENT[shared as usize]
}
