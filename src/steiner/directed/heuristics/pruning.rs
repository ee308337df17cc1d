//! The best part of an arborescence, by a dynamic program from its leaves. Any node with an arc from the root may
//! start a tree of its own.

use crate::model::NodeId;
use crate::steiner::directed::{Arborescence, ROOT, RootedGraph, Terms};

/// Halvings of the price on a tree, in the search for one that leaves few enough.
const BISECTIONS: usize = 30;
/// Prices are sought down to this share of all costs and prizes.
const LEAST_PRICE: f64 = 1e-12;

pub fn prune(rooted: &RootedGraph, terms: &Terms, solution: &Arborescence) -> Arborescence {
    let pruning = Pruning { rooted, terms, order: top_down(rooted, solution) };
    if rooted.most_trees == 1 {
        return pruning.one_tree();
    }
    match pruning.forest(|_| 0.0) {
        (_, 0) if !rooted.allows_empty => pruning.one_tree(),
        (forest, trees) if trees <= rooted.most_trees => forest,
        _ => pruning.few_trees(pruning.prices(rooted.most_trees)),
    }
}

/// The same for a limit on the trees that binds, with the middle of the prices that give their number.
pub fn with_price(rooted: &RootedGraph, terms: &Terms, solution: &Arborescence) -> (Arborescence, f64) {
    let pruning = Pruning { rooted, terms, order: top_down(rooted, solution) };
    let (prices, [next, _]) = (pruning.prices(rooted.most_trees), pruning.prices(rooted.most_trees - 1));
    (pruning.few_trees(prices), 0.5 * (prices[1] + next.min(2.0 * prices[1])))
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

    /// Two close prices on a tree: the best forest has more than `most` trees at the first, and no more at the second.
    fn prices(&self, most: usize) -> [f64; 2] {
        let whole = self.terms.values().sum::<f64>();
        (0..BISECTIONS).fold([LEAST_PRICE * whole, whole], |[low, high], _| {
            let price = low.sqrt() * high.sqrt();
            if self.forest(|_| price).1 > most { [price, high] } else { [low, price] }
        })
    }

    /// Many trees may tie between the two prices. So the first nodes get the low one, as many as keep the limit.
    fn few_trees(&self, [low, high]: [f64; 2]) -> Arborescence {
        let forest = |count: usize| self.forest(|node| if node.index() < count { low } else { high });
        let mut counts = 0..self.rooted.graph.node_count();
        while counts.len() > 1 {
            let middle = counts.start + counts.len() / 2;
            *(if forest(middle).1 > self.rooted.most_trees { &mut counts.end } else { &mut counts.start }) = middle;
        }
        Some(forest(counts.start)).filter(|forest| forest.1 > 0).map_or_else(|| self.one_tree(), |forest| forest.0)
    }

    /// The best forest if each tree costs the `price` of its top more, and its number of trees.
    fn forest(&self, price: impl Fn(NodeId) -> f64) -> (Arborescence, usize) {
        let (graph, costs) = (&self.rooted.graph, &self.terms.arc);
        // The best below a node if the node is held, and if it is left out.
        let (mut held, mut left) = (self.own_worths(), vec![Worth::default(); graph.node_count()]);
        let as_top = |node: NodeId, held: Worth| {
            self.rooted.root_arc(node).map(|arc| (held.less(costs[arc] + price(node)), arc))
        };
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
