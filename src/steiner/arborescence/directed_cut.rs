//! The row of a directed cut, in the shorter of its two forms.

use super::Model;
use crate::lp::Row;
use crate::model::{EdgeId, NodeId};

impl Model<'_> {
    /// The row `z(in(set)) >= y_customer`, or the same with the degree rows subtracted if that is
    /// shorter. `inside` is scratch space, all false before and after.
    pub fn cut(&self, customer: NodeId, set: &[NodeId], inside: &mut [bool]) -> Row {
        set.iter().for_each(|&node| inside[node] = true);
        let row = self.marked_cut(customer, set, inside);
        set.iter().for_each(|&node| inside[node] = false);
        row
    }

    fn marked_cut(&self, customer: NodeId, set: &[NodeId], inside: &[bool]) -> Row {
        let arcs = set.iter().flat_map(|&node| self.arcs_into(node));
        let mut inner = self.inner_arcs(customer, set, inside);
        let entering = set.iter().map(|&node| self.arcs_into(node).len()).sum::<usize>() - inner.len();
        let companions = set.iter().copied().filter(|&node| node != customer);
        let optional = companions.clone().filter(|&node| !self.required[node]);
        if entering > inner.len() + optional.clone().count() {
            inner.extend(optional.map(|node| (self.node_column(node), 1.0)));
            return Row::at_least(inner, -(companions.filter(|&node| self.required[node]).count() as f64));
        }
        let mut terms = Vec::with_capacity(entering + 1);
        terms.extend(arcs.filter(|&arc| self.enters(arc, customer, inside)).map(|arc| (arc, 1.0)));
        terms.extend((!self.required[customer]).then(|| (self.node_column(customer), -1.0)));
        Row::at_least(terms, f64::from(self.required[customer]))
    }

    /// The arcs into the set's nodes that do not enter it, negated. Those of its largest node are
    /// found from their tails, or the cuts around a hub would take quadratic time.
    fn inner_arcs(&self, customer: NodeId, set: &[NodeId], inside: &[bool]) -> Vec<(usize, f64)> {
        let mut inner = Vec::new();
        let Some(&hub) = set.iter().max_by_key(|&&node| self.arcs_into(node).len()) else { return inner };
        for &node in set.iter().filter(|&&node| node != hub) {
            for link in self.graph.links(node).iter().filter(|link| inside[link.neighbour]) {
                let back = self.arc(link.edge, node, hub).filter(|_| link.neighbour == hub);
                inner.extend(self.arc(link.edge, link.neighbour, node).into_iter().chain(back).map(|arc| (arc, -1.0)));
            }
        }
        // A node's arc from the root is its first.
        let firsts = set.iter().filter_map(|&node| self.arcs_into(node).next());
        let from_root = firsts.filter(|&arc| self.arcs[arc].edge == EdgeId::NONE);
        inner.extend(from_root.filter(|&arc| !self.enters(arc, customer, inside)).map(|arc| (arc, -1.0)));
        inner
    }

    #[inline]
    fn enters(&self, arc: usize, customer: NodeId, inside: &[bool]) -> bool {
        let arc = &self.arcs[arc];
        if arc.edge == EdgeId::NONE { self.rank[arc.head] <= self.rank[customer] } else { !inside[arc.tail] }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::steiner::ReducedGraph;
    use crate::steiner::arborescence::model::Arc;
    use crate::testing::{Shape, assert_close, random_network, seeds};

    /// Any values within the degree rows.
    fn random_point(random: &mut fastrand::Rng, model: &Model) -> Vec<f64> {
        let mut point: Vec<_> = (0..model.column_count()).map(|_| 0.1 + random.f64()).collect();
        for node in model.graph.nodes() {
            let value = if model.required[node] { 1.0 } else { random.f64() };
            let total: f64 = point[model.arcs_into(node)].iter().sum();
            point[model.arcs_into(node)].iter_mut().for_each(|share| *share *= value / total);
            point[model.node_column(node)] = if total > 0.0 { value } else { 0.0 };
        }
        point
    }

    #[test]
    fn both_forms_measure_the_flow_into_the_set() {
        let mut forms = [0, 0];
        for (seed, mut random) in seeds(2000) {
            let reduced = ReducedGraph::new(&random_network(&mut random, Shape::SMALL));
            let model = Model::new(&reduced, None, None);
            let point = random_point(&mut random, &model);
            let customer = NodeId::new(random.usize(..reduced.graph.node_count()));
            let set: Vec<_> = reduced.graph.nodes().filter(|&node| node == customer || random.bool()).collect();
            let flow_along = |(arc, share): (&Arc, &f64)| {
                let is_open = arc.edge != EdgeId::NONE || model.rank[arc.head] <= model.rank[customer];
                if is_open && set.contains(&arc.head) && !set.contains(&arc.tail) { *share } else { 0.0 }
            };
            let flow: f64 = model.arcs.iter().zip(&point).map(flow_along).sum();
            let row = model.cut(customer, &set, &mut vec![false; reduced.graph.node_count() + 1]);
            assert_close(
                1.0 + row.violation(&point),
                1.0 + point[model.node_column(customer)] - flow,
                format!("seed {seed}"),
            );
            forms[usize::from(row.terms.iter().any(|&(column, sign)| column < model.arcs.len() && sign < 0.0))] += 1;
        }
        assert!(forms.iter().all(|&count| count > 100), "{forms:?}");
    }
}
