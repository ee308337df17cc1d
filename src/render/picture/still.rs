//! One frame of a scene as SVG: a heading, the network with its labels, and a legend.

use super::frame::Frame;
use super::labels::{Placer, full_width, shortened, text_width};
use super::legend::{self, Entry, Symbol};
use super::scene::{Scene, WIDTH};
use super::shapes::{FAINT, GREY, INK, Mark, Shapes};
use crate::model::{EdgeId, NodeId};
use crate::render::charts::FONT;
use crate::render::colours::hex;
use crate::render::wording::rounded;

const HEADING: f64 = 130.0;
const INDENT: f64 = 70.0;
const LEGEND_ROW: f64 = 44.0;
const LEGEND_FONT: f64 = 26.0;
const DASHES: &str = r#" stroke-dasharray="6 9""#;
/// On a map, a kind of node is labelled if there are no more of it than this. Anywhere, these are the most labels.
const MOST_OF_A_KIND: usize = 70;
const MOST_LABELS: usize = 3000;
/// The edges from a node of a higher degree to its leaves are drawn faintly, or they would fill the picture.
const HUB_DEGREE: usize = 40;
/// Labels of leaves that are closer than this, in pixels, point outwards.
const LEVEL_SPACING: f64 = 110.0;
const CONNECTOR_INK: &str = "#8a4b00";

