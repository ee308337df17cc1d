//! A model's own method against its compact model in HiGHS, on folders of tables. See `docs/benchmarks.md`.

mod common;

use clap::Parser;
use common::{Measured, Options, assert_agree, geometric_mean};

#[derive(Parser)]
struct Arguments {
    #[command(flatten)]
    options: Options,
    /// The model of all instances
    #[arg(long)]
    model: String,
    /// The mean leaves out the instances on which HiGHS takes fewer seconds than this
    #[arg(long, default_value_t = 1.0)]
    at_least: f64,
}

fn main() {
    let Arguments { options, model, at_least } = Arguments::parse();
    println!("{:<28}{:>12}{:>12}{:>10}", "instance", "own", "HiGHS", "ratio");
    let shown = |run: &Measured| format!("{}{:.3}", if run.optimum.is_some() { "" } else { ">" }, run.seconds);
    let groups = options.for_each_instance(|path| {
        let run = |method| options.solve(path, &format!("--model {model} --threads 1 --method {method}"));
        let (own, compact) = (run("auto"), run("mip-flow"));
        assert_agree(path, own.optimum, compact.optimum);
        let (name, ratio) = (path.rsplit('/').next().unwrap_or(path), compact.seconds / own.seconds);
        println!("{name:<28}{:>12}{:>12}{ratio:>10.1}", shown(&own), shown(&compact));
        (compact.seconds >= at_least).then_some(ratio)
    });
    let ratios: Vec<_> = groups.last().iter().flat_map(|all| &all.1).filter_map(|ratio| **ratio).collect();
    println!(
        "geometric mean where HiGHS takes {at_least} s or more: {:.1} ({} instances; > marks a run without a proof)",
        geometric_mean(ratios.iter().copied()),
        ratios.len()
    );
}
