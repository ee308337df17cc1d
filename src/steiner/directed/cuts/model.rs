//! The columns and rows of the arc model and the node model.

use super::separation::NodeCut;
use crate::lp::{Column, LinearProgram, Row};
use crate::model::NodeId;
use crate::steiner::Dual;
use crate::steiner::arborescence::node_priority;
use crate::steiner::directed::{Arborescence, ROOT, Removal, RootedGraph, Terms};

/// One column for each node, by its index, and then one for each arc; in the node model, for each arc from the root.
pub struct Model<'a> {
    pub rooted: &'a RootedGraph,
    pub is_on_nodes: bool,
    arc_columns: Vec<Option<u32>>,
    column_count: usize,
}

impl<'a> Model<'a> {
    pub fn new(rooted: &'a RootedGraph, is_on_nodes: bool) -> Self {
        let (graph, mut column_count) = (&rooted.graph, rooted.graph.node_count());
        let column = |arc: usize| {
            let has_column = !is_on_nodes || graph.tail(arc) == ROOT;
            column_count += usize::from(has_column);
            has_column.then_some(column_count as u32 - 1)
        };
        let arc_columns = graph.arcs().map(column).collect();
        Self { rooted, is_on_nodes, arc_columns, column_count }
    }

    #[inline]
    pub fn arc_column(&self, arc: usize) -> Option<usize> {
        self.arc_columns[arc].map(|column| column as usize)
    }

    /// The column that is 1 if the arc is used: its own, or else its tail's.
    #[inline]
    pub fn carrier(&self, arc: usize) -> usize {
        self.arc_column(arc).unwrap_or_else(|| self.rooted.graph.tail(arc).index())
    }

    /// The columns and the degree rows. A term above `ceiling` is lowered to it, which keeps the program well scaled.
    pub fn program(&self, objective: &Terms, ceiling: f64) -> LinearProgram {
        let (rooted, graph) = (self.rooted, &self.rooted.graph);
        let (terms, offset) = self.linear(objective, ceiling);
        let node = |node: NodeId| Column {
            lower: f64::from(node == ROOT || rooted.required[node]),
            ..Column::binary(0.0, node_priority(rooted.possible_leaves[node]))
        };
        let mut program = LinearProgram { columns: graph.nodes().map(node).collect(), rows: Vec::new(), offset };
        program.columns.resize(self.column_count, Column::binary(0.0, 0));
        terms.into_iter().for_each(|(column, cost)| program.columns[column].cost = cost);
        for node in rooted.real_nodes() {
            let mut terms: Vec<_> =
                graph.arcs_into(node).filter_map(|arc| Some((self.arc_column(arc)?, 1.0))).collect();
            terms.push((node.index(), -1.0));
            if terms.len() > graph.arcs_into(node).len() {
                program.rows.push(Row::equal(terms, 0.0));
            } else if terms.len() > 1 {
                program.rows.push(Row::at_most(terms, 0.0));
            }
        }
        let terms = rooted.tops().map(|(arc, _)| (self.carrier(arc), 1.0)).collect();
        let upper = rooted.most_trees.min(rooted.tops().len()) as f64;
        program.rows.extend((upper > 0.0).then(|| Row { terms, lower: f64::from(!rooted.allows_empty), upper }));
        program
    }

    /// A linear function as terms over the columns, and a constant.
    pub fn linear(&self, terms: &Terms, ceiling: f64) -> (Vec<(usize, f64)>, f64) {
        let (graph, mut linear, mut offset) = (&self.rooted.graph, Vec::new(), terms.offset);
        let cost = |arc: usize| terms.arc[arc].min(ceiling);
        for node in self.rooted.real_nodes() {
            let own = graph.arcs_into(node).last().filter(|_| self.is_on_nodes).map_or(0.0, cost);
            let prize = if self.rooted.required[node] { 0.0 } else { terms.prize[node].min(ceiling) };
            offset += prize;
            linear.push((node.index(), own - prize));
            linear.extend(graph.arcs_into(node).filter_map(|arc| Some((self.arc_column(arc)?, cost(arc) - own))));
        }
        linear.retain(|term| term.1 != 0.0);
        (linear, offset)
    }

    /// Whether the tree that holds `node` can grow from `top`.
    #[inline]
    pub fn may_head(&self, top: NodeId, node: NodeId) -> bool {
        !self.rooted.is_ordered || top <= node
    }

