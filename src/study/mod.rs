//! Many runs together: batches that resume, sweeps over settings, comparisons of methods, and reports.

pub mod batch;
pub mod compare;
pub mod report;
pub mod sweep;
