//! A solve or a sweep, from flags to answers. Nothing is printed.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use super::flags::{self, Shared, parse};
use super::{Failure, KeptAnswer, Tables};
use crate::base::Clock;
use crate::cli::settings::idle_gammas;
use crate::cli::sweep::solve_with_prices;
use crate::families::description::Description;
use crate::families::interface::{AnyInstance, Describe, Family};
use crate::families::prize_tree::{PrizeTree, describe};
use crate::io::input::{Input, Source};
use crate::study::sweep::Sweep;
use crate::{Cancel, Instance, Options, Problem, Progress, Solution};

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
    let (start, flags::Solve { problem, shared, model }) = (Instant::now(), parse(words)?);
    let (mut input, source) = open(graph, &shared, control)?;
    let (instance, setting): (Arc<dyn AnyInstance>, _) = (model.read(&mut input)?.into(), problem.setting());
    input.warnings.extend(idle_gammas(&[setting], instance.network()).map(str::to_owned));
    let (formats, threads) = (instance.family().formats, thread_count(&shared));
    let solution = instance.answer(&model.request(&source, setting), &options(&shared, threads, start, control))?;
    let answer = KeptAnswer { source, solution, formats, elapsed: Some(start.elapsed()), threads };
    let json = answer.write("json").map_err(unwritten)?;
    Ok(Reply { json, answers: vec![answer], warnings: input.warnings, chart: None })
}

/// As `hedgerow sweep`.
pub fn sweep(graph: Graph, words: &[OsString], control: &Control) -> Result<Reply, Failure> {
    let (start, flags::Sweep { lists, shared }) = (Instant::now(), parse(words)?);
    let (settings, (mut input, source)) = (lists.settings()?, open(graph, &shared, control)?);
    let (instance, threads) = (Arc::new(input.take_instance()?), thread_count(&shared));
    let network = &instance.network;
    input.warnings.extend(idle_gammas(&settings, network).map(str::to_owned));
    let solve_all = |problems: &[Problem]| crate::sweep(network, problems, &options(&shared, threads, start, control));
    let (problems, solutions) = solve_with_prices(&settings, &instance, solve_all)?;
    let (results, mut json) =
        (Sweep::new(&source, network, &problems, &solutions, settings.len(), start.elapsed()), Vec::new());
    results.write_json(&mut json).map_err(unwritten)?;
    let chart = results.chart().ok();
    let keep = |(problem, solution)| KeptAnswer {
        source: source.clone(),
        solution: Box::new(SweptSolution { instance: instance.clone(), problem, solution }),
        formats: PrizeTree::METADATA.formats,
        elapsed: None,
        threads,
    };
    let answers = problems.into_iter().zip(solutions).take(settings.len()).map(keep).collect();
    Ok(Reply { json, answers, warnings: input.warnings, chart })
}

struct SweptSolution {
    instance: Arc<Instance>,
    problem: Problem,
    solution: Solution,
}

impl Describe for SweptSolution {
    fn describe(&self) -> Description<'_> {
        describe(&self.instance.network, &self.problem, &self.solution)
    }
}

fn open(graph: Graph, shared: &Shared, control: &Control) -> Result<(Input, Source), Failure> {
    let mut options = shared.instance.file.options();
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
    let source = shared.instance.source(&path);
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
