//! Line charts: the curves of a sweep, and performance profiles.

use std::io;
use std::ops::Range;

use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::{Canvas, Captions, Drawn, FONT, anchored, frame, svg};
use crate::render::colours::PALETTE;
use crate::render::picture::Curve;
use crate::render::wording::{printable, rounded, significant};

const SIZE: (u32, u32) = (760, 480);
const LEGEND_ROW: u32 = 22;
const LEGEND_COLUMNS: usize = 2;

type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;

pub struct Series {
    pub name: String,
    pub points: Vec<(f64, f64)>,
}

/// A value of the horizontal axis that is aimed at, and the points that were chosen for it, each with its label.
pub struct Target {
    pub x: f64,
    pub name: String,
    pub marks: Vec<(f64, f64, String)>,
    pub mark_name: &'static str,
}

/// A filled point has another tree than the one before it.
pub fn curves(captions: &Captions, curves: &[Curve], target: Option<&Target>) -> io::Result<String> {
    let points = || curves.iter().flat_map(|curve| &curve.points);
    let across = extent(points().filter_map(|point| point.x).chain(target.map(|target| target.x)));
    let up = extent(points().filter_map(|point| point.y));
    let is_proved = points().all(|point| point.is_proved || point.y.is_none());
    let entries = curves.len() + 2 + usize::from(!is_proved);
    svg(size(entries + 2 * usize::from(target.is_some())), |canvas| {
        let (plot, legend) = canvas.split_vertically(SIZE.1);
        let mut chart = frame(&plot, captions).build_cartesian_2d(across, up)?;
        draw_axes(&mut chart, captions, &|value| rounded(*value))?;
        for (index, curve) in curves.iter().enumerate() {
            let placed = || curve.points.iter().filter_map(|point| Some((point.x.zip(point.y)?, point)));
            let style = colour(index).stroke_width(2);
            chart.draw_series(LineSeries::new(placed().map(|(at, _)| at), style))?;
            for (at, point) in placed() {
                let area = chart.plotting_area();
                let radius = if point.is_change { 5 } else { 3 };
                area.draw(&Circle::new(at, radius, if point.is_change { style.filled() } else { WHITE.filled() }))?;
                area.draw(&Circle::new(at, radius, style.stroke_width(1)))?;
                if !point.is_proved {
                    area.draw(&Cross::new(at, 7, BLACK))?;
                }
            }
            let (x, y) = entry(&legend, index, &curve.name)?;
            legend.draw(&PathElement::new([(x - 14, y), (x + 14, y)], style.stroke_width(3)))?;
        }
        legend.draw(&Circle::new(entry(&legend, curves.len(), "the tree changes")?, 5, BLACK.filled()))?;
        legend.draw(&Circle::new(
            entry(&legend, curves.len() + 1, "the first tree, or the same as before")?,
            3,
            BLACK,
        ))?;
        if !is_proved {
            legend.draw(&Cross::new(entry(&legend, curves.len() + 2, "not proved optimal")?, 7, BLACK))?;
        }
        target.map_or(Ok(()), |target| draw_target(&chart, &legend, entries, target))
    })
}

/// Its entries in the legend start at `first`.
fn draw_target(chart: &Chart, legend: &Canvas, first: usize, target: &Target) -> Drawn {
    let (area, up, line, ring) =
        (chart.plotting_area(), chart.y_range(), RGBColor(130, 130, 130), BLACK.stroke_width(2));
    area.draw(&PathElement::new([(target.x, up.start), (target.x, up.end)], line))?;
    for (x, y, label) in &target.marks {
        let label = Text::new(label.clone(), (14, -14), anchored(16, HPos::Left, &BLACK));
        area.draw(&(EmptyElement::at((*x, *y)) + Circle::new((0, 0), 9, ring) + label))?;
    }
    let (x, y) = entry(legend, first, &target.name)?;
    legend.draw(&PathElement::new([(x, y - 9), (x, y + 9)], line))?;
    Ok(legend.draw(&Circle::new(entry(legend, first + 1, target.mark_name)?, 9, ring))?)
}

/// Shares from 0 to 1, over the base-2 logarithm of a ratio. Profiles often coincide, so each is thinner than the one
/// that it may cover.
pub fn profiles(captions: &Captions, series: &[Series]) -> io::Result<String> {
    let across = extent(series.iter().flat_map(|series| &series.points).map(|point| point.0));
    svg(size(series.len()), |canvas| {
        let (plot, legend) = canvas.split_vertically(SIZE.1);
        let mut chart = frame(&plot, captions).build_cartesian_2d(across, -0.03..1.03)?;
        draw_axes(&mut chart, captions, &|value| significant(value.exp2(), if value.fract() == 0.0 { 9 } else { 2 }))?;
        for (index, Series { name, points }) in series.iter().enumerate() {
            let style = colour(index).stroke_width(2 + 3 * (series.len() - 1 - index).min(PALETTE.len()) as u32);
            chart.draw_series(LineSeries::new(points.iter().copied(), style))?;
            let (x, y) = entry(&legend, index, name)?;
            legend.draw(&PathElement::new([(x - 14, y), (x + 14, y)], style))?;
        }
        Ok(())
    })
}

fn size(entries: usize) -> (u32, u32) {
    (SIZE.0, SIZE.1 + 14 + LEGEND_ROW * entries.div_ceil(LEGEND_COLUMNS) as u32)
}

/// Once the palette is used up, its colours return paler.
fn colour(index: usize) -> RGBAColor {
    PALETTE[index % PALETTE.len()].mix(if index < PALETTE.len() { 1.0 } else { 0.5 })
}

/// The values with a margin, so that a small change of a large objective shows.
fn extent(values: impl Iterator<Item = f64>) -> Range<f64> {
    let (low, high) =
        values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| (low.min(value), high.max(value)));
    let (low, high) = if low <= high { (low, high) } else { (0.0, 1.0) };
    let margin = if high - low > 1e-9 * high.abs() { 0.04 * (high - low) } else { (0.1 * high.abs()).max(0.5) };
    low - margin..high + margin
}

fn draw_axes(chart: &mut Chart, captions: &Captions, across: &dyn Fn(&f64) -> String) -> Drawn {
    let up = |value: &f64| rounded(*value);
    let mut mesh = chart.configure_mesh();
    mesh.x_desc(captions.horizontal).y_desc(captions.vertical).x_labels(7).y_labels(7);
    mesh.x_label_formatter(across).y_label_formatter(&up).label_style((FONT, 16)).axis_desc_style((FONT, 18));
    Ok(mesh.max_light_lines(0).bold_line_style(RGBColor(230, 230, 230)).draw()?)
}

/// Writes a name in the legend, and gives the place of its symbol.
fn entry(legend: &Canvas, index: usize, name: &str) -> Result<(i32, i32), Box<dyn std::error::Error>> {
    let (x, y) = (120 + 310 * (index % LEGEND_COLUMNS) as i32, 8 + LEGEND_ROW as i32 * (index / LEGEND_COLUMNS) as i32);
    legend.draw(&Text::new(printable(name), (x + 22, y), anchored(16, HPos::Left, &BLACK)))?;
    Ok((x, y))
}
