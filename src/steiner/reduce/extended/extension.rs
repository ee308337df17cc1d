//! The sets of edges by which one leaf of a partial tree may lead on, and the tests that rule sets out.

use super::partial_tree::{MOST_VERTICES, OUTSIDE, PartialTree};
use crate::model::{EdgeId, NodeId};

/// A leaf with more edges that pass the test for single edges is not extended.
pub const MOST_BRANCHES: usize = 4;
/// Nor is one with more edges than this in all.
const MOST_LINKS: usize = 9;

type Row = [f64; MOST_VERTICES];

#[derive(Clone, Copy)]
pub struct Branch {
    pub node: NodeId,
    pub edge: EdgeId,
    saving: f64,
    /// To each vertex of the tree.
    pub distance: Row,
}

pub struct Extension {
    pub leaf: usize,
    /// The last is room for the edge that is being tried.
    pub branches: [Branch; MOST_BRANCHES + 1],
    pub between: [[f64; MOST_BRANCHES]; MOST_BRANCHES],
    /// One bit for each set of branches that is not ruled out.
    pub open: usize,
}

impl Extension {
    pub const BLANK: Self = Self {
        leaf: 0,
        branches: [Branch { node: NodeId::NONE, edge: EdgeId::NONE, saving: 0.0, distance: [0.0; MOST_VERTICES] };
            MOST_BRANCHES + 1],
        between: [[0.0; MOST_BRANCHES]; MOST_BRANCHES],
        open: 0,
    };

    pub fn open_sets(&self) -> impl Iterator<Item = usize> + use<> {
        members(self.open)
    }
}

#[inline]
pub fn members(mut set: usize) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let member = (set != 0).then_some(set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(member)
    })
}

/// What removing a stretch of the path from the leaf to each vertex saves. A stretch has no branching inside.
struct Stretches {
    /// The best stretch anywhere on the path, which is the tree's bottleneck.
    best: Row,
    /// The best that starts at the leaf.
    from_leaf: Row,
    /// The far end of the longest stretch from the leaf, and its saving.
    anchor: (usize, f64),
}

