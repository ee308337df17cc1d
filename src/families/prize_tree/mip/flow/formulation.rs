//! The directed multi-commodity flow formulation (Wong, 1984), with the compact protection of Bertsimas and Sim (2003).

use good_lp::{
    Constraint, Expression, IntoAffineExpression, ObjectiveDirection, ProblemVariables, SolverModel, Variable, variable,
};

use crate::base::Clock;
use crate::graph::Graph;
use crate::model::{Interval, Network, NodeId, Problem, Tree, Variant};

/// Scaled data add up to less than this, which solvers still take for finite.
const LOOSEST_LIMIT: f64 = 1e18;

/// Binary nodes `y`, arcs `z` and root arcs `r`, in that order, and one flow `f` for each customer.
///
/// The root arc enters the first customer in the tree, so a flow may use only the root arcs up to
/// its own customer. Names use the positions of nodes and edges in the file, from 1.
pub struct FlowModel {
    variables: ProblemVariables,
    constraints: Vec<Constraint>,
    objective: Expression,
    direction: ObjectiveDirection,
    is_named: bool,
    pub names: Vec<String>,
}

impl FlowModel {
    /// The model with names, and all data multiplied by `scale`. Any limit must be absolute.
    #[cfg(feature = "cli")]
    pub fn named(network: &Network, problem: &Problem, scale: f64) -> Self {
        Self::build(network, problem, scale, true, &Clock::default()).expect("this clock never expires")
    }

    /// The model with all data multiplied by `scale`; `None` if the clock stops it.
    pub fn new(network: &Network, problem: &Problem, scale: f64, clock: &Clock) -> Option<Self> {
        Self::build(network, problem, scale, false, clock)
    }

    /// `None` if HiGHS refuses it.
    pub fn into_highs(self) -> Option<highs::Model> {
        self.variables
            .optimise(self.direction, self.objective)
            .using(good_lp::highs)
            .with_all(self.constraints)
            .try_into_inner()
            .ok()
    }

    /// The tree of a whole point: what its arcs reach from its root.
    pub fn tree(network: &Network, point: &[f64]) -> Option<Tree> {
        let (arcs, root_arcs) = point[network.node_count()..].split_at(2 * network.edge_count());
        let (top, _) = heads(network).into_iter().zip(root_arcs).find(|&(_, &value)| value > 0.5)?;
        let graph = Graph::new(network.node_count(), network.all_ends().to_vec());
        let tree = graph
            .reach(top, |tail, link| arcs[2 * link.edge.index() + usize::from(graph.ends(link.edge)[0] != tail)] > 0.5);
        (tree.nodes.iter().filter(|&&node| network.is_required(node)).count() == network.required_nodes().count())
            .then_some(tree)
    }

    fn build(network: &Network, problem: &Problem, scale: f64, is_named: bool, clock: &Clock) -> Option<Self> {
        let direction = if problem.variant == Variant::NetWorth {
            ObjectiveDirection::Maximisation
        } else {
            ObjectiveDirection::Minimisation
        };
        let mut model = Self {
            variables: ProblemVariables::new(),
            constraints: Vec::new(),
            objective: 0.into(),
            direction,
            is_named,
            names: Vec::new(),
        };
        let (chosen, used) = model.add_tree(network, clock)?;
        // A fixed variable carries the constants, which not every file format can hold.
        let one = model.add(variable().min(1).max(1), || "one".to_owned());
        let scaled = |interval: Interval| Interval { low: scale * interval.low, high: scale * interval.high };
        let edges: Vec<_> = network.edges().map(|edge| (scaled(network.cost(edge)), used[edge].clone())).collect();
        let cost = model.worst_case("edge", &edges, problem.gamma_edges);
        let exposed = |node: NodeId| match (problem.variant, scaled(network.prize(node))) {
            (Variant::NetWorth, prize) => (Interval { low: -prize.high, high: -prize.low }, chosen[node].into()),
            (_, prize) => (prize, one - chosen[node]),
        };
        let loss = model.worst_case("node", &network.nodes().map(exposed).collect::<Vec<_>>(), problem.gamma_nodes);
        let (objective, load) = match problem.variant {
            Variant::GoemansWilliamson => (cost + loss, None),
            Variant::NetWorth => (-(cost + loss), None),
            Variant::Budget(_) => (loss, Some(cost)),
            Variant::Quota(_) => (cost, Some(loss)),
            Variant::Prize(_) => return None,
        };
        if let Some((load, limit)) = load.filter(has_terms).zip(problem.variant.absolute_limit()) {
            // A limit above any load must not pass for infinite.
            model.constraints.push(load.leq((scale * limit).min(LOOSEST_LIMIT)));
        }
        Some(Self { objective, ..model })
    }

