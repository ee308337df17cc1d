//! Good trees that really differ from the best one and from each other.
//!
//! The items with the least margins are reversed, a few at a time, and the rest of the tree is chosen afresh, until it is
//! far enough from all earlier trees. That is a heuristic: the next best trees of all mostly differ in a single edge.

use super::{Item, Ledger, Optimum};
use crate::base::Phase;
use crate::families::prize_tree::Solution;
use crate::model::{SolveError, Tree, Valuation, Variant};

/// Two trees really differ if this share of what either holds is in only one of them.
pub const LEAST_DIFFERENCE: f64 = 0.1;
/// Reversing one item changes about this many.
const CHANGES_PER_ITEM: f64 = 4.0;
/// For each alternative: attempts, each of which starts one item later, and the solves of one attempt.
const MOST_ATTEMPTS: usize = 8;
const MOST_SOLVES: usize = 48;

/// Another solution, which keeps the shape and the limit.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Alternative {
    /// Its nodes and edges.
    pub tree: Tree,
    /// Its worst case.
    pub valuation: Valuation,
    /// How much worse it is than the optimum.
    pub excess: f64,
    /// Of the nodes, and the edges with a cost, that it or the best tree holds: the share that only one of them holds.
    /// It is at least 0.1, and so is that between any two alternatives.
    pub difference: f64,
}

/// Fewer than `count` if no more are found.
pub fn find(optimum: &Optimum, ledger: &Ledger, count: usize) -> Result<Vec<Alternative>, SolveError> {
    if count == 0 {
        return Ok(Vec::new());
    }
    let phase = Phase::start("alternatives");
    let mut search = Search { optimum, chosen: vec![optimum.tree.clone()], seen: Vec::new() };
    let mut order: Vec<_> = (0..ledger.items.len()).filter(|&item| ledger.bounds[item].at_least.is_finite()).collect();
    order.sort_by(|&first, &second| ledger.bounds[first].at_most.total_cmp(&ledger.bounds[second].at_most));
    let mut items: Vec<_> =
        order.into_iter().map(|item| ledger.items[item]).filter(|&item| search.counts(item)).collect();
    let mut found = Vec::new();
    while found.len() < count {
        // Items that an earlier tree has reversed would lead back to it.
        items.sort_by_cached_key(|item| search.chosen.iter().any(|tree| item.is_reversed_by(tree)));
        let Some((tree, valuation)) = search.next(&items)? else { break };
        let (differing, all) = search.compare(&tree, optimum.tree);
        let excess = ledger.tidy((optimum.loss(valuation.objective - optimum.network.fixed_cost())).max(0.0));
        search.chosen.push(tree.clone());
        found.push(Alternative { tree, valuation, excess, difference: differing / all });
    }
    found.sort_by(|first, second| first.excess.total_cmp(&second.excess));
    phase.end(format_args!("{} among {} trees", found.len(), search.seen.len()));
    Ok(found)
}

struct Search<'a> {
    optimum: &'a Optimum<'a>,
    chosen: Vec<Tree>,
    seen: Vec<(Tree, Valuation)>,
}

impl Search<'_> {
    /// Another route over free edges is no real difference.
    fn counts(&self, item: Item) -> bool {
        let Item::Edge(edge) = item else { return true };
        self.optimum.problem.variant != Variant::Prize(None) && self.optimum.network.cost(edge).high > 0.0
    }

    /// How many nodes and edges that count are in just one of two trees, and how many in either.
    fn compare(&self, first: &Tree, second: &Tree) -> (f64, f64) {
        let held_and_own = |tree: &Tree, other: &Tree| {
            let items = tree.nodes.iter().copied().map(Item::Served).chain(tree.edges.iter().copied().map(Item::Edge));
            let items = items.filter(|&item| self.counts(item));
            (items.clone().count() as f64, items.filter(|item| item.is_reversed_by(other)).count() as f64)
        };
        let ((held, first_own), (_, second_own)) = (held_and_own(first, second), held_and_own(second, first));
        (first_own + second_own, (held + second_own).max(1.0))
    }

    /// The first chosen tree that is too near, and how many more items must differ from it.
    fn too_near(&self, tree: &Tree) -> Option<(&Tree, f64)> {
        self.chosen.iter().find_map(|other| {
            let (differing, all) = self.compare(tree, other);
            (differing / all < LEAST_DIFFERENCE).then_some((other, LEAST_DIFFERENCE * all - differing))
        })
    }

    /// The best tree seen that is far from all chosen ones.
    fn next(&mut self, items: &[Item]) -> Result<Option<(Tree, Valuation)>, SolveError> {
        for start in 0..items.len().min(MOST_ATTEMPTS) {
            if self.move_away(items[start..].to_vec())? {
                break;
            }
        }
        let loss = |seen: &(Tree, Valuation)| self.optimum.loss(seen.1.objective);
        let far = self.seen.iter().filter(|seen| self.too_near(&seen.0).is_none());
        Ok(far.min_by(|first, second| loss(first).total_cmp(&loss(second))).cloned())
    }

    /// Reverses more and more of the `items`, in their order. True once the tree is far from all chosen ones.
    fn move_away(&mut self, mut items: Vec<Item>) -> Result<bool, SolveError> {
        let (optimum, mut reversed) = (self.optimum, Vec::new());
        let (mut tree, mut most) = (optimum.tree.clone(), usize::MAX);
        for _ in (0..MOST_SOLVES).take_while(|_| !optimum.clock.expired()) {
            let Some((near, shortage)) = self.too_near(&tree) else { return Ok(true) };
            let shared = items.iter().copied().filter(|item| !item.is_reversed_by(&tree) && !item.is_reversed_by(near));
            let batch: Vec<_> = shared.take(((shortage / CHANGES_PER_ITEM) as usize).clamp(1, most)).collect();
            if batch.is_empty() {
                break;
            }
            let solution = optimum.solve_reversed(reversed.iter().chain(&batch).copied(), optimum.options)?;
            match solution.with_fixed_cost(optimum.network) {
                Solution { tree: Some(found), valuation: Some(valuation), .. } => {
                    self.seen.push((found.clone(), valuation));
                    reversed.extend(batch);
                    (tree, most) = (found, most.saturating_mul(2));
                }
                _ if batch.len() == 1 => items.retain(|&item| item != batch[0]),
                _ => most = batch.len() / 2,
            }
        }
        Ok(false)
    }
}