pub fn draw(title: &str, scene: &Scene, frame: &Frame) -> String {
    let marks = legend::marks(scene, frame);
    let mut edges: Vec<_> = frame.layers.iter().flat_map(|layer| layer.edges.iter().copied()).collect();
    edges.sort_unstable();
    edges.dedup();
    // The heading and legend are drawn for the usual width, and grow with a wider picture.
    let (zoom, mut shapes) = (scene.size[0] / WIDTH, Shapes::default());
    shapes.add(format_args!(r#"<g transform="translate(0 {:.1})">"#, zoom * HEADING));
    shapes.disks(&scene.disks);
    draw_edges(&mut shapes, scene, frame);
    for (mark, nodes) in &marks {
        shapes.marks(
            *mark,
            scene.unit,
            nodes.iter().filter_map(|&node| Some((scene.places[node]?, scene.radius(node)))),
        );
    }
    draw_labels(&mut shapes, scene, &marks, &edges);
    shapes.add(format_args!("</g>\n<g transform=\"scale({zoom:.4})\">"));
    for (text, y, font, colour) in [(title, 52.0, 44.0, INK), (&frame.subtitle, 102.0, 28.0, GREY)] {
        shapes.text(text, [INDENT, y], f64::min(font, font * (WIDTH - 2.0 * INDENT) / full_width(text, font)), colour);
    }
    let top = HEADING + scene.size[1] / zoom;
    scene.metres_per_pixel.iter().for_each(|&scale| draw_scale(&mut shapes, scale, top - 26.0));
    let bottom = draw_legend(&mut shapes, &legend::entries(scene, frame, &marks), &scene.notes, top + LEGEND_ROW / 2.0);
    let (width, height) = (scene.size[0].round(), (zoom * bottom).round());
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"{FONT}\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n{}</g>\n</svg>\n",
        shapes.0
    )
}

fn draw_edges(shapes: &mut Shapes, scene: &Scene, frame: &Frame) {
    let (network, course) = (scene.network, |&edge: &EdgeId| scene.course(edge));
    shapes.lines(scene.background[0].iter().map(course), FAINT, (0.35 * scene.unit).max(0.8), "");
    shapes.lines(scene.background[1].iter().map(course), GREY, (0.35 * scene.unit).max(1.2), DASHES);
    let is_spoke = |&edge: &EdgeId| {
        let [first, second] = network.ends(edge).map(|end| scene.degrees[end]);
        first.min(second) == 1 && first.max(second) > HUB_DEGREE
    };
    for layer in &frame.layers {
        let (colour, width) = (hex(layer.colour), (0.65 * scene.unit * layer.weight).max(1.3 * layer.weight.powi(2)));
        let (spokes, others): (Vec<_>, Vec<_>) =
            layer.edges.iter().copied().partition(|edge| layer.weight <= 1.0 && is_spoke(edge));
        shapes.lines(spokes.iter().map(course), &colour, 0.5 * width, r#" stroke-opacity="0.3""#);
        shapes.lines(others.iter().map(course), &colour, width, "");
        for edge in layer.edges.iter().filter(|&&edge| network.is_arc(edge)) {
            shapes.arrow(&course(edge), scene.radius(network.ends(*edge)[1]), 5.0 + 2.6 * width, &colour);
        }
    }
}

fn draw_labels(shapes: &mut Shapes, scene: &Scene, marks: &[(Mark, Vec<NodeId>)], edges: &[EdgeId]) {
    let degrees = &scene.degrees;
    let of = |mark: Mark| marks.iter().filter(move |entry| entry.0 == mark).flat_map(|entry| entry.1.iter().copied());
    let mut named = Vec::new();
    for mark in [Mark::Source, Mark::Required, Mark::Connector, Mark::Served, Mark::LeftOut] {
        let start = named.len();
        if !scene.is_map || start + of(mark).count() <= MOST_OF_A_KIND {
            named.extend(of(mark).map(|node| (node, mark)));
        } else if mark == Mark::Served {
            break;
        }
        named[start..].sort_by_key(|&(node, _)| std::cmp::Reverse((degrees[node], scene.radius(node).to_bits())));
    }
    let is_bare = |node: &NodeId| scene.is_map && scene.weights[*node].is_none() && !scene.is_landmark(*node);
    let ringed = of(Mark::Marked).filter(|node| is_bare(node) && !scene.network.is_source(*node));
    named.extend(ringed.take(MOST_OF_A_KIND).map(|node| (node, Mark::Marked)));
    named.truncate(MOST_LABELS);
    let mut placer = Placer::new(scene.size);
    named
        .iter()
        .for_each(|&(node, _)| scene.places[node].into_iter().for_each(|at| placer.block(at, scene.radius(node))));
    let unused = scene.background[0].iter().filter(|_| scene.background[0].len() <= MOST_LABELS);
    edges.iter().chain(unused).filter(|_| !named.is_empty()).for_each(|&edge| placer.avoid(&scene.course(edge)));
    let leaves = named.iter().filter(|entry| degrees[entry.0] <= 1 && entry.1 != Mark::LeftOut).count();
    let is_crowded = !scene.is_map && 2.5 * scene.size[0] < LEVEL_SPACING * leaves as f64;
    // On a crowded rim each leaf has one place, which no other label may take from it.
    named.sort_by_key(|&(node, _)| is_crowded && degrees[node] > 1);
    shapes.add(format_args!(r##"<g stroke="#fff" stroke-width="{:.1}" paint-order="stroke">"##, scene.font / 3.5));
    for (node, mark, at) in named.into_iter().filter_map(|(node, mark)| Some((node, mark, scene.places[node]?))) {
        let (label, reach) = (scene.network.label(node), scene.radius(node) + scene.unit + 2.0);
        let font = scene.font_of(node);
        let half = [text_width(&label, font).max(1.0) / 2.0, font / 2.0];
        let is_in_tree = mark != Mark::LeftOut;
        let outwards = scene.centre.filter(|_| is_in_tree).map(|centre| (at[1] - centre[1]).atan2(at[0] - centre[0]));
        let turned = |turns: f64| {
            outwards.map(|outwards| Placer::along(at, reach, half, outwards + turns * std::f64::consts::TAU))
        };
        let level = Placer::level(at, reach, half, outwards.unwrap_or(-std::f64::consts::FRAC_PI_2));
        let place = match is_crowded && is_in_tree && degrees[node] <= 1 {
            true => placer.place(turned(0.0).into_iter()),
            false => {
                placer.place(level).or_else(|| placer.place([0.5, 0.0, 0.25, 0.75].into_iter().filter_map(turned)))
            }
        };
        let ink = if mark == Mark::Connector {
            CONNECTOR_INK
        } else if is_in_tree {
            INK
        } else {
            GREY
        };
        place.iter().for_each(|place| shapes.label(&shortened(&label), place, at, font, ink));
    }
    shapes.0.push_str("</g>\n");
}

/// A bar of 1, 2 or 5 times a power of ten.
fn draw_scale(shapes: &mut Shapes, metres_per_pixel: f64, y: f64) {
    let most = 260.0 * metres_per_pixel;
    let power = 10_f64.powf(most.log10().floor());
    let metres = [5.0, 2.0].into_iter().map(|factor| factor * power).find(|&metres| metres <= most).unwrap_or(power);
    let end = INDENT + metres / metres_per_pixel;
    shapes.lines([vec![[INDENT, y - 8.0], [INDENT, y], [end, y], [end, y - 8.0]]].into_iter(), GREY, 2.0, "");
    let text = if metres >= 1000.0 { rounded(metres / 1000.0) + " km" } else { rounded(metres) + " m" };
    shapes.text(&text, [end + 12.0, y - 4.0], 22.0, GREY);
}

/// Gives the height of the whole picture.
fn draw_legend(shapes: &mut Shapes, entries: &[Entry], notes: &[String], mut y: f64) -> f64 {
    let pitch = entries.iter().map(|entry| full_width(&entry.name, LEGEND_FONT)).fold(0.0, f64::max) + 66.0;
    let columns = (((WIDTH - INDENT) / pitch) as usize).max(1);
    for row in entries.chunks(columns) {
        for (column, Entry { name, symbol }) in row.iter().enumerate() {
            let x = INDENT + 20.0 + (WIDTH - INDENT - 20.0) * column as f64 / columns as f64;
            match symbol {
                Symbol::Line { colour, weight, dashed } => {
                    let line = [vec![[x - 17.0, y], [x + 17.0, y]]].into_iter();
                    shapes.lines(line, colour, 5.0 * weight, if *dashed { DASHES } else { "" });
                }
                Symbol::Mark { mark } => {
                    shapes.marks(*mark, 7.0, [([x, y], if *mark == Mark::Marked { 7.0 } else { 11.0 })].into_iter())
                }
            }
            shapes.text(name, [x + 32.0, y], LEGEND_FONT, INK);
        }
        y += LEGEND_ROW;
    }
    for note in notes {
        shapes.text(note, [INDENT, y], LEGEND_FONT, GREY);
        y += LEGEND_ROW;
    }
    y
}
