//! Reading under the time limit and Ctrl-C, and the answer of a run that ends before it has a network.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use super::Failure;
use super::limits::LimitArguments;
use super::model::ModelArguments;
use super::reading::show_warnings;
use crate::base::Clock;
use crate::families::interface::{AnyInstance, Family, Setting};
use crate::families::prize_tree::{PrizeTree, describe, problem_of};
use crate::io::input::{Input, Source};
use crate::render::Answer;
use crate::{Cancel, Network, Problem, ReadError, Solution, Status, Variant};

/// Reading has this long under any limit, so that a small file gives a tree even with no time at all.
const LEAST_TIME: Duration = Duration::from_millis(500);
const POLLING: Duration = Duration::from_millis(10);

/// A run that was stopped while it read its files.
#[derive(Clone)]
pub struct Stopped {
    pub status: Status,
    elapsed: Duration,
    /// Empty.
    network: Network,
}

/// What was read, unless the run was stopped first.
pub type Timed<Data> = Result<Data, Stopped>;

/// Reads the input as the family that the flags name, or that recognises it.
pub fn load(
    input: Input,
    model: &ModelArguments,
    limits: &LimitArguments,
    start: Instant,
    cancel: &Cancel,
) -> Result<Timed<Box<dyn AnyInstance>>, Failure> {
    let model = model.clone();
    load_with(input, move |input| model.read(input), limits, start, cancel)
}

/// The reader has its own thread, so a pipe that stays silent cannot hold the run. It ends soon after a stop.
pub fn load_with<Data: Send + 'static>(
    mut input: Input,
    read: impl FnOnce(&mut Input) -> Result<Data, ReadError> + Send + 'static,
    limits: &LimitArguments,
    start: Instant,
    cancel: &Cancel,
) -> Result<Timed<Data>, Failure> {
    let clock = Clock::start(limits.remaining(start).map(|limit| limit.max(LEAST_TIME)), cancel.clone());
    let ((sender, receiver), path) = (channel(), input.path().to_owned());
    input.clock = clock.clone();
    std::thread::Builder::new()
        .spawn(move || sender.send((read(&mut input), input)).is_ok())
        .map_err(|error| Failure::Other(format!("cannot start to read {}: {error}", path.display())))?;
    loop {
        match receiver.recv_timeout(POLLING).inspect(|(_, input)| show_warnings(input)) {
            Ok((Ok(data), _)) => return Ok(Ok(data)),
            _ if clock.expired() => {
                let status = if cancel.is_cancelled() { Status::Interrupted } else { Status::TimeLimit };
                return Ok(Err(Stopped { status, elapsed: start.elapsed(), network: Network::new() }));
            }
            Ok((Err(error), _)) => return Err(error.into()),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                return Err(Failure::Other(format!("{}: the reader failed", path.display())));
            }
        }
    }
}

impl Stopped {
    /// The problem as far as the flags say it, and its answer.
    pub fn solution(&self, setting: &Setting) -> Result<(Problem, Solution), Failure> {
        let problem = problem_of(setting, Variant::default()).map_err(Failure::Input)?;
        let solution = Solution {
            status: self.status,
            reason: Some("the run was stopped while it read the instance".to_owned()),
            cells: 0,
            elapsed: self.elapsed,
            ..Solution::empty(&self.network, &problem, "none")
        };
        Ok((problem, solution))
    }

    /// Hands the answer to `show`. It has the keys of a robust tree, since the files might have named any family.
    pub fn with_answer<Shown>(
        &self,
        source: &Source,
        setting: &Setting,
        model: &ModelArguments,
        show: impl FnOnce(Answer) -> Result<Shown, Failure>,
    ) -> Result<Shown, Failure> {
        let (problem, solution) = self.solution(setting)?;
        let mut description = describe(&self.network, &problem, &solution);
        if let Some(family) = model.presumed().filter(|family| family.name != PrizeTree::METADATA.name) {
            description.headline.variant = family.variants[0];
        }
        show(Answer { source, description })
    }
}
