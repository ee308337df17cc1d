//! The flags of `solve`, `evaluate`, `explain` and `sweep`, without those that say what to print or save.

use std::error::Error;
use std::ffi::OsString;

use clap::error::{ContextKind, ErrorKind};
use clap::{ArgAction, Args, CommandFactory, Parser};

use super::Failure;
use crate::cli::decision::{InquiryArguments, SamplingArguments};
use crate::cli::limits::{LimitArguments, MethodArgument};
use crate::cli::model::ModelArguments;
use crate::cli::reading::InstanceArguments;
use crate::cli::settings::ProblemArguments;
use crate::cli::sweep_settings::SweepArguments;

#[derive(Args)]
pub struct Shared {
    #[command(flatten)]
    pub method: MethodArgument,
    #[command(flatten)]
    pub limits: LimitArguments,
}

#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
pub struct Solve {
    #[command(flatten)]
    pub problem: ProblemArguments,
    #[command(flatten)]
    pub sampling: SamplingArguments,
    #[command(flatten)]
    pub instance: InstanceArguments,
    #[command(flatten)]
    pub shared: Shared,
    #[command(flatten)]
    pub model: ModelArguments,
}

#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
pub struct Explain {
    #[command(flatten)]
    pub solve: Solve,
    #[command(flatten)]
    pub inquiry: InquiryArguments,
}

#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
pub struct Sweep {
    #[command(flatten)]
    pub sweep: SweepArguments,
    #[command(flatten)]
    pub shared: Shared,
}

/// What a caller must know to spell a flag.
pub struct Flag {
    /// Without the dashes in front.
    pub name: String,
    /// As in the help, such as `NODE`. Empty for a switch.
    pub value_name: String,
    pub may_repeat: bool,
}

/// The flags of the subcommand with this name.
pub fn flags(subcommand: &str) -> Vec<Flag> {
    let command = match subcommand {
        "sweep" => Sweep::command(),
        "explain" => Explain::command(),
        _ => Solve::command(),
    };
    let flag = |argument: &clap::Arg| {
        let value_name = argument.get_value_names().and_then(<[_]>::first).map_or("VALUE", |name| name.as_str());
        Some(Flag {
            name: argument.get_long()?.to_owned(),
            value_name: if argument.get_action().takes_values() { value_name } else { "" }.to_owned(),
            may_repeat: matches!(argument.get_action(), ArgAction::Append),
        })
    };
    command.get_arguments().filter_map(flag).collect()
}

/// An error is one sentence, without the usage of a command.
pub fn parse<Flags: Parser>(words: &[OsString]) -> Result<Flags, Failure> {
    // The ends of an edge cannot follow an equals sign, and a label may start with a dash.
    let takes_labels = |flag: &clap::Arg| flag.get_num_args().is_some_and(|count| count.min_values() > 1);
    let command =
        Flags::command().mut_args(|flag| if takes_labels(&flag) { flag.allow_hyphen_values(true) } else { flag });
    command.try_get_matches_from(words).and_then(|matches| Flags::from_arg_matches(&matches)).map_err(|error| {
        let part = |kind| error.get(kind).map(ToString::to_string).unwrap_or_default();
        let (flag, value) = (part(ContextKind::InvalidArg), part(ContextKind::InvalidValue));
        let flag = flag.split(' ').next().unwrap_or_default();
        Failure::Input(match (error.kind(), error.source()) {
            (ErrorKind::ValueValidation, Some(cause)) => format!("{flag} cannot be {value}: {cause}"),
            (ErrorKind::InvalidValue, _) => {
                format!("{flag} cannot be {value:?}; the choices are {}", part(ContextKind::ValidValue))
            }
            (ErrorKind::MissingRequiredArgument, _) => format!("{flag} must be given too"),
            (ErrorKind::ArgumentConflict, _) => {
                format!(
                    "{flag} cannot be combined with {}",
                    part(ContextKind::PriorArg).split(' ').next().unwrap_or_default()
                )
            }
            _ => error.to_string().lines().next().unwrap_or_default().trim_start_matches("error: ").to_owned(),
        })
    })
}
