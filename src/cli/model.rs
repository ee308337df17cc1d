//! `--model`, and the flags that the families declare for themselves.

use std::sync::OnceLock;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::error::ErrorKind;
use clap::parser::ValueSource;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};

use crate::catalog::{self, Entry, Input, Source};
use crate::families::interface::{AnyInstance, Arity, Metadata, Parameter, Parameters, Request, Setting};
use crate::io::ReadError;

/// Clap makes its arguments in functions that take no data, so the list is set once for the process.
pub static OFFERED: OnceLock<&'static [Entry]> = OnceLock::new();

pub fn families() -> &'static [Entry] {
    OFFERED.get_or_init(|| catalog::FAMILIES)
}

#[derive(Args, Clone, Copy)]
pub struct ModelName {
    /// The problem family, if the input does not tell; --help lists them
    #[arg(long = "model", value_name = "NAME", value_parser = by_name(), hide_possible_values = true)]
    #[arg(long_help = list(), help_heading = None, display_order = 0)]
    pub named: Option<&'static Entry>,
}

fn by_name() -> impl TypedValueParser<Value = &'static Entry> {
    PossibleValuesParser::new(families().iter().map(|family| family.metadata.name))
        .try_map(|name| families().iter().find(|family| family.metadata.name == name).ok_or("no such model"))
}

fn list() -> String {
    let lines = families().iter().map(|Entry { metadata, .. }| format!("\n- {}: {}", metadata.name, metadata.about));
    format!("The problem family, if the input does not tell\n{}", lines.collect::<String>())
}

// A subcommand takes these last, so that the flags of single models end its help.
#[derive(Args, Clone)]
pub struct ModelArguments {
    #[command(flatten)]
    model: ModelName,
    #[command(flatten)]
    flags: FamilyFlags,
}

impl ModelArguments {
    pub fn read(&self, input: &mut Input) -> Result<Box<dyn AnyInstance>, ReadError> {
        catalog::read(families(), self.model.named, input, &self.flags.0)
    }

    pub fn request<'a>(&'a self, source: &'a Source, setting: Setting) -> Request<'a> {
        Request { source, setting, parameters: &self.flags.0 }
    }

    /// The tables of the model that is named, if it has its own.
    pub fn tables(&self) -> &'static [&'static str] {
        self.model.named.map_or(&[], |family| family.tables)
    }

    /// The family as far as the flags alone tell it.
    pub fn presumed(&self) -> Option<&'static Metadata> {
        let by_flag = || Some(catalog::owner(families(), &self.flags.0)?.1);
        self.model.named.map(|family| &family.metadata).or_else(by_flag)
    }

    /// The flags as they could be typed.
    pub fn typed(&self) -> Vec<String> {
        let name = self.model.named.map(|family| format!("--model {}", family.metadata.name));
        name.into_iter().chain(self.flags.0.typed()).collect()
    }
}

/// Only the long help shows them, so the short one does not grow with the families.
#[derive(Clone)]
struct FamilyFlags(Parameters);

/// Each flag once, with the name of the first family that has it.
fn declared() -> Vec<(&'static str, &'static Parameter)> {
    let mut flags: Vec<(_, &Parameter)> = Vec::new();
    for Entry { metadata, .. } in families() {
        for parameter in metadata.parameters {
            if flags.iter().all(|known| known.1.name != parameter.name) {
                flags.push((metadata.name, parameter));
            }
        }
    }
    flags
}

fn argument((family, parameter): (&'static str, &Parameter)) -> Arg {
    let flag = Arg::new(parameter.name).long(parameter.name).help(parameter.help).help_heading(family);
    let flag = parameter.requires.into_iter().fold(flag.hide_short_help(true), Arg::requires);
    let valued = |flag: Arg| {
        flag.value_name(parameter.value_name).value_parser(parameter.normalise).allow_negative_numbers(true)
    };
    match parameter.arity {
        Arity::Switch => flag.action(ArgAction::SetTrue),
        Arity::One => valued(flag),
        Arity::Repeated => valued(flag).action(ArgAction::Append),
        Arity::List => valued(flag).action(ArgAction::Append).value_delimiter(','),
    }
}

impl Args for FamilyFlags {
    fn augment_args(command: Command) -> Command {
        command.args(declared().into_iter().map(argument))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for FamilyFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut flags = Self(Parameters::default());
        flags.update_from_arg_matches(matches).map(|()| flags)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        for (_, flag) in declared() {
            if matches.value_source(flag.name) == Some(ValueSource::CommandLine) {
                let values = (flag.arity != Arity::Switch).then(|| matches.get_many::<String>(flag.name)).flatten();
                let given = self.0.set(flag, values.into_iter().flatten().map(String::as_str));
                given.map_err(|cause| clap::Error::raw(ErrorKind::ValueValidation, cause))?;
            }
        }
        Ok(())
    }
}
