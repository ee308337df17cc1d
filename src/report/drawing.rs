//! A network with a solution on it, as SVG.

use std::io;

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::charts::{Canvas, Drawn, PALETTE, anchored, svg};
use super::figures::printable;
use super::placement;
use crate::model::{EdgeId, Network, NodeId};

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

/// Edges that are drawn alike.
pub struct Layer {
    pub name: String,
    pub colour: RGBColor,
    pub weight: f64,
    pub edges: Vec<EdgeId>,
}

pub struct Drawing<'a> {
    pub network: &'a Network,
    pub title: String,
    pub subtitle: String,
    /// Later layers cover earlier ones.
    pub layers: Vec<Layer>,
    /// The nodes that are served.
    pub nodes: Vec<NodeId>,
    /// What sizes each customer, and its line in the legend.
    pub sizes: (Vec<f64>, &'static str),
    pub deviating_nodes: Vec<NodeId>,
}

#[derive(Clone, Copy)]
enum Mark {
    Line(RGBColor, f64),
    Served,
    LeftOut,
    Deviating,
    Required,
}

impl Drawing<'_> {
    pub fn write(&self, output: &mut dyn io::Write) -> io::Result<()> {
        output.write_all(self.svg()?.as_bytes())
    }

    fn svg(&self) -> io::Result<String> {
        let network = self.network;
        let served = crate::Tree { nodes: self.nodes.clone(), edges: Vec::new() }.membership(network.node_count());
        let left_out: Vec<_> = network.nodes().filter(|&node| !served[node] && self.sizes.0[node] > 0.0).collect();
        let given = placement::given(network);
        let has_map = given.is_some();
        let edges: Vec<_> = self.layers.iter().flat_map(|layer| layer.edges.clone()).collect();
        let (pixels, height) =
            fit(&given.unwrap_or_else(|| placement::radial(network, &self.nodes, &edges, &left_out)));
        // Marks shrink as the picture fills up.
        let unit = (110.0 / (pixels.iter().flatten().count() as f64).sqrt()).clamp(1.0, 9.0);
        let largest = self.sizes.0.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        let radius = |node: NodeId| unit * (0.7 + 2.1 * (self.sizes.0[node] / largest).sqrt());
        let key = self.key(has_map, !left_out.is_empty());
        let key_top = HEADING + height + 2 * MARGIN + KEY_ROW / 2;

        svg((WIDTH as u32, (key_top + KEY_ROW * key.len().div_ceil(KEY_COLUMNS) as i32) as u32), |canvas| {
            canvas.draw(&Text::new(printable(&self.title), (MARGIN, 50), anchored(44, HPos::Left, &BLACK)))?;
            canvas.draw(&Text::new(self.subtitle.as_str(), (MARGIN, 98), anchored(30, HPos::Left, &GREY)))?;
            let background = Layer {
                name: String::new(),
                colour: FAINT,
                weight: 0.3,
                edges: network.edges().filter(|_| has_map).collect(),
            };
            for layer in [&background].into_iter().chain(&self.layers) {
                for ends in layer.edges.iter().filter_map(|&edge| {
                    network.ends(edge).map(|end| pixels[end]).into_iter().collect::<Option<Vec<_>>>()
                }) {
                    canvas.draw(&PathElement::new(ends, stroke(layer.colour, 0.65 * unit * layer.weight)))?;
                }
            }
            let placed = |nodes: Vec<NodeId>| nodes.into_iter().filter_map(|node| Some((node, pixels[node]?)));
            let marks = [
                (Mark::LeftOut, left_out.clone()),
                (Mark::Served, self.nodes.clone()),
                (Mark::Deviating, self.deviating_nodes.clone()),
                (Mark::Required, network.required_nodes().collect()),
            ];
            for (mark, nodes) in marks {
                for (node, centre) in placed(nodes) {
                    let is_plain = self.sizes.0[node] == 0.0 && matches!(mark, Mark::Served);
                    draw_mark(canvas, mark, centre, if is_plain { 0.5 * unit } else { radius(node) }, unit)?;
                }
            }
            let named: Vec<_> =
                network.nodes().filter(|&node| self.sizes.0[node] > 0.0 || network.is_required(node)).collect();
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
                draw_mark(canvas, *mark, (x, y), if matches!(mark, Mark::Deviating) { 8.0 } else { 12.0 }, 8.0)?;
                canvas.draw(&Text::new(name.as_str(), (x + 34, y), anchored(28, HPos::Left, &BLACK)))?;
            }
            Ok(())
        })
    }

    /// The legend, without the marks that do not occur.
    fn key(&self, has_map: bool, has_left_out: bool) -> Vec<(Mark, String)> {
        let layers = self
            .layers
            .iter()
            .map(|layer| (!layer.edges.is_empty(), Mark::Line(layer.colour, layer.weight), layer.name.clone()));
        let others = [
            (has_map, Mark::Line(FAINT, 0.4), "edge not built".to_owned()),
            (self.nodes.iter().any(|&node| self.sizes.0[node] > 0.0), Mark::Served, self.sizes.1.to_owned()),
            (has_left_out, Mark::LeftOut, "customer left out".to_owned()),
            (!self.deviating_nodes.is_empty(), Mark::Deviating, "prize deviates in the worst case".to_owned()),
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
        Mark::Deviating => circle(radius + 0.8 * unit, stroke(PALETTE[1], 0.6 * unit)),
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
