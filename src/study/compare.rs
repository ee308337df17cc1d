//! Methods side by side on the same instances: their times, and whether their proofs agree.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};

use serde::Serialize;
use serde_json::json;

use crate::Method;
use crate::families::description::Headline;
use crate::render::charts::{self, Captions, Series};
use crate::render::wording::number;
use crate::render::{FORMAT_VERSION, Table};

/// Two proofs, each to 1e-9, may differ by this share.
const AGREEMENT: f64 = 3e-9;
/// Shorter times are noise, and would dominate ratios.
const SHORTEST_SECONDS: f64 = 1e-4;

#[derive(Clone, Default, Serialize)]
pub struct MethodRun {
    instance: String,
    method: String,
    status: String,
    objective: Option<f64>,
    bound: Option<f64>,
    gap: Option<f64>,
    seconds: Option<f64>,
    subproblems: Option<usize>,
    nodes: Option<usize>,
    cuts: BTreeMap<&'static str, usize>,
    #[serde(skip)]
    is_maximised: bool,
}

impl MethodRun {
    pub fn new(instance: &str, method: Method, headline: &Headline) -> Self {
        Self {
            status: headline.status.to_string(),
            objective: headline.objective,
            bound: headline.bound,
            gap: headline.gap(),
            seconds: Some(headline.elapsed.as_secs_f64()),
            subproblems: Some(headline.solved_subproblems),
            nodes: Some(headline.effort.nodes),
            cuts: headline.effort.cuts.clone(),
            is_maximised: headline.is_maximised,
            ..Self::refused(instance, method)
        }
    }

    pub fn refused(instance: &str, method: Method) -> Self {
        Self {
            instance: instance.to_owned(),
            method: method.to_string(),
            status: "refused".to_owned(),
            ..Self::default()
        }
    }

    fn is_finished(&self) -> bool {
        matches!(self.status.as_str(), "optimal" | "infeasible" | "gap-limit")
    }

    fn time(&self) -> Option<f64> {
        self.seconds.map(|seconds| seconds.max(SHORTEST_SECONDS))
    }

    /// Whether this run proves that the other's tree cannot exist.
    fn refutes(&self, other: &Self) -> bool {
        let sign = if self.is_maximised { -1.0 } else { 1.0 };
        other.objective.is_some_and(|objective| {
            self.status == "infeasible"
                || self
                    .bound
                    .is_some_and(|bound| sign * (bound - objective) > AGREEMENT * objective.abs().max(bound.abs()))
        })
    }
}

#[derive(Serialize)]
struct Summary<'a> {
    method: &'a str,
    finished: usize,
    runs: usize,
    total_seconds: f64,
    geometric_mean_seconds: Option<f64>,
    /// To the first method. A run that was stopped counts with the time that it used.
    geometric_mean_ratio: Option<f64>,
}

pub struct Comparison {
    methods: Vec<String>,
    /// For each instance, one run of each method.
    pub instances: Vec<Vec<MethodRun>>,
}

impl Comparison {
    pub fn new(methods: Vec<String>) -> Self {
        Self { methods, instances: Vec::new() }
    }

    /// A sentence for each tree that beats another method's proof.
    pub fn contradictions(&self) -> Vec<String> {
        let pairs = self
            .instances
            .iter()
            .flat_map(|runs| runs.iter().flat_map(move |first| runs.iter().map(move |second| (first, second))));
        let shown = |value: Option<f64>| value.map_or("infeasibility".to_owned(), number);
        let sentence = |(proof, tree): (&MethodRun, &MethodRun)| {
            format!(
                "{}: {} proves {}, but {} has a tree worth {}",
                proof.instance,
                proof.method,
                shown(proof.bound),
                tree.method,
                shown(tree.objective)
            )
        };
        pairs.filter(|(proof, tree)| proof.refutes(tree)).map(sentence).collect()
    }

    pub fn runs(&self) -> Table {
        let runs = || self.instances.iter().flatten();
        let kinds: BTreeSet<_> = runs().flat_map(|run| run.cuts.keys().copied()).collect();
        let fixed = ["instance", "method", "status", "objective", "bound", "gap", "seconds", "subproblems", "nodes"]
            .map(str::to_owned);
        let mut table = Table::new(fixed.into_iter().chain(kinds.iter().map(|kind| format!("cuts_{kind}"))));
        for run in runs() {
            let cells = [
                json!(run.instance),
                json!(run.method),
                json!(run.status),
                json!(run.objective),
                json!(run.bound),
                json!(run.gap),
                json!(run.seconds),
                json!(run.subproblems),
                json!(run.nodes),
            ];
            table.push(
                cells.into_iter().chain(kinds.iter().map(|kind| json!(run.cuts.get(kind).unwrap_or(&0)))).collect(),
            );
        }
        table
    }

