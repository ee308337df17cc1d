//! The ordinary prize-collecting problem on bare arrays, for callers that expect the time of a heuristic.
//!
//! A solve has one thread and a limit on its work, so its answer is the same on every machine and under any load. If the
//! limit ends the proof, the primal-dual method gives a second opinion, and the better of the two is returned.

use rayon::iter::Either;
use rayon::prelude::*;

use super::Failure;
use super::tables::add_edges;
use crate::base::{Clock, Settings};
use crate::graph::Graph;
use crate::model::{Network, NodeId, Problem, Tree};
use crate::steiner::Weights;
use crate::steiner::heuristics::{Heuristics, primal_dual};
use crate::{Cancel, Options, Status};

/// The work that an effort of 1 allows on any graph, and for each node and edge.
const BASE_WORK: f64 = 4e7;
const WORK_PER_ITEM: f64 = 100.0;
/// For each arc: the work of local search on the primal-dual tree.
const POLISHING_WORK: u64 = 12;

/// One problem. Nodes and edges are positions, from 0.
#[derive(Clone, Copy)]
pub struct Ordinary<'a> {
    /// The two nodes of each edge.
    pub ends: &'a [[i64; 2]],
    /// One for each edge.
    pub costs: &'a [f64],
    /// One for each node.
    pub prizes: &'a [f64],
    /// A node that the tree must hold.
    pub root: Option<usize>,
    /// How many trees there are to be, as far as there are nodes. With a root it must be 1.
    pub trees: usize,
    /// A factor on the limit, or `None` for no limit.
    pub effort: Option<f64>,
}

/// The best solution found.
pub struct Forest {
    /// With ascending nodes and edges.
    pub chosen: Tree,
    /// Whether no solution is better.
    pub is_proved: bool,
}