    /// The row that a `set` with `customer` is entered. `marks` is scratch space for each column, all false.
    pub fn cut(&self, customer: NodeId, set: &[NodeId], marks: &mut [bool]) -> Row {
        let graph = &self.rooted.graph;
        set.iter().for_each(|&node| marks[node] = true);
        let arcs = || set.iter().flat_map(|&head| graph.entering(head).map(move |(arc, tail)| (arc, tail, head)));
        let enters = |&(_, tail, head): &(usize, NodeId, NodeId)| {
            if tail == ROOT { self.may_head(head, customer) } else { !marks[tail] }
        };
        let mut columns: Vec<_> = arcs().filter(enters).map(|arc| self.carrier(arc.0)).collect();
        let all = set.iter().map(|&node| graph.arcs_into(node).len()).sum::<usize>();
        let row = if self.is_on_nodes || 2 * columns.len() < all + set.len() {
            columns.sort_unstable();
            columns.dedup();
            Row::at_least(
                columns.into_iter().map(|column| (column, 1.0)).chain([(customer.index(), -1.0)]).collect(),
                0.0,
            )
        } else {
            // By the degree rows, the other arcs into its nodes say the same with fewer terms.
            let others = set.iter().filter(|&&node| node != customer).map(|node| (node.index(), 1.0));
            Row::at_least(
                others.chain(arcs().filter(|arc| !enters(arc)).map(|arc| (self.carrier(arc.0), -1.0))).collect(),
                0.0,
            )
        };
        set.iter().for_each(|&node| marks[node] = false);
        row
    }

    /// The cuts of a dual ascent for this model. In the node model the nodes that pay for a cut are those on the rim
    /// of its set, so they must become its neighbours.
    pub(super) fn seeds(&self, mut cuts: Vec<NodeCut>) -> Vec<NodeCut> {
        let (graph, mut inside) = (&self.rooted.graph, vec![false; self.rooted.graph.node_count()]);
        inside[ROOT] = true;
        for (customer, set) in cuts.iter_mut().filter(|_| self.is_on_nodes) {
            let whole = set.clone();
            whole.iter().for_each(|&node| inside[node] = true);
            set.retain(|&node| node == *customer || graph.entering(node).all(|(_, tail)| inside[tail]));
            whole.iter().for_each(|&node| inside[node] = false);
        }
        cuts
    }

    /// The row that a node which is no leaf has a child; in the node model, also a parent that is another node.
    pub fn inner_node(&self, node: NodeId, has_parent: bool) -> Row {
        let graph = &self.rooted.graph;
        let children = graph.leaving(node).map(|(arc, head)| self.arc_column(arc).unwrap_or(head.index()));
        let mut columns: Vec<_> =
            children.chain(graph.arcs_into(node).filter(|_| has_parent).map(|arc| self.carrier(arc))).collect();
        columns.sort_unstable();
        columns.dedup();
        let own = (node.index(), if has_parent { -2.0 } else { -1.0 });
        Row::at_least(columns.into_iter().map(|column| (column, 1.0)).chain([own]).collect(), 0.0)
    }

    /// How much of each arc the point uses, or could use.
    pub fn usage(&self, point: &[f64]) -> Vec<f64> {
        let graph = &self.rooted.graph;
        graph.arcs().map(|arc| point[self.arc_column(arc).unwrap_or(graph.head(arc).index())]).collect()
    }

    /// What the arcs above one half reach: for a whole point, its solution.
    pub fn rounded(&self, usage: &[f64]) -> Arborescence {
        let (graph, mut waiting) = (&self.rooted.graph, vec![ROOT]);
        let mut solution = Arborescence::empty(graph.node_count());
        while let Some(tail) = waiting.pop() {
            for (arc, head) in graph.leaving(tail) {
                if usage[arc] > 0.5 && !solution.holds(head) {
                    solution.attach(head, arc);
                    waiting.push(head);
                }
            }
        }
        solution
    }

    /// A linear program's proof in the form of dual ascent's, for the stronger fixing along paths.
    pub fn dual(&self, bound: f64, reduced_costs: &[f64]) -> Dual {
        let graph = &self.rooted.graph;
        let own = |arc: usize| self.arc_column(arc).map_or(0.0, |column| reduced_costs[column].max(0.0));
        let arc_cost = graph.arcs().map(|arc| own(arc) + reduced_costs[graph.head(arc)].max(0.0)).collect();
        let unspent = graph.nodes().map(|node| (-reduced_costs[node]).max(0.0)).collect();
        Dual { bound, root: Some(ROOT), root_cost: Vec::new(), arc_cost, unspent, cuts: Vec::new() }
    }

    /// The columns of what is removed.
    pub fn ruled_out(&self, removal: &Removal) -> Vec<usize> {
        let graph = &self.rooted.graph;
        let nodes = self.rooted.real_nodes().filter(|&node| graph.arcs_into(node).all(|arc| removal.arcs[arc]));
        let arcs = graph.arcs().filter(|&arc| removal.arcs[arc]).filter_map(|arc| self.arc_column(arc));
        nodes.map(NodeId::index).chain(arcs).collect()
    }
}
