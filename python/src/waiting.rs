//! Runs work without the interpreter's lock, and turns its failures into exceptions.
//!
//! Python handles a signal only when its main thread asks. So long work gets a thread of its own, while the caller's
//! thread wakes now and then to ask, and to report progress. No Python code ever runs on a thread of the solver.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use hedgerow::Cancel;
use hedgerow::binding::{Failure, flags};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;

const POLLING: Duration = Duration::from_millis(50);
/// As the main thread of the command has.
const STACK_BYTES: usize = 8 << 20;

/// For work that is known to end soon.
pub fn briefly<Output: Send>(
    python: Python<'_>,
    work: impl FnOnce() -> Result<Output, Failure> + Send,
) -> PyResult<Output> {
    python.detach(|| without_panic(work)).map_err(exception)
}

/// Calls `tick` while the work runs. An exception from it or from a signal handler cancels the work, and is raised once
/// that has stopped.
pub fn watched<Output: Send>(
    python: Python<'_>,
    cancel: &Cancel,
    mut tick: impl FnMut() -> PyResult<()>,
    work: impl FnOnce() -> Result<Output, Failure> + Send,
) -> PyResult<Output> {
    std::thread::scope(|scope| {
        let (sender, receiver) = channel();
        let receiver = Mutex::new(receiver);
        let run = move || sender.send(without_panic(work)).is_ok();
        let worker = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, run)?;
        let wait = || receiver.lock().map_or(Err(RecvTimeoutError::Disconnected), |own| own.recv_timeout(POLLING));
        loop {
            match python.detach(wait) {
                Ok(outcome) => return outcome.map_err(exception),
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err("the solver's thread is lost"));
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
            if let Err(error) = python.check_signals().and_then(|()| tick()) {
                cancel.cancel();
                python.detach(|| drop(worker.join()));
                return Err(error);
            }
        }
    })
}

/// PyO3 would raise a panic as a `BaseException`, which `except Exception` lets through.
fn without_panic<Output>(work: impl FnOnce() -> Result<Output, Failure>) -> Result<Output, Failure> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let cause = panic.downcast_ref::<String>().map(String::as_str).or_else(|| panic.downcast_ref().copied());
        Err(Failure::Other(format!("internal error, please report it with the input: {}", cause.unwrap_or("a panic"))))
    })
}

fn exception(failure: Failure) -> PyErr {
    match failure {
        Failure::Input(cause) => PyValueError::new_err(in_keywords(&cause)),
        Failure::Other(cause) => PyRuntimeError::new_err(cause),
    }
}

/// Spells the flags in a message as keywords: `gamma_edges` for `--gamma-edges`.
pub fn in_keywords(message: &str) -> String {
    let mut names: Vec<_> = ["explain", "sweep"].into_iter().flat_map(flags).map(|flag| flag.name).collect();
    names.sort_by_key(|name| std::cmp::Reverse(name.len()));
    names.iter().fold(message.to_owned(), |text, name| text.replace(&format!("--{name}"), &name.replace('-', "_")))
}
