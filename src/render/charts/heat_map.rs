//! Heat maps over the two Gammas.

use std::io;

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::{Captions, FONT, anchored, frame, svg};
use crate::render::wording::number;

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
    let size = ((164 + 72 * columns.len() as u32).max(620), (130 + 34 * rows.len() as u32).max(420));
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
