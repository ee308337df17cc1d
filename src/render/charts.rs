//! Line charts and heat maps, as SVG text.

use std::io;

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::colours::PALETTE;
use super::wording::{number, printable, significant};

pub const FONT: &str = "Helvetica, Arial, sans-serif";
const SIZE: (u32, u32) = (760, 500);

pub type Canvas<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub type Drawn = Result<(), Box<dyn std::error::Error>>;

pub struct Captions<'a> {
    pub title: &'a str,
    pub horizontal: &'a str,
    pub vertical: &'a str,
}

pub struct Series {
    pub name: String,
    pub points: Vec<(f64, f64)>,
}

#[derive(Clone, Copy, Eq, PartialEq)]
pub enum Lines {
    /// Points with markers.
    Marked,
    /// Shares from 0 to 1, over the base-2 logarithm of a ratio.
    Profile,
}

pub fn svg(size: (u32, u32), draw: impl FnOnce(&Canvas) -> Drawn) -> io::Result<String> {
    let mut text = String::new();
    let canvas = SVGBackend::with_string(&mut text, size).into_drawing_area();
    let drawn = (|| -> Drawn {
        canvas.fill(&WHITE)?;
        draw(&canvas)?;
        Ok(canvas.present()?)
    })();
    drop(canvas);
    drawn.map(|()| text).map_err(|error| io::Error::other(error.to_string()))
}

pub fn lines(captions: &Captions, series: &[Series], style: Lines) -> io::Result<String> {
    let points = || series.iter().flat_map(|series| &series.points);
    let extent = |values: Vec<f64>| {
        let (low, high) =
            values.into_iter().fold((0.0_f64, 0.0_f64), |(low, high), value| (low.min(value), high.max(value)));
        low..if high > low { high + 0.03 * (high - low) } else { low + 1.0 }
    };
    let (across, up) = (
        extent(points().map(|point| point.0).collect()),
        if style == Lines::Profile { 0.0..1.03 } else { extent(points().map(|point| point.1).collect()) },
    );
    svg(SIZE, |canvas| {
        let (plot, key) = canvas.split_horizontally(SIZE.0 - 170);
        let mut chart = frame(&plot, captions).build_cartesian_2d(across, up)?;
        let tick = |value: &f64| significant(*value, 4);
        let across_tick = |value: &f64| {
            if style == Lines::Profile {
                significant(value.exp2(), if value.fract() == 0.0 { 9 } else { 2 })
            } else {
                tick(value)
            }
        };
        let mut mesh = chart.configure_mesh();
        mesh.x_desc(captions.horizontal)
            .y_desc(captions.vertical)
            .x_labels(7)
            .y_labels(7)
            .x_label_formatter(&across_tick)
            .y_label_formatter(&tick);
        mesh.label_style((FONT, 16))
            .axis_desc_style((FONT, 18))
            .max_light_lines(0)
            .bold_line_style(RGBColor(230, 230, 230))
            .draw()?;
        for (index, series) in series.iter().enumerate() {
            let colour = PALETTE[index % PALETTE.len()].mix(if index < PALETTE.len() { 1.0 } else { 0.5 });
            chart.draw_series(
                LineSeries::new(series.points.iter().copied(), colour.filled().stroke_width(2))
                    .point_size(if style == Lines::Marked { 3 } else { 0 }),
            )?;
            let top = 70 + 22 * index as i32;
            key.draw(&PathElement::new([(0, top), (20, top)], colour.stroke_width(3)))?;
            key.draw(&Text::new(printable(&series.name), (27, top), anchored(16, HPos::Left, &BLACK)))?;
        }
        Ok(())
    })
}

/// A value with its text.
pub type Tile = Option<(f64, String)>;

/// A heat map of tiles, each given with its Gamma for edges and for prizes.
pub fn gamma_map(title: &str, entries: Vec<(f64, f64, Tile)>) -> io::Result<String> {
    let [rows, columns] = [0, 1].map(|axis| {
        let mut values: Vec<_> = entries.iter().map(|entry| [entry.0, entry.1][axis]).collect();
        values.sort_by(f64::total_cmp);
        values.dedup();
        values
    });
    let mut cells = vec![vec![None; columns.len()]; rows.len()];
    for (edges, nodes, tile) in entries {
        cells[rows.partition_point(|&value| value < edges)][columns.partition_point(|&value| value < nodes)] = tile;
    }
    let [rows, columns] = [rows, columns].map(|values| values.into_iter().map(number).collect::<Vec<_>>());
    heat_map(
        &Captions { title, horizontal: "\u{393} for prizes", vertical: "\u{393} for edges" },
        &columns,
        &rows,
        &cells,
    )
}

/// Rows go upwards.
fn heat_map(captions: &Captions, columns: &[String], rows: &[String], cells: &[Vec<Tile>]) -> io::Result<String> {
    let largest = cells.iter().flatten().flatten().map(|cell| cell.0).fold(f64::MIN_POSITIVE, f64::max);
    let size = ((140 + 72 * columns.len() as u32).max(620), (130 + 34 * rows.len() as u32).max(420));
    svg(size, |canvas| {
        let mut chart =
            frame(canvas, captions).build_cartesian_2d(0.0..columns.len() as f64, 0.0..rows.len() as f64)?;
        chart
            .configure_mesh()
            .disable_mesh()
            .x_labels(0)
            .y_labels(0)
            .x_desc(captions.horizontal)
            .y_desc(captions.vertical)
            .axis_desc_style((FONT, 18))
            .draw()?;
        for (row, name) in rows.iter().enumerate() {
            let (x, y) = chart.backend_coord(&(0.0, row as f64 + 0.5));
            canvas.draw(&Text::new(name.as_str(), (x - 8, y), anchored(16, HPos::Right, &BLACK)))?;
            for (column, (value, text)) in
                cells[row].iter().enumerate().filter_map(|(column, cell)| Some((column, cell.as_ref()?)))
            {
                let (left, bottom, depth) = (column as f64, row as f64, (value / largest).clamp(0.0, 1.0));
                let blend = |light: f64, dark: f64| (light + depth * (dark - light)) as u8;
                let mut tile = Rectangle::new(
                    [(left, bottom), (left + 1.0, bottom + 1.0)],
                    RGBColor(blend(240.0, 8.0), blend(246.0, 69.0), blend(252.0, 134.0)).filled(),
                );
                tile.set_margin(1, 1, 1, 1);
                chart.plotting_area().draw(&tile)?;
                chart.plotting_area().draw(&Text::new(
                    text.clone(),
                    (left + 0.5, bottom + 0.5),
                    anchored(16, HPos::Center, if depth > 0.55 { &WHITE } else { &BLACK }),
                ))?;
            }
        }
        for (column, name) in columns.iter().enumerate() {
            let (x, y) = chart.backend_coord(&(column as f64 + 0.5, 0.0));
            canvas.draw(&Text::new(name.as_str(), (x, y + 15), anchored(16, HPos::Center, &BLACK)))?;
        }
        Ok(())
    })
}

pub fn anchored(size: u32, side: HPos, colour: &'static RGBColor) -> TextStyle<'static> {
    (FONT, size).into_font().color(colour).pos(Pos::new(side, VPos::Center))
}

fn frame<'a, 'b, 'c>(canvas: &'a Canvas<'b>, captions: &Captions) -> ChartBuilder<'a, 'c, SVGBackend<'b>> {
    let mut builder = ChartBuilder::on(canvas);
    builder.caption(printable(captions.title), (FONT, 21)).margin(16).x_label_area_size(52).y_label_area_size(76);
    builder
}
