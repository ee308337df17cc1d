//! Hedgerow beside dapcstp and SCIP-Jack, as whole processes on one thread. See `docs/benchmarks.md`.

mod common;

use std::path::PathBuf;
use std::process::Command;

use clap::Parser;
use common::{Measured, Options, geometric_mean, paper_settings};

#[derive(Parser)]
struct Arguments {
    #[command(flatten)]
    options: Options,
    /// The dapcstp binary
    #[arg(long)]
    dapcstp: Option<PathBuf>,
    /// The SCIP-Jack binary, scipstp
    #[arg(long)]
    scip_jack: Option<PathBuf>,
    /// Also run the 15 robust settings of the paper, and the sweep over all 16
    #[arg(long)]
    robust: bool,
    /// Also time `hedgerow solve` with these arguments, against the best peer's total; may be repeated
    #[arg(long, value_name = "ARGUMENTS", allow_hyphen_values = true)]
    beside: Vec<String>,
}

struct Row {
    ours: Measured,
    peers: [Option<Measured>; 2],
    robust: Vec<f64>,
    sweep: f64,
}

impl Row {
    fn best_peer(&self) -> f64 {
        self.peers.iter().flatten().map(|peer| peer.seconds).fold(f64::NAN, f64::min)
    }
}

fn main() {
    let arguments = Arguments::parse();
    let groups = arguments.options.for_each_instance(|file| measure(&arguments, file));
    println!("ordinary problem: total seconds (proved), and the geometric mean of best peer / hedgerow");
    println!(
        "{:<16}{:>6}{:>16}{:>16}{:>16}{:>11}{:>9}",
        "group", "count", "hedgerow", "dapcstp", "SCIP-Jack", "best peer", "speed-up"
    );
    for (group, rows) in &groups {
        let total = |runs: Vec<&Measured>| {
            format!(
                "{:.2} ({})",
                runs.iter().map(|run| run.seconds).sum::<f64>() + 0.0,
                runs.iter().filter(|run| run.optimum.is_some()).count()
            )
        };
        let [dapcstp, scip_jack] =
            [0, 1].map(|peer| total(rows.iter().filter_map(|row| row.peers[peer].as_ref()).collect()));
        let (ours, best) =
            (total(rows.iter().map(|row| &row.ours).collect()), rows.iter().map(|row| row.best_peer()).sum::<f64>());
        let speed_up = geometric_mean(rows.iter().map(|row| row.best_peer() / row.ours.seconds));
        println!("{group:<16}{:>6}{ours:>16}{dapcstp:>16}{scip_jack:>16}{best:>11.2}{speed_up:>9.2}", rows.len());
    }
    let best_peer: f64 = groups.last().iter().flat_map(|all| &all.1).map(|row| row.best_peer()).sum();
    for line in &arguments.beside {
        let (file, flags) = line.split_once(' ').unwrap_or((line, ""));
        let run = arguments.options.solve(file, &format!("{flags} --threads 1"));
        let proof = if run.optimum.is_some() { "proved" } else { "not proved" };
        println!("{:.2} s, {proof}, {:.2} times the best peer: {line}", run.seconds, run.seconds / best_peer);
    }
    if arguments.robust {
        println!("\nrobust: one solve / best peer's ordinary solve; all 16 / 16 x best peer; sweep / slowest single");
        println!(
            "{:<16}{:>11}{:>9}{:>13}{:>11}{:>9}",
            "group", "one solve", "all 16", "all seconds", "slowest", "sweep"
        );
        for (group, rows) in &groups {
            let slowest = |row: &Row| row.robust.iter().copied().fold(row.ours.seconds, f64::max);
            let one =
                geometric_mean(rows.iter().flat_map(|row| row.robust.iter().map(|seconds| seconds / row.best_peer())));
            let total: f64 = rows.iter().map(|row| row.ours.seconds + row.robust.iter().sum::<f64>()).sum();
            let all = total / rows.iter().map(|row| 16.0 * row.best_peer()).sum::<f64>();
            let (most, sweep) = (
                rows.iter().map(|row| slowest(row)).fold(0.0, f64::max),
                geometric_mean(rows.iter().map(|row| row.sweep / slowest(row))),
            );
            println!("{group:<16}{one:>11.2}{all:>9.2}{total:>13.2}{most:>11.2}{sweep:>9.2}");
        }
    }
}

fn measure(arguments: &Arguments, file: &str) -> Row {
    let options = &arguments.options;
    let ours = options.solve(file, "--threads 1");
    let description = options.hedgerow("info", file, "").1;
    let is_node_weighted = description["problem"].as_str().is_some_and(|problem| problem.starts_with("maximum"));
    let dapcstp = arguments.dapcstp.as_ref().map(|binary| {
        let mut command = Command::new(binary);
        command.args([
            file,
            "--type",
            if is_node_weighted {
                "mwcs"
            } else if description["customers"] == 0 {
                "stp"
            } else {
                "pcstp"
            },
        ]);
        // Its last line is: STAT;name;nodes;arcs;search nodes;gap;lower;upper;...
        options.peer(command, |output| {
            output.lines().find(|line| line.starts_with("STAT"))?.split(';').nth(7)?.parse().ok()
        })
    });
    let scip_jack = arguments.scip_jack.as_ref().map(|binary| {
        let mut command = Command::new(binary);
        command.args(["-f", file]);
        options.peer(command, |output| {
            output.lines().find(|line| line.starts_with("objective value:"))?.split_whitespace().nth(2)?.parse().ok()
        })
    });
    for (name, peer) in [("dapcstp", &dapcstp), ("SCIP-Jack", &scip_jack)] {
        // The peers print six decimals, and SCIP-Jack negates a maximum.
        if let Some((ours, theirs)) = ours.optimum.zip(peer.as_ref().and_then(|peer| peer.optimum)) {
            assert!(
                (ours.abs() - theirs.abs()).abs() <= 1e-5 * ours.abs().max(1.0),
                "{file}: hedgerow proves {ours}, but {name} {theirs}"
            );
        }
    }
    let (mut robust, mut sweep) = (Vec::new(), 0.0);
    if arguments.robust {
        let singles: Vec<_> =
            paper_settings().skip(1).map(|(_, flags)| options.solve(file, &format!("{flags} --threads 1"))).collect();
        let (seconds, answer) = options.hedgerow(
            "sweep",
            file,
            "--alpha 0.05 --beta 0.05 --gamma-edges 0,5,20,50 --gamma-nodes 0,5,20,50 --threads 1",
        );
        for (single, swept) in singles.iter().zip(&answer["results"].as_array().expect("a sweep has results")[1..]) {
            common::assert_agree(file, single.optimum, common::proved(swept));
        }
        (robust, sweep) = (singles.iter().map(|single| single.seconds).collect(), seconds);
    }
    Row { ours, peers: [dapcstp, scip_jack], robust, sweep }
}
