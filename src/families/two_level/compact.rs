//! The compact model: one flow for each required node within the tree, and one for each primary node of each scenario
//! within its upgrades. It has no bounds, fixing or heuristics of ours.

use super::Plan;
use super::columns::Columns;
use super::design::Design;
use super::problem::Problem;
use super::routes::Routes;
use crate::lp::Row;
use crate::search::{SearchContext, compact};

pub fn check(problem: &Problem) -> Result<(), String> {
    let flows: usize = problem.sinks().map(|sink| problem.scenarios_of[sink].len().max(1)).sum();
    compact::check_size((flows + problem.scenario_count() + 2) * problem.arcs.len())
}

pub fn search(problem: &Problem, context: &mut SearchContext<Plan>) {
    let (routes, graph) = (Routes::new(problem), &problem.graph);
    // The cost of any plan gives the model its scale.
    let scale = Design::cheapest_tree(problem).candidate(problem).value;
    let (columns, mut program) = Columns::new(problem, &routes, scale / graph.node_count() as f64, 2.0 * scale);
    for arc in routes.arcs() {
        program.rows.extend((0..problem.scenario_count()).map(|scenario| columns.within_tree(scenario, arc)));
        // On a tree, early upgrades hang together if each follows one.
        if let Some(early) = columns.early[arc].filter(|_| problem.arcs[arc].tail != problem.root) {
            let before = graph.arcs_into(problem.arcs[arc].tail).filter(|&other| other != graph.reverse(arc));
            let terms = before.filter_map(|other| Some((columns.early[other]?, 1.0)));
            program.rows.push(Row::at_least(terms.chain([(early, -1.0)]).collect(), 0.0));
        }
    }
    for (route, &layer) in
        routes.all.iter().flat_map(|route| route.legs[1].layers.iter().map(move |layer| (route, layer)))
    {
        let arc =
            |&arc: &usize| ([problem.arcs[arc].tail, problem.arcs[arc].head], columns.of_layer(layer, arc).collect());
        let arcs: Vec<_> = route.arcs().iter().map(arc).collect();
        compact::add_unit_flow(&mut program, graph.node_count(), [problem.root, route.sink], &arcs);
    }
    compact::solve(program, context, |point| Some(columns.design(problem, point).candidate(problem)));
}
