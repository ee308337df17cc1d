//! What a caller can choose about a solve.

use std::fmt;
use std::num::NonZeroUsize;
use std::sync::Arc;
use std::time::Duration;

use super::{Cancel, Settings};

/// How to solve. Every method gives the same optimum.
#[derive(Clone, Copy, Debug, Default, Eq, PartialEq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Method {
    /// The fastest method for the variant and the graph.
    #[default]
    Auto,
    /// The search over boxes of ordinary problems, with the general kernel.
    Lemma,
    /// The same search with a dynamic program; for small treewidth, and no limit.
    Dp,
    /// One branch-and-cut, with all the compact protection rows from the start.
    MipCompact,
    /// One branch-and-cut, adding compact rows when they are violated.
    MipCompactCuts,
    /// One branch-and-cut, separating the worst case of each point.
    MipRobustCuts,
    /// Robust cuts for the budget or quota, and compact rows for the objective.
    MipMixed,
    /// The compact model, with multi-commodity flows where a network must connect, solved by HiGHS alone.
    MipFlow,
    /// For scenarios: a master problem over the first stage, with L-shaped cuts.
    TwoStage,
    /// For scenarios: one branch-and-cut over all of them.
    Extensive,
    /// For capacities: construction and short searches near its design, without a proof.
    Heuristic,
}

impl Method {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Lemma => "lemma",
            Self::Dp => "dp",
            Self::MipCompact => "mip-compact",
            Self::MipCompactCuts => "mip-compact-cuts",
            Self::MipRobustCuts => "mip-robust-cuts",
            Self::MipMixed => "mip-mixed",
            Self::MipFlow => "mip-flow",
            Self::TwoStage => "two-stage",
            Self::Extensive => "extensive",
            Self::Heuristic => "heuristic",
        }
    }
}

/// The names used on the command line, such as `mip-compact`.
impl fmt::Display for Method {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(self.name())
    }
}

/// A snapshot of a running solve.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The objective of the best tree so far.
    pub objective: Option<f64>,
    /// The bound on the optimum so far.
    pub bound: f64,
    /// Ordinary problems started so far.
    pub subproblems: usize,
}

/// Limits and resources of a solve. The default proves optimality on the current rayon pool.
///
/// ```
/// use std::time::Duration;
/// use hedgerow::Options;
///
/// let options = Options::default()
///     .with_time_limit(Duration::from_secs(60))
///     .with_progress(|progress| eprintln!("bound {}", progress.bound));
/// ```
#[derive(Clone, Default)]
pub struct Options {
    pub(crate) method: Method,
    pub(crate) threads: Option<NonZeroUsize>,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) gap: f64,
    pub(crate) cancel: Cancel,
    pub(crate) progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    pub(crate) settings: Settings,
}

impl Options {
    /// Chooses the method.
    #[must_use]
    pub fn with_method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Uses this many threads of its own, instead of the current rayon pool. 0 restores the default.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads: NonZeroUsize::new(threads), ..self }
    }

    /// Stops after this much wall time.
    #[must_use]
    pub fn with_time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Stops once the bound is within this share of the objective; 0.01 is one percent.
    #[must_use]
    pub fn with_gap(self, gap: f64) -> Self {
        Self { gap, ..self }
    }

    /// Stops when the handle is cancelled.
    #[must_use]
    pub fn with_cancel(self, cancel: Cancel) -> Self {
        Self { cancel, ..self }
    }

    /// Calls `report` as bounds move. It is called often and from any worker, so keep it brief.
    #[must_use]
    pub fn with_progress(self, report: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(report)), ..self }
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Self { method, threads, time_limit, gap, .. } = self;
        formatter
            .debug_struct("Options")
            .field("method", method)
            .field("threads", threads)
            .field("time_limit", time_limit)
            .field("gap", gap)
            .finish_non_exhaustive()
    }
}
