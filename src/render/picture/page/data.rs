//! The data of a page. `scripts/data.js` has the same types.
//!
//! Nodes and edges are stored by column. Lists of them are stored once however many frames have them, as differences.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::Control;
use crate::model::geography::Properties;
use crate::model::{EdgeId, NodeId};
use crate::render::colours::hex;
use crate::render::picture::frame::Frame;
use crate::render::picture::legend::{self, Entry};
use crate::render::picture::scene::Scene;
use crate::render::picture::shapes::Mark;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Data<'a> {
    size: [f64; 2],
    is_map: bool,
    unit: f64,
    centre: Option<[f64; 2]>,
    metres_per_pixel: Option<f64>,
    notes: &'a [String],
    nodes: Nodes<'a>,
    edges: Edges,
    /// The centre and the radius of each.
    disks: Vec<[f32; 3]>,
    /// Of the map's features. The first are those of the first nodes.
    properties: Vec<&'a Properties>,
    site_count: usize,
    /// The lists of unused and of forbidden edges.
    background: [usize; 2],
    frames: Vec<FrameData<'a>>,
    lists: Vec<Vec<usize>>,
    control: &'a Control,
}

#[derive(Serialize)]
struct Nodes<'a> {
    label: Vec<Cow<'a, str>>,
    x: Vec<Option<f32>>,
    y: Vec<Option<f32>>,
    /// In units.
    radius: Vec<f32>,
    low: Vec<f64>,
    high: Vec<f64>,
}

/// Only those that are drawn.
#[derive(Default, Serialize)]
struct Edges {
    from: Vec<usize>,
    to: Vec<usize>,
    low: Vec<f64>,
    high: Vec<f64>,
    /// The next three are empty where no edge has the like.
    bends: Vec<Vec<f32>>,
    arc: Vec<u8>,
    /// The street with the longest part of the edge, and the edge's metres.
    street: Vec<(usize, f32)>,
}

#[derive(Serialize)]
struct FrameData<'a> {
    name: &'a str,
    subtitle: &'a str,
    figures: &'a [(String, String)],
    legend: Vec<Entry>,
    /// The name, colour, weight and list of each.
    layers: Vec<(&'a str, String, f64, usize)>,
    marks: Vec<(Mark, usize)>,
}

impl<'a> Data<'a> {
    pub fn new(scene: &'a Scene, frames: &'a [Frame], control: &'a Control) -> Self {
        let (network, map) = (scene.network, scene.network.geography());
        let layers = frames.iter().flat_map(|frame| &frame.layers).map(|layer| &layer.edges);
        let mut is_drawn = vec![false; network.edge_count()];
        scene.background.iter().chain(layers).flatten().for_each(|&edge| is_drawn[edge] = true);
        let is_placed = |edge: EdgeId| network.ends(edge).iter().all(|&end| scene.places[end].is_some());
        let drawn: Vec<_> = network.edges().filter(|&edge| is_drawn[edge] && is_placed(edge)).collect();
        let mut pool = Pool::default();
        let edge_list = |pool: &mut Pool, edges: &[EdgeId]| {
            pool.add(edges.iter().filter_map(|edge| drawn.binary_search(edge).ok()))
        };
        let frame = |frame: &'a Frame| {
            let marks = legend::marks(scene, frame);
            let layers = frame.layers.iter().map(|layer| {
                (layer.name.as_str(), hex(layer.colour), layer.weight, edge_list(&mut pool, &layer.edges))
            });
            FrameData {
                name: &frame.name,
                subtitle: &frame.subtitle,
                figures: &frame.figures,
                legend: legend::entries(scene, frame, &marks),
                layers: layers.collect(),
                marks: marks
                    .iter()
                    .map(|(mark, nodes)| (*mark, pool.add(nodes.iter().map(|node| node.index()))))
                    .collect(),
            }
        };
        let frames = frames.iter().map(frame).collect();
        Self {
            size: scene.size,
            is_map: scene.is_map,
            unit: scene.unit,
            centre: scene.centre,
            metres_per_pixel: scene.metres_per_pixel,
            notes: &scene.notes,
            nodes: Nodes::new(scene),
            edges: Edges::new(scene, &drawn),
            disks: scene.disks.iter().map(|disk| [disk.centre[0], disk.centre[1], disk.radius].map(short)).collect(),
            properties: map.iter().flat_map(|map| &map.origins).map(|origin| &origin.properties).collect(),
            site_count: network.nodes().take_while(|&node| map.is_some_and(|map| map.origin(node).is_some())).count(),
            background: scene.background.each_ref().map(|edges| edge_list(&mut pool, edges)),
            frames,
            lists: pool.into_lists(),
            control,
        }
    }
}

impl<'a> Nodes<'a> {
    fn new(scene: &'a Scene) -> Self {
        let (network, nodes) = (scene.network, || scene.network.nodes());
        let coordinate = |axis: usize| scene.places.iter().map(|place| place.map(|place| short(place[axis]))).collect();
        let radius = |node: NodeId| (10.0 * scene.radius(node) / scene.unit).round() as f32 / 10.0;
        Self {
            label: nodes().map(|node| network.label(node)).collect(),
            x: coordinate(0),
            y: coordinate(1),
            radius: nodes().map(radius).collect(),
            low: nodes().map(|node| network.prize(node).low).collect(),
            high: nodes().map(|node| network.prize(node).high).collect(),
        }
    }
}

impl Edges {
    fn new(scene: &Scene, drawn: &[EdgeId]) -> Self {
        let (network, mut edges) = (scene.network, Self::default());
        let (has_bends, has_arcs) = (scene.bends.iter().any(|bends| !bends.is_empty()), network.has_arcs());
        for &edge in drawn {
            edges.from.push(network.ends(edge)[0].index());
            edges.to.push(network.ends(edge)[1].index());
            edges.low.push(network.cost(edge).low);
            edges.high.push(network.cost(edge).high);
            edges
                .bends
                .extend(has_bends.then(|| scene.bends[edge].as_flattened().iter().copied().map(short).collect()));
            edges.arc.extend(has_arcs.then(|| u8::from(network.is_arc(edge))));
            let course = network.geography().map_or(&[][..], |map| map.course(edge));
            let longest = course.iter().max_by(|first, second| first.metres.total_cmp(&second.metres));
            edges
                .street
                .extend(longest.map(|longest| (longest.origin, short(course.iter().map(|part| part.metres).sum()))));
        }
        edges
    }
}

/// To a hundredth, which is written with few digits.
fn short(value: f64) -> f32 {
    ((100.0 * value).round() / 100.0) as f32
}

/// Distinct lists, each with its position.
#[derive(Default)]
struct Pool(FxHashMap<Vec<usize>, usize>);

impl Pool {
    fn add(&mut self, items: impl Iterator<Item = usize>) -> usize {
        let (mut items, next): (Vec<_>, _) = (items.collect(), self.0.len());
        items.sort_unstable();
        (1..items.len()).rev().for_each(|at| items[at] -= items[at - 1]);
        *self.0.entry(items).or_insert(next)
    }

    fn into_lists(self) -> Vec<Vec<usize>> {
        let mut lists: Vec<_> = self.0.into_iter().collect();
        lists.sort_unstable_by_key(|entry| entry.1);
        lists.into_iter().map(|entry| entry.0).collect()
    }
}
