//! Many runs, with results that survive any interruption.

mod files;
mod journal;
mod record;

pub use files::{check_existence, digest, instance_files, instance_name};
pub use journal::Journal;
pub use record::{Record, RunManifest, Tag, read_records};
