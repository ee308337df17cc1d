//! The options for simulations and for margins.

use clap::Args;

use super::values::share;
use crate::model::{Draw, Inquiry, Sampling};

/// More would take many solves each, and no one would read them.
const MOST_ALTERNATIVES: i64 = 100;

#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "Simulation")]
pub struct SamplingArguments {
    /// Try the tree on N random draws of the costs and prizes
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=Sampling::MOST_SAMPLES as i64))]
    #[arg(allow_negative_numbers = true)]
    samples: Option<u32>,
    /// The same seed gives the same draws [default: 0]
    #[arg(long, value_name = "S", allow_negative_numbers = true, hide_short_help = true)]
    seed: Option<u64>,
    /// uniform, triangular, or chance:P for each item going all wrong with probability P [default: uniform]
    #[arg(long, value_name = "KIND", value_parser = draw, hide_short_help = true)]
    draw: Option<Draw>,
}

impl SamplingArguments {
    /// Any of the flags asks for a simulation.
    pub fn sampling(self) -> Option<Sampling> {
        let (Self { samples, seed, draw }, usual) = (self, Sampling::default());
        (samples.is_some() || seed.is_some() || draw.is_some()).then(|| Sampling {
            samples: samples.map_or(usual.samples, |samples| samples as usize),
            seed: seed.unwrap_or(usual.seed),
            draw: draw.unwrap_or(usual.draw),
        })
    }
}

#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "Margins")]
pub struct InquiryArguments {
    /// List what every solution this near the optimum has, as 1% or 0.01, and follow no margin further
    #[arg(long, value_name = "SHARE", value_parser = share, allow_hyphen_values = true)]
    within: Option<f64>,
    /// Find K good trees that differ from the best and from each other in at least a tenth
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u8).range(..=MOST_ALTERNATIVES))]
    #[arg(allow_negative_numbers = true)]
    alternatives: Option<u8>,
}

impl InquiryArguments {
    pub fn inquiry(self) -> Inquiry {
        Inquiry { within: self.within, alternatives: self.alternatives.map_or(0, usize::from) }
    }
}

pub fn probability(text: &str) -> Result<f64, String> {
    share(text).ok().filter(|&chance| chance <= 1.0).ok_or_else(|| "expected a probability, as 0.05 or 5%".to_owned())
}

fn draw(text: &str) -> Result<Draw, String> {
    match (text, text.strip_prefix("chance:")) {
        (_, Some(chance)) => probability(chance).map(Draw::Chance),
        ("uniform", _) => Ok(Draw::Uniform),
        ("triangular", _) => Ok(Draw::Triangular),
        _ => Err("expected uniform, triangular, or chance:P with a probability, as chance:0.1".to_owned()),
    }
}
