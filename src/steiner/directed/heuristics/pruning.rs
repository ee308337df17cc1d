//! The best part of an arborescence, by a dynamic program from its leaves. Any node with an arc from the root may
//! start a tree of its own.

use crate::model::NodeId;
use crate::steiner::directed::{Arborescence, ROOT, RootedGraph, Terms};

/// Halvings of the price on a tree, in the search for one that leaves few enough.
const BISECTIONS: usize = 24;

pub fn prune(rooted: &RootedGraph, terms: &Terms, solution: &Arborescence) -> Arborescence {
    let pruning = Pruning { rooted, terms, order: top_down(rooted, solution) };
    if rooted.most_trees == 1 {
        return pruning.one_tree();
    }
    let (mut best, trees) = pruning.forest(0.0);
    if trees == 0 && !rooted.allows_empty {
        return pruning.one_tree();
    }
    if trees > rooted.most_trees {
        let (mut low, mut high) = (0.0, terms.values().sum::<f64>());
        best = pruning.one_tree();
        for step in 0..BISECTIONS {
            let price = if low == 0.0 && step < BISECTIONS / 2 { high / 8.0 } else { 0.5 * (low + high) };
            let (forest, trees) = pruning.forest(price);
            *(if trees > rooted.most_trees { &mut low } else { &mut high }) = price;
            if rooted.admits(&forest) && (!rooted.admits(&best) || terms.value(&forest) < terms.value(&best)) {
                best = forest;
            }
        }
    }
    best
}

/// The nodes with their arcs, parents first.
pub fn top_down(rooted: &RootedGraph, solution: &Arborescence) -> Vec<(NodeId, usize)> {
    let (mut order, mut is_listed) = (Vec::new(), vec![false; rooted.graph.node_count()]);
    for (mut node, _) in solution.members() {
        let start = order.len();
        while let Some(arc) = solution.arc_into(node).filter(|_| !std::mem::replace(&mut is_listed[node], true)) {
            order.push((node, arc));
            node = rooted.graph.tail(arc);
        }
        order[start..].reverse();
    }
    order
}

/// The required nodes that a part holds, and then what it gains.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
struct Worth(u32, f64);

impl Worth {
    fn plus(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }

    fn less(self, cost: f64) -> Self {
        Self(self.0, self.1 - cost)
    }

    fn max(self, other: Self) -> Self {
        if other > self { other } else { self }
    }
}

struct Pruning<'a> {
    rooted: &'a RootedGraph,
    terms: &'a Terms,
    order: Vec<(NodeId, usize)>,
}

impl Pruning<'_> {
    fn own_worths(&self) -> Vec<Worth> {
        let own = |node: NodeId| Worth(u32::from(self.rooted.required[node]), self.terms.prize[node]);
        self.rooted.graph.nodes().map(own).collect()
    }

    fn one_tree(&self) -> Arborescence {
        let (graph, costs, mut held) = (&self.rooted.graph, &self.terms.arc, self.own_worths());
        let mut best = self.rooted.allows_empty.then_some((Worth::default(), None));
        for &(node, arc) in self.order.iter().rev() {
            if let Some(root_arc) = self.rooted.root_arc(node)
                && best.is_none_or(|best| held[node].less(costs[root_arc]) > best.0)
            {
                best = Some((held[node].less(costs[root_arc]), Some(root_arc)));
            }
            held[graph.tail(arc)] = held[graph.tail(arc)].plus(held[node].less(costs[arc]).max(Worth::default()));
        }
        let mut tree = Arborescence::empty(graph.node_count());
        best.and_then(|best| best.1).inspect(|&arc| tree.attach(graph.head(arc), arc));
        for &(node, arc) in &self.order {
            if graph.tail(arc) != ROOT && tree.holds(graph.tail(arc)) && held[node].less(costs[arc]) > Worth::default()
            {
                tree.attach(node, arc);
            }
        }
        tree
    }

    /// The best forest if each tree costs `price` more, and its number of trees.
    fn forest(&self, price: f64) -> (Arborescence, usize) {
        let (graph, costs) = (&self.rooted.graph, &self.terms.arc);
        // The best below a node if the node is held, and if it is left out.
        let (mut held, mut left) = (self.own_worths(), vec![Worth::default(); graph.node_count()]);
        let as_top =
            |node: NodeId, held: Worth| self.rooted.root_arc(node).map(|arc| (held.less(costs[arc] + price), arc));
        let apart = |node, held, left: Worth| as_top(node, held).map_or(left, |top| left.max(top.0));
        for &(node, arc) in self.order.iter().rev() {
            let (parent, apart) = (graph.tail(arc), apart(node, held[node], left[node]));
            held[parent] = held[parent].plus(apart.max(held[node].less(costs[arc])));
            left[parent] = left[parent].plus(apart);
        }
        let (mut forest, mut trees) = (Arborescence::empty(graph.node_count()), 0);
        for &(node, arc) in &self.order {
            let (parent, joined) = (graph.tail(arc), held[node].less(costs[arc]));
            if parent != ROOT
                && forest.holds(parent)
                && joined > left[node]
                && joined >= apart(node, held[node], left[node])
            {
                forest.attach(node, arc);
            } else if let Some((_, root_arc)) = as_top(node, held[node]).filter(|top| top.0 > left[node]) {
                forest.attach(node, root_arc);
                trees += 1;
            }
        }
        (forest, trees)
    }
}
