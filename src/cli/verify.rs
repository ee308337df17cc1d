use std::path::PathBuf;

use super::reading::InstanceArguments;
use super::{Failure, print};
use crate::io::answer::FORMAT_VERSION;
use crate::io::text;
use crate::verify::{Claim, verify};

const EXAMPLES: &str = "Example:
  hedgerow solve data/town.stp --gamma-edges 3 --output tree.json
  hedgerow verify data/town.stp tree.json";

/// Check a saved answer against its instance; exit 1 if it is wrong
///
/// The answer holds its own settings; only the options for tables must be given again. The check covers the tree, its limit and its worst-case value,
/// with code that the solver does not share. It does not repeat the proof of optimality.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The instance that was solved
    instance: PathBuf,
    /// The JSON answer
    solution: PathBuf,
    #[command(flatten)]
    reading: InstanceArguments,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let name = arguments.solution.display();
    let claim: Claim = serde_json::from_str(&text::read_json(&arguments.solution)?)
        .map_err(|error| Failure::Input(format!("{name}:{}: not a saved answer: {error}", error.line())))?;
    if claim.format_version > FORMAT_VERSION {
        return Err(Failure::Input(format!("{name}: format version {} needs a newer hedgerow", claim.format_version)));
    }
    let given = arguments.reading.clone();
    let reading = InstanceArguments {
        alpha: given.alpha.or(claim.alpha),
        beta: given.beta.or(claim.beta),
        prize_scale: given.prize_scale.or(claim.prize_scale),
        roots: [given.roots, claim.roots.clone()].concat(),
        file: given.file,
    };
    let (instance, _) = reading.load(&arguments.instance)?;
    let finding = verify(&instance, &claim).map_err(|fault| Failure::Other(format!("{name} is wrong: {fault}")))?;
    print(|output| writeln!(output, "valid: {finding}"))
}
