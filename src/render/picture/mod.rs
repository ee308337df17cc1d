//! Pictures of a network with solutions on it: one still, as SVG, or several to explore, as a page.
//!
//! A [`Scene`] says where every node and edge lies, from the network's `positions` or a `radial` layout of the solution.
//! A [`Frame`] says what one solution shows there.

mod frame;
mod labels;
mod legend;
mod page;
mod positions;
mod radial;
mod scene;
mod shapes;
mod still;
#[cfg(test)]
mod tests;

use std::io::{self, Write};

pub use page::{Control, Curve, CurvePoint};
pub use positions::missing_positions;

use super::wording::title;
use crate::families::description::Description;
use frame::Frame;
use scene::Scene;

type Point = [f64; 2];

/// `name` is the instance's path.
pub fn svg(name: &str, description: &Description) -> String {
    let frame = Frame::of(description);
    still::draw(&title(name), &Scene::new(description, std::slice::from_ref(&frame)), &frame)
}

/// One answer, with a selector if it has periods or scenarios.
pub fn write_page(name: &str, description: &Description, output: &mut dyn Write) -> io::Result<()> {
    let whole = Frame::of(description);
    let views: Vec<_> = description.views().into_iter().map(|view| whole.for_view(description.network, view)).collect();
    let control = if views.is_empty() { Control::None } else { Control::Selector };
    let frames: Vec<_> = [whole].into_iter().chain(views).collect();
    page::write(&title(name), &Scene::new(description, &frames), &frames, &control, output)
}

/// Answers on one network, of which there is at least one, with a slider over them beside their curves.
pub fn write_sweep_page(
    name: &str,
    descriptions: &[Description],
    control: &Control,
    output: &mut dyn Write,
) -> io::Result<()> {
    let frames: Vec<_> = descriptions.iter().map(Frame::of).collect();
    page::write(&title(name), &Scene::new(&descriptions[0], &frames), &frames, control, output)
}
