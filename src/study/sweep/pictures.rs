//! A sweep as a chart, and as a page with a slider over its settings.

use std::io::{self, Write};

use super::{Entry, Sweep};
use crate::families::prize_tree::describe;
use crate::render::charts::{self, Captions};
use crate::render::picture::{self, Control, Curve, CurvePoint};
use crate::render::wording::{rounded, title};
use crate::{Status, Variant};

/// The value along which a sweep's curves run.
#[derive(Clone, Copy, Eq, PartialEq)]
enum Axis {
    Limit,
    GammaEdges,
    GammaNodes,
}

impl Sweep<'_> {
    /// Curves, or a heat map where both Gammas vary and nothing else does.
    pub fn chart(&self) -> io::Result<String> {
        if self.axis() != Axis::Limit
            && self.varies(|entry| entry.problem.gamma_edges)
            && self.varies(|entry| entry.problem.gamma_nodes)
        {
            return self.heat_map();
        }
        let ([horizontal, vertical], name) = (self.captions(), title(&self.source.instance));
        charts::curves(
            &Captions { title: &format!("{name}: {vertical} by {horizontal}"), horizontal, vertical },
            &self.curves(),
        )
    }

    pub fn write_page(&self, output: &mut dyn Write) -> io::Result<()> {
        let descriptions: Vec<_> =
            self.entries.iter().map(|entry| describe(self.network, entry.problem, entry.solution)).collect();
        let [horizontal, vertical] = self.captions();
        let control = Control::Slider { horizontal, vertical, curves: self.curves() };
        picture::write_sweep_page(&self.source.instance, &descriptions, &control, output)
    }

    fn varies<Value: PartialEq>(&self, value: impl Fn(&Entry) -> Value) -> bool {
        self.entries.iter().any(|entry| value(entry) != value(&self.entries[0]))
    }

    fn axis(&self) -> Axis {
        match (self.varies(|entry| entry.problem.gamma_edges), self.varies(|entry| entry.problem.gamma_nodes)) {
            _ if self.varies(|entry| entry.problem.variant) => Axis::Limit,
            (false, true) => Axis::GammaNodes,
            _ => Axis::GammaEdges,
        }
    }

    /// Of the horizontal and the vertical axis.
    fn captions(&self) -> [&'static str; 2] {
        let variant = self.entries[0].problem.variant;
        let horizontal = match self.axis() {
            Axis::Limit if matches!(variant, Variant::Quota(_)) => "quota",
            Axis::Limit => "budget",
            Axis::GammaEdges => "\u{393} for edges",
            Axis::GammaNodes => "\u{393} for prizes",
        };
        let vertical = match variant {
            Variant::Budget(_) => "worst-case lost prize",
            Variant::Quota(_) => "worst-case cost",
            Variant::Prize(_) => "worst-case collected prize",
            _ => "worst-case objective",
        };
        [horizontal, vertical]
    }

    /// One for each setting of the other values.
    fn curves(&self) -> Vec<Curve> {
        let (axis, mut curves) = (self.axis(), Vec::<Curve>::new());
        for (frame, Entry { problem, solution, .. }) in self.entries.iter().enumerate() {
            let (edges, nodes) = (problem.gamma_edges, problem.gamma_nodes);
            let (x, name) = match axis {
                Axis::Limit => (solution.limit, format!("\u{393} = {edges} for edges, {nodes} for prizes")),
                Axis::GammaEdges => (Some(edges), format!("\u{393} = {nodes} for prizes")),
                Axis::GammaNodes => (Some(nodes), format!("\u{393} = {edges} for edges")),
            };
            let position = curves.iter().position(|curve| curve.name == name).unwrap_or(curves.len());
            if position == curves.len() {
                curves.push(Curve { name, points: Vec::new() });
            }
            let is_proved = solution.status == Status::Optimal;
            curves[position].points.push(CurvePoint { frame, x, y: solution.objective(), is_change: false, is_proved });
        }
        for Curve { points, .. } in &mut curves {
            points.sort_by(|first, second| {
                first.x.unwrap_or(f64::INFINITY).total_cmp(&second.x.unwrap_or(f64::INFINITY))
            });
            for at in 1..points.len() {
                points[at].is_change = self.entries[points[at].frame].tree != self.entries[points[at - 1].frame].tree;
            }
        }
        curves
    }

    fn heat_map(&self) -> io::Result<String> {
        let has_prices = self.entries.iter().any(|entry| entry.price.is_some());
        let tile = |entry: &Entry| {
            let mark = if entry.solution.status == Status::Optimal { "" } else { "*" };
            let tile = if has_prices {
                entry.price.map(|price| (price, format!("{price:.2}{mark}")))
            } else {
                entry.solution.objective().map(|value| (value, rounded(value) + mark))
            };
            (entry.problem.gamma_edges, entry.problem.gamma_nodes, tile)
        };
        let unproved =
            if self.entries.iter().any(|entry| entry.tree.is_some() && entry.solution.status != Status::Optimal) {
                " (* not proved)"
            } else {
                ""
            };
        let title = format!(
            "{}: {}{unproved}",
            title(&self.source.instance),
            if has_prices { "price of robustness, %" } else { "objective" }
        );
        charts::gamma_map(&title, self.entries.iter().map(tile).collect())
    }
}
