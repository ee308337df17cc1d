//! One primal-dual step of a scenario. An arc's flows and its capacity move together, by a projection on `f <= z`.

use super::{Flows, Point};

/// The new value of a variable, as weights of the plain step's result, its old value and its anchor.
#[derive(Clone, Copy)]
pub struct HalpernWeights([f64; 3]);

impl HalpernWeights {
    pub const PLAIN: Self = Self([1.0, 0.0, 0.0]);

    /// The reflected step, drawn towards the anchor less as the `age` since the restart grows.
    pub fn at(age: usize) -> Self {
        let share = age as f64 / (age + 1) as f64;
        Self([2.0 * share, -share, 1.0 - share])
    }

    /// Moves `value`, and returns the reflection of the old value in the plain step's result.
    #[inline(always)]
    pub fn apply(self, value: &mut f64, stepped: f64, anchor: f64) -> f64 {
        let old = std::mem::replace(value, self.0[0] * stepped + self.0[1] * *value + self.0[2] * anchor);
        2.0 * stepped - old
    }
}

impl Flows {
    /// `bought` is the reflected first stage with its step sizes, and `weight` the ratio of the dual's scale to the primal's.
    pub fn step(&mut self, bought: &[[f64; 2]], weight: f64, weights: HalpernWeights) {
        let mut point = std::mem::take(&mut self.point);
        let mut surplus = std::mem::take(&mut self.surplus);
        surplus.clear();
        surplus.resize(point.potentials.len(), 0.0);
        let usage = self.step_primal(&mut point, &mut surplus, weight, weights);
        self.layout.sinks.iter().for_each(|&sink| surplus[sink] -= 1.0);
        let others = self.anchor.potentials.iter().zip(&surplus).zip(&self.layout.steps);
        for (potential, ((&anchor, surplus), step)) in point.potentials.iter_mut().zip(others) {
            weights.apply(potential, positive(*potential - weight * step * surplus), anchor);
        }
        let held = self.graph.edges().map(|edge| (self.links_of(edge), usage[edge], 2.0 * self.strides[edge]));
        for (links, usage, strides) in held.chain([(self.certain_links(), 1.0, 0.0)]) {
            for index in links {
                let (link, price) = (&self.links[index], &mut point.prices[index]);
                let [bought, stride] = bought[link.edge];
                let stepped =
                    at_most(positive(*price + weight * (usage - bought) / (strides + stride)), link.late_cost);
                weights.apply(price, stepped, self.anchor.prices[index]);
            }
        }
        (self.point, self.surplus) = (point, surplus);
    }

    /// Returns the reflected usage of each edge, and adds the reflected flows to the `surplus`.
    fn step_primal(&self, point: &mut Point, surplus: &mut [f64], weight: f64, weights: HalpernWeights) -> Vec<f64> {
        let (mut usage, mut wishes, inverse) = (vec![0.0; self.graph.edge_count()], Vec::new(), 1.0 / weight);
        for head in self.graph.nodes() {
            let own = self.layout.potentials_of(head);
            wishes.resize(wishes.len().max(own.len()), 0.0);
            for (arc, link) in self.graph.arcs(head).filter(|&(arc, _)| self.is_awake[arc]) {
                let (links, range, stride) =
                    (self.links_of(link.edge), self.layout.flows_of(arc), inverse * self.strides[link.edge]);
                let cost = self.cost(link.edge, point);
                let (flows, tails, wishes) =
                    (&mut point.flows[range.clone()], &self.layout.tails[range.clone()], &mut wishes[..own.len()]);
                for (((wish, flow), &tail), potential) in
                    wishes.iter_mut().zip(&*flows).zip(tails).zip(&point.potentials[own.clone()])
                {
                    *wish = flow + 0.5 * stride * (potential - point.potentials[tail as usize]);
                }
                let inertia = 0.5 * links.len().max(1) as f64;
                let capacity = &mut point.capacities[arc];
                let stepped = project(wishes, inertia, inertia * *capacity - 0.5 * stride * cost);
                if stepped == 0.0 && *capacity == 0.0 && self.anchor.capacities[arc] == 0.0 {
                    continue;
                }
                usage[link.edge] += weights.apply(capacity, stepped, self.anchor.capacities[arc]);
                let others = wishes.iter().zip(&self.anchor.flows[range]).zip(tails).zip(own.clone());
                for (flow, (((&wish, &anchor), &tail), head)) in flows.iter_mut().zip(others) {
                    let sent = weights.apply(flow, at_most(positive(wish), stepped), anchor);
                    surplus[head] += sent;
                    surplus[tail as usize] -= sent;
                }
            }
        }
        usage
    }
}

/// The `z` in `[0, 1]` nearest to the root of `inertia z - pull = sum of (wish - z)+`, by Newton's method from below.
#[inline(always)]
fn project(wishes: &[f64], inertia: f64, pull: f64) -> f64 {
    let (mut level, mut count) = (0.0, f64::INFINITY);
    loop {
        let (mut sum, mut above) = (pull, inertia);
        for &wish in wishes {
            let is_above = f64::from(wish > level);
            (sum, above) = (sum + is_above * wish, above + is_above);
        }
        if above >= count || sum <= 0.0 {
            return level;
        }
        (level, count) = (sum / above, above);
        if level >= 1.0 {
            return 1.0;
        }
    }
}

#[inline(always)]
pub fn positive(value: f64) -> f64 {
    if value > 0.0 { value } else { 0.0 }
}

#[inline(always)]
fn at_most(value: f64, limit: f64) -> f64 {
    if value < limit { value } else { limit }
}
