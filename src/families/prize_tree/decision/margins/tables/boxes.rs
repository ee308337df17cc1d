//! The search over boxes of cells, for all margins at once.
//!
//! In a box, a scenario bounds every margin from below, and any one cell bounds every margin from above. Items whose
//! bounds meet are done with there. The circuit then keeps only the solutions that could still lower an open margin, and
//! both halves of the box inherit it.

use std::rc::Rc;
use std::sync::Arc;

use super::changes::{Changes, Prices};
use super::circuit::Circuit;
use crate::base::{Clock, Phase};
use crate::families::prize_tree::decision::margins::Ledger;
use crate::families::prize_tree::lemma::{EDGES, NODES};
use crate::gamma::{Exposure, Priced, Region, Scenario, is_cell};
use crate::model::Tree;
use crate::search::Candidate;

/// Items of the ledger, each with its bound in a box.
type Open = Vec<(usize, f64)>;

/// What the halves of a box inherit.
struct Inherited {
    circuit: Circuit,
    /// Whether the circuit has lost the solutions above the ceilings.
    is_pruned: bool,
    /// By axis, the items that the circuit's solutions may expose, and that reach into the box.
    exposures: [Vec<Exposure>; 2],
    /// A solution that may lower an open margin. Its worst case is the scenario.
    guide: Arc<Candidate<Priced<Tree>>>,
    open: Open,
}

struct Search<'a> {
    changes: &'a Changes,
    ledger: &'a mut Ledger,
    clock: &'a Clock,
    /// By item, its least bound in the boxes that are done with.
    floors: Vec<f64>,
}

pub fn narrow(changes: &Changes, circuit: Circuit, ledger: &mut Ledger, clock: &Clock) {
    let (phase, grid) = (Phase::start("margins over boxes"), &changes.formulation.grid);
    let at_risk = |axis: usize| grid.axes[axis].at_risk(0..grid.axes[axis].deviations.len()).into_iter();
    let whole = Inherited {
        exposures: [EDGES, NODES].map(|axis| changes.exposures(axis, at_risk(axis), &circuit.changes)),
        circuit,
        is_pruned: false,
        guide: Arc::new(changes.solution(&[])),
        open: ledger.open().map(|item| (item, 0.0)).collect(),
    };
    let mut search = Search { changes, floors: vec![f64::INFINITY; ledger.items.len()], ledger, clock };
    let (mut waiting, mut boxes, mut ways) = (vec![(grid.whole_region(), Rc::new(whole))], 0, 0);
    while let Some((region, inherited)) = waiting.pop() {
        waiting.extend(search.process(&region, &inherited).into_iter().flatten());
        (boxes, ways) = (boxes + 1, ways + inherited.circuit.way_count());
    }
    search.floors.iter().enumerate().for_each(|(item, &floor)| search.ledger.raise(item, floor));
    phase.end(format_args!("{boxes} boxes with {ways} ways in all"));
}

impl Search<'_> {
    /// Returns the halves, unless the box is done with. The one with the guide's own cell is last.
    fn process(&mut self, region: &Region, inherited: &Inherited) -> Option<[(Region, Rc<Inherited>); 2]> {
        let (changes, open) = (self.changes, self.still_open(inherited.open.clone()));
        if open.is_empty() || self.clock.expired() {
            open.into_iter().for_each(|(item, bound)| self.close(item, bound));
            return None;
        }
        let (grid, exposures) = (&changes.formulation.grid, |axis: usize| inherited.exposures[axis].iter().copied());
        let Some(region) = grid.narrow(region, exposures) else { return self.exhaust(&open) };
        let scenario = grid.scenario(&region, std::slice::from_ref(&inherited.guide), exposures);
        let [prices, of_cell] = [&scenario, &cell_for(&inherited.guide, &region)]
            .map(|scenario| changes.prices(scenario, &inherited.circuit.changes, &inherited.exposures));
        let open = self.bound(inherited, [&prices, &of_cell], open);
        if open.is_empty() || is_cell(&region) {
            return self.exhaust(&open);
        }
        let credits =
            open.iter().map(|&(item, _)| (changes.reversing(self.ledger.items[item]), self.ledger.ceiling(item)));
        let Some((circuit, guide)) = inherited.circuit.kept(&prices, credits) else { return self.exhaust(&open) };
        let exposures = [EDGES, NODES].map(|axis| {
            let reaches = |&item: &u32| grid.axes[axis].deviations[item as usize] >= region[axis].low;
            changes.exposures(axis, exposures(axis).map(|exposure| exposure.item).filter(reaches), &circuit.changes)
        });
        let guide = Arc::new(changes.solution(&guide));
        let [low, high] = grid.split(&scenario, Some(&guide.solution), |axis| exposures[axis].iter().copied());
        let is_low = cell_for(&guide, &region).region.iter().zip(&low).all(|(cell, span)| cell.low <= span.high);
        let halves = Rc::new(Inherited { circuit, is_pruned: true, exposures, guide, open });
        Some(if is_low { [high, low] } else { [low, high] }.map(|half| (half, halves.clone())))
    }

    /// Bounds the open items by the prices of a scenario and of a cell, and returns those that stay open.
    fn bound(
        &mut self,
        Inherited { circuit, is_pruned, .. }: &Inherited,
        prices: [&Prices; 2],
        mut open: Open,
    ) -> Open {
        let wanted = open.iter().map(|&(item, _)| self.changes.reversing(self.ledger.items[item]));
        let values = circuit.best_with_changes(prices, wanted);
        for ((item, bound), [at_least, at_most]) in open.iter_mut().zip(values) {
            self.ledger.lower(*item, at_most);
            *bound = bound.max(if *is_pruned { at_least.min(self.ledger.ceiling(*item)) } else { at_least });
        }
        self.still_open(open)
    }

    /// Margins within the share that was asked about stay open until they are exact, as small ones take little work.
    fn still_open(&mut self, mut open: Open) -> Open {
        open.retain(|&(item, bound)| {
            let is_open = bound < self.ledger.ceiling(item);
            if !is_open {
                self.close(item, bound);
            }
            is_open
        });
        open
    }

    fn close(&mut self, item: usize, bound: f64) {
        self.floors[item] = self.floors[item].min(bound);
    }

    /// No solution below the ceiling of any of these items is at its best in the box.
    fn exhaust<Halves>(&mut self, open: &Open) -> Option<Halves> {
        open.iter().for_each(|&(item, _)| self.close(item, self.ledger.ceiling(item)));
        None
    }
}

/// The cell of a box in which a solution is at its best.
fn cell_for(solution: &Candidate<Priced<Tree>>, region: &Region) -> Scenario {
    let own = solution.solution.own_cell().region;
    Scenario::cell(&[EDGES, NODES].map(|axis| own[axis].low.clamp(region[axis].low, region[axis].high)))
}
