//! `hedgerow verify`: hands a saved answer to its family's checker.

use std::path::PathBuf;

use super::model::{ModelName, families};
use super::reading::{InstanceArguments, show_warnings};
use super::{Failure, print};
use crate::catalog::{Claim, Entry, Input, Rejection, Source};
use crate::io::text;
use crate::render::FORMAT_VERSION;

const EXAMPLES: &str = "Example:
  hedgerow solve data/town.stp --gamma-edges 3 --output tree.json
  hedgerow verify data/town.stp tree.json";

/// Check a saved answer against its instance; exit 1 if it is wrong
///
/// The answer holds its own settings; only the options for tables must be given again. The check covers the tree, its
/// limit and its worst-case value,
/// with code that the solver does not share. It does not repeat the proof of optimality.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The instance that was solved
    instance: PathBuf,
    /// The JSON answer
    solution: PathBuf,
    #[command(flatten)]
    model: ModelName,
    #[command(flatten)]
    reading: InstanceArguments,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let name = arguments.solution.display();
    let refuse = |rejection: Rejection| match &rejection {
        Rejection::Malformed(error) => Failure::Input(format!("{name}:{}: {rejection}", error.line())),
        Rejection::Unreadable(error) => Failure::Input(error.to_string()),
        Rejection::Wrong(fault) => Failure::Other(format!("{name} is wrong: {fault}")),
    };
    let claim = Claim::parse(text::read_json(&arguments.solution)?).map_err(|error| refuse(error.into()))?;
    if claim.format_version > FORMAT_VERSION {
        return Err(Failure::Input(format!("{name}: format version {} needs a newer hedgerow", claim.format_version)));
    }
    let family = family_of(&claim, arguments.model).map_err(|cause| Failure::Input(format!("{name} {cause}")))?;
    let given = arguments.reading.source(&arguments.instance);
    let source = Source {
        alpha: given.alpha.or(claim.alpha),
        beta: given.beta.or(claim.beta),
        prize_scale: given.prize_scale.or(claim.prize_scale),
        roots: [given.roots, claim.roots.clone()].concat(),
        shape: given.shape.and(claim.details().map_err(|error| refuse(error.into()))?),
        ..given
    };
    let mut input = Input::new(&arguments.instance, arguments.reading.file.options(), source);
    let finding = (family.check)(&mut input, &claim);
    show_warnings(&input);
    let finding = finding.map_err(refuse)?;
    print(|output| writeln!(output, "valid: {finding}"))
}

/// The family that has the answer's variant. An answer without one is the first family's.
fn family_of(claim: &Claim, model: ModelName) -> Result<&'static Entry, String> {
    let variant = claim.variant.as_deref().unwrap_or(families()[0].metadata.variants[0]);
    let family = families().iter().find(|family| family.metadata.variants.contains(&variant));
    let family = family.ok_or_else(|| format!("is not a saved answer: no model has the variant {variant:?}"))?;
    match model.named {
        Some(named) if named.metadata.name != family.metadata.name => {
            Err(format!("is an answer of the model {}, not of {}", family.metadata.name, named.metadata.name))
        }
        _ => Ok(family),
    }
}
