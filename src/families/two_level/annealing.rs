//! Simulated annealing on the tree and its early upgrades together.
//!
//! A move hangs a subtree from another node, or upgrades one arc earlier or later. Each node counts the required and
//! primary nodes below it, so a move is priced along the cycle that it closes.
//! Source: Kirkpatrick, Gelatt and Vecchi (1983).

use fastrand::Rng;

use super::design::Design;
use super::problem::Problem;
use crate::base::Clock;
use crate::model::NodeId;

/// The temperature falls to this share of its start.
const COOLING: f64 = 0.03;

/// A move that can be taken back.
#[derive(Clone, Copy)]
enum Step {
    Enter(usize),
    Flip(NodeId),
}

pub struct Annealing<'a> {
    problem: &'a Problem<'a>,
    design: Design,
    /// A row for each node: the primary nodes of each scenario in its subtree, then those of any, then the required ones.
    below: Vec<i32>,
    width: usize,
    early_children: Vec<i32>,
    /// What each scenario pays late, then the early upgrades, then the tree.
    costs: Vec<f64>,
    /// The last walk towards the root that passed a node.
    walk: Vec<u64>,
    walks: u64,
    undo: Vec<Step>,
    moved: Vec<(usize, i32)>,
}

impl<'a> Annealing<'a> {
    pub fn new(problem: &'a Problem<'a>, design: Design) -> Self {
        let (count, width) = (problem.graph.node_count(), problem.scenario_count() + 2);
        let (below, costs) = (vec![0; count * width], vec![0.0; width]);
        let (early_children, walk, undo, moved) = (vec![0; count], vec![0; count], Vec::new(), Vec::new());
        let mut own = Self { problem, design, below, width, early_children, costs, walk, walks: 0, undo, moved };
        for node in problem.graph.nodes() {
            let Some(parent) = own.parent(node) else { continue };
            own.early_children[parent] += i32::from(own.design.is_early[node]);
            let scenarios = &problem.scenarios_of[node];
            let totals = [(!scenarios.is_empty()).then_some(width - 2), problem.is_required[node].then_some(width - 1)];
            own.moved = scenarios.iter().copied().chain(totals.into_iter().flatten()).map(|place| (place, 1)).collect();
            own.count_along(node, problem.root, 1);
        }
        own
    }

    /// The best design of so many moves, which hang nodes by `arcs`.
    pub fn run(mut self, arcs: &[usize], moves: usize, mut temperature: f64, seed: u64, clock: &Clock) -> Design {
        let (choices, mut random) = (self.choices(arcs), Rng::with_seed(seed));
        let (mut best, mut value, cooling) =
            ((self.value(), self.design.clone()), self.value(), COOLING.powf(1.0 / moves as f64));
        for _ in (0..moves).take_while(|&step| !choices.is_empty() && !clock.expired_at(step)) {
            temperature *= cooling;
            self.propose(&choices[random.usize(..choices.len())], &mut random);
            if self.undo.is_empty() {
                continue;
            }
            let next = self.value();
            if next <= value || next - value < -temperature * random.f64().ln() {
                value = next;
                if value < best.0 {
                    best = (value, self.design.clone());
                }
            } else {
                self.take_back();
            }
            self.undo.clear();
        }
        best.1
    }

    /// For each node that has any, its arcs, the cheapest first.
    fn choices(&self, arcs: &[usize]) -> Vec<Vec<usize>> {
        let (problem, cost) = (self.problem, |&arc: &usize| self.problem.secondary(arc) + self.problem.early(arc));
        let by_head = arcs.chunk_by(|&first, &second| problem.arcs[first].head == problem.arcs[second].head);
        let mut choices: Vec<_> = by_head.map(<[_]>::to_vec).collect();
        choices.iter_mut().for_each(|arcs| arcs.sort_by(|first, second| cost(first).total_cmp(&cost(second))));
        choices
    }

    fn value(&self) -> f64 {
        let (late, now) = self.costs.split_at(self.width - 2);
        now[0] + now[1] + late.iter().fold(0.0, |most, &cost| if cost > most { cost } else { most })
    }

