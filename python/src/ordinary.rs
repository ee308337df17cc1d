//! The calls behind `hedgerow.pcst_fast`.

use hedgerow::Cancel;
use hedgerow::binding::{Forest, Ordinary};
use pyo3::prelude::*;
use pyo3::types::PyByteArray;

use crate::arrays::{floats, from_indices, pairs};
use crate::waiting::{briefly, watched};

/// The root, the number of trees and the effort.
type Settings = (Option<usize>, usize, Option<f64>);
/// The nodes, the edges, and whether they are proved best.
type Found<'py> = (Bound<'py, PyByteArray>, Bound<'py, PyByteArray>, bool);

fn found(python: Python<'_>, Forest { chosen, is_proved }: Forest) -> Found<'_> {
    let (nodes, edges) = (chosen.nodes.iter().map(|node| node.index()), chosen.edges.iter().map(|edge| edge.index()));
    (from_indices(python, nodes), from_indices(python, edges), is_proved)
}

#[pyfunction]
pub fn solve_ordinary<'py>(
    python: Python<'py>,
    ends: &[u8],
    prizes: &[u8],
    costs: &[u8],
    settings: Settings,
) -> PyResult<Found<'py>> {
    let ((root, trees, effort), cancel) = (settings, Cancel::new());
    let problem = Ordinary { ends: &pairs(ends), costs: &floats(costs), prizes: &floats(prizes), root, trees, effort };
    // Starting a thread takes as long as a small solve.
    let forest = match problem.is_brief() {
        true => briefly(python, || problem.solve(&cancel)),
        false => watched(python, &cancel, || Ok(()), || problem.solve(&cancel)),
    };
    Ok(found(python, forest?))
}

/// `prizes` has `count` rows, and `costs` as many or one.
#[pyfunction]
pub fn solve_ordinary_many<'py>(
    python: Python<'py>,
    ends: &[u8],
    prizes: &[u8],
    costs: &[u8],
    settings: Settings,
    count: usize,
    threads: Option<usize>,
) -> PyResult<Vec<Found<'py>>> {
    let ((root, trees, effort), cancel) = (settings, Cancel::new());
    let (ends, costs, prizes) = (&pairs(ends), floats(costs), floats(prizes));
    let node_count = prizes.len() / count.max(1);
    let problem = |row: usize| {
        let first_cost = if costs.len() == ends.len() { 0 } else { row * ends.len() };
        let (costs, prizes) = (&costs[first_cost..][..ends.len()], &prizes[row * node_count..][..node_count]);
        Ordinary { ends, costs, prizes, root, trees, effort }
    };
    let threads = threads.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from));
    let work = || Ordinary::solve_each(&(0..count).map(problem).collect::<Vec<_>>(), threads, &cancel);
    Ok(watched(python, &cancel, || Ok(()), work)?.into_iter().map(|forest| found(python, forest)).collect())
}
