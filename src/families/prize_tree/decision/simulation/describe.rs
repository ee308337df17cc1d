//! A simulation as the key `simulation` of an answer, and as lines of its summary.

use serde_json::{Map, Value, json};

use super::{Simulation, Spread};
use crate::families::description::wording::{counted, percent, rounded};
use crate::families::description::{Figure, Place};
use crate::model::Variant;

impl Simulation {
    pub(crate) fn figures(&self, variant: Variant) -> Vec<Figure<'static>> {
        let Self { sampling, exceeds_interval: [low, high], .. } = self;
        let (load_key, load_caption) =
            if variant.budget().is_some() { ("cost", "  cost") } else { ("lost_prize", "  lost prizes") };
        let mut stored = keys(&self.objective);
        let others = [
            ("exceeds", json!(self.exceeds)),
            ("exceeds_interval", json!(self.exceeds_interval)),
            ("exceeds_limit", json!(self.exceeds_limit)),
            ("exceeds_bound", json!(self.exceeds_bound)),
            ("samples", json!(sampling.samples)),
            ("seed", json!(sampling.seed)),
            ("draw", json!(sampling.draw.to_string())),
        ];
        let load = self.load.map(|load| (load_key, keys(&load).into()));
        stored.extend(others.into_iter().chain(load).map(|(key, value)| (key.to_owned(), value)));
        let drawn = format!("{}, {}, seed {}", counted(sampling.samples, "sample"), sampling.draw, sampling.seed);
        let interval = format!("95% confidence: {} to {}", percent(*low), percent(*high));
        let line = |caption, text: Option<String>| Figure::shown(caption, text);
        let figures = [
            Figure::stored("simulation", stored),
            line("simulation", Some(drawn)),
            line("  objective", Some(text(&self.objective, variant.is_maximised()))),
            line(load_caption, self.load.map(|load| text(&load, false))),
            line("  exceeds", Some(percent(self.exceeds))).noted(interval),
            line("  over the limit", self.exceeds_limit.map(percent)),
            line("  binomial bound", self.exceeds_bound.map(percent)),
        ];
        figures.map(|figure| figure.placed(Place::AfterBound)).into()
    }
}

fn keys(spread: &Spread) -> Map<String, Value> {
    let Spread { mean, min, p1, p5, p50, p95, p99, max } = *spread;
    let names = ["mean", "min", "p1", "p5", "p50", "p95", "p99", "max"];
    names.map(str::to_owned).into_iter().zip([mean, min, p1, p5, p50, p95, p99, max].map(Value::from)).collect()
}

/// With the tail that is bad.
fn text(spread: &Spread, is_maximised: bool) -> String {
    let Spread { mean, min, p1, p5, p50, p95, p99, max } = *spread;
    let tail =
        if is_maximised { [("p5", p5), ("p1", p1), ("min", min)] } else { [("p95", p95), ("p99", p99), ("max", max)] };
    let parts = [("mean", mean), ("p50", p50)].into_iter().chain(tail);
    parts.map(|(name, value)| format!("{name} {}", rounded(value))).collect::<Vec<_>>().join("; ")
}
