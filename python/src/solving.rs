//! `solve`, `evaluate`, `explain` and `sweep`, for every model.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use hedgerow::binding::{self, Column, Control, Failure, Graph, KeptAnswer, Plan, Reply, Tables};
use hedgerow::{Cancel, Progress};
use pyo3::exceptions::PyStopIteration;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::arrays::{floats, pairs};
use crate::waiting::{briefly, in_keywords, watched};

/// A solution with its data, from which files and pictures are made.
#[pyclass(frozen, module = "hedgerow._native")]
pub struct Answer(KeptAnswer);

#[pymethods]
impl Answer {
    fn formats(&self) -> Vec<&'static str> {
        self.0.formats()
    }

    fn write(&self, python: Python<'_>, format: &str) -> PyResult<Vec<u8>> {
        briefly(python, || self.0.write(format).map_err(|error| Failure::Input(error.to_string())))
    }

    fn supplement(&self, python: Python<'_>) -> PyResult<String> {
        briefly(python, || Ok(self.0.supplement()))
    }
}

type Columns = Vec<(String, PyBackedBytes)>;

#[derive(FromPyObject)]
pub enum GraphArgument {
    Tables(Vec<String>, PyBackedBytes, Columns, Columns, Vec<(f64, Vec<usize>, PyBackedBytes)>),
    Path(PathBuf, Vec<(String, String)>),
    Sheets(Vec<(String, String)>),
}

impl From<GraphArgument> for Graph {
    fn from(argument: GraphArgument) -> Self {
        let columns = |columns: Columns| -> Vec<Column> {
            columns.into_iter().map(|(role, bytes)| (role, floats(&bytes))).collect()
        };
        match argument {
            GraphArgument::Path(path, layers) => Self::Path(path, layers),
            GraphArgument::Sheets(tables) => Self::Sheets(tables),
            GraphArgument::Tables(labels, ends, of_edges, of_nodes, scenarios) => Self::Tables(Tables {
                labels,
                ends: pairs(&ends),
                edge_columns: columns(of_edges),
                node_columns: columns(of_nodes),
                scenarios: scenarios
                    .into_iter()
                    .map(|(share, terminals, costs)| (share, terminals, floats(&costs)))
                    .collect(),
            }),
        }
    }
}

#[derive(FromPyObject)]
pub enum PlanArgument {
    Content(PyBackedBytes),
    Path(PathBuf),
}

impl From<PlanArgument> for Plan {
    fn from(argument: PlanArgument) -> Self {
        match argument {
            PlanArgument::Content(bytes) => Self::Content(bytes.to_vec()),
            PlanArgument::Path(path) => Self::Path(path),
        }
    }
}

type Outcome = (Vec<u8>, Vec<Answer>, Vec<String>, Option<String>);

/// Gives the JSON, an answer for each setting, the warnings, and the chart of a sweep. Only `evaluate` has a plan.
#[pyfunction]
pub fn run(
    python: Python<'_>,
    graph: GraphArgument,
    words: Vec<OsString>,
    subcommand: &str,
    plan: Option<PlanArgument>,
    progress: Option<Bound<'_, PyAny>>,
) -> PyResult<Outcome> {
    let (graph, cancel, latest) = (Graph::from(graph), Cancel::new(), Arc::new(Mutex::new(None::<Progress>)));
    let shared = latest.clone();
    let note = move |now| drop(shared.lock().map(|mut latest| *latest = Some(now)));
    let control = Control { cancel: cancel.clone(), progress: progress.is_some().then(|| Arc::new(note) as _) };
    let report = || {
        let now = latest.lock().ok().and_then(|mut latest| latest.take()).filter(|_| !cancel.is_cancelled());
        let Some((callback, now)) = progress.as_ref().zip(now) else { return Ok(()) };
        match callback.call1((now.objective, now.bound, now.subproblems)) {
            Err(error) if error.is_instance_of::<PyStopIteration>(python) => {
                cancel.cancel();
                Ok(())
            }
            outcome => outcome.map(drop),
        }
    };
    let plan = plan.map(Plan::from);
    let work = || match (subcommand, plan) {
        (_, Some(plan)) => binding::evaluate(graph, plan, &words, &control),
        ("explain", _) => binding::explain(graph, &words, &control),
        ("sweep", _) => binding::sweep(graph, &words, &control),
        _ => binding::solve(graph, &words, &control),
    };
    let Reply { json, answers, warnings, chart } = watched(python, &cancel, report, work)?;
    report()?;
    Ok((
        json,
        answers.into_iter().map(Answer).collect(),
        warnings.iter().map(|text| in_keywords(text)).collect(),
        chart,
    ))
}
