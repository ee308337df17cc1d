//! The compact model, for HiGHS alone: a whole capacity for each edge, and a flow each way in each scenario.

use super::construction::rounded;
use super::demands::Demands;
use super::design::Design;
use crate::base::Clock;
use crate::lp::{Column, LinearProgram, Row};
use crate::search::{Candidate, SearchContext, compact};

pub fn column_count(edges: usize, scenarios: usize) -> usize {
    edges * (1 + 2 * scenarios)
}

pub fn solve(demands: &Demands, context: &mut SearchContext<Design>) {
    let (graph, upper, mut program) = (&demands.graph, demands.most as f64, LinearProgram::default());
    program.columns.extend(demands.costs.iter().map(|&cost| Column { cost, lower: 0.0, upper, priority: Some(0) }));
    for balances in &demands.balances {
        let mut conservation = vec![Vec::new(); graph.node_count()];
        for (edge, &[source, target]) in graph.all_ends().iter().enumerate() {
            let [forth, back] = [(); 2].map(|()| program.add_column(Column::continuous(0.0, f64::INFINITY)));
            program.rows.push(Row::at_most(vec![(edge, -1.0), (forth, 1.0), (back, 1.0)], 0.0));
            conservation[source].extend([(forth, 1.0), (back, -1.0)]);
            conservation[target].extend([(forth, -1.0), (back, 1.0)]);
        }
        program
            .rows
            .extend(conservation.into_iter().zip(balances).map(|(terms, &balance)| Row::equal(terms, balance as f64)));
    }
    compact::solve(program, context, |point| {
        let solution = rounded(demands, point, &Clock::default())?;
        Some(Candidate { value: demands.cost(&solution.capacities), solution })
    });
}
