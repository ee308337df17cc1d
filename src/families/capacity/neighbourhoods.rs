//! Short exact searches near the incumbent: on the edges that it uses, and then proximity search.
//!
//! Sources: Alvarez-Miranda, Cacchiani, Lodi, Parriani and Schmidt, *Single-commodity robust network design problem:
//! complexity, instances and heuristic solutions* (2014); Fischetti and Monaci, *Proximity search* (2014).

use super::demands::Demands;
use super::design::Design;
use super::search::{Purpose, program, search};
use crate::base::Phase;
use crate::base::tolerances::SMALL_COEFFICIENT;
use crate::lp::{LinearProgram, Row};
use crate::search::SearchContext;

/// Each search looks at this many points.
const MOST_POINTS: usize = 200;
/// Proximity search asks for a design that is cheaper by this share.
const LEAST_GAIN: f64 = 1e-3;

/// Both searches in turn, until the second finds nothing.
pub fn improve(demands: &Demands, seeds: &[Row], context: &mut SearchContext<Design>) {
    while context.bound < context.goal.target(context.best_value()) && !context.goal.clock.expired() {
        let phase = Phase::start("search on the edges in use");
        search(demands, on_used_edges(demands, context), seeds.to_vec(), Purpose::Part(MOST_POINTS), context);
        let best = context.best_value();
        phase.end(format_args!("best {best}"));
        if best == 0.0 {
            return;
        }
        let phase = Phase::start("proximity search");
        search(demands, proximity(demands, context), seeds.to_vec(), Purpose::Improvement(MOST_POINTS), context);
        phase.end(format_args!("best {}", context.best_value()));
        if context.best_value() >= best {
            return;
        }
    }
}

fn unused_edges(context: &SearchContext<Design>) -> impl Iterator<Item = usize> {
    let capacities = context.incumbent.iter().flat_map(|best| &best.solution.capacities);
    capacities.enumerate().filter(|entry| *entry.1 == 0).map(|entry| entry.0)
}

fn on_used_edges(demands: &Demands, context: &SearchContext<Design>) -> LinearProgram {
    let mut program = program(demands, context.best_value());
    unused_edges(context).for_each(|edge| program.columns[edge].upper = program.columns[edge].lower);
    program
}

/// The cost becomes a row. The objective is the capacity on new edges, with the cost to break ties.
fn proximity(demands: &Demands, context: &SearchContext<Design>) -> LinearProgram {
    let (best, mut program) = (context.best_value(), program(demands, context.best_value()));
    program.columns.iter_mut().for_each(|column| column.cost /= best);
    let terms = program.columns.iter().map(|column| column.cost).enumerate();
    program.rows.push(Row::at_most(terms.filter(|term| term.1 > SMALL_COEFFICIENT).collect(), 1.0 - LEAST_GAIN));
    unused_edges(context).for_each(|edge| program.columns[edge].cost += 1.0);
    program
}
