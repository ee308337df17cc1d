//! The cheapest way to join a few pieces of a tree: directly, or with one outside node as a hub.

use fastrand::Rng;

use super::forest::Forest;
use crate::graph::NearestFirst;
use crate::model::NodeId;

/// The most pieces, with the main one and the hub.
pub const MOST_PIECES: usize = 8;
/// The piece of the nodes outside the tree, and that of all nodes not below a loose top.
pub const OUTSIDE: u8 = u8::MAX;
pub const MAIN: u8 = 0;

/// An edge between two pieces.
#[derive(Clone, Copy)]
pub struct Bridge {
    pub cost: f64,
    pub from: NodeId,
    pub to: NodeId,
}

const NO_BRIDGE: Bridge = Bridge { cost: f64::INFINITY, from: NodeId::NONE, to: NodeId::NONE };

pub struct Pieces {
    /// By node.
    pub piece: Vec<u8>,
    /// The nodes of all pieces but the main one.
    pub loose: Vec<NodeId>,
    count: usize,
    /// The cheapest bridge between each two pieces. The hub is the piece after the last.
    bridges: [[Bridge; MOST_PIECES]; MOST_PIECES],
    hubs: Vec<NodeId>,
    is_hub: Vec<bool>,
    /// Neighbours looked at.
    pub work: usize,
}

impl Pieces {
    pub fn new(node_count: usize) -> Self {
        Self {
            piece: vec![OUTSIDE; node_count],
            loose: Vec::new(),
            count: 1,
            bridges: [[NO_BRIDGE; MOST_PIECES]; MOST_PIECES],
            hubs: Vec::new(),
            is_hub: vec![false; node_count],
            work: 0,
        }
    }

    /// Makes a piece of all that is below `top`; false if the loose nodes would be more than `most`.
    pub fn loosen(&mut self, forest: &Forest, top: NodeId, most: usize) -> bool {
        let mut next = self.loose.len();
        self.loose.push(top);
        while let Some(&node) = self.loose.get(next).filter(|_| self.loose.len() <= most) {
            self.piece[node] = self.count as u8;
            self.loose.extend(&forest.children[node]);
            next += 1;
        }
        self.count += 1;
        self.work += next;
        self.loose.len() <= most
    }

    /// Puts all loose nodes back into the main piece.
    pub fn clear(&mut self) {
        self.loose.drain(..).for_each(|node| self.piece[node] = MAIN);
        self.count = 1;
    }

    /// The hub, if it has one, of the best joining that costs at most `budget` beyond its hub's `worth`.
    /// `banned` is no hub, and the edges of the forest are no bridges.
    pub fn best_joining(
        &mut self,
        neighbours: &NearestFirst,
        worth: impl Fn(NodeId) -> f64,
        forest: &Forest,
        banned: NodeId,
        budget: f64,
        random: &mut Rng,
    ) -> Option<Option<NodeId>> {
        self.survey(neighbours, forest, budget);
        let mut best = (self.span(self.count, |_| ()), None);
        let mut ties = 1;
        for index in 0..self.hubs.len() {
            let hub = self.hubs[index];
            self.is_hub[hub] = false;
            if hub == banned || !self.reach_from(hub, neighbours, budget.min(best.0) + worth(hub)) {
                continue;
            }
            let cost = self.span(self.count + 1, |_| ()) - worth(hub);
            ties = if cost < best.0 { 1 } else { ties + u32::from(cost == best.0) };
            if cost <= best.0 && random.u32(..ties) == 0 {
                best = (cost, Some(hub));
            }
        }
        (best.0 <= budget && best.0.is_finite()).then_some(best.1)
    }

    /// The bridges of the joining through `hub`, each from a piece that is joined already.
    pub fn bridges(&mut self, neighbours: &NearestFirst, hub: Option<NodeId>) -> Vec<Bridge> {
        let mut bridges = Vec::new();
        if let Some(hub) = hub {
            self.reach_from(hub, neighbours, f64::INFINITY);
        }
        self.span(self.count + usize::from(hub.is_some()), |bridge| bridges.push(bridge));
        bridges
    }

    /// Finds the direct bridges, and the outside nodes next to a loose piece.
    fn survey(&mut self, neighbours: &NearestFirst, forest: &Forest, budget: f64) {
        self.bridges[..self.count].iter_mut().for_each(|row| row[..self.count].fill(NO_BRIDGE));
        self.hubs.clear();
        // The other bridges of a joining take their part of the budget; one more with a hub.
        let longest = budget - (self.count as f64 - 2.0) * neighbours.shortest;
        for &node in &self.loose {
            let own = usize::from(self.piece[node]);
            for near in neighbours.of(node).iter().take_while(|near| near.length <= longest) {
                self.work += 1;
                let (to, cost, other) = (near.node, near.length, usize::from(self.piece[near.node]));
                if other == usize::from(OUTSIDE) {
                    if cost + neighbours.shortest <= longest && !std::mem::replace(&mut self.is_hub[to], true) {
                        self.hubs.push(to);
                    }
                } else if other != own && cost < self.bridges[own][other].cost && forest.parent[node] != to {
                    self.bridges[own][other] = Bridge { cost, from: node, to };
                    self.bridges[other][own] = Bridge { cost, from: to, to: node };
                }
            }
        }
    }

    /// Sets the hub's bridges that fit into `budget`, and says whether there are two.
    fn reach_from(&mut self, hub: NodeId, neighbours: &NearestFirst, budget: f64) -> bool {
        let (own, mut reached) = (self.count, 0);
        let longest = budget - (own - 1) as f64 * neighbours.shortest;
        for other in 0..own {
            (self.bridges[own][other].cost, self.bridges[other][own].cost) = (f64::INFINITY, f64::INFINITY);
        }
        for near in neighbours.of(hub) {
            if near.length > longest || reached == own {
                break;
            }
            self.work += 1;
            let (to, cost, other) = (near.node, near.length, usize::from(self.piece[near.node]));
            if other < own && self.bridges[own][other].cost == f64::INFINITY {
                self.bridges[own][other] = Bridge { cost, from: hub, to };
                self.bridges[other][own] = Bridge { cost, from: to, to: hub };
                reached += 1;
            }
        }
        reached >= 2
    }

    /// Prim's algorithm on the first `count` pieces.
    #[inline]
    fn span(&self, count: usize, mut take: impl FnMut(Bridge)) -> f64 {
        // The pieces not yet joined, each with the joined piece nearest to it.
        let mut waiting: [(usize, usize); MOST_PIECES] = std::array::from_fn(|index| (0, index + 1));
        let cost = |(from, to): (usize, usize)| self.bridges[from][to].cost;
        let mut total = 0.0;
        for left in (1..count).rev() {
            let nearest =
                (1..left).fold(0, |best, index| if cost(waiting[index]) < cost(waiting[best]) { index } else { best });
            let (from, joined) = waiting[nearest];
            waiting[nearest] = waiting[left - 1];
            total += cost((from, joined));
            take(self.bridges[from][joined]);
            for pair in waiting[..left - 1].iter_mut().filter(|pair| cost((joined, pair.1)) < cost(**pair)) {
                pair.0 = joined;
            }
        }
        total
    }
}
