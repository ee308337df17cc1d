//! A subcommand, from flags to answers. Nothing is printed.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use super::flags::{self, Shared, parse};
use super::{Failure, KeptAnswer, Tables};
use crate::base::Clock;
use crate::cli::reading::{InstanceArguments, PrizeScale};
use crate::cli::settings::idle_gammas;
use crate::families::interface::{AnyInstance, Family, Setting};
use crate::families::prize_tree::PrizeTree;
use crate::io::input::{Input, Source};
use crate::io::plan;
use crate::model::Inquiry;
use crate::study::sweep::{Row, Solver, Sweep};
use crate::{Cancel, Network, Options, Problem, Progress};

/// Stands for the path of a graph in memory.
const IN_MEMORY: &str = "<graph>";

/// What is solved.
pub enum Graph {
    /// As the command takes it. The map layers of these names are GeoJSON texts, and no files.
    Path(PathBuf, Vec<(String, String)>),
    /// In memory.
    Tables(Tables),
    /// In memory, as the sheets of a workbook: each a name, and comma-separated text.
    Sheets(Vec<(String, String)>),
}

/// What is evaluated.
pub enum Plan {
    /// As the command takes it.
    Path(PathBuf),
    /// The content of such a file.
    Content(Vec<u8>),
}

/// How the caller follows and stops the work.
pub struct Control {
    /// Stops the reading too.
    pub cancel: Cancel,
    /// As for [`Options::with_progress`].
    pub progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
}

/// What a solve or a sweep gives.
pub struct Reply {
    /// As with `--json`.
    pub json: Vec<u8>,
    /// One for each setting.
    pub answers: Vec<KeptAnswer>,
    /// What the command would print on standard error.
    pub warnings: Vec<String>,
    /// The chart of a sweep, as SVG.
    pub chart: Option<String>,
}

/// As `hedgerow solve`.
pub fn solve(graph: Graph, words: &[OsString], control: &Control) -> Result<Reply, Failure> {
    answer(graph, parse(words)?, None, None, control)
}

/// As `hedgerow evaluate`.
pub fn evaluate(graph: Graph, plan: Plan, words: &[OsString], control: &Control) -> Result<Reply, Failure> {
    answer(graph, parse(words)?, Some(plan), None, control)
}

/// As `hedgerow explain`.
pub fn explain(graph: Graph, words: &[OsString], control: &Control) -> Result<Reply, Failure> {
    let flags::Explain { solve, inquiry } = parse(words)?;
    answer(graph, solve, None, Some(inquiry.inquiry()), control)
}

fn answer(
    graph: Graph,
    flags: flags::Solve,
    plan: Option<Plan>,
    inquiry: Option<Inquiry>,
    control: &Control,
) -> Result<Reply, Failure> {
    let (start, flags::Solve { problem, sampling, instance, shared, model }) = (Instant::now(), flags);
    let (mut input, source) = open(graph, &instance, control)?;
    let instance: Arc<dyn AnyInstance> = model.read(&mut input)?.into();
    let setting = Setting { sampling: sampling.sampling(), inquiry, ..problem.setting() };
    input.warnings.extend(idle_gammas(&[setting], instance.network()).map(str::to_owned));
    let plan = plan.map(|plan| match plan {
        Plan::Path(path) => plan::read(&path, instance.network()),
        Plan::Content(bytes) => plan::parse("<plan>".as_ref(), bytes, instance.network()),
    });
    let (formats, threads) = (instance.family().formats, thread_count(&shared));
    let (request, options) = (model.request(&source, setting), options(&shared, threads, start, control));
    let solution = match plan.transpose()? {
        Some(plan) => {
            input.warnings.extend(crate::cli::evaluate::warnings(&plan, &setting).map(str::to_owned));
            instance.evaluate(&request, &plan.tree, &options)?
        }
        None => instance.answer(&request, &options)?,
    };
    let answer = KeptAnswer { source, solution, formats, elapsed: Some(start.elapsed()), threads };
    let json = answer.write("json").map_err(unwritten)?;
    Ok(Reply { json, answers: vec![answer], warnings: input.warnings, chart: None })
}

/// As `hedgerow sweep`.
pub fn sweep(graph: Graph, words: &[OsString], control: &Control) -> Result<Reply, Failure> {
    let (start, flags::Sweep { sweep, shared }) = (Instant::now(), parse(words)?);
    let (settings, (mut input, _)) = (sweep.settings()?, open(graph, &sweep.instance, control)?);
    let (instances, threads) = (sweep.reader()(&mut input)?, thread_count(&shared));
    input.warnings.extend(idle_gammas(&settings, &instances[instances.len() - 1].1.network).map(str::to_owned));
    let options = || options(&shared, threads, start, control);
    let solve_all = |network: &Network, problems: &[Problem]| crate::sweep(network, problems, &options());
    let rows = sweep.solve(instances, &Solver { solve_all: &solve_all, options: options() })?;
    let (results, mut json) = (Sweep::new(&rows, sweep.study(), start.elapsed()), Vec::new());
    results.write_json(&mut json).map_err(unwritten)?;
    let (chart, formats) = (results.chart().ok(), PrizeTree::METADATA.formats);
    let keep = |row: Row| KeptAnswer {
        source: row.source().clone(),
        solution: Box::new(row),
        formats,
        elapsed: None,
        threads,
    };
    Ok(Reply { json, answers: rows.into_iter().map(keep).collect(), warnings: input.warnings, chart })
}

fn open(
    graph: Graph,
    reading: &InstanceArguments<impl PrizeScale>,
    control: &Control,
) -> Result<(Input, Source), Failure> {
    let mut options = reading.file.options();
    let mut sheets = None;
    let (path, in_memory) = match graph {
        Graph::Path(path, layers) => {
            for (name, text) in layers {
                options.map = options.map.map(|map| map.with_geojson(name, text));
            }
            (path, None)
        }
        Graph::Tables(tables) => (IN_MEMORY.into(), Some(tables.instance().map_err(Failure::Input)?)),
        Graph::Sheets(tables) if tables.is_empty() => return Err(Failure::Input("there are no tables".to_owned())),
        Graph::Sheets(tables) => {
            sheets = Some(tables);
            (IN_MEMORY.into(), None)
        }
    };
    let source = reading.source(&path);
    let mut input = Input::new(path, options, source.clone());
    (input.in_memory, input.clock) = (in_memory, Clock::start(None, control.cancel.clone()));
    sheets.into_iter().for_each(|tables| input.set_tables(tables));
    Ok((input, source))
}

/// Never 0, which would mean rayon's global pool: a forked process has that pool without its threads.
fn thread_count(shared: &Shared) -> usize {
    match shared.limits.threads_or_zero() {
        0 => std::thread::available_parallelism().map_or(1, usize::from),
        threads => threads,
    }
}

fn options(shared: &Shared, threads: usize, start: Instant, control: &Control) -> Options {
    let options = shared.limits.options(start, &control.cancel).with_method(shared.method.chosen).with_threads(threads);
    Options { progress: control.progress.clone(), ..options }
}

fn unwritten(error: std::io::Error) -> Failure {
    Failure::Other(format!("cannot write the answer: {error}"))
}
