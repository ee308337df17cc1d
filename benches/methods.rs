//! Two ways to run Hedgerow against each other, as whole processes. See `docs/benchmarks.md`.

mod common;

use std::collections::BTreeMap;

use clap::{Parser, ValueEnum};
use common::{Measured, Options, assert_agree, geometric_mean};

#[derive(Parser)]
struct Arguments {
    #[command(flatten)]
    options: Options,
    /// The settings to run on each instance
    #[arg(long, value_enum, default_value = "gamma")]
    study: Study,
    /// The flags of the first way
    #[arg(long, allow_hyphen_values = true, default_value = "--method lemma --threads 1")]
    first: String,
    /// The flags of the second way; ratios are second / first
    #[arg(long, allow_hyphen_values = true, default_value = "--method mip-compact --threads 1")]
    second: String,
    /// Leave out the runs in which the second way takes fewer seconds than this
    #[arg(long, default_value_t = 0.0)]
    at_least: f64,
    /// Leave out the runs that the second way does not prove
    #[arg(long)]
    proved: bool,
    /// Take every N-th run
    #[arg(long, default_value_t = 1)]
    every_run: usize,
}

#[derive(Clone, Copy, ValueEnum)]
enum Study {
    /// The paper's 12 settings with Gamma for edges above 0, by that Gamma
    Gamma,
    /// The ordinary problem
    Ordinary,
    /// Four settings for files with their own intervals
    Wide,
    /// The paper's five budgets, with four pairs of Gammas each
    Budget,
    /// The same shares as quotas
    Quota,
    /// For towns with their own intervals: no limit, and budgets and quotas of 10, 30 and 60%, at three pairs of Gammas
    Streets,
}

impl Study {
    /// Flags, each with the name of its line in the table.
    fn settings(self) -> Vec<(String, String)> {
        // With no Gamma there is nothing to decompose, so those runs are the control.
        let line = |kind: &str, gamma: u32| format!("{kind}, {}", if gamma == 0 { "Gamma 0" } else { "robust" });
        let limits = |kind: &str| {
            let flags = |share: u32, gamma: u32| {
                format!("--alpha 0.05 --beta 0.05 --gamma-edges {gamma} --gamma-nodes {gamma} --{kind} {share}%")
            };
            [5, 25, 50, 75, 95]
                .into_iter()
                .flat_map(|share| [0, 5, 20, 50].map(|gamma| (line(kind, gamma), flags(share, gamma))))
                .collect()
        };
        match self {
            Self::Gamma => common::paper_settings()
                .skip(4)
                .map(|((edges, _), flags)| (format!("Gamma_E {edges:>2}"), flags))
                .collect(),
            Self::Wide => [(5, 5), (10, 25), (25, 10), (50, 50)]
                .map(|(edges, nodes)| {
                    (format!("Gamma {edges:>2}, {nodes:>2}"), format!("--gamma-edges {edges} --gamma-nodes {nodes}"))
                })
                .into(),
            Self::Ordinary => vec![(String::new(), String::new())],
            Self::Budget => limits("budget"),
            Self::Quota => limits("quota"),
            Self::Streets => {
                let shares =
                    ["budget", "quota"].map(|kind| [10, 30, 60].map(|share| (kind, format!("--{kind} {share}%"))));
                let variants = [("no limit", String::new())].into_iter().chain(shares.into_iter().flatten());
                let settings = |(kind, limit): (&str, String)| {
                    [(0, 0), (5, 20), (20, 20)].map(|(edges, nodes)| {
                        (line(kind, edges), format!("--gamma-edges {edges} --gamma-nodes {nodes} {limit}"))
                    })
                };
                variants.flat_map(settings).collect()
            }
        }
    }
}

struct Pair {
    first: Measured,
    second: Measured,
}

fn main() {
    let arguments = Arguments::parse();
    let mut count = 0_usize;
    let groups = arguments.options.for_each_instance(|file| {
        let chosen = arguments.study.settings().into_iter().filter(|_| {
            count += 1;
            (count - 1).is_multiple_of(arguments.every_run)
        });
        let measure = |(name, flags): (String, String)| {
            let second =
                Some(arguments.options.solve(file, &format!("{flags} {}", arguments.second))).filter(|second| {
                    second.seconds >= arguments.at_least && (second.optimum.is_some() || !arguments.proved)
                })?;
            let first = arguments.options.solve(file, &format!("{flags} {}", arguments.first));
            assert_agree(file, first.optimum, second.optimum);
            Some((name, Pair { first, second }))
        };
        chosen.filter_map(measure).collect::<Vec<_>>()
    });
    println!(
        "first: {}\nsecond: {}\nseconds are mean / max (proved); ratios are geometric means",
        arguments.first, arguments.second
    );
    println!(
        "{:<8}{:<19}{:>5}{:>24}{:>24}{:>8}{:>20}{:>13}{:>14}",
        "group", "setting", "runs", "first", "second", "ratio", "if second has an LP", "second wins", "usable cores"
    );
    for (group, rows) in &groups {
        let mut lines = BTreeMap::<&str, Vec<_>>::new();
        for (name, pair) in rows.iter().flat_map(|row| row.iter()) {
            lines.entry(name).or_default().push(pair);
        }
        for (name, pairs) in lines {
            let first = describe(pairs.iter().map(|pair| &pair.first).collect());
            let second = describe(pairs.iter().map(|pair| &pair.second).collect());
            let ratio_of = |pair: &&Pair| pair.second.seconds / pair.first.seconds;
            let ratio = geometric_mean(pairs.iter().map(ratio_of));
            let searched: Vec<_> = pairs.iter().filter(|pair| pair.second.has_linear_program).map(ratio_of).collect();
            let searched = format!("{:.2} ({})", geometric_mean(searched.iter().copied()), searched.len());
            let cores = geometric_mean(pairs.iter().map(|pair| pair.second.parallelism));
            let wins = pairs.iter().filter(|pair| ratio_of(pair) < 0.9).count();
            println!(
                "{group:<8}{name:<19}{:>5}{first:>24}{second:>24}{ratio:>8.2}{searched:>20}{wins:>13}{cores:>14.1}",
                pairs.len()
            );
        }
    }
}

fn describe(runs: Vec<&Measured>) -> String {
    let (total, most) = runs.iter().fold((0.0, 0.0), |(total, most), run| (total + run.seconds, run.seconds.max(most)));
    format!(
        "{:.3} / {most:.2} ({})",
        total / runs.len() as f64,
        runs.iter().filter(|run| run.optimum.is_some()).count()
    )
}
