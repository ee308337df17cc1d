//! A robust shortest path by the general box search, with petgraph as the ordinary solver.
//!
//! Roads and ferries are two uncertain groups: two roads and one ferry may be delayed.

use hedgerow::general::{Program, Subproblem, Sum};
use hedgerow::{Options, SolveError};
use petgraph::algo::astar;
use petgraph::graph::{NodeIndex, UnGraph};
use petgraph::visit::EdgeRef;

const PLACES: [&str; 6] = ["depot", "ford", "quay", "ridge", "island", "market"];

/// The two places, the minutes, the possible delay, and whether it is a ferry.
const LINKS: [(u32, u32, f64, f64, bool); 9] = [
    (0, 1, 10.0, 25.0, false),
    (1, 5, 12.0, 20.0, false),
    (0, 2, 8.0, 2.0, false),
    (2, 4, 9.0, 14.0, true),
    (4, 5, 11.0, 12.0, true),
    (0, 3, 24.0, 3.0, false),
    (3, 5, 21.0, 4.0, false),
    (1, 2, 5.0, 1.0, false),
    (1, 3, 9.0, 2.0, false),
];

fn main() -> Result<(), SolveError> {
    let graph = UnGraph::<(), ()>::from_edges(LINKS.map(|link| (link.0, link.1)));
    let shortest_path = |ordinary: &Subproblem| {
        let (_, path) = astar(
            &graph,
            NodeIndex::new(0),
            |place| place.index() == 5,
            |link| ordinary.costs[link.id().index()],
            |_| 0.0,
        )?;
        let mut chosen = vec![false; LINKS.len()];
        for step in path.windows(2) {
            chosen[graph.find_edge(step[0], step[1])?.index()] = true;
        }
        Some(chosen)
    };

    let delays = |ferries: bool| LINKS.map(|link| if link.4 == ferries { link.3 } else { 0.0 }).to_vec();
    let minutes =
        Sum::new(LINKS.map(|link| link.2).to_vec()).with_group(delays(false), 2.0).with_group(delays(true), 1.0);
    let outcome = Program::new(minutes).solve(&Options::default(), shortest_path)?;

    if let (Some(chosen), Some(worst)) = (outcome.chosen, outcome.objective) {
        println!("{}: at most {worst} minutes, proved with {} shortest paths", outcome.status, outcome.subproblems);
        for (link, _) in LINKS.iter().zip(chosen).filter(|&(_, is_chosen)| is_chosen) {
            println!("  {} - {}", PLACES[link.0 as usize], PLACES[link.1 as usize]);
        }
    }
    Ok(())
}
