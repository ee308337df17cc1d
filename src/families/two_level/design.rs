//! A solution as the solver holds it, and the best one so far.

use super::problem::Problem;
use super::{Plan, Recovery};
use crate::base::tolerances::FINEST_STEP;
use crate::graph::Heap;
use crate::model::{EdgeId, NodeId, Tree};
use crate::search::{Candidate, SearchContext};
use crate::steiner::{granularity, lattice_cutoff};

/// A tree on all nodes that the root reaches. Only what leads to a required node is built, and only what leads to a
/// primary one is upgraded.
#[derive(Clone)]
pub struct Design {
    /// By node: the arc from its parent.
    pub entering: Vec<Option<usize>>,
    /// By node: whether that arc is upgraded now. The root counts as such, and so does the parent of any such node.
    pub is_early: Vec<bool>,
}

impl Design {
    /// Grows by the arc with the least key, which must not be negative, as Prim's algorithm does.
    fn grown(problem: &Problem, key: impl Fn(usize) -> f64, wants_early: impl Fn(usize) -> bool) -> Self {
        let count = problem.graph.node_count();
        let mut design = Self { entering: vec![None; count], is_early: vec![false; count] };
        let (mut heap, mut least) = (Heap::default(), vec![f64::INFINITY; count]);
        heap.push(0.0, problem.root);
        while let Some((_, node)) = heap.pop() {
            if std::mem::replace(&mut least[node], -1.0) < 0.0 {
                continue;
            }
            design.is_early[node] =
                design.entering[node].is_none_or(|arc| design.is_early[problem.arcs[arc].tail] && wants_early(arc));
            for (arc, head) in problem.arcs_out_of(node).map(|arc| (arc, problem.arcs[arc].head)) {
                if key(arc) < least[head] {
                    (least[head], design.entering[head]) = (key(arc), Some(arc));
                    heap.push(key(arc), head);
                }
            }
        }
        design
    }

    pub fn cheapest_tree(problem: &Problem) -> Self {
        Self::grown(problem, |arc| problem.secondary(arc) + problem.early(arc), |_| true)
    }

    /// Follows how much of each arc a relaxation builds, and upgrades now. A whole point gives its own plan.
    pub fn rounded(problem: &Problem, built: impl Fn(usize) -> f64, early: impl Fn(usize) -> f64) -> Self {
        let longest = (0..problem.arcs.len()).map(|arc| problem.secondary(arc)).fold(f64::MIN_POSITIVE, f64::max);
        let key = |arc| (1.0 - built(arc)).max(0.0) + 0.01 * problem.secondary(arc) / longest;
        Self::grown(problem, key, |arc| early(arc) > 0.5)
    }

    /// The nodes on the paths from the root to these, but the root.
    fn paths(&self, problem: &Problem, ends: impl Iterator<Item = NodeId>) -> Vec<NodeId> {
        let (mut is_seen, mut nodes) = (vec![false; self.entering.len()], Vec::new());
        for mut node in ends {
            while let Some(arc) = self.entering[node].filter(|_| !std::mem::replace(&mut is_seen[node], true)) {
                nodes.push(node);
                node = problem.arcs[arc].tail;
            }
        }
        nodes
    }

    pub fn plan(&self, problem: &Problem) -> Plan {
        let upgrades = problem.upgrades;
        let edges = |nodes: &[NodeId], is_early: Option<bool>| {
            let chosen = nodes.iter().filter(|&&node| is_early.is_none_or(|wanted| self.is_early[node] == wanted));
            let mut edges: Vec<_> = chosen.filter_map(|&node| Some(problem.arcs[self.entering[node]?].edge)).collect();
            edges.sort_unstable();
            edges
        };
        let total = |edges: &[EdgeId], costs: &[f64]| edges.iter().map(|&edge| costs[edge]).sum::<f64>() + 0.0;
        let (mut recoveries, mut all_late) = (Vec::new(), 0.0_f64);
        for (primary, late) in upgrades.primary.iter().zip(&upgrades.late) {
            let needed = self.paths(problem, primary.iter().copied());
            all_late = all_late.max(total(&edges(&needed, None), late));
            let edges = edges(&needed, Some(false));
            recoveries.push(Recovery { cost: total(&edges, late), edges });
        }
        let built = self.paths(problem, problem.sinks());
        let tree = Tree { edges: edges(&built, None), nodes: [built, vec![problem.root]].concat() }.sorted();
        let ever_needed = self.paths(problem, upgrades.primary.iter().flatten().copied());
        let early = edges(&ever_needed, Some(true));
        let tree_cost = tree.edges.iter().map(|&edge| problem.network.cost(edge).low).sum::<f64>() + 0.0;
        Plan {
            early_cost: total(&early, &upgrades.early),
            all_early_cost: tree_cost + total(&edges(&ever_needed, None), &upgrades.early),
            all_late_cost: tree_cost + all_late,
            tree,
            early,
            recoveries,
            tree_cost,
        }
    }

    pub fn candidate(&self, problem: &Problem) -> Candidate<Plan> {
        let plan = self.plan(problem);
        Candidate { value: plan.tree_cost + plan.early_cost + plan.late_cost(), solution: plan }
    }
}

pub struct Incumbent<'a, 'b> {
    pub problem: &'a Problem<'a>,
    pub context: &'a mut SearchContext<'b, Plan>,
    pub design: Design,
    /// Of which all costs are multiples.
    pub step: Option<f64>,
    /// What the best plan costs for each of its edges.
    pub unit: f64,
}

impl<'a, 'b> Incumbent<'a, 'b> {
    pub fn new(problem: &'a Problem<'a>, design: Design, context: &'a mut SearchContext<'b, Plan>) -> Self {
        let mut incumbent = Self { problem, context, design: design.clone(), step: None, unit: 0.0 };
        incumbent.offer(design);
        let (network, upgrades, scale) = (problem.network, problem.upgrades, incumbent.context.best_value());
        let secondary = network.edges().map(|edge| network.cost(edge).low);
        let costs = secondary.chain(upgrades.late.iter().chain([&upgrades.early]).flatten().copied());
        // No plan below the cutoff pays a cost above it.
        incumbent.step = granularity(costs.filter(|&cost| cost <= scale), FINEST_STEP * scale, scale);
        incumbent
    }

    pub fn offer(&mut self, design: Design) {
        let candidate = design.candidate(self.problem);
        if candidate.value < self.context.best_value() {
            (self.design, self.unit) = (design, candidate.value / candidate.solution.tree.edges.len().max(1) as f64);
            self.context.record(candidate);
        }
    }

    /// A bound of at least this shows that no plan is better.
    pub fn cutoff(&self) -> f64 {
        let cutoff = self.context.cutoff();
        self.step.map_or(cutoff, |step| lattice_cutoff(cutoff, 0.0, step))
    }

    /// Takes a bound on the plans below the cutoff, and says whether the work is done.
    pub fn raise(&mut self, bound: f64) -> bool {
        self.context.raise(if bound >= self.cutoff() { f64::INFINITY } else { bound })
    }
}
