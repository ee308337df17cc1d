//! The results of batches, merged and summarised by group.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::io::{self, Write};

use quick_xml::escape::escape;
use serde_json::json;

use crate::families::prize_tree::price_of_robustness::price_of_robustness;
use crate::render::Table;
use crate::render::charts::{self, Tile};
use crate::render::wording::{counted, number, printable, significant};
use crate::study::batch::{Record, Tag};

const STYLE: &str = "body{font:15px Helvetica,Arial,sans-serif;margin:2em;color:#222}table{border-collapse:collapse}\
td,th{padding:.25em .7em;text-align:right;border-bottom:1px solid #ddd}svg{max-width:100%;height:auto}";

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub enum Grouping {
    /// The letters that a file's name starts with: K for K100.1
    #[default]
    Prefix,
    /// The file's folder
    Folder,
    /// The file itself
    Instance,
}

/// The group, the setting and the method, then the bits of the two Gammas, which sort as they do.
type RowKey = ((String, String, String), u64, u64);

#[derive(Default)]
struct Statistics {
    runs: usize,
    proved: usize,
    /// Of the proved runs whose ordinary problem is proved too.
    prices: Vec<f64>,
    seconds: Vec<f64>,
}

pub struct Report {
    rows: BTreeMap<RowKey, Statistics>,
    missing: Vec<String>,
    failed: Vec<String>,
    has_manifest: bool,
}

impl Report {
    /// Of the records of one run, the last that the manifest asks for counts, or else the last of all.
    pub fn new(records: Vec<Record>, planned: Vec<Tag>, grouping: Grouping) -> Self {
        let wanted: HashSet<_> = planned.iter().map(|tag| tag.key.clone()).collect();
        let outdated: HashSet<_> = planned.iter().map(describe).collect();
        let mut latest = BTreeMap::new();
        for record in records
            .iter()
            .filter(|record| wanted.contains(&record.batch.key) || !outdated.contains(&describe(&record.batch)))
        {
            // Two files can have the same name and folder name. If the manifest has both, content tells them apart.
            let content = wanted.contains(&record.batch.key).then_some(&record.batch.content);
            latest.insert((describe(&record.batch), content), record);
        }
        let present: HashSet<_> = records.iter().map(|record| &record.batch.key).collect();
        let mut missing: Vec<_> = if planned.is_empty() {
            gaps(latest.values().map(|record| &record.batch).collect())
        } else {
            planned.iter().filter(|tag| !present.contains(&tag.key)).map(describe).collect()
        };
        missing.sort();
        missing.dedup();

        let nominal_key = |record: &Record| {
            (record.batch.content.clone(), record.batch.setting.clone(), record.limit.map(f64::to_bits))
        };
        let proved = |record: &Record| record.objective.filter(|_| record.status == "optimal");
        let is_nominal = |record: &&&Record| record.batch.gamma_edges == 0.0 && record.batch.gamma_nodes == 0.0;
        let nominal: HashMap<_, _> = latest
            .values()
            .filter(is_nominal)
            .filter_map(|record| Some((nominal_key(record), proved(record)?)))
            .collect();
        let mut rows = BTreeMap::<RowKey, Statistics>::new();
        for record in latest.values().filter(|record| record.error.is_none()) {
            let tag = &record.batch;
            let statistics = rows
                .entry((
                    (group(&tag.name, grouping), tag.setting.clone(), tag.method.clone()),
                    tag.gamma_edges.to_bits(),
                    tag.gamma_nodes.to_bits(),
                ))
                .or_default();
            statistics.runs += 1;
            statistics.proved += usize::from(matches!(record.status.as_str(), "optimal" | "infeasible"));
            statistics.seconds.extend(record.seconds);
            let is_maximised = matches!(record.variant.as_deref(), Some("net-worth" | "prize"));
            let by_reference =
                || price_of_robustness(proved(record)?, *nominal.get(&nominal_key(record))?, is_maximised);
            statistics.prices.extend(record.price_percent.or_else(by_reference));
        }
        let failed = latest
            .values()
            .filter_map(|record| Some(format!("{}: {}", describe(&record.batch), record.error.as_ref()?)))
            .collect();
        Self { rows, missing, failed, has_manifest: !planned.is_empty() }
    }

    pub fn table(&self) -> Table {
        self.tabulate(true)
    }

    /// One sentence a line on what is missing or failed.
    pub fn notes(&self) -> Vec<String> {
        let listed = |what: &str, runs: &[String]| {
            let heading = (!runs.is_empty()).then(|| format!("{} {what}:", counted(runs.len(), "run")));
            heading.into_iter().chain(runs.iter().map(|run| format!("  {}", printable(run)))).collect::<Vec<_>>()
        };
        let caveat = (!self.has_manifest).then(|| {
            "No .plan file lies beside the results, so only gaps between instances and settings can be seen.".to_owned()
        });
        [listed("missing", &self.missing), listed("failed", &self.failed), caveat.into_iter().collect()].concat()
    }

    pub fn write_text(&self, output: &mut dyn Write) -> io::Result<()> {
        self.tabulate(false).write_text(output)?;
        writeln!(output, "\n{}", self.verdict())?;
        self.notes().iter().try_for_each(|note| writeln!(output, "{note}"))
    }

