//! What any potentials prove. An arc is loaded with their rises along it, and the terminals' potentials are a bound once
//! every load above the late cost has been taken off. What an arc's load leaves is its reduced cost.

use super::Flows;
use super::step::positive;
use crate::families::stochastic::lagrangian::OptimalityCut;
use crate::families::stochastic::stages::Stages;
use crate::model::EdgeId;
use crate::steiner::reduce::Fixing;
use crate::steiner::{Dual, Edits};

impl Flows {
    /// The sum of the terminals' potentials, and the load of each arc.
    pub(super) fn loads(&self) -> (f64, Vec<f64>) {
        let mut heights = vec![0.0; self.graph.node_count()];
        for (&terminal, &sink) in self.regions.terminals.iter().zip(&self.layout.sinks) {
            heights[terminal] = positive(self.point.potentials[sink]);
        }
        // Keeping potentials between the root's and the terminal's only lowers loads.
        let holders = self.regions.holders.iter().flatten();
        let clamped =
            holders.zip(&self.point.potentials[1..]).map(|(&holder, &own)| positive(own).min(heights[holder]));
        let potentials: Vec<_> = [0.0].into_iter().chain(clamped).collect();
        let load = |head, arc| {
            let ends =
                potentials[self.layout.potentials_of(head)].iter().zip(&self.layout.tails[self.layout.flows_of(arc)]);
            ends.map(|(own, &tail)| positive(own - potentials[tail as usize])).sum()
        };
        let arcs = self.graph.nodes().flat_map(|head| self.graph.arcs_into(head).map(move |arc| (head, arc)));
        (heights.iter().sum(), arcs.map(|(head, arc)| load(head, arc)).collect())
    }

    /// It holds for all plans below the cutoffs that arcs were ruled out by.
    pub fn cut(&self, is_open: &[bool]) -> OptimalityCut {
        let (heights, loads) = self.loads();
        let mut heaviest = vec![0.0_f64; self.graph.edge_count()];
        for (arc, link) in
            self.graph.nodes().flat_map(|head| self.graph.arcs(head)).filter(|&(arc, _)| self.is_alive[arc])
        {
            heaviest[link.edge] = heaviest[link.edge].max(loads[arc]);
        }
        let mut cut = OptimalityCut { constant: self.offset + heights, slopes: vec![0.0; is_open.len()] };
        for edge in self.graph.edges() {
            let links = self.links_of(edge).filter(|&index| is_open[self.links[index].edge]);
            let (mut excess, price) =
                (positive(heaviest[edge] - self.closed_cost(edge, is_open)), |index: usize| self.price(index));
            // The links share the load as their prices do, and then as far as their late costs allow.
            let share = (excess / links.clone().map(price).sum::<f64>()).min(1.0);
            for index in links.clone() {
                cut.slopes[self.links[index].edge] = share * price(index);
                excess -= share * price(index);
            }
            for link in links.map(|index| &self.links[index]) {
                let more = positive(excess).min(link.late_cost - cut.slopes[link.edge]);
                cut.slopes[link.edge] += more;
                excess -= more;
            }
            cut.constant -= positive(excess);
        }
        for (index, link) in self.certain_links().map(|index| (index, &self.links[index])) {
            cut.slopes[link.edge] = if is_open[link.edge] { self.price(index) } else { link.late_cost };
            cut.constant += cut.slopes[link.edge];
        }
        cut
    }

    fn price(&self, link: usize) -> f64 {
        positive(self.point.prices[link]).min(self.links[link].late_cost)
    }

    fn closed_cost(&self, edge: EdgeId, is_open: &[bool]) -> f64 {
        let closed = self.links[self.links_of(edge)].iter().filter(|link| !is_open[link.edge]);
        self.closed_costs[edge] + closed.map(|link| link.late_cost).sum::<f64>()
    }

    /// Rules out the arcs that lift the bound by `gap`. That bound came from `cut`, and left these `margins` of the edges'
    /// costs now. Returns the edits of the scenario's graph that follow, or `None` if no plan is within the gap.
    pub fn fix(
        &mut self,
        stages: &Stages,
        index: usize,
        is_open: &[bool],
        cut: &OptimalityCut,
        margins: &[f64],
        gap: f64,
    ) -> Option<Edits> {
        let (reduced, probability) = (&stages.reduced_graphs[index], stages.scenarios[index].probability);
        let mut arc_cost = self.loads().1;
        for (arc, link) in self.graph.nodes().flat_map(|head| self.graph.arcs(head)) {
            let (mut paid, mut beyond) = (self.closed_cost(link.edge, is_open), 0.0);
            for own in self.links[self.links_of(link.edge)].iter().filter(|own| is_open[own.edge]) {
                // An edge that is used is bought now or late.
                paid += cut.slopes[own.edge];
                beyond += positive(margins[own.edge].min(probability * (own.late_cost - cut.slopes[own.edge])));
            }
            arc_cost[arc] =
                if self.is_alive[arc] { probability * positive(paid - arc_cost[arc]) + beyond } else { f64::INFINITY };
        }
        let root_cost = self.graph.nodes().map(|node| if node == self.root { 0.0 } else { f64::INFINITY }).collect();
        let unspent =
            self.graph.nodes().map(|node| if reduced.is_required(node) { f64::INFINITY } else { 0.0 }).collect();
        let dual = Dual { bound: 0.0, root: Some(self.root), root_cost, arc_cost, unspent, cuts: Vec::new() };
        let fixing = Fixing::new(&self.graph, &dual, &reduced.possible_leaves(), gap);
        for (head, (arc, link)) in self.graph.nodes().flat_map(|head| self.graph.arcs(head).map(move |arc| (head, arc)))
        {
            self.is_alive[arc] &= fixing.allows_arc(link.neighbour, arc, head);
        }
        fixing.edits(reduced)
    }
}
