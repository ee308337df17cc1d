//! A network with a solution on it, as SVG.

use std::io;

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::charts::{Canvas, Drawn, anchored, svg};
use super::colours::{PALETTE, rgb};
use super::placement;
use super::wording::{number, printable, short_name};
use crate::families::description::{Description, Headline, Picture};
use crate::model::{Network, NodeId};

/// Drawn large, since the backend rounds to whole pixels.
const WIDTH: i32 = 1600;
const TALLEST: f64 = 1300.0;
const MARGIN: i32 = 70;
const HEADING: i32 = 120;
const KEY_ROW: i32 = 44;
const KEY_COLUMNS: usize = 3;
/// With more customers than this, labels would hide the picture.
const MOST_LABELS: usize = 70;
const FAINT: RGBColor = RGBColor(214, 214, 214);
const GREY: RGBColor = RGBColor(120, 120, 120);

#[derive(Clone, Copy)]
enum Mark {
    Line(RGBColor, f64),
    Served,
    LeftOut,
    Marked,
    Required,
}

/// `name` is the instance's path.
pub fn write(name: &str, description: &Description, output: &mut dyn io::Write) -> io::Result<()> {
    let (picture, Headline { objective, status, .. }) = (description.picture(), &description.headline);
    let objective =
        objective.map(|value| format!("{} {}, ", picture.objective_name, number(value))).unwrap_or_default();
    let subtitle = format!("{}: {objective}{status}", picture.setting);
    let drawing = Drawing { network: description.network, title: short_name(name), subtitle, picture };
    output.write_all(drawing.svg()?.as_bytes())
}

struct Drawing<'a> {
    network: &'a Network,
    title: String,
    subtitle: String,
    picture: Picture<'a>,
}

impl Drawing<'_> {
    fn svg(&self) -> io::Result<String> {
        let (network, Picture { layers, served: inside, marked, size, .. }) = (self.network, &self.picture);
        let served = crate::Tree { nodes: inside.nodes.clone(), edges: Vec::new() }.membership(network.node_count());
        let left_out: Vec<_> = network.nodes().filter(|&node| !served[node] && size(node) > 0.0).collect();
        let given = placement::given(network);
        let has_map = given.is_some();
        let edges: Vec<_> = layers.iter().flat_map(|layer| layer.edges.clone()).collect();
        let (pixels, height) =
            fit(&given.unwrap_or_else(|| placement::radial(network, &inside.nodes, &edges, &left_out)));
        // Marks shrink as the picture fills up.
        let unit = (110.0 / (pixels.iter().flatten().count() as f64).sqrt()).clamp(1.0, 9.0);
        let largest = network.nodes().map(size).fold(f64::MIN_POSITIVE, f64::max);
        let radius = |node: NodeId| unit * (0.7 + 2.1 * (size(node) / largest).sqrt());
        let key = self.key(has_map, !left_out.is_empty());
        let key_top = HEADING + height + 2 * MARGIN + KEY_ROW / 2;

        svg((WIDTH as u32, (key_top + KEY_ROW * key.len().div_ceil(KEY_COLUMNS) as i32) as u32), |canvas| {
            canvas.draw(&Text::new(printable(&self.title), (MARGIN, 50), anchored(44, HPos::Left, &BLACK)))?;
            canvas.draw(&Text::new(printable(&self.subtitle), (MARGIN, 98), anchored(30, HPos::Left, &GREY)))?;
            let background: Vec<_> = network.edges().filter(|_| has_map).collect();
            let layers = layers.iter().map(|layer| (rgb(layer.colour), layer.weight, &layer.edges));
            for (colour, weight, edges) in [(FAINT, 0.3, &background)].into_iter().chain(layers) {
                for ends in edges.iter().filter_map(|&edge| {
                    network.ends(edge).map(|end| pixels[end]).into_iter().collect::<Option<Vec<_>>>()
                }) {
                    canvas.draw(&PathElement::new(ends, stroke(colour, 0.65 * unit * weight)))?;
                }
            }
            let placed = |nodes: Vec<NodeId>| nodes.into_iter().filter_map(|node| Some((node, pixels[node]?)));
            let marks = [
                (Mark::LeftOut, left_out.clone()),
                (Mark::Served, inside.nodes.clone()),
                (Mark::Marked, marked.nodes.clone()),
                (Mark::Required, network.required_nodes().collect()),
            ];
            for (mark, nodes) in marks {
                for (node, centre) in placed(nodes) {
                    let is_plain = size(node) == 0.0 && matches!(mark, Mark::Served);
                    draw_mark(canvas, mark, centre, if is_plain { 0.5 * unit } else { radius(node) }, unit)?;
                }
            }
            let named: Vec<_> = network.nodes().filter(|&node| size(node) > 0.0 || network.is_required(node)).collect();
            let named = if named.len() <= MOST_LABELS {
                named
            } else {
                named.into_iter().filter(|&node| served[node]).collect()
            };
            for (node, (x, y)) in placed(if named.len() <= MOST_LABELS { named } else { Vec::new() }) {
                let neighbours = edges
                    .iter()
                    .map(|&edge| network.ends(edge))
                    .filter(|ends| ends.contains(&node))
                    .filter_map(|ends| pixels[ends[usize::from(ends[0] == node)]]);
                let direction = placement::free_direction(
                    neighbours.map(|other| f64::from(other.1 - y).atan2(f64::from(other.0 - x))).collect(),
                );
                draw_label(canvas, &network.label(node), (x, y), radius(node) + 1.4 * unit, direction)?;
            }
            for (index, (mark, name)) in key.iter().enumerate() {
                let (x, y) = (
                    MARGIN + 20 + 490 * (index % KEY_COLUMNS) as i32,
                    key_top + KEY_ROW * (index / KEY_COLUMNS) as i32,
                );
                draw_mark(canvas, *mark, (x, y), if matches!(mark, Mark::Marked) { 8.0 } else { 12.0 }, 8.0)?;
                canvas.draw(&Text::new(printable(name), (x + 34, y), anchored(28, HPos::Left, &BLACK)))?;
            }
            Ok(())
        })
    }

    /// The legend, without the marks that do not occur.
    fn key(&self, has_map: bool, has_left_out: bool) -> Vec<(Mark, String)> {
        let Picture { layers, served: inside, marked, size, .. } = &self.picture;
        let layers = layers
            .iter()
            .map(|layer| (!layer.edges.is_empty(), Mark::Line(rgb(layer.colour), layer.weight), layer.name.clone()));
        let others = [
            (has_map, Mark::Line(FAINT, 0.4), "edge not built".to_owned()),
            (inside.nodes.iter().any(|&node| size(node) > 0.0), Mark::Served, inside.name.to_owned()),
            (has_left_out, Mark::LeftOut, "customer left out".to_owned()),
            (!marked.nodes.is_empty(), Mark::Marked, marked.name.to_owned()),
            (self.network.required_nodes().next().is_some(), Mark::Required, "root or required node".to_owned()),
        ];
        layers.chain(others).filter(|entry| entry.0).map(|(_, mark, name)| (mark, name)).collect()
    }
}

