//! Reading under the time limit and Ctrl-C, and the answer of a run that ends before it has a network.

use std::path::Path;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use super::Failure;
use super::limits::LimitArguments;
use super::question::PeriodArguments;
use super::reading::InstanceArguments;
use super::settings::ProblemArguments;
use crate::base::Clock;
use crate::io::answer::{Answer, Source};
use crate::{Cancel, Instance, Network, Problem, Solution, Status};

/// Reading has this long under any limit, so that a small file gives a tree even with no time at all.
const LEAST_TIME: Duration = Duration::from_millis(500);
const POLLING: Duration = Duration::from_millis(10);

/// A run that was stopped while it read its files.
#[derive(Clone)]
pub struct Stopped {
    pub status: Status,
    elapsed: Duration,
    /// Empty.
    pub network: Network,
}

/// The reader has its own thread, so a pipe that stays silent cannot hold the run. It ends soon after a stop.
pub fn load(
    arguments: &InstanceArguments,
    path: &Path,
    limits: &LimitArguments,
    start: Instant,
    cancel: &Cancel,
) -> Result<Result<Instance, Stopped>, Failure> {
    let clock = Clock::start(limits.remaining(start).map(|limit| limit.max(LEAST_TIME)), cancel.clone());
    let ((sender, receiver), job) = (channel(), (arguments.file.options(), path.to_owned(), clock.clone()));
    std::thread::Builder::new()
        .spawn(move || sender.send(job.0.read_within(&job.1, job.2)).is_ok())
        .map_err(|error| Failure::Other(format!("cannot start to read {}: {error}", path.display())))?;
    loop {
        match receiver.recv_timeout(POLLING) {
            Ok(Ok(instance)) => return arguments.accept(instance, path).map(Ok),
            _ if clock.expired() => {
                let status = if cancel.is_cancelled() { Status::Interrupted } else { Status::TimeLimit };
                return Ok(Err(Stopped { status, elapsed: start.elapsed(), network: Network::new() }));
            }
            Ok(Err(error)) => return Err(error.into()),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                return Err(Failure::Other(format!("{}: the reader failed", path.display())));
            }
        }
    }
}

impl Stopped {
    /// The problem as far as the flags say it, and its answer.
    pub fn solution(&self, setting: &ProblemArguments) -> Result<(Problem, Solution), Failure> {
        let problem = Problem::new(setting.variant()?.unwrap_or_default());
        let problem = problem.with_gamma(setting.gamma_edges, setting.gamma_nodes);
        let solution = Solution {
            status: self.status,
            reason: Some("the run was stopped while it read the instance".to_owned()),
            cells: 0,
            elapsed: self.elapsed,
            ..Solution::empty(&self.network, &problem, "none")
        };
        Ok((problem, solution))
    }

    pub fn answer<'a>(
        &'a self,
        source: &'a Source,
        setting: &ProblemArguments,
        periods: &PeriodArguments,
    ) -> Result<Answer<'a>, Failure> {
        let (problem, solution) = self.solution(setting)?;
        let mut answer = Answer::new(source, &self.network, &problem, &solution);
        if periods.periods.is_some() {
            answer.figures.variant = "multi-period";
        }
        Ok(answer)
    }
}
