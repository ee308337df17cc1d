//! The time for all margins, and for 10,000 samples, in solves of the same problem. See `docs/benchmarks.md`.

mod common;

use std::hint::black_box;
use std::time::Instant;

use clap::Parser;
use hedgerow::decision::{Inquiry, Sampling, explain, simulate};
use hedgerow::{Problem, Status, read_instance, solve};

/// Calls of the library are repeated for about this many seconds, and the fastest counts.
const PATIENCE: f64 = 0.5;

#[derive(Parser)]
struct Arguments {
    #[command(flatten)]
    options: common::Options,
    /// Each is taken for both edges and prizes
    #[arg(long, value_delimiter = ',', default_value = "0,5,20")]
    gammas: Vec<f64>,
}

fn main() {
    let Arguments { options, gammas } = Arguments::parse();
    println!("instance, Gamma, timed as; then a solve in seconds, and margins and samples in solves");
    options.for_each_instance(|file| {
        for &gamma in &gammas {
            for (kind, [solve, margins, samples]) in
                [("process", processes(&options, file, gamma)), ("call", calls(file, gamma))]
            {
                println!("{file} {gamma:>4} {kind:>8} {solve:>8.4} {:>7.1} {:>7.1}", margins / solve, samples / solve);
            }
        }
    });
}

/// `evaluate` reads the plan and solves for the optimum too.
fn processes(options: &common::Options, file: &str, gamma: f64) -> [f64; 3] {
    let flags = format!("--gamma-edges {gamma} --gamma-nodes {gamma} --threads 1 --time-limit {}", options.time_limit);
    let ((solve, answer), (margins, explained)) =
        (options.hedgerow("solve", file, &flags), options.hedgerow("explain", file, &flags));
    assert_eq!(explained["status"], "optimal", "{file}: not all margins are proved");
    let plan = tempfile::NamedTempFile::new().expect("a temporary file");
    std::fs::write(plan.path(), answer.to_string()).expect("the plan can be saved");
    let (samples, _) =
        options.hedgerow("evaluate", file, &format!("{} {flags} --samples 10000", plan.path().display()));
    [solve, margins, samples]
}

/// On a network in memory. `explain` includes its solve.
fn calls(file: &str, gamma: f64) -> [f64; 3] {
    let network = read_instance(file).expect("a valid instance").network;
    let (problem, options) =
        (Problem::default().with_gamma(gamma, gamma), hedgerow::Options::default().with_threads(1));
    let best = || solve(&network, &problem, &options).expect("a solve").tree.expect("a tree");
    let tree = best();
    [
        fastest(&|| drop(black_box(best()))),
        fastest(&|| {
            assert_eq!(
                explain(&network, &problem, &Inquiry::default(), &options).expect("margins").status,
                Status::Optimal
            )
        }),
        fastest(&|| {
            _ = black_box(simulate(&network, &problem, &tree, &Sampling::default(), &options).expect("samples"))
        }),
    ]
}

fn fastest(work: &dyn Fn()) -> f64 {
    let (first, mut least) = (Instant::now(), f64::INFINITY);
    while first.elapsed().as_secs_f64() < PATIENCE {
        let start = Instant::now();
        work();
        least = least.min(start.elapsed().as_secs_f64());
    }
    least
}
