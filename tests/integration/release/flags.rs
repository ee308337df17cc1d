//! Every subcommand with every flag, value and output format.

use crate::common::*;

/// `$` stands for a scratch folder.
const TABLES: &str = "$/edges.csv --prizes $/nodes.csv --edge-columns source=from,target=to,cost=3 \
                      --node-columns node=node,prize=worth --decimal point";
const INSTANCE: &str = "--alpha 0.5 --beta 0.5 --prize-scale 2 --root a";
const GAMMAS: &str = "--gamma-edges 1 --gamma-nodes 0.5";
const LISTS: &str = "--gamma-edges 0,1 --gamma-nodes 0..2:2";
const VARIANTS: [&str; 6] =
    ["--objective gw", "--objective net-worth", "--budget 5", "--budget 50%", "--quota 9", "--quota 50%"];
const PERIODS: &str = "--periods 2 --length-limit 5,6 --period-budget 7 --period-budget 1-2:9";
const LIMITS: &str = "--time-limit 600 --gap 1% --threads 2";

struct Village(Scratch);

impl Village {
    fn new() -> Self {
        let scratch = Scratch::new();
        scratch.write("edges.csv", "from,to,cost\na,b,4\nb,c,5\n");
        scratch.write("nodes.csv", "node,worth\nb,10\nc,1\n");
        Self(scratch)
    }

    /// The command must succeed, and write each of its outputs.
    #[track_caller]
    fn run(&self, line: &str) -> Run {
        let words =
            line.split_whitespace().map(|word| word.strip_prefix("$/").map_or(word.into(), |name| self.0.path(name)));
        let words: Vec<_> = words.collect();
        let done = run(&words.iter().map(String::as_str).collect::<Vec<_>>()).succeeds();
        for pair in
            words.windows(2).filter(|pair| pair[0] == "-o" || pair[0].ends_with("output") || pair[0] == "--plot")
        {
            assert!(std::fs::metadata(&pair[1]).is_ok_and(|file| file.len() > 0), "{line} did not write {}", pair[1]);
        }
        done
    }
}

#[test]
fn solve_and_verify() {
    let village = Village::new();
    for (variant, optimum) in VARIANTS.into_iter().zip([8.5, 19.0, 27.0, 27.0, 6.0, 6.0]) {
        let solve = format!("solve {TABLES} {INSTANCE} {GAMMAS} {variant} {LIMITS} --json -o $/tree.json");
        assert_eq!(village.run(&solve).json()["objective"], optimum, "{variant}");
        village.run(&format!("verify {TABLES} $/tree.json"));
        village.run(&format!("verify {TABLES} $/tree.json {INSTANCE}"));
    }
    for method in ["auto", "lemma", "dp", "mip-compact", "mip-compact-cuts", "mip-robust-cuts", "mip-flow"] {
        assert_optimum(&village.run(&format!("solve {TABLES} --root a --method {method} --json")).json(), 5.0);
    }
    assert_optimum(&village.run(&format!("solve {TABLES} --budget 0 --method mip-mixed --json")).json(), 1.0);
    for method in ["two-stage", "extensive"] {
        assert_eq!(solve("tests/format_1/scenarios.stp", &format!("--method {method}"))["status"], "optimal");
    }
    let outputs = ["json", "sol", "csv", "graphml", "dot", "gv"].map(|format| format!("--output $/tree.{format}"));
    village.run(&format!("solve {TABLES} {} --plot $/tree.svg", outputs.join(" ")));
    village.run(&format!("solve {TABLES} {PERIODS} -o $/plan.json --plot $/plan.svg"));
    village.run(&format!("solve {}", TABLES.replace("point", "comma")));
}

#[test]
fn studies() {
    let village = Village::new();
    for (number, variant) in VARIANTS.into_iter().enumerate() {
        let shared = format!("{TABLES} {INSTANCE} {variant} {LIMITS}");
        village
            .run(&format!("sweep {shared} {LISTS} --method lemma --json -o $/a.json --output $/a.csv --plot $/a.svg"));
        village.run(&format!("batch {shared} {LISTS} --method lemma --shard 1/2 --output $/{number}.jsonl"));
        village.run(&format!("compare {shared} {GAMMAS} --methods lemma,mip-flow --json -o $/b.json --output $/b.csv"));
    }
    village.run(&format!("sweep {TABLES} --budget 10%..90%:40 --csv"));
    village.run(&format!("batch {TABLES} {PERIODS} -o $/periods.jsonl"));
    village.run(&format!("compare {TABLES} {PERIODS} --methods auto --csv --plot $/b.svg"));
    village.run(&format!("compare {TABLES} --profile $/c.svg"));
    for grouping in ["prefix", "folder", "instance"] {
        village.run(&format!(
            "report $/0.jsonl $/1.jsonl --group-by {grouping} --csv -o $/r.txt -o $/r.csv --output $/r.html"
        ));
    }
}

#[test]
fn tools() {
    let village = Village::new();
    for variant in VARIANTS {
        village.run(&format!("info {TABLES} {INSTANCE} {GAMMAS} {variant} --json"));
        village.run(&format!("export {TABLES} {INSTANCE} {GAMMAS} {variant} -o $/model.lp"));
    }
    village.run(&format!("info {TABLES} {PERIODS}"));
    village.run(&format!("export {TABLES} --output $/model.mps"));
    village.run(&format!("convert {TABLES} {INSTANCE} -o $/copy.stp"));
    for format in ["csv", "tsv"] {
        village.run(&format!("convert $/copy.stp --output $/e.{format} --prizes-output $/n.{format}"));
    }
    for shape in ["tree", "two-tree", "series-parallel", "geometric", "grid"] {
        village.run(&format!("generate {shape} --nodes 9 --seed 1 --alpha 0.1 --beta 0.2 --output $/{shape}.stp"));
    }
    village.run(&format!("generate from {TABLES} -o $/wide.stp"));
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        assert!(village.run(&format!("completions {shell}")).stdout.contains("gamma-edges"));
    }
    for flag in ["--version", "-V", "--help", "-h", "help solve"] {
        assert!(village.run(flag).stdout.contains("hedgerow"));
    }
}