impl Ordinary<'_> {
    /// Whether the limit ends a solve so soon that nobody would want to cancel it.
    pub fn is_brief(&self) -> bool {
        self.work_limit().is_some_and(|work| work as f64 <= 1.25 * BASE_WORK)
    }

    /// Solves it on the calling thread.
    pub fn solve(&self, cancel: &Cancel) -> Result<Forest, Failure> {
        let network = self.network().map_err(Failure::Input)?;
        if self.trees == 0 || self.prizes.is_empty() {
            return Ok(Forest { chosen: Tree::default(), is_proved: true });
        }
        let limited = self.work_limit().map_or_else(|| cancel.clone(), |work| cancel.with_work_limit(work));
        let settings = Settings { bounds_first: true, ..Settings::default() };
        let options = Options { settings, ..Options::default().with_threads(1).with_cancel(limited) };
        let problem = if self.trees == 1 { Problem::default() } else { Problem::default().with_trees(self.trees) };
        let solution = crate::solve(&network, &problem, &options)?;
        let (is_proved, mut candidates) = (solution.status == Status::Optimal, Vec::from_iter(solution.tree));
        if !is_proved && !cancel.is_cancelled() {
            candidates.push(self.approximate(&network, cancel));
        }
        let filled = candidates.into_iter().map(|forest| self.with_all_trees(forest));
        let best = filled.min_by(|first, second| self.worth(second).total_cmp(&self.worth(first)));
        let chosen = best.ok_or_else(|| Failure::Other("the solve was stopped before it had a tree".to_owned()))?;
        Ok(Forest { chosen, is_proved })
    }

    /// Solves each on one of the threads. An error names the problem's position.
    pub fn solve_each(problems: &[Self], threads: usize, cancel: &Cancel) -> Result<Vec<Forest>, Failure> {
        let solve = |(index, problem): (usize, &Self)| match cancel.is_cancelled() {
            true => Err(Failure::Other("cancelled".to_owned())),
            false => problem.solve(cancel).map_err(|failure| match failure {
                Failure::Input(cause) => Failure::Input(format!("problem {index}: {cause}")),
                other => other,
            }),
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.min(problems.len()).max(1)).build();
        let forests: Vec<_> = match pool {
            Ok(pool) => pool.install(|| problems.par_iter().with_max_len(1).enumerate().map(solve).collect()),
            Err(_) => problems.iter().enumerate().map(solve).collect(),
        };
        forests.into_iter().collect()
    }

    fn work_limit(&self) -> Option<u64> {
        let size = (self.prizes.len() + self.ends.len()) as f64;
        self.effort.map(|effort| (effort * (BASE_WORK + WORK_PER_ITEM * size)) as u64)
    }

    fn network(&self) -> Result<Network, String> {
        let mut network = Network::numbered(self.prizes.len());
        for (node, &prize) in network.nodes().zip(self.prizes).filter(|entry| *entry.1 != 0.0) {
            let index = node.index();
            if prize < 0.0 {
                return Err(format!("the prize {prize} of node {index} is negative"));
            }
            network.set_prize(node, prize).map_err(|error| format!("the prize of node {index}: {error}"))?;
        }
        add_edges(&mut network, self.ends, self.costs.iter().copied())?;
        if let Some(root) = self.root {
            network.node(root).and_then(|root| network.add_root(root)).map_err(|error| format!("the root: {error}"))?;
        }
        Ok(network)
    }

    /// Each further tree is a lone node or a cut edge, whichever gains most. Neither can lose.
    fn with_all_trees(&self, mut forest: Tree) -> Tree {
        let lacking = self.trees - forest.tree_count();
        if lacking == 0 {
            return forest;
        }
        let inside = forest.membership(self.prizes.len());
        let outside = (0..inside.len()).filter(|&node| !inside[node]);
        let lone = outside.map(|node| (self.prizes[node], Either::Left(NodeId::new(node))));
        let mut moves: Vec<_> =
            lone.chain(forest.edges.drain(..).map(|edge| (self.costs[edge], Either::Right(edge)))).collect();
        moves.sort_by(|first, second| second.0.total_cmp(&first.0));
        forest.nodes.extend(moves.iter().take(lacking).filter_map(|entry| entry.1.left()));
        forest.edges.extend(moves.iter().skip(lacking).filter_map(|entry| entry.1.right()));
        forest.sorted()
    }

    fn worth(&self, tree: &Tree) -> f64 {
        tree.nodes.iter().map(|&node| self.prizes[node]).sum::<f64>()
            - tree.edges.iter().map(|&edge| self.costs[edge]).sum::<f64>()
    }

    fn approximate(&self, network: &Network, cancel: &Cancel) -> Tree {
        let graph = Graph::new(network.node_count(), network.all_ends().to_vec());
        let mut prize: Vec<_> = network.nodes().map(|node| network.prize(node).low).collect();
        self.root.iter().for_each(|&root| prize[root] = f64::INFINITY);
        let cost = network.edges().map(|edge| network.cost(edge).low).collect();
        let mut weights = Weights { cost, prize, offset: 0.0 };
        let mut trees = primal_dual(&graph, &weights, self.trees);
        // Local search on the best tree, which is kept off the others by a cost that no prize can pay.
        let (others, barrier) =
            (trees[1..].iter().flat_map(|tree| &tree.nodes), 1.0 + 2.0 * self.prizes.iter().sum::<f64>());
        for &node in others {
            weights.prize[node] = 0.0;
            graph.links(node).iter().for_each(|link| weights.cost[link.edge] = barrier);
        }
        if weights.prize.iter().any(|&prize| prize > 0.0) {
            let clock = Clock::start(None, cancel.with_work_limit(POLISHING_WORK * graph.arc_count() as u64));
            trees[0] = Heuristics::new(&graph, &weights, 0, &clock).improve(std::mem::take(&mut trees[0]));
        }
        let nodes = trees.iter().flat_map(|tree| tree.nodes.iter().copied()).collect();
        Tree { nodes, edges: trees.into_iter().flat_map(|tree| tree.edges).collect() }.sorted()
    }
}