impl PartialTree<'_> {
    /// Fills `extension`, unless the leaf has too many edges.
    pub fn extension(&self, leaf: usize, extension: &mut Extension) -> Option<()> {
        let (reduced, count, vertex) = (self.reduced, self.vertices.len(), self.vertices[leaf]);
        let links = reduced.graph.links(vertex.node);
        if links.len() > MOST_LINKS {
            return None;
        }
        (extension.leaf, extension.open) = (leaf, 0);
        let (stretches, mut branch_count) = (self.stretches(leaf), 0);
        // An edge back into the tree would close a cycle.
        for link in links.iter().filter(|link| !self.is_deleted[link.edge] && self.place[link.neighbour] == OUTSIDE) {
            let branch = &mut extension.branches[branch_count];
            (branch.node, branch.edge, branch.saving) = (link.neighbour, link.edge, self.saving(link.edge));
            if !self.admits(leaf, branch, &stretches) {
                continue;
            }
            if branch_count == MOST_BRANCHES {
                return None;
            }
            let is_beaten =
                |other: usize| branch.distance[other] < branch.saving - vertex.prize + stretches.from_leaf[other];
            if count > 1 && !(0..count).any(|other| other != leaf && is_beaten(other)) {
                extension.open |= 1 << (1 << branch_count);
            }
            branch_count += 1;
        }
        let mut clashes = [0_usize; MOST_BRANCHES];
        for (second, clashes) in clashes.iter_mut().enumerate().take(branch_count) {
            for first in 0..second {
                let [near, far] = [first, second].map(|index| &extension.branches[index]);
                let known = reduced.through(vertex.node, near.distance[leaf], far.distance[leaf]);
                let close = self.close.of(near.node).iter().find(|close| close.0 == far.node);
                let distance = self.through_customers.improve(
                    near.node,
                    far.node,
                    close.map_or(known, |close| close.1.min(known)),
                );
                if near.node == far.node || distance < near.saving.max(far.saving) {
                    *clashes |= 1 << first;
                }
                (extension.between[first][second], extension.between[second][first]) = (distance, distance);
            }
        }
        let (mut leaves, mut whole) = (0, -vertex.prize);
        for (index, other) in self.vertices.iter().enumerate() {
            leaves |= usize::from(other.degree == 1 && index != leaf) << index;
            whole += other.saving - if other.degree > 1 { other.prize } else { 0.0 };
        }
        let mut open = 0;
        for set in 1..1_usize << branch_count {
            let own: f64 = members(set).map(|index| extension.branches[index].saving).sum();
            let (anchor, stretch) = stretches.anchor;
            let is_ruled_out = if set.is_power_of_two() {
                extension.open >> set & 1 == 0
            } else {
                members(set).any(|index| clashes[index] & set != 0)
                    || (count > 1
                        && leaves != 1 << anchor
                        && self.spans_within(extension, 1 << anchor, set, own + stretch - vertex.prize))
            };
            open |= usize::from(!is_ruled_out && !self.spans_within(extension, leaves, set, own + whole)) << set;
        }
        extension.open = open;
        Some(())
    }

    /// Finds the distances of a branch. False if it is ruled out, whatever other edges the leaf gets.
    fn admits(&self, leaf: usize, branch: &mut Branch, stretches: &Stretches) -> bool {
        let (reduced, count, Branch { node, edge, saving, .. }) = (self.reduced, self.vertices.len(), *branch);
        let (distance, departure) =
            (&mut branch.distance, reduced.cost[edge].high + reduced.toll(self.vertices[leaf].node));
        distance[..count].iter_mut().zip(&self.distance[leaf]).for_each(|(own, onward)| *own = departure + onward);
        distance[leaf] = reduced.cost[edge].high;
        for &(close, length) in self.close.of(node).iter().filter(|close| self.place[close.0] != OUTSIDE) {
            let via = usize::from(self.place[close]);
            if length < distance[via] {
                let departure = length + reduced.toll(close);
                distance[..count]
                    .iter_mut()
                    .zip(&self.distance[via])
                    .for_each(|(own, onward)| *own = own.min(departure + onward));
                distance[via] = length;
            }
        }
        for (other, vertex) in self.vertices.iter().enumerate() {
            // For inner vertices the look-up seldom pays.
            if vertex.degree <= 1 {
                distance[other] = self.through_customers.improve(node, vertex.node, distance[other]);
            }
            if distance[other] < stretches.best[other].max(saving) {
                return false;
            }
        }
        true
    }

    fn stretches(&self, leaf: usize) -> Stretches {
        let mut stretches =
            Stretches { best: [0.0; MOST_VERTICES], from_leaf: [0.0; MOST_VERTICES], anchor: (leaf, 0.0) };
        // The best stretch that ends at each vertex.
        let mut ending = [0.0; MOST_VERTICES];
        let mut step = |from: usize, to: usize, saving: f64| {
            let vertex = &self.vertices[from];
            let continues = from != leaf && vertex.degree == 2;
            ending[to] = saving + if continues { (ending[from] - vertex.prize).max(0.0) } else { 0.0 };
            stretches.best[to] = stretches.best[from].max(ending[to]);
            stretches.from_leaf[to] = stretches.from_leaf[from];
            if stretches.anchor.0 == from && (from == leaf || continues) {
                stretches.anchor = (to, stretches.anchor.1 + saving - if continues { vertex.prize } else { 0.0 });
                stretches.from_leaf[to] = stretches.from_leaf[to].max(stretches.anchor.1);
            }
        };
        let (mut at, mut visited) = (leaf, 1_usize << leaf);
        while at != 0 {
            let vertex = &self.vertices[at];
            step(at, vertex.parent, vertex.saving);
            at = vertex.parent;
            visited |= 1 << at;
        }
        for (index, vertex) in self.vertices.iter().enumerate().filter(|&(index, _)| visited >> index & 1 == 0) {
            step(vertex.parent, index, vertex.saving);
        }
        stretches
    }

    /// Whether a minimum spanning tree of these `vertices` and this `set` of branches is below `saving`.
    fn spans_within(&self, extension: &Extension, vertices: usize, set: usize, mut saving: f64) -> bool {
        // Branches are numbered after all vertices.
        let distance = |first: usize, second: usize| match [first.min(second), first.max(second)]
            .map(|end| (end, end.checked_sub(MOST_VERTICES)))
        {
            [(_, Some(near)), (_, Some(far))] => extension.between[near][far],
            [(vertex, None), (_, Some(branch))] => extension.branches[branch].distance[vertex],
            _ => self.distance[first][second],
        };
        let (mut left, mut key) = (vertices | set << MOST_VERTICES, [f64::INFINITY; MOST_VERTICES + MOST_BRANCHES]);
        let mut joined = left.ilog2() as usize;
        loop {
            left &= !(1 << joined);
            if left == 0 || saving <= 0.0 {
                return saving > 0.0;
            }
            let mut nearest = (f64::INFINITY, 0);
            for other in members(left) {
                key[other] = key[other].min(distance(joined, other));
                if key[other] <= nearest.0 {
                    nearest = (key[other], other);
                }
            }
            (saving, joined) = (saving - nearest.0, nearest.1);
        }
    }
}
