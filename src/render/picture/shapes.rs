//! The SVG elements of a picture. A whole layer is one path, which keeps a picture of 100,000 edges small.

use std::fmt::Write;

use quick_xml::escape::escape;

use super::Point;
use super::labels::Placement;
use crate::families::description::{Colour, Disk};
use crate::render::colours::hex;
use crate::render::wording::printable;

pub const FAINT: &str = "#d2d2d2";
pub const GREY: &str = "#707070";
pub const INK: &str = "#202020";
/// How a disk looks on white.
pub const SHADE: &str = "#f7dfcc";

/// How a node is drawn.
#[derive(Clone, Copy, Eq, PartialEq, serde::Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Mark {
    LeftOut,
    Connector,
    Served,
    Marked,
    Required,
    Source,
}

/// SVG text under construction. Writing to a string cannot fail.
#[derive(Default)]
pub struct Shapes(pub String);

impl Shapes {
    pub fn add(&mut self, element: std::fmt::Arguments) {
        let _ = writeln!(self.0, "{element}");
    }

    /// `style` has further attributes.
    pub fn lines(&mut self, lines: impl Iterator<Item = Vec<Point>>, colour: &str, width: f64, style: &str) {
        let mut path = String::new();
        for line in lines {
            let mut tenths: Vec<_> = line.iter().map(|point| point.map(|value| (10.0 * value).round())).collect();
            tenths.dedup();
            for (index, [x, y]) in tenths.iter().enumerate().filter(|_| tenths.len() > 1) {
                let _ = write!(path, "{}{} {}", if index == 0 { 'M' } else { 'L' }, x / 10.0, y / 10.0);
            }
            // Some XML parsers refuse an attribute of several megabytes, and long paths are slow to draw.
            if path.len() > 1 << 15 {
                self.path(&std::mem::take(&mut path), colour, width, style);
            }
        }
        self.path(&path, colour, width, style);
    }

    fn path(&mut self, path: &str, colour: &str, width: f64, style: &str) {
        if !path.is_empty() {
            self.add(format_args!(
                r#"<path fill="none" stroke="{colour}" stroke-width="{width:.2}"{style} d="{path}"/>"#
            ));
        }
    }

    /// They are translucent, so overlaps show.
    pub fn disks(&mut self, disks: &[Disk]) {
        let colour = hex(Colour::Alert);
        for Disk { centre: [x, y], radius } in disks {
            self.add(format_args!(
                r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" fill="{colour}" fill-opacity="0.2" stroke="{colour}"/>"#
            ));
        }
    }

    /// A head that ends `gap` before the line does.
    pub fn arrow(&mut self, line: &[Point], gap: f64, length: f64, colour: &str) {
        let Some(&end) = line.last() else { return };
        let away = |point: &&Point| (point[0] - end[0]).hypot(point[1] - end[1]);
        let Some(from) = line.iter().rev().find(|point| away(point) >= gap + length) else { return };
        let [x, y] = [0, 1].map(|axis| (from[axis] - end[axis]) / away(&from));
        let corner = |back: f64, aside: f64| {
            format!("{:.1},{:.1}", end[0] + back * x - aside * y, end[1] + back * y + aside * x)
        };
        let points = [corner(gap, 0.0), corner(gap + length, 0.42 * length), corner(gap + length, -0.42 * length)];
        self.add(format_args!(r#"<polygon fill="{colour}" points="{}"/>"#, points.join(" ")));
    }

    pub fn marks(&mut self, mark: Mark, unit: f64, places: impl Iterator<Item = (Point, f64)>) {
        let (fill, stroke, width) = match mark {
            Mark::LeftOut => ("#fff".to_owned(), GREY.to_owned(), 0.33),
            Mark::Connector => (hex(Colour::Contingent), INK.to_owned(), 0.15),
            Mark::Served => (hex(Colour::Main), "#fff".to_owned(), if unit < 2.0 { 0.0 } else { 0.15 }),
            Mark::Marked => ("none".to_owned(), hex(Colour::Alert), 0.6),
            Mark::Required | Mark::Source => (INK.to_owned(), "#fff".to_owned(), 0.25),
        };
        self.add(format_args!(r#"<g fill="{fill}" stroke="{stroke}" stroke-width="{:.2}">"#, width * unit));
        for ([x, y], radius) in places {
            let (radius, side) = (radius + if mark == Mark::Marked { 0.8 * unit } else { 0.0 }, radius.max(1.4 * unit));
            match mark {
                Mark::Required => self.add(format_args!(
                    r#"<path d="M{:.1} {:.1}h{2:.1}v{2:.1}h-{2:.1}z"/>"#,
                    x - side,
                    y - side,
                    2.0 * side
                )),
                Mark::Source => self.add(format_args!(
                    r#"<path d="M{x:.1} {:.1}l{1:.1} {1:.1}l-{1:.1} {1:.1}l-{1:.1} -{1:.1}z"/>"#,
                    y - 1.3 * side,
                    1.3 * side
                )),
                _ => self.add(format_args!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}"/>"#)),
            }
        }
        self.0.push_str("</g>\n");
    }

    /// A line of text that starts at `x`, with `y` in its middle.
    pub fn text(&mut self, text: &str, [x, y]: Point, font: f64, colour: &str) {
        let (text, y) = (printable(text), y + 0.35 * font);
        self.add(format_args!(
            r#"<text x="{x:.1}" y="{y:.1}" font-size="{font:.1}" fill="{colour}">{}</text>"#,
            escape(&text)
        ));
    }

    /// A turned label starts at its node, whatever the width of the reader's font.
    pub fn label(&mut self, text: &str, place: &Placement, node: Point, font: f64, colour: &str) {
        let ([x, y], degrees, (sine, cosine)) = (place.centre, place.angle.to_degrees(), place.angle.sin_cos());
        let ahead = ((x - node[0]) * cosine + (y - node[1]) * sine) / place.half[0];
        let (anchor, start) = match ahead {
            0.9.. => ("start", -place.half[0]),
            ..=-0.9 => ("end", place.half[0]),
            _ => ("middle", 0.0),
        };
        self.add(format_args!(
            r#"<text transform="translate({x:.1} {y:.1}) rotate({degrees:.2})" x="{start:.1}" y="{:.1}" font-size="{font:.1}" text-anchor="{anchor}" fill="{colour}">{}</text>"#,
            0.35 * font,
            escape(text)
        ));
    }
}