    fn propose(&mut self, arcs: &[usize], random: &mut Rng) {
        let mut arc = arcs[random.usize(..arcs.len()).min(random.usize(..arcs.len()))];
        let node = self.problem.arcs[arc].head;
        if random.u8(..4) == 0 {
            return self.try_flip(node);
        }
        // Going on turns the path above the node round, so that a subtree can hang from any of its nodes.
        while let Some(former) = self.enter(arc) {
            self.undo.push(Step::Enter(former));
            let (mut above, is_early) =
                (self.problem.arcs[arc].tail, self.design.is_early[self.problem.arcs[arc].head]);
            while is_early && !self.design.is_early[above] {
                self.flip(above);
                self.undo.push(Step::Flip(above));
                above = self.parent(above).unwrap_or(above);
            }
            arc = self.problem.graph.reverse(former);
            if random.bool() {
                break;
            }
        }
        if random.u8(..4) == 0 {
            self.try_flip(node);
        }
    }

    fn take_back(&mut self) {
        while let Some(step) = self.undo.pop() {
            match step {
                Step::Enter(arc) => _ = self.enter(arc),
                Step::Flip(node) => self.flip(node),
            }
        }
    }

    #[inline]
    fn parent(&self, node: NodeId) -> Option<NodeId> {
        self.design.entering[node].map(|arc| self.problem.arcs[arc].tail)
    }

    fn try_flip(&mut self, node: NodeId) {
        let is_needed = self.below[(node.index() + 1) * self.width - 2] > 0;
        let is_allowed = match self.design.is_early[node] {
            true => self.early_children[node] == 0,
            false => is_needed && self.parent(node).is_some_and(|parent| self.design.is_early[parent]),
        };
        if is_allowed {
            self.flip(node);
            self.undo.push(Step::Flip(node));
        }
    }

    fn flip(&mut self, node: NodeId) {
        self.book(node, -1);
        self.design.is_early[node] ^= true;
        self.book(node, 1);
    }

    /// Hangs the arc's head from its tail and gives the arc that it had, unless that changes nothing or closes a cycle.
    fn enter(&mut self, arc: usize) -> Option<usize> {
        let (node, parent) = (self.problem.arcs[arc].head, self.problem.arcs[arc].tail);
        let former = self.design.entering[node].filter(|&former| former != arc)?;
        self.walks += 1;
        let mut above = Some(parent);
        while let Some(passed) = above {
            (self.walk[passed], above) = (self.walks, self.parent(passed));
        }
        let (former_parent, row) = (self.problem.arcs[former].tail, node.index() * self.width);
        let mut ancestors = std::iter::successors(Some(former_parent), |&passed| self.parent(passed));
        let meeting =
            ancestors.find(|&passed| self.walk[passed] == self.walks).filter(|_| self.walk[node] != self.walks)?;
        self.moved.clear();
        self.moved.extend(self.below[row..row + self.width].iter().copied().enumerate().filter(|entry| entry.1 > 0));
        self.count_along(former_parent, meeting, -1);
        self.book(node, -1);
        self.design.entering[node] = Some(arc);
        self.book(node, 1);
        self.count_along(parent, meeting, 1);
        Some(former)
    }

    /// Adds the `moved` counts to the nodes from `node` up to just below `end`, or takes them off.
    fn count_along(&mut self, mut node: NodeId, end: NodeId, sign: i32) {
        while let Some(arc) = self.design.entering[node].filter(|_| node != end) {
            for &(place, count) in &self.moved {
                let below = &mut self.below[node.index() * self.width + place];
                let was_empty = *below == 0;
                *below += sign * count;
                if was_empty || *below == 0 {
                    self.costs[place] += f64::from(sign) * self.price(place, node, arc);
                }
            }
            node = self.problem.arcs[arc].tail;
        }
    }

    /// Adds all that a node's own arc costs, or takes it off.
    fn book(&mut self, node: NodeId, sign: i32) {
        let Some(arc) = self.design.entering[node] else { return };
        self.early_children[self.problem.arcs[arc].tail] += sign * i32::from(self.design.is_early[node]);
        for place in (0..self.width).filter(|place| self.below[node.index() * self.width + place] > 0) {
            self.costs[place] += f64::from(sign) * self.price(place, node, arc);
        }
    }

    #[inline(always)]
    fn price(&self, place: usize, node: NodeId, arc: usize) -> f64 {
        match (self.width - place, self.design.is_early[node]) {
            (1, _) => self.problem.secondary(arc),
            (2, true) => self.problem.early(arc),
            (2, false) | (_, true) => 0.0,
            (_, false) => self.problem.late(place, arc),
        }
    }
}
