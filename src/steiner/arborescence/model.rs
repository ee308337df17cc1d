//! The columns and fixed rows of the directed cut model.

use crate::base::tolerances;
use crate::graph::{Graph, Link};
use crate::lp::{Column, LinearProgram, Row};
use crate::model::{EdgeId, NodeId, Tree};
use crate::steiner::reduce::Fixing;
use crate::steiner::{Dual, Knapsack, ReducedGraph, Weights};

const ARC_PRIORITY: u8 = 0;

/// Branching takes customers first, then other nodes, then arcs.
pub fn node_priority(is_customer: bool) -> u8 {
    ARC_PRIORITY + 1 + u8::from(is_customer)
}

#[derive(Clone, Copy)]
pub struct Arc {
    /// [`Model::root`] for an arc from the artificial root.
    pub tail: NodeId,
    pub head: NodeId,
    pub edge: EdgeId,
    /// Its number in the graph, unless it comes from the root.
    number: usize,
}

/// The columns of the model: one for each arc, by its number here, then one for each node.
pub struct Model<'a> {
    pub graph: &'a Graph,
    /// Grouped by head.
    pub arcs: Vec<Arc>,
    first_into: Vec<usize>,
    arcs_of_edge: Vec<[Option<usize>; 2]>,
    /// The nodes that may head the tree, in the order that breaks the symmetry, with their arcs.
    pub heads: Vec<(NodeId, usize)>,
    /// The position in `heads`; beyond its end for other nodes.
    pub rank: Vec<usize>,
    pub possible_leaves: Vec<bool>,
    pub(super) required: Vec<bool>,
    pub fixed_root: Option<NodeId>,
}

impl<'a> Model<'a> {
    /// Leaves out the arcs that `fixing` rules out. `root` must be that of the fixing's dual.
    pub fn new(reduced: &'a ReducedGraph, root: Option<NodeId>, fixing: Option<&Fixing>) -> Self {
        let required = reduced.graph.nodes().map(|node| reduced.is_required(node)).collect();
        Self::build(&reduced.graph, root, required, reduced.possible_leaves(), fixing, |head| reduced.prize[head].low)
    }

    /// A tree that may grow later, so that any node can be a leaf. Unless `is_first`, it has grown
    /// already, and its head need not be the first of its nodes.
    pub fn growing(graph: &'a Graph, root: Option<NodeId>, required: Vec<bool>, is_first: bool) -> Self {
        let mut model = Self::build(graph, root, required, vec![true; graph.node_count()], None, |_| 0.0);
        if !is_first {
            model.rank.fill(graph.node_count());
        }
        model
    }

    /// Heads with a higher `precedence` come first.
    fn build(
        graph: &'a Graph,
        root: Option<NodeId>,
        required: Vec<bool>,
        possible_leaves: Vec<bool>,
        fixing: Option<&Fixing>,
        precedence: impl Fn(NodeId) -> f64,
    ) -> Self {
        let (mut arcs, mut first_into, mut heads) = (Vec::new(), vec![0], Vec::new());
        let mut arcs_of_edge = vec![[None; 2]; graph.edge_count()];
        for head in graph.nodes() {
            // The fixing holds for every choice of root, so also for the first possible one.
            if root.map_or(possible_leaves[head] && fixing.is_none_or(|fixing| fixing.allows_root(head)), |root| {
                root == head
            }) {
                heads.push((head, arcs.len()));
                arcs.push(Arc { tail: NodeId::new(graph.node_count()), head, edge: EdgeId::NONE, number: usize::MAX });
            }
            for (arc, link) in graph.arcs(head) {
                if root != Some(head) && fixing.is_none_or(|fixing| fixing.allows_arc(link.neighbour, arc, head)) {
                    arcs_of_edge[link.edge][usize::from(link.neighbour < head)] = Some(arcs.len());
                    arcs.push(Arc { tail: link.neighbour, head, edge: link.edge, number: arc });
                }
            }
            first_into.push(arcs.len());
        }
        heads.sort_by(|first, second| precedence(second.0).total_cmp(&precedence(first.0)));
        let mut rank = vec![usize::MAX; graph.node_count()];
        for (position, &(head, _)) in heads.iter().enumerate() {
            rank[head] = position;
        }
        Self { graph, arcs, first_into, arcs_of_edge, heads, rank, possible_leaves, required, fixed_root: root }
    }

    pub fn root(&self) -> NodeId {
        NodeId::new(self.graph.node_count())
    }

    #[inline]
    pub fn node_column(&self, node: NodeId) -> usize {
        self.arcs.len() + node.index()
    }

    pub fn column_count(&self) -> usize {
        self.arcs.len() + self.graph.node_count()
    }

    pub fn edge_columns(&self, edge: EdgeId) -> impl Iterator<Item = usize> + use<> {
        self.arcs_of_edge[edge].into_iter().flatten()
    }

    /// The arc along `edge` from `tail` to `head`, unless it was left out.
    #[inline]
    pub fn arc(&self, edge: EdgeId, tail: NodeId, head: NodeId) -> Option<usize> {
        self.arcs_of_edge[edge][usize::from(tail < head)]
    }

    pub fn arcs_into(&self, node: NodeId) -> std::ops::Range<usize> {
        self.first_into[node]..self.first_into[node.index() + 1]
    }

