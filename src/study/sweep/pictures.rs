//! A sweep as a chart, and as a page with a slider over its settings.

use std::io::{self, Write};

use super::{Column, NODES, Row, Sweep};
use crate::families::interface::Describe;
use crate::render::charts::{self, Captions, Target};
use crate::render::picture::{self, Control, Curve, CurvePoint};
use crate::render::wording::{percent, rounded, title};
use crate::{Status, Variant};

/// The value along which a sweep's curves run.
#[derive(Clone, Copy)]
enum Axis {
    Limit,
    Tuning(Column),
    GammaEdges,
    GammaNodes,
}

impl Sweep<'_> {
    /// Price against risk if a risk is given. Else curves, or a heat map where both Gammas vary and nothing else does.
    pub fn chart(&self) -> io::Result<String> {
        let (axis, name) = (self.axis(), title(&self.rows[0].source().instance));
        if let Some(risk) = self.study.risk {
            return self.risk_chart(&name, risk);
        }
        if matches!(axis, Axis::GammaEdges) && self.varies(|row| row.problem.gamma_nodes) {
            return self.heat_map(&name);
        }
        let [horizontal, vertical] = self.captions(axis);
        let captions = Captions { title: &format!("{name}: {vertical} by {horizontal}"), horizontal, vertical };
        charts::curves(&captions, &self.curves(axis), None)
    }

    pub fn write_page(&self, output: &mut dyn Write) -> io::Result<()> {
        let descriptions: Vec<_> = self.rows.iter().map(Row::describe).collect();
        let axis = if self.study.is_search { self.gamma_axis() } else { self.axis() };
        let [horizontal, vertical] = self.captions(axis);
        let control = Control::Slider { horizontal, vertical, curves: self.curves(axis) };
        picture::write_sweep_page(&self.rows[0].source().instance, &descriptions, &control, output)
    }

    fn axis(&self) -> Axis {
        match self.tunings().first() {
            _ if self.varies(|row| row.problem.variant) => Axis::Limit,
            Some(&column) => Axis::Tuning(column),
            None => self.gamma_axis(),
        }
    }

    fn gamma_axis(&self) -> Axis {
        match (self.varies(|row| row.problem.gamma_edges), self.varies(|row| row.problem.gamma_nodes)) {
            (false, true) => Axis::GammaNodes,
            _ => Axis::GammaEdges,
        }
    }

    /// Of the horizontal and the vertical axis.
    fn captions(&self, axis: Axis) -> [&'static str; 2] {
        let variant = self.rows[0].problem.variant;
        let vertical = match variant {
            Variant::Budget(_) => "worst-case lost prize",
            Variant::Quota(_) => "worst-case cost",
            Variant::Prize(_) => "worst-case collected prize",
            _ => "worst-case objective",
        };
        match axis {
            Axis::Limit => [variant.limit_name(), vertical],
            Axis::Tuning(("prize_scale", _)) => ["prize scale", "nodes"],
            Axis::Tuning(("tree_cost", _)) => ["tree cost", "nodes"],
            Axis::Tuning((name, _)) => [name, vertical],
            Axis::GammaEdges => ["\u{393} for edges", vertical],
            Axis::GammaNodes => ["\u{393} for prizes", vertical],
        }
    }

    /// One for each setting of the other values.
    fn curves(&self, axis: Axis) -> Vec<Curve> {
        let (counts_nodes, mut curves) = (self.captions(axis)[1] == NODES.0, Vec::<Curve>::new());
        let (tunings, has_gammas) = (self.tuning_names(), self.varies(|row| self.place(row, axis).1));
        for (frame, row) in self.rows.iter().enumerate() {
            let ((x, gammas), mut names) = (self.place(row, axis), tunings(row));
            names.retain(|name| !name.starts_with(self.captions(axis)[0]));
            names.extend((has_gammas || names.is_empty()).then_some(gammas));
            let name = names.join(", ");
            let position = curves.iter().position(|curve| curve.name == name).unwrap_or(curves.len());
            if position == curves.len() {
                curves.push(Curve { name, points: Vec::new() });
            }
            let y = if counts_nodes { NODES.1(row).as_f64() } else { row.solution.objective() };
            let is_proved = row.solution.status == Status::Optimal;
            curves[position].points.push(CurvePoint { frame, x, y, is_change: false, is_proved });
        }
        for Curve { points, .. } in &mut curves {
            points.sort_by(|first, second| {
                first.x.unwrap_or(f64::INFINITY).total_cmp(&second.x.unwrap_or(f64::INFINITY))
            });
            for at in 1..points.len() {
                points[at].is_change = self.numbers[points[at].frame] != self.numbers[points[at - 1].frame];
            }
        }
        curves
    }

    /// A row's value on the axis, and the Gammas that its curve holds.
    fn place(&self, row: &Row, axis: Axis) -> (Option<f64>, String) {
        let (edges, nodes) = (row.problem.gamma_edges, row.problem.gamma_nodes);
        let both = || format!("\u{393} = {edges} for edges, {nodes} for prizes");
        let (x, gammas) = match axis {
            Axis::Limit => (row.solution.limit, both()),
            Axis::Tuning(column) => (column.1(row).as_f64(), both()),
            Axis::GammaEdges => (Some(edges), format!("\u{393} = {nodes} for prizes")),
            Axis::GammaNodes => (Some(nodes), format!("\u{393} = {edges} for edges")),
        };
        let searched = if row.is_lowered { "one \u{393} lowered alone" } else { "both \u{393} rising together" };
        (x, if self.study.is_search { searched.to_owned() } else { gammas })
    }

    /// The curves follow Gamma. Where an optimum of 0 leaves no prices, the objective stands in.
    fn risk_chart(&self, name: &str, risk: f64) -> io::Result<String> {
        let (axis, has_prices) =
            (self.gamma_axis(), self.rows.iter().all(|row| row.price.is_some() || row.simulation.is_none()));
        let at = |frame: usize| {
            let row = &self.rows[frame];
            (
                row.simulation.as_ref().map(|own| 100.0 * own.exceeds),
                if has_prices { row.price } else { row.solution.objective() },
            )
        };
        let mut curves = self.curves(axis);
        curves.iter_mut().flat_map(|curve| &mut curve.points).for_each(|point| (point.x, point.y) = at(point.frame));
        let mark = |frame: usize| {
            let ((x, y), problem) = (at(frame), self.rows[frame].problem);
            Some((x?, y?, format!("\u{393} = {} and {}", problem.gamma_edges, problem.gamma_nodes)))
        };
        let marks = self.choices().into_iter().filter_map(|choice| mark(choice.1?)).collect();
        let target = Target {
            x: 100.0 * risk,
            name: format!("a risk of {}", percent(risk)),
            marks,
            mark_name: "least protection",
        };
        let vertical = if has_prices { "price of robustness, %" } else { self.captions(axis)[1] };
        let horizontal = "risk: samples that exceed the promise, %";
        charts::curves(
            &Captions { title: &format!("{name}: price against risk"), horizontal, vertical },
            &curves,
            Some(&target),
        )
    }

    fn heat_map(&self, name: &str) -> io::Result<String> {
        let has_prices = self.rows.iter().any(|row| row.price.is_some());
        let tile = |row: &Row| {
            let mark = if row.solution.status == Status::Optimal { "" } else { "*" };
            let tile = if has_prices {
                row.price.map(|price| (price, format!("{price:.2}{mark}")))
            } else {
                row.solution.objective().map(|value| (value, rounded(value) + mark))
            };
            (row.problem.gamma_edges, row.problem.gamma_nodes, tile)
        };
        let is_unproved = |row: &Row| row.solution.tree.is_some() && row.solution.status != Status::Optimal;
        let unproved = if self.rows.iter().any(is_unproved) { " (* not proved)" } else { "" };
        let title = format!("{name}: {}{unproved}", if has_prices { "price of robustness, %" } else { "objective" });
        charts::gamma_map(&title, self.rows.iter().map(tile).collect())
    }
}