/// Sets a label beside a mark, or above or below it if it would leave the page.
fn draw_label(canvas: &Canvas, label: &str, (x, y): (i32, i32), reach: f64, direction: f64) -> Drawn {
    let label: String = printable(label).chars().take(28).collect();
    let half_width = 6 * label.chars().count() as i32;
    let (down, right) = direction.sin_cos();
    let across = x + (right * reach) as i32 + ((2.0 * right).clamp(-1.0, 1.0) * f64::from(half_width)) as i32;
    let kept = across.clamp(half_width + 8, WIDTH - half_width - 8);
    let down = if kept == across { down } else { down.signum() };
    Ok(canvas.draw(&Text::new(
        label,
        (kept, y + (down * (reach + 12.0)) as i32),
        anchored(26, HPos::Center, &BLACK),
    ))?)
}

fn draw_mark(canvas: &Canvas, mark: Mark, (x, y): (i32, i32), radius: f64, unit: f64) -> Drawn {
    let circle = |radius: f64, style: ShapeStyle| canvas.draw(&Circle::new((x, y), radius.ceil() as i32, style));
    let side = (radius.max(1.3 * unit)) as i32;
    Ok(match mark {
        Mark::Line(colour, weight) => {
            canvas.draw(&PathElement::new([(x - 20, y), (x + 20, y)], stroke(colour, 0.65 * unit * weight)))
        }
        Mark::Served => circle(radius, PALETTE[0].filled()),
        Mark::LeftOut => circle(radius, WHITE.filled()).and(circle(radius, stroke(GREY, 0.33 * unit))),
        Mark::Marked => circle(radius + 0.8 * unit, stroke(PALETTE[1], 0.6 * unit)),
        Mark::Required => {
            canvas.draw(&Rectangle::new([(x - side, y - side), (x + side, y + side)], PALETTE[6].filled()))
        }
    }?)
}

fn stroke(colour: RGBColor, width: f64) -> ShapeStyle {
    colour.stroke_width(width.round().max(1.0) as u32)
}

/// Pixel positions with north up and one scale for both axes, and the height that they take.
fn fit(places: &[Option<[f64; 2]>]) -> (Vec<Option<(i32, i32)>>, i32) {
    let extent = |axis: usize| {
        places.iter().flatten().fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), place| {
            (low.min(place[axis]), high.max(place[axis]))
        })
    };
    let ((left, right), (bottom, top)) = (extent(0), extent(1));
    let scale = Some((f64::from(WIDTH - 2 * MARGIN) / (right - left)).min(TALLEST / (top - bottom)))
        .filter(|scale| scale.is_finite() && *scale > 0.0)
        .unwrap_or(1.0);
    let pixel = |[x, y]: [f64; 2]| {
        (WIDTH / 2 + ((x - left.midpoint(right)) * scale) as i32, HEADING + MARGIN + ((top - y) * scale) as i32)
    };
    (places.iter().map(|place| place.map(pixel)).collect(), ((top - bottom) * scale).max(0.0) as i32)
}