    /// The columns and the degree rows. A weight above `ceiling` is lowered to it: a tree that pays
    /// it is useless either way, and the program stays well scaled.
    pub fn program(&self, weights: &Weights, ceiling: f64) -> LinearProgram {
        let (terms, offset) = self.linear(weights, ceiling);
        let mut program = LinearProgram { offset, ..LinearProgram::default() };
        program.columns.resize(self.arcs.len(), Column::binary(0.0, ARC_PRIORITY));
        for node in self.graph.nodes() {
            let priority = node_priority(self.possible_leaves[node]);
            let column =
                program.add_column(Column { lower: f64::from(self.required[node]), ..Column::binary(0.0, priority) });
            program
                .rows
                .push(Row::equal(self.arcs_into(node).map(|arc| (arc, 1.0)).chain([(column, -1.0)]).collect(), 0.0));
        }
        for (column, cost) in terms {
            program.columns[column].cost = cost;
        }
        program.rows.push(Row::equal(self.heads.iter().map(|&(_, arc)| (arc, 1.0)).collect(), 1.0));
        program
    }

    /// The value of a tree as terms over the columns, and a constant.
    pub fn linear(&self, weights: &Weights, ceiling: f64) -> (Vec<(usize, f64)>, f64) {
        let real_arcs = self.arcs.iter().enumerate().filter(|(_, arc)| arc.edge != EdgeId::NONE);
        let mut terms: Vec<_> = real_arcs.map(|(column, arc)| (column, weights.cost[arc.edge].min(ceiling))).collect();
        let mut offset = weights.offset;
        for node in self.graph.nodes().filter(|&node| !self.required[node]) {
            let prize = weights.prize[node].clamp(-ceiling, ceiling);
            offset += prize.max(0.0);
            terms.push((self.node_column(node), -prize));
        }
        (terms, offset)
    }

    pub fn limit(&self, knapsack: &Knapsack) -> Row {
        let (terms, offset) =
            self.linear(&knapsack.load, 2.0 * if knapsack.capacity > 0.0 { knapsack.capacity } else { 1.0 });
        limit_row(terms, offset, knapsack.capacity)
    }

    /// A linear program's proof in the form of dual ascent's, for the stronger fixing along paths.
    /// It holds for trees as this model directs them.
    pub fn dual(&self, bound: f64, reduced_costs: &[f64]) -> Dual {
        let node_cost = |node: NodeId| if self.required[node] { 0.0 } else { reduced_costs[self.node_column(node)] };
        let mut root_cost = vec![f64::INFINITY; self.graph.node_count()];
        let mut arc_cost = vec![f64::INFINITY; self.graph.arc_count()];
        for (arc, reduced_cost) in self.arcs.iter().zip(reduced_costs) {
            let place = if arc.edge == EdgeId::NONE { &mut root_cost[arc.head] } else { &mut arc_cost[arc.number] };
            *place = reduced_cost.max(0.0) + node_cost(arc.head).max(0.0);
        }
        let unspent = self
            .graph
            .nodes()
            .map(|node| if self.required[node] { f64::INFINITY } else { (-node_cost(node)).max(0.0) });
        Dual { bound, root: self.fixed_root, root_cost, arc_cost, unspent: unspent.collect(), cuts: Vec::new() }
    }

    /// The columns of the arcs and nodes that `fixing` forbids.
    pub fn ruled_out(&self, fixing: &Fixing) -> Vec<usize> {
        let is_allowed = |arc: &Arc| {
            if arc.edge == EdgeId::NONE {
                fixing.allows_root(arc.head)
            } else {
                fixing.allows_arc(arc.tail, arc.number, arc.head)
            }
        };
        let nodes = self.graph.nodes().filter(|&node| !fixing.allows_node(node)).map(|node| self.node_column(node));
        (0..self.arcs.len()).filter(|&arc| !is_allowed(&self.arcs[arc])).chain(nodes).collect()
    }

    /// How much of each edge the point uses.
    pub fn usage(&self, point: &[f64]) -> Vec<f64> {
        self.graph.edges().map(|edge| self.edge_columns(edge).map(|column| point[column]).sum()).collect()
    }

    /// The head that the point prefers.
    pub fn top(&self, point: &[f64]) -> Option<NodeId> {
        self.heads.iter().rev().max_by(|first, second| point[first.1].total_cmp(&point[second.1])).map(|head| head.0)
    }

    /// What the arcs above one half reach from [`top`](Self::top): for a whole point, its tree.
    pub fn rounded_tree(&self, point: &[f64]) -> Option<Tree> {
        let arc = |tail: NodeId, link: Link| self.arc(link.edge, tail, link.neighbour);
        Some(self.graph.reach(self.top(point)?, |tail, link| arc(tail, link).is_some_and(|arc| point[arc] > 0.5)))
    }
}

/// The row `terms + offset <= capacity`, scaled so that the capacity is 1.
pub fn limit_row(terms: Vec<(usize, f64)>, offset: f64, capacity: f64) -> Row {
    let scale = if capacity > 0.0 { capacity } else { 1.0 };
    // HiGHS would drop tiny coefficients unseen; dropping them here keeps the row a relaxation.
    let (kept, tiny): (Vec<_>, Vec<_>) = terms
        .into_iter()
        .map(|(column, load)| (column, load / scale))
        .partition(|term| term.1.abs() > tolerances::SMALL_COEFFICIENT);
    Row::at_most(kept, ((capacity - offset) / scale).max(-1e9) - tiny.iter().map(|term| term.1.min(0.0)).sum::<f64>())
}
