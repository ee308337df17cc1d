//! Budgets and quotas on large graphs, against the same graph without a limit. See `docs/benchmarks.md`.

mod common;

use clap::{Parser, ValueEnum};
use common::{Options, geometric_mean};

const SHARES: [u32; 3] = [10, 30, 60];
const GAMMAS: [(u32, u32); 3] = [(0, 0), (5, 5), (20, 20)];

#[derive(Parser)]
struct Arguments {
    #[command(flatten)]
    options: Options,
    #[arg(long, value_enum)]
    study: Study,
}

#[derive(Clone, Copy, ValueEnum)]
enum Study {
    /// Three budgets and three quotas against the solve without a limit, at three pairs of Gammas
    Single,
    /// A sweep of 20 budgets against its slowest single solve
    Sweep,
    /// The gap of each variant at the time limit
    Stopped,
}

fn main() {
    let Arguments { options, study } = Arguments::parse();
    options.for_each_instance(|file| {
        println!("{file}");
        match study {
            Study::Single => single(&options, file),
            Study::Sweep => sweep(&options, file),
            Study::Stopped => stopped(&options, file),
        }
    });
}

fn single(options: &Options, file: &str) {
    for (edges, nodes) in GAMMAS {
        let flags = format!("--threads 1 --gamma-edges {edges} --gamma-nodes {nodes}");
        let unlimited = options.solve(file, &flags).seconds;
        let limits = ["budget", "quota"].into_iter().flat_map(|kind| SHARES.map(|share| format!("--{kind} {share}%")));
        let runs: Vec<_> = limits.map(|limit| options.solve(file, &format!("{flags} {limit}"))).collect();
        let ratios: Vec<_> = runs.iter().map(|run| run.seconds / unlimited).collect();
        println!(
            "  Gammas {edges}, {nodes}: {unlimited:.3} s without a limit; {} proved; ratios {ratios:.1?}, mean {:.1}",
            runs.iter().filter(|run| run.optimum.is_some()).count(),
            geometric_mean(ratios.iter().copied())
        );
    }
}

fn sweep(options: &Options, file: &str) {
    let singles = (1..=20).map(|step| options.solve(file, &format!("--threads 1 --budget {}%", 5 * step)).seconds);
    let (total, slowest) = singles.fold((0.0, 0.0), |(total, most), seconds| (total + seconds, seconds.max(most)));
    let (seconds, _) = options.hedgerow("sweep", file, "--threads 1 --budget 5%..100%:5");
    println!("  sweep {seconds:.2} s; singles {total:.2} s, at most {slowest:.2} s; ratio {:.1}", seconds / slowest);
}

fn stopped(options: &Options, file: &str) {
    println!("  info {:.2} s", options.hedgerow("info", file, "").0);
    for variant in ["", "--objective net-worth", "--budget 30%", "--quota 30%"] {
        let flags =
            format!("--threads 1 --gamma-edges 20 --gamma-nodes 20 {variant} --time-limit {}", options.time_limit);
        let (seconds, answer) = options.hedgerow("solve", file, &flags);
        println!("  {variant:<22} {seconds:.2} s, gap {:.2}%", 100.0 * answer["gap"].as_f64().unwrap_or(f64::NAN));
    }
}
