//! A scene as one self-contained page, with its data, style and scripts inside. Its policy forbids any request.
//!
//! Users' text is only ever in the data, and the scripts put it on the page as text.

mod data;

use std::io::{self, Write};

use quick_xml::escape::escape;
use serde::Serialize;

use super::frame::Frame;
use super::scene::Scene;
use crate::render::wording::printable;

const TEMPLATE: &str = include_str!("page.html");
const STYLE: &str = include_str!("page.css");
/// Each module comes after those that it imports.
const MODULES: [&str; 9] = [
    include_str!("scripts/data.js"),
    include_str!("scripts/camera.js"),
    include_str!("scripts/painter.js"),
    include_str!("scripts/labels.js"),
    include_str!("scripts/details.js"),
    include_str!("scripts/search.js"),
    include_str!("scripts/curve.js"),
    include_str!("scripts/panel.js"),
    include_str!("scripts/main.js"),
];

/// How the reader goes from frame to frame.
#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Control {
    None,
    Selector,
    /// The slider follows the curves' points.
    Slider {
        horizontal: &'static str,
        vertical: &'static str,
        curves: Vec<Curve>,
    },
}

/// The settings of a sweep that differ in one value alone, ascending in it.
#[derive(Serialize)]
pub struct Curve {
    pub name: String,
    pub points: Vec<CurvePoint>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct CurvePoint {
    /// The setting's position in the sweep.
    pub frame: usize,
    pub x: Option<f64>,
    pub y: Option<f64>,
    /// Whether the tree differs from that of the point before.
    pub is_change: bool,
    pub is_proved: bool,
}

pub(super) fn write(
    title: &str,
    scene: &Scene,
    frames: &[Frame],
    control: &Control,
    output: &mut dyn Write,
) -> io::Result<()> {
    // Splitting comes first, so that no text of the user's is ever searched for a placeholder.
    for (index, part) in TEMPLATE.split("@@").enumerate() {
        match part {
            _ if index % 2 == 0 => output.write_all(part.as_bytes())?,
            "title" => output.write_all(escape(printable(title)).as_bytes())?,
            "style" => output.write_all(STYLE.as_bytes())?,
            "script" => script().try_for_each(|line| writeln!(output, "{line}"))?,
            // In JSON a `<` can only be inside a string, where its escape keeps it from ending the element.
            _ => output.write_all(
                serde_json::to_string(&data::Data::new(scene, frames, control))?.replace('<', "\\u003c").as_bytes(),
            )?,
        }
    }
    Ok(())
}

/// The modules as one. Their imports take one line each, and their top-level names differ.
fn script() -> impl Iterator<Item = &'static str> {
    let lines = MODULES.iter().flat_map(|module| module.lines()).filter(|line| !line.starts_with("import "));
    lines.map(|line| line.strip_prefix("export ").unwrap_or(line))
}
