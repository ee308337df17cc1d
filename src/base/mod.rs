//! What every layer needs and that knows no problem: ids, the clock, threads, options and statuses.

mod assertions;
mod clock;
mod effort;
mod ids;
pub(crate) mod memory;
mod options;
mod phase;
mod settings;
mod status;
pub(crate) mod tolerances;
mod workers;

pub(crate) use assertions::costly_assert;
pub use clock::Cancel;
pub(crate) use clock::Clock;
pub use effort::Effort;
pub use ids::{EdgeId, NodeId};
pub use options::{Method, Options, Progress};
pub(crate) use phase::Phase;
pub(crate) use settings::Settings;
pub use status::Status;
pub(crate) use status::relative_gap;
pub(crate) use workers::{Load, Scheduler, Workers, pipeline_width};
