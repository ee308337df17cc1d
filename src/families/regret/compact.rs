//! The compact model of a spanning tree's regret: flows for the tree, and the dual of the same flows for its rival.
//!
//! ```text
//! min  high . x - sum over k of p_k(k)       p_k(head) - p_k(tail) <= s_k(arc)      sum over k of s_k(arc) <= low + (high - low) x
//! ```
//!
//! The rival of a Steiner tree is no linear program, so there is no such model for it.
//! Source: Yaman, Karasan and Pinar, *The robust spanning tree problem with interval data* (2001).

use super::game::Game;
use super::plan::Plan;
use crate::base::{Settings, Workers};
use crate::lp::{Column, LinearProgram, Row};
use crate::model::{Network, NodeId};
use crate::search::{Candidate, SearchContext, compact};

const ROOT: NodeId = NodeId(0);

pub fn check(network: &Network) -> Result<(), String> {
    if network.required_nodes().count() < network.node_count() {
        return Err("only the regret of a spanning tree has a compact model; use the method auto".to_owned());
    }
    compact::check_size(network.node_count() * (4 * network.edge_count() + network.node_count()))
}

pub fn search(network: &Network, settings: Settings, context: &mut SearchContext<Plan>) {
    let game = Game::new(network, settings, context.goal.clock);
    compact::solve(program(&game), context, |point| {
        let tree = game.graph().reach(ROOT, |_, link| point[link.edge] > 0.5);
        let plan =
            (tree.nodes.len() == network.node_count()).then(|| game.plan(&game.contest(tree, &Workers::Alone)))?;
        Some(Candidate { value: plan.regret.high, solution: plan })
    });
}

/// The edges are the first columns.
fn program(game: &Game) -> LinearProgram {
    let (graph, cost, mut program) = (game.graph(), &game.reduced.cost, LinearProgram::default());
    program.columns.extend(cost.iter().map(|cost| Column::binary(cost.high, 0)));
    program
        .rows
        .push(Row::equal(graph.edges().map(|edge| (edge.index(), 1.0)).collect(), (graph.node_count() - 1) as f64));
    let (mut arcs, mut shares) = (Vec::new(), Vec::new());
    for edge in graph.edges() {
        let ([source, target], mut terms) = (graph.ends(edge), vec![(edge.index(), -1.0)]);
        for ends in [[source, target], [target, source]] {
            let column = program.add_column(Column::continuous(0.0, 1.0));
            terms.push((column, 1.0));
            arcs.push((ends, vec![column]));
            shares.push(Row::at_most(vec![(edge.index(), -cost[edge].deviation())], cost[edge].low));
        }
        program.rows.push(Row::equal(terms, 0.0));
    }
    for sink in graph.nodes().skip(1) {
        compact::add_unit_flow(&mut program, graph.node_count(), [ROOT, sink], &arcs);
        let potentials = program.columns.len();
        let potential =
            |node| Column::continuous(-f64::from(node == sink), if node == ROOT { 0.0 } else { f64::INFINITY });
        program.columns.extend(graph.nodes().map(potential));
        for (([tail, head], _), row) in arcs.iter().zip(&mut shares) {
            let share = program.add_column(Column::continuous(0.0, f64::INFINITY));
            let terms = vec![(potentials + head.index(), 1.0), (potentials + tail.index(), -1.0), (share, -1.0)];
            program.rows.push(Row::at_most(terms, 0.0));
            row.terms.push((share, 1.0));
        }
    }
    program.rows.extend(shares);
    program
}
