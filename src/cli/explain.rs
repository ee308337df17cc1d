//! `hedgerow explain`: a solve, with the margin of each edge of the tree and of each customer.

use std::path::PathBuf;

use super::Failure;
use super::decision::InquiryArguments;
use super::solve::{self, Flags, Task};

const EXAMPLES: &str = "Examples:
  hedgerow explain data/town.stp --gamma-edges 3 --gamma-nodes 2 --plot margins.svg
  hedgerow explain data/town.stp --within 1% --alternatives 3";

/// Say how sure each edge and customer of the best tree is
///
/// A margin is how much worse the best solution is without an edge, or with a customer's fate reversed. It takes the
/// options of solve, but no gap.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The instance, as for solve
    file: PathBuf,
    #[command(flatten)]
    flags: Flags,
    #[command(flatten)]
    inquiry: InquiryArguments,
}

pub fn run(Arguments { file, flags, inquiry }: &Arguments) -> Result<(), Failure> {
    solve::answer(file, flags, Task::Explain(inquiry.inquiry()))
}