    pub fn write_html(&self, output: &mut dyn Write) -> io::Result<()> {
        writeln!(
            output,
            "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><title>Hedgerow report</title><style>{STYLE}</style></head><body>"
        )?;
        writeln!(
            output,
            "<h1>Hedgerow report</h1>\n<p>{}</p>\n<pre>{}</pre>",
            self.verdict(),
            escape(self.notes().join("\n"))
        )?;
        let rows: Vec<_> = self.rows.iter().collect();
        for block in rows.chunk_by(|first, second| first.0.0 == second.0.0) {
            let (group, setting, method) = &block[0].0.0;
            writeln!(
                output,
                "<h2>{}</h2>\n<p>{}</p>",
                escape(printable(group)),
                escape(printable(&format!("{setting} --method {method}")))
            )?;
            let price = heat_map(block, "Mean price of robustness, %", |statistics| {
                spread(&statistics.prices)[1].map(|mean| (mean, format!("{mean:.2}")))
            })?;
            writeln!(
                output,
                "{price}{}",
                heat_map(block, "Mean seconds", |statistics| spread(&statistics.seconds)[1]
                    .map(|mean| (mean, significant(mean, 2))))?
            )?;
        }
        writeln!(output, "<h2>All figures</h2>\n{}</body></html>", self.tabulate(false).html())
    }

    fn verdict(&self) -> String {
        let (runs, proved) = self
            .rows
            .values()
            .fold((0, 0), |(runs, proved), statistics| (runs + statistics.runs, proved + statistics.proved));
        format!(
            "{}, {proved} proved, {} failed, {} missing. Prices are in percent of the optimum at Gamma 0.",
            counted(runs, "result"),
            self.failed.len(),
            self.missing.len()
        )
    }

    /// Unless `is_complete`, the setting and the method are left out where all rows agree on them.
    fn tabulate(&self, is_complete: bool) -> Table {
        let varies =
            |part: fn(&RowKey) -> &String| is_complete || self.rows.keys().map(part).collect::<HashSet<_>>().len() > 1;
        let (shows_setting, shows_method) = (varies(|cell| &cell.0.1), varies(|cell| &cell.0.2));
        let mut table = Table::new([
            "group",
            "gamma_edges",
            "gamma_nodes",
            "runs",
            "proved",
            "price_min",
            "price_mean",
            "price_max",
            "seconds_min",
            "seconds_mean",
            "seconds_max",
            "method",
            "setting",
        ]);
        for (((group, setting, method), edges, nodes), statistics) in &self.rows {
            let ([least, mean, most], [fastest, usual, slowest]) =
                (spread(&statistics.prices), spread(&statistics.seconds));
            let [edges, nodes] = [edges, nodes].map(|&bits| f64::from_bits(bits));
            table.push(json!([
                group,
                edges,
                nodes,
                statistics.runs,
                statistics.proved,
                least,
                mean,
                most,
                fastest,
                usual,
                slowest,
                shows_method.then_some(method),
                shows_setting.then_some(setting)
            ]));
        }
        if is_complete { table } else { table.without_empty_columns() }
    }
}

fn heat_map(block: &[(&RowKey, &Statistics)], title: &str, cell: impl Fn(&Statistics) -> Tile) -> io::Result<String> {
    let entries = block
        .iter()
        .map(|((_, edges, nodes), statistics)| (f64::from_bits(*edges), f64::from_bits(*nodes), cell(statistics)));
    charts::gamma_map(title, entries.collect())
}

fn describe(tag: &Tag) -> String {
    let flags = format!(
        "{} --gamma-edges {} --gamma-nodes {} --method {}",
        tag.setting,
        number(tag.gamma_edges),
        number(tag.gamma_nodes),
        tag.method
    );
    format!("{} {}", tag.name, flags.trim_start())
}

/// The pairs of an instance and a setting that occur apart but not together.
fn gaps(tags: Vec<&Tag>) -> Vec<String> {
    let present: HashSet<_> = tags.iter().map(|tag| describe(tag)).collect();
    let names: HashSet<_> = tags.iter().map(|tag| &tag.name).collect();
    let settings: HashSet<_> = tags.iter().map(|&tag| describe(&Tag { name: String::new(), ..tag.clone() })).collect();
    names
        .into_iter()
        .flat_map(|name| settings.iter().map(move |setting| format!("{name}{setting}")))
        .filter(|run| !present.contains(run))
        .collect()
}

fn group(name: &str, grouping: Grouping) -> String {
    let (folder, file) = name.split_once('/').unwrap_or(("", name));
    let prefix: String = file.chars().take_while(|character| character.is_alphabetic()).collect();
    match grouping {
        Grouping::Prefix if !prefix.is_empty() => prefix,
        Grouping::Prefix | Grouping::Folder => folder.to_owned(),
        Grouping::Instance => file.to_owned(),
    }
}

/// The least, the mean and the greatest.
fn spread(values: &[f64]) -> [Option<f64>; 3] {
    let mean = (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64);
    [values.iter().copied().reduce(f64::min), mean, values.iter().copied().reduce(f64::max)]
}
