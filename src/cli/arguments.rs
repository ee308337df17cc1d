//! The options that several subcommands share.

use std::path::Path;
use std::time::{Duration, Instant};

use clap::Args;

use super::{Failure, warn};
use crate::io::answer::Source;
use crate::{Cancel, Instance, Options, Problem, read_instance};

/// More threads than this are a typing error, and would take minutes to start.
const MOST_THREADS: i64 = 4096;

/// How a file becomes a network.
#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Instance")]
pub struct InstanceArguments {
    /// Let each cost rise by this share of itself (for files without intervals)
    #[arg(long, value_name = "A", value_parser = non_negative, allow_negative_numbers = true)]
    pub alpha: Option<f64>,
    /// Let each prize rise by this share of itself (for files without intervals)
    #[arg(long, value_name = "B", value_parser = non_negative, allow_negative_numbers = true)]
    pub beta: Option<f64>,
    /// A node that the tree must hold, beside those in the file; may be repeated
    #[arg(long = "root", value_name = "NODE")]
    pub roots: Vec<String>,
}

impl InstanceArguments {
    pub fn load(&self, path: &Path) -> Result<(Instance, Source), Failure> {
        let in_file = |cause: String| Failure::Input(format!("{}: {cause}", path.display()));
        let mut instance = read_instance(path)?;
        instance.warnings.iter().for_each(|warning| warn(format!("{}: {warning}", path.display())));
        let network = &mut instance.network;
        if self.alpha.is_some() || self.beta.is_some() {
            network
                .widen(self.alpha.unwrap_or(0.0), self.beta.unwrap_or(0.0))
                .map_err(|error| in_file(error.to_string()))?;
        }
        for label in &self.roots {
            network
                .require(network.find(label).ok_or_else(|| in_file(format!("the root {label:?} is not a node")))?)?;
        }
        Ok((
            instance,
            Source {
                instance: path.display().to_string(),
                alpha: self.alpha,
                beta: self.beta,
                roots: self.roots.clone(),
            },
        ))
    }
}

/// What is asked of the network.
#[derive(Args, Clone)]
#[command(next_help_heading = "Problem")]
pub struct ProblemArguments {
    /// How many edge costs may go wrong; may be fractional
    #[arg(long, value_name = "GAMMA", default_value_t = 0.0, value_parser = non_negative, allow_negative_numbers = true)]
    gamma_edges: f64,
    /// How many prizes may go wrong; may be fractional
    #[arg(long, value_name = "GAMMA", default_value_t = 0.0, value_parser = non_negative, allow_negative_numbers = true)]
    gamma_nodes: f64,
}

impl ProblemArguments {
    pub fn problem(&self, instance: &Instance) -> Result<Problem, Failure> {
        if self.gamma_edges > 0.0 && !instance.network.has_uncertain_costs() {
            warn("--gamma-edges has no effect, as no cost is an interval; give intervals in the file or use --alpha");
        }
        if self.gamma_nodes > 0.0 && !instance.network.has_uncertain_prizes() {
            warn("--gamma-nodes has no effect, as no prize is an interval; give intervals in the file or use --beta");
        }
        Ok(Problem::new(instance.variant).with_gamma(self.gamma_edges, self.gamma_nodes))
    }
}

/// What a solve may use, and when it stops.
#[derive(Args, Clone)]
#[command(next_help_heading = "Limits")]
pub struct LimitArguments {
    /// Stop after this many seconds, with the best tree and a true bound
    #[arg(long, value_name = "SECONDS", value_parser = non_negative, allow_negative_numbers = true)]
    time_limit: Option<f64>,
    /// Stop at this relative gap, as 0.01 or 1%
    #[arg(long, value_parser = share, allow_negative_numbers = true)]
    gap: Option<f64>,
    /// Worker threads; the answer does not depend on them [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=MOST_THREADS))]
    threads: Option<u16>,
}

impl LimitArguments {
    /// The time limit counts from `start`, so that it includes reading.
    pub fn options(&self, start: Instant, cancel: &Cancel) -> Options {
        let options = Options::default()
            .with_gap(self.gap.unwrap_or(0.0))
            .with_threads(self.threads.map_or(0, usize::from))
            .with_cancel(cancel.clone());
        match self.time_limit.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()) {
            Some(limit) => options.with_time_limit(limit.saturating_sub(start.elapsed())),
            None => options,
        }
    }
}

/// The first Ctrl-C or termination signal stops the search; the second ends the process.
pub fn cancel_on_interrupt() -> Cancel {
    let cancel = Cancel::new();
    let handle = cancel.clone();
    let installed = ctrlc::set_handler(move || {
        if handle.is_cancelled() {
            std::process::exit(130);
        }
        handle.cancel();
    });
    if let Err(error) = installed {
        warn(format!("Ctrl-C will end the run without an answer: {error}"));
    }
    cancel
}

pub fn non_negative(text: &str) -> Result<f64, String> {
    text.trim()
        .parse()
        .ok()
        .filter(|value: &f64| value.is_finite() && *value >= 0.0)
        .map(f64::abs)
        .ok_or_else(|| "expected a finite number of at least 0".to_owned())
}

fn share(text: &str) -> Result<f64, String> {
    text.strip_suffix('%').map_or_else(|| non_negative(text), |percent| Ok(non_negative(percent)? / 100.0))
}
