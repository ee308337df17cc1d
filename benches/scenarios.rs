//! How the time for a stochastic problem grows with its scenarios, and falls with a second thread. See `docs/benchmarks.md`.

mod common;

use clap::Parser;
use common::{Options, assert_agree};

#[derive(Parser)]
struct Arguments {
    #[command(flatten)]
    options: Options,
}

fn main() {
    let Arguments { options } = Arguments::parse();
    println!(
        "{:<20}{:>10}{:>12}{:>16}{:>13}{:>10}",
        "instance", "scenarios", "one thread", "for a scenario", "two threads", "speed-up"
    );
    options.for_each_instance(|file| {
        let count = options.hedgerow("info", file, "").1["scenarios"].as_f64().expect("an instance with scenarios");
        let [alone, together] = [1, 2].map(|threads| options.solve(file, &format!("--threads {threads}")));
        assert_agree(file, alone.optimum, together.optimum);
        let (name, note) =
            (file.rsplit('/').next().unwrap_or(file), if alone.optimum.is_some() { "" } else { "  unproved" });
        let (one, two) = (alone.seconds, together.seconds);
        println!("{name:<20}{count:>10}{one:>12.3}{:>16.4}{two:>13.3}{:>10.2}{note}", one / count, one / two);
    });
}
