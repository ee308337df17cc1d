//! Line charts and heat maps, as SVG text.

mod heat_map;
mod lines;

use std::io;

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

pub use heat_map::{Tile, gamma_map};
pub use lines::{Series, Target, curves, profiles};

use super::wording::printable;

pub const FONT: &str = "Helvetica, Arial, sans-serif";

type Canvas<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), Box<dyn std::error::Error>>;

pub struct Captions<'a> {
    pub title: &'a str,
    pub horizontal: &'a str,
    pub vertical: &'a str,
}

fn svg(size: (u32, u32), draw: impl FnOnce(&Canvas) -> Drawn) -> io::Result<String> {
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

fn anchored(size: u32, side: HPos, colour: &'static RGBColor) -> TextStyle<'static> {
    (FONT, size).into_font().color(colour).pos(Pos::new(side, VPos::Center))
}

fn frame<'a, 'b, 'c>(canvas: &'a Canvas<'b>, captions: &Captions) -> ChartBuilder<'a, 'c, SVGBackend<'b>> {
    let mut builder = ChartBuilder::on(canvas);
    builder.caption(printable(captions.title), (FONT, 21)).margin(16).x_label_area_size(52).y_label_area_size(100);
    builder
}
