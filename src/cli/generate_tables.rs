//! `hedgerow generate MODEL`: a folder of random tables, with the flags that the model's generator declares.

use std::path::Path;

use clap::builder::{PossibleValuesParser, RangedU64ValueParser, TypedValueParser};
use clap::error::ErrorKind;
use clap::parser::ValueSource;
use clap::{Arg, ArgMatches, Command, FromArgMatches, Subcommand};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::Failure;
use super::destination::Destination;
use crate::generate::models::{GENERATORS, Generator, Knob, Values};

/// A generator, with a value for each of its knobs.
pub struct ModelTables(&'static Generator, Vec<usize>);

impl ModelTables {
    /// Tables that are in the folder already would be lost, or would mix with the new ones, so it must be empty.
    pub fn write(&self, seed: u64, folder: Option<&Path>) -> Result<(), Failure> {
        let folder = folder.ok_or_else(|| Failure::Input("tables need a folder; give --output FOLDER".to_owned()))?;
        let refuse = |cause: &dyn std::fmt::Display| Failure::Input(format!("{}: {cause}", folder.display()));
        let entries = std::fs::create_dir_all(folder).and_then(|()| folder.read_dir());
        if entries.map_err(|error| refuse(&error))?.next().is_some() {
            return Err(refuse(&"the folder is not empty"));
        }
        (self.0.make)(&self.1, &mut ChaCha8Rng::seed_from_u64(seed)).iter().try_for_each(|table| {
            Destination::open(&folder.join(format!("{}.csv", table.name)), &[])?.write(|file| table.write(file))
        })
    }
}

fn argument(knob: &Knob) -> Arg {
    let flag = Arg::new(knob.name).long(knob.name);
    match knob.values {
        Values::Count { default, least, most } => flag
            .help(format!("{} [default: {default}]", knob.help))
            .value_name("N")
            .value_parser(RangedU64ValueParser::<usize>::new().range(least as u64..=most as u64)),
        Values::Words(words) => {
            let position = move |chosen: String| words.iter().position(|word| *word == chosen).unwrap_or(0);
            let flag = flag.help(knob.help).value_name("KIND").default_value(words[0]);
            flag.value_parser(PossibleValuesParser::new(words).map(position))
        }
    }
}

impl Subcommand for ModelTables {
    fn augment_subcommands(command: Command) -> Command {
        let own = |one: &Generator| Command::new(one.name).about(one.about).args(one.knobs.iter().map(argument));
        command.subcommands(GENERATORS.iter().map(own))
    }

    fn augment_subcommands_for_update(command: Command) -> Command {
        Self::augment_subcommands(command)
    }

    fn has_subcommand(name: &str) -> bool {
        GENERATORS.iter().any(|generator| generator.name == name)
    }
}

impl FromArgMatches for ModelTables {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let chosen = |(name, own)| Some((GENERATORS.iter().find(|generator| generator.name == name)?, own));
        let (generator, own): (_, &ArgMatches) =
            matches.subcommand().and_then(chosen).ok_or_else(|| clap::Error::new(ErrorKind::InvalidSubcommand))?;
        let is_given = |flag: &&str| own.value_source(flag) == Some(ValueSource::CommandLine);
        if let Some(flag) = ["alpha", "beta"].into_iter().find(is_given) {
            let cause = format!("--{flag} does not apply to the tables of a model");
            return Err(clap::Error::raw(ErrorKind::ArgumentConflict, cause));
        }
        let value = |knob: &Knob| match (own.get_one::<usize>(knob.name), &knob.values) {
            (Some(&value), _) | (None, &Values::Count { default: value, .. }) => value,
            (None, Values::Words(_)) => 0,
        };
        Ok(Self(generator, generator.knobs.iter().map(value).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|updated| *self = updated)
    }
}