    pub fn write_text(&self, output: &mut dyn Write) -> io::Result<()> {
        self.runs().write_text(output)?;
        writeln!(output)?;
        let mut table = Table::new([
            "method",
            "finished",
            "runs",
            "total_seconds",
            "geometric_mean_seconds",
            "geometric_mean_ratio",
        ]);
        for row in self.summaries() {
            table.push(json!([
                row.method,
                row.finished,
                row.runs,
                row.total_seconds,
                row.geometric_mean_seconds,
                row.geometric_mean_ratio
            ]));
        }
        table.write_text(output)
    }

    pub fn write_json(&self, output: &mut dyn Write) -> io::Result<()> {
        let whole = json!({"format_version": FORMAT_VERSION, "runs": self.instances.concat(), "methods": self.summaries(), "contradictions": self.contradictions()});
        writeln!(output, "{whole}")
    }

    /// The performance profile of Dolan and Moré.
    pub fn profile(&self) -> io::Result<String> {
        let finished = |run: &MethodRun| run.time().filter(|_| run.is_finished());
        let ratio = |runs: &Vec<MethodRun>, method: usize| {
            Some((finished(&runs[method])? / runs.iter().filter_map(finished).reduce(f64::min)?).log2())
        };
        let ratios: Vec<Vec<_>> = (0..self.methods.len())
            .map(|method| self.instances.iter().filter_map(|runs| ratio(runs, method)).collect())
            .collect();
        let end = ratios.iter().flatten().copied().fold(1.0, f64::max).ceil();
        let series = ratios.into_iter().zip(&self.methods).map(|(mut ratios, name)| {
            ratios.sort_by(f64::total_cmp);
            let share = |count: usize| count as f64 / self.instances.len().max(1) as f64;
            let steps = ratios
                .iter()
                .enumerate()
                .flat_map(|(before, &ratio)| [(ratio, share(before)), (ratio, share(before + 1))]);
            Series {
                name: name.clone(),
                points: [(0.0, 0.0)].into_iter().chain(steps).chain([(end, share(ratios.len()))]).collect(),
            }
        });
        let captions = Captions {
            title: "Performance profile",
            horizontal: "time, as a multiple of the fastest method's",
            vertical: "share of instances finished",
        };
        charts::profiles(&captions, &series.collect::<Vec<_>>())
    }

    fn summaries(&self) -> Vec<Summary<'_>> {
        let summary = |index: usize| {
            let runs = || self.instances.iter().map(move |runs| &runs[index]);
            Summary {
                method: &self.methods[index],
                finished: runs().filter(|run| run.is_finished()).count(),
                runs: self.instances.len(),
                total_seconds: runs().filter_map(|run| run.seconds).sum(),
                geometric_mean_seconds: geometric_mean(runs().filter_map(MethodRun::time)),
                geometric_mean_ratio: geometric_mean(
                    self.instances.iter().filter_map(|runs| Some(runs[index].time()? / runs[0].time()?)),
                ),
            }
        };
        (0..self.methods.len()).map(summary).collect()
    }
}

fn geometric_mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let (count, sum) = values.fold((0.0, 0.0), |(count, sum), value| (count + 1.0, sum + value.ln()));
    (count > 0.0).then(|| (sum / count).exp())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn contradictions(results: [(&str, Option<f64>, Option<f64>); 2], is_maximised: bool) -> usize {
        let run = |(status, objective, bound): (&str, _, _)| MethodRun {
            status: status.to_owned(),
            objective,
            bound,
            is_maximised,
            ..MethodRun::default()
        };
        Comparison { methods: vec![String::new(); 2], instances: vec![results.map(run).to_vec()] }
            .contradictions()
            .len()
    }

    #[test]
    fn a_tree_beyond_another_methods_bound_is_a_contradiction() {
        let optimal = |value| ("optimal", Some(value), Some(value));
        assert_eq!(contradictions([optimal(100.0), optimal(100.0 + 1e-8)], false), 0);
        assert_eq!(contradictions([optimal(100.0), optimal(100.0 + 1e-5)], false), 1);
        assert_eq!(contradictions([optimal(100.0), ("infeasible", None, None)], false), 1);
        assert_eq!(contradictions([optimal(100.0), ("time-limit", Some(120.0), Some(90.0))], false), 0);
        assert_eq!(contradictions([optimal(100.0), ("time-limit", Some(90.0), Some(120.0))], true), 0);
        assert_eq!(contradictions([optimal(100.0), ("time-limit", Some(90.0), Some(95.0))], true), 1);
    }
}
