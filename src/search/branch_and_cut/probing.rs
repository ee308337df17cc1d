//! Reliability branching: a promising column with little history has both its branches solved, without cuts.
//!
//! The gains only feed the pseudo-costs, so no proof rests on them.
//! Source: Achterberg, Koch and Martin, *Branching rules revisited* (2005).

use super::Plugin;
use super::branching::{Branch, PseudoCosts};
use crate::lp::{LpStatus, Relaxation};

pub(super) struct Probing {
    pseudo_costs: PseudoCosts,
    count: usize,
    cutoff: f64,
}

impl Probing {
    /// `None` if the plugin wants none.
    pub fn new(pseudo_costs: &PseudoCosts, plugin: &dyn Plugin) -> Option<Self> {
        let count = plugin.tuning().probes;
        (count > 0).then(|| Self { pseudo_costs: pseudo_costs.clone(), count, cutoff: plugin.cutoff() })
    }

    /// The gain of each branch that was tried. The program must be solved; it keeps its bounds, but not its point.
    pub fn run(&self, relaxation: &mut Relaxation) -> Vec<(Branch, f64)> {
        let (columns, point, bound) = (relaxation.columns().to_vec(), relaxation.point.clone(), relaxation.bound);
        let (bounds, mut gains) = (Vec::from_iter(columns.iter().map(|own| [own.lower, own.upper])), Vec::new());
        let untried = self.pseudo_costs.unreliable(&columns, &point, self.count);
        for branch in untried.into_iter().flat_map(|index| Branch::split(index, &columns[index], point[index])) {
            let mut narrowed = bounds.clone();
            branch.change.apply(&mut narrowed);
            relaxation.set_bounds(&narrowed);
            match relaxation.solve(self.cutoff) {
                LpStatus::Solved | LpStatus::CutOff => gains.push((branch, relaxation.bound.min(self.cutoff) - bound)),
                LpStatus::Unknown | LpStatus::Stopped => break,
            }
        }
        relaxation.set_bounds(&bounds);
        gains
    }
}
