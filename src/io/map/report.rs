//! What was done to a map: warnings for a person, and counts for the answer.

use serde_json::Value;

use super::layer::Layer;
use crate::io::interpretation::Interpretation;
use crate::model::geography::Properties;

const LISTED_FEATURES: usize = 5;

#[derive(Default)]
pub struct Report {
    pub warnings: Vec<String>,
    pub figures: Properties,
    pub interpretations: Vec<Interpretation>,
}

impl Report {
    pub fn warn(&mut self, layer: &Layer, sentence: impl std::fmt::Display) {
        self.warnings.push(format!("{}: {sentence}", layer.path.display()));
    }

    pub fn record(&mut self, key: &str, value: impl Into<Value>) {
        self.figures.insert(key.to_owned(), value.into());
    }

    /// Adds features, given by their numbers, to the count under `key`, and warns of them if there are any.
    pub fn features(&mut self, layer: &Layer, key: &str, numbers: &[usize], what: &str) {
        self.record(key, self.figures.get(key).and_then(Value::as_u64).unwrap_or(0) + numbers.len() as u64);
        if !numbers.is_empty() {
            let first = numbers.iter().take(LISTED_FEATURES).map(usize::to_string).collect::<Vec<_>>().join(", ");
            let more = if numbers.len() > LISTED_FEATURES { ", ..." } else { "" };
            self.warn(layer, format!("{} {what} (number {first}{more})", counted(numbers.len(), "feature")));
        }
    }

    /// One line on the streets and sites.
    pub fn summary(&self) -> String {
        let figure = |key: &str| self.figures.get(key).and_then(Value::as_f64).unwrap_or(0.0);
        let count = |noun: &str| counted(figure(&format!("{noun}s")) as usize, noun);
        let sources = if figure("sources") > 0.0 { format!(", {}", count("source")) } else { String::new() };
        let (streets, length) = (count("street"), figure("street_metres") / 1000.0);
        format!("{streets} of {length:.1} km in {}, {}{sources}", count("piece"), count("customer"))
    }

    /// Notes for `info` that `count` features of a layer are used as `table`.
    pub fn used(&mut self, layer: &Layer, table: &'static str, count: usize) {
        let (file, format) = (layer.path.display().to_string(), layer.format.clone());
        self.record(table, count);
        let (table, rows) = (Some(table), Some(count));
        self.interpretations.push(Interpretation { file, format, table, rows, ..Interpretation::default() });
    }
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
