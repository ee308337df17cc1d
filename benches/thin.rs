//! The dynamic programs from ten thousand to ten million nodes. See `docs/benchmarks.md`.

use std::hint::black_box;
use std::process::{Command, Stdio};
use std::time::Instant;

use hedgerow::internals::Thin;
use wait4::Wait4;

const SIZES: [usize; 4] = [10_000, 100_000, 1_000_000, 10_000_000];

fn main() {
    // A child's peak memory counts from this process's, so the processes go first.
    println!("whole processes on one thread: seconds, and peak bytes a node; robust is Gamma 20, 20");
    println!(
        "{:<16}{:>10}{:>9}{:>9}{:>9}{:>14}{:>16}{:>9}{:>9}",
        "graph", "nodes", "info", "nominal", "robust", "nominal/info", "robust/nominal", "nominal", "robust"
    );
    let folder = tempfile::tempdir().expect("a temporary folder");
    let path = folder.path().join("thin.stp");
    let file = path.to_str().expect("a path in Unicode");
    for nodes in &SIZES[1..] {
        process(&["generate", "series-parallel", "--nodes", &nodes.to_string(), "--seed", "1", "--output", file], 1);
        let solve = ["solve", file, "--json", "--threads", "1", "--gamma-edges", "20", "--gamma-nodes", "20"];
        let [info, nominal, robust] = [&["info", file][..], &solve[..5], &solve]
            .map(|arguments| process(arguments, (2_000_000 / nodes).clamp(1, 5)));
        let (first, second) = (nominal.0 / info.0, robust.0 / nominal.0);
        println!(
            "{:<16}{nodes:>10}{:>9.3}{:>9.3}{:>9.3}{first:>14.2}{second:>16.1}{:>9}{:>9}",
            "series-parallel",
            info.0,
            nominal.0,
            robust.0,
            nominal.1 / nodes,
            robust.1 / nodes
        );
    }

    println!("\none pass: nanoseconds for each node and cell, and the first against that at 10,000 nodes");
    println!("{:<16}{:>10}{:>9}{:>9}{:>9}{:>9}", "graph", "nodes", "1 lane", "4 lanes", "8 lanes", "ratio");
    for (name, is_tree) in [("tree", true), ("series-parallel", false)] {
        let mut smallest = None;
        for nodes in SIZES {
            let thin = Thin::new(is_tree, nodes);
            let [one, four, eight] = [pass::<1>(&thin, nodes), pass::<4>(&thin, nodes), pass::<8>(&thin, nodes)];
            println!(
                "{name:<16}{nodes:>10}{one:>9.1}{four:>9.1}{eight:>9.1}{:>9.2}",
                one / *smallest.get_or_insert(one)
            );
        }
    }
}

/// The mean over passes that together cover the same number of nodes at every size.
fn pass<const LANES: usize>(thin: &Thin, nodes: usize) -> f64 {
    let (mut run, repeats) = (thin.passes::<LANES>(), SIZES[3] / nodes);
    black_box(run());
    let start = Instant::now();
    (0..repeats).for_each(|_| _ = black_box(run()));
    1e9 * start.elapsed().as_secs_f64() / (repeats * nodes * LANES) as f64
}

/// The least seconds, and the peak memory in bytes.
fn process(arguments: &[&str], repeats: usize) -> (f64, usize) {
    let run = |_| {
        let start = Instant::now();
        let usage = Command::new(env!("CARGO_BIN_EXE_hedgerow"))
            .args(arguments)
            .stdout(Stdio::null())
            .spawn()
            .and_then(|mut child| child.wait4())
            .expect("hedgerow runs");
        assert!(usage.status.success(), "hedgerow {arguments:?} failed");
        (start.elapsed().as_secs_f64(), usage.rusage.maxrss as usize)
    };
    (0..repeats).map(run).min_by(|first, second| first.0.total_cmp(&second.0)).expect("at least one run")
}
