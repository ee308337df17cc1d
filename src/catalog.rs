//! The list of problem families, each with its independent checker, and the choice of one for an input.
//!
//! Front ends reach the families through this module alone. It is no part of the stable API.

use crate::families::{capacity::Capacity, facility::Facility, vulnerability::Vulnerability};
pub use crate::families::{description, interface};
use crate::families::{
    multi_period::MultiPeriod, prize_tree::PrizeTree, regret::Regret, stochastic::Stochastic, two_level::TwoLevel,
};
pub use crate::io::input::{Input, Source};
pub use crate::io::shape_flags::ShapeFlags;
use crate::io::{Instance, ReadError, folder};
use crate::verify;
pub use crate::verify::{Checker, Claim, Rejection};
use interface::{AnyInstance, Family, Metadata, Parameters, read_any};

/// The first takes every input that no other recognises.
pub const FAMILIES: &[Entry] = &[
    Entry::new::<PrizeTree>(verify::prize_tree::check),
    Entry::new::<Stochastic>(verify::stochastic::check),
    Entry::new::<MultiPeriod>(verify::multi_period::check),
    Entry::new::<Regret>(verify::regret::check),
    Entry::new::<TwoLevel>(verify::two_level::check),
    Entry::new::<Capacity>(verify::capacity::check),
    Entry::new::<Facility>(verify::facility::check),
    Entry::new::<Vulnerability>(verify::vulnerability::check),
];

/// A family with its types erased.
#[derive(Clone, Copy)]
pub struct Entry {
    pub metadata: Metadata,
    pub check: Checker,
    pub tables: &'static [&'static str],
    recognises: fn(&Instance, &Parameters) -> bool,
    read: fn(&mut Input) -> Result<Box<dyn AnyInstance>, ReadError>,
}

impl Entry {
    pub const fn new<F: Family>(check: Checker) -> Self {
        Self { metadata: F::METADATA, tables: F::TABLES, check, recognises: F::recognises, read: read_any::<F> }
    }
}

/// Reads the input as the `named` family does, or else as the one of `families` that recognises it.
pub fn read(
    families: &[Entry],
    named: Option<&Entry>,
    input: &mut Input,
    parameters: &Parameters,
) -> Result<Box<dyn AnyInstance>, ReadError> {
    if let Some(family) = named {
        return (family.read)(input);
    }
    let recognised =
        input.instance().map(|instance| families.iter().find(|family| (family.recognises)(instance, parameters)));
    if let Some(family) = recognised.map_err(|error| with_advice(error, families, input))? {
        return (family.read)(input);
    }
    match owner(families, parameters) {
        Some((flag, family)) if family.name != families[0].metadata.name => {
            Err(input.fault(None, format!("--{flag} needs --model {}", family.name)))
        }
        _ => (families[0].read)(input),
    }
}

/// Names the model that a folder was probably meant for: the first that reads its tables without a warning.
/// If the folder is an ordinary instance, the fault lies in a flag.
fn with_advice(mut error: ReadError, families: &[Entry], input: &Input) -> ReadError {
    let without_flags = || {
        let mut fresh = Input::new(input.path(), Default::default(), Default::default());
        fresh.clock = input.clock.clone();
        fresh
    };
    let fits = |family: &&Entry| {
        let mut fresh = without_flags();
        folder::files(input.path(), family.tables).len() > 1
            && (family.read)(&mut fresh).is_ok()
            && fresh.warnings.is_empty()
    };
    if let Some(family) = families.iter().find(fits)
        && without_flags().instance().is_err()
    {
        error.cause += &format!("; or add --model {}, which reads these tables", family.metadata.name);
    }
    error
}

/// The first flag that was given, with the first family that has it.
pub fn owner<'a>(families: &'a [Entry], parameters: &Parameters) -> Option<(&'static str, &'a Metadata)> {
    let flag = parameters.names().next()?;
    let family = families.iter().find(|family| family.metadata.parameters.iter().any(|own| own.name == flag))?;
    Some((flag, &family.metadata))
}