    /// Returns each node's variable and each edge's use.
    fn add_tree(&mut self, network: &Network, clock: &Clock) -> Option<(Vec<Variable>, Vec<Expression>)> {
        let number = |node: NodeId| node.index() + 1;
        let chosen: Vec<_> = network
            .nodes()
            .map(|node| {
                self.add(variable().integer().min(u8::from(network.is_required(node))).max(1), || {
                    format!("y{}", number(node))
                })
            })
            .collect();
        let directed = network.edges().flat_map(|edge| {
            let [source, target] = network.ends(edge);
            [(source, target, edge, 'f'), (target, source, edge, 'b')]
        });
        let mut arcs = Vec::new();
        for (tail, head, edge, way) in directed {
            let name = format!("{}{way}", edge.index() + 1);
            arcs.push((
                Some(tail),
                head,
                self.add(variable().integer().min(0).max(u8::from(tail != head)), || format!("z{name}")),
                name,
            ));
        }
        for head in heads(network) {
            arcs.push((
                None,
                head,
                self.add(variable().binary(), || format!("root{}", number(head))),
                format!("root{}", number(head)),
            ));
        }
        let (real_arcs, root_arcs) = arcs.split_at(2 * network.edge_count());
        let mut entering: Vec<Expression> = chosen.iter().map(|&node| -node).collect();
        arcs.iter().for_each(|arc| entering[arc.1] += arc.2);
        self.constraints.extend(entering.into_iter().map(|row| row.eq(0)));
        self.constraints.push(root_arcs.iter().map(|arc| arc.2).sum::<Expression>().eq(1));
        let used: Vec<_> = real_arcs.chunks(2).map(|pair| pair[0].2 + pair[1].2).collect();
        self.constraints
            .extend(network.edges().flat_map(|edge| network.ends(edge).map(|end| used[edge].clone().leq(chosen[end]))));

        for (position, customer) in commodities(network).enumerate() {
            let mut balance = vec![Expression::from(0); network.node_count()];
            balance[customer] -= chosen[customer];
            for (tail, head, arc, name) in
                real_arcs.iter().chain(root_arcs.iter().take(position + 1)).filter(|arc| arc.0 != Some(arc.1))
            {
                let flow = self.add(variable().min(0), || format!("f{}_{name}", number(customer)));
                self.constraints.push((flow - *arc).leq(0));
                balance[*head] += flow;
                tail.inspect(|&tail| balance[tail] -= flow);
            }
            self.constraints.extend(balance.into_iter().filter(has_terms).map(|row| row.eq(0)));
            if clock.expired() {
                return None;
            }
        }
        Some((chosen, used))
    }

    /// The low values of the exposed items, plus `Gamma t + sum of h` with `h + t >= d x`.
    fn worst_case(&mut self, group: &str, items: &[(Interval, Expression)], gamma: f64) -> Expression {
        let mut total: Expression = items.iter().map(|(interval, exposure)| interval.low * exposure.clone()).sum();
        if gamma > 0.0 {
            let threshold = self.add(variable().min(0), || format!("t_{group}"));
            total += gamma.min(items.len() as f64) * threshold;
            for (index, (interval, exposure)) in items.iter().enumerate().filter(|(_, item)| item.0.deviation() > 0.0) {
                let excess = self.add(variable().min(0), || format!("h_{group}{}", index + 1));
                self.constraints.push((excess + threshold).geq(interval.deviation() * exposure.clone()));
                total += excess;
            }
        }
        total
    }

    fn add(&mut self, definition: good_lp::VariableDefinition, name: impl FnOnce() -> String) -> Variable {
        self.names.extend(self.is_named.then(name));
        self.variables.add(definition)
    }
}

/// A row without terms says nothing here, and some solvers refuse a file that has one.
fn has_terms(row: &Expression) -> bool {
    row.linear_coefficients().any(|(_, coefficient)| coefficient != 0.0)
}

pub(super) fn commodities(network: &Network) -> impl Iterator<Item = NodeId> {
    network.nodes().filter(|&node| network.prize(node).high > 0.0 || network.is_required(node))
}

/// The nodes with a root arc: a required one, or the customers and then those that could be best alone.
pub(super) fn heads(network: &Network) -> Vec<NodeId> {
    if let Some(root) = network.required_nodes().next() {
        return vec![root];
    }
    let others = network.nodes().filter(|&node| network.prize(node).high <= 0.0);
    let Some(safest) =
        others.clone().max_by(|&first, &second| network.prize(first).low.total_cmp(&network.prize(second).low))
    else {
        return network.nodes().collect();
    };
    commodities(network)
        .chain(others.filter(|&node| node == safest || network.prize(node).high > network.prize(safest).low))
        .collect()
}
