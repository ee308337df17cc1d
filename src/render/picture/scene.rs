//! Where the nodes and edges of a picture lie, in pixels with y downwards, and how large their marks are.

use std::f64::consts::TAU;

use rustc_hash::FxHashSet;

use super::frame::Frame;
use super::labels::text_width;
use super::positions::{self, Flattening};
use super::{Point, radial};
use crate::families::description::{Description, Disk, Picture};
use crate::model::geography::Role;
use crate::model::{EdgeId, Network, NodeId};
use crate::render::wording::counted;

pub const WIDTH: f64 = 1600.0;
const MARGIN: f64 = 70.0;
const TALLEST_MAP: f64 = 1300.0;
/// A dendrogram grows until each leaf has room for a label in the smallest font, up to the largest radius.
const RADII: [f64; 2] = [560.0, 2400.0];
const FONTS: [f64; 2] = [15.0, 24.0];
const LINE_SPACING: f64 = 1.2;
/// Without coordinates, customers that no frame serves are set in rows below the tree, unless they are more than this.
const MOST_IN_ROWS: usize = 24;

pub struct Scene<'a> {
    pub network: &'a Network,
    pub is_map: bool,
    has_landmarks: bool,
    pub size: Point,
    pub places: Vec<Option<Point>>,
    /// The inner points of each edge.
    pub bends: Vec<Vec<Point>>,
    /// On a map, the edges that may be built, without drops, and those that may not.
    pub background: [Vec<EdgeId>; 2],
    pub disks: Vec<Disk>,
    /// From 0 to 1 for each customer, and `None` for any other node.
    pub weights: Vec<Option<f64>>,
    /// Without coordinates, the number of edges at each node that any frame draws.
    pub degrees: Vec<usize>,
    /// Lines and marks are multiples of this.
    pub unit: f64,
    pub font: f64,
    /// The middle of a dendrogram, from which labels point away.
    pub centre: Option<Point>,
    pub metres_per_pixel: Option<f64>,
    pub notes: Vec<String>,
}

impl<'a> Scene<'a> {
    pub fn new(description: &Description<'a>, frames: &[Frame]) -> Self {
        let (network, Picture { size, disks, has_background, has_landmarks, .. }) =
            (description.network, description.picture());
        let largest = network.nodes().map(&size).fold(f64::MIN_POSITIVE, f64::max);
        let role = |node| network.geography()?.origin(node).map(|origin| origin.role);
        let weight =
            |node| (size(node) > 0.0 || role(node) == Some(Role::Customer)).then(|| (size(node) / largest).sqrt());
        let mut scene = Self {
            network,
            is_map: positions::is_placed(network),
            has_landmarks,
            size: [WIDTH, 0.0],
            places: Vec::new(),
            bends: vec![Vec::new(); network.edge_count()],
            background: Default::default(),
            disks: Vec::new(),
            weights: network.nodes().map(weight).collect(),
            degrees: vec![0; network.node_count()],
            unit: 1.0,
            font: FONTS[1],
            centre: None,
            metres_per_pixel: None,
            notes: positions::missing_positions(network).into_iter().collect(),
        };
        if scene.is_map {
            scene.place_on_map(disks, has_background)
        } else {
            scene.place_radially(frames)
        }
        scene
    }

    fn place_on_map(&mut self, disks: Vec<Disk>, has_background: bool) {
        let (network, flattening, map) = (self.network, Flattening::of(self.network), self.network.geography());
        self.places = positions::completed(network, flattening);
        self.disks = disks.into_iter().map(|disk| Disk { centre: flattening.apply(disk.centre), ..disk }).collect();
        for edge in network.edges() {
            let shape = map.iter().flat_map(|map| map.course(edge).iter().flat_map(|stretch| map.shape(stretch)));
            let mut shape: Vec<_> = shape.map(|&point| flattening.apply(point)).collect();
            shape.dedup();
            shape.pop();
            self.bends[edge] = shape.into_iter().skip(1).collect();
            if has_background && map.is_none_or(|map| network.ends(edge).iter().all(|&end| map.origin(end).is_none())) {
                self.background[usize::from(network.is_edge_forbidden(edge))].push(edge);
            }
        }
        let scale = self.fit(TALLEST_MAP, MARGIN);
        self.metres_per_pixel = map.map(|map| map.reference.metres_per_unit / scale);
        self.unit = (110.0 / (network.node_count() as f64).sqrt()).clamp(0.9, 8.0);
    }

    fn place_radially(&mut self, frames: &[Frame]) {
        let (network, mut seen) = (self.network, FxHashSet::default());
        let layers = frames.iter().flat_map(|frame| frame.layers.iter().rev());
        let edges: Vec<_> = layers.flat_map(|layer| &layer.edges).copied().filter(|&edge| seen.insert(edge)).collect();
        let served = frames.iter().flat_map(|frame| frame.served.nodes.iter().copied());
        let nodes: Vec<_> = served.chain(edges.iter().flat_map(|&edge| network.ends(edge))).collect();
        edges.iter().flat_map(|&edge| network.ends(edge)).for_each(|end| self.degrees[end] += 1);
        let layout = radial::layout(network, &nodes, &edges);
        let radius = (layout.slots * FONTS[0] * LINE_SPACING / TAU).clamp(RADII[0], RADII[1]);
        let spacing = TAU * radius / layout.slots;
        self.font = (spacing / LINE_SPACING).clamp(FONTS[0], FONTS[1]);
        self.places = layout.places;
        let placed = self.places.iter().flatten().count() as f64;
        self.unit = (spacing.min(layout.step * radius) / 5.6).min(0.16 * radius / placed.sqrt()).clamp(0.8, 8.0);
        layout.bends.into_iter().for_each(|(edge, points)| self.bends[edge] = points);
        let labels = nodes.iter().map(|&node| text_width(&network.label(node), self.font));
        let margin = (labels.fold(0.0, f64::max) + 40.0).max(MARGIN);
        self.size[0] = WIDTH.max(2.0 * (radius + margin));
        self.centre = Some([0.0; 2]);
        self.fit(self.size[0] - 2.0 * margin, margin);

        let is_wanted =
            |&node: &NodeId| self.weights[node].is_some() || network.is_required(node) || network.is_source(node);
        let others: Vec<_> = network.nodes().filter(|&node| self.places[node].is_none()).filter(is_wanted).collect();
        if others.len() > MOST_IN_ROWS {
            return self.notes.push(format!("{} left out, and not drawn", counted(others.len(), "customer")));
        }
        let pitch = others.iter().map(|&node| text_width(&network.label(node), self.font)).fold(60.0, f64::max) + 30.0;
        for row in others.chunks(((self.size[0] - 2.0 * MARGIN) / pitch) as usize) {
            for (index, &node) in row.iter().enumerate() {
                let across = (index as f64 - (row.len() - 1) as f64 / 2.0) * pitch;
                self.places[node] = Some([self.size[0] / 2.0 + across, self.size[1] + 55.0]);
            }
            self.size[1] += 90.0;
        }
    }

    /// Turns places into pixels, with north up and one scale for both axes, which it returns.
    fn fit(&mut self, tallest: f64, margin: f64) -> f64 {
        let extent = |axis: usize| {
            let values = self.places.iter().flatten().chain(self.bends.iter().flatten()).map(|place| place[axis]);
            let rims =
                self.disks.iter().flat_map(|disk| [-disk.radius, disk.radius].map(|rim| disk.centre[axis] + rim));
            values
                .chain(rims)
                .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| (low.min(value), high.max(value)))
        };
        let ((left, right), (bottom, top), width) = (extent(0), extent(1), self.size[0]);
        let scale = ((width - 2.0 * margin) / (right - left)).min(tallest / (top - bottom));
        let scale = if scale.is_finite() && scale > 0.0 { scale } else { 1.0 };
        self.disks.iter_mut().for_each(|disk| disk.radius *= scale);
        let centres = self.disks.iter_mut().map(|disk| &mut disk.centre).chain(&mut self.centre);
        for place in self.places.iter_mut().flatten().chain(self.bends.iter_mut().flatten()).chain(centres) {
            *place = [width / 2.0 + (place[0] - left.midpoint(right)) * scale, margin + (top - place[1]) * scale];
        }
        self.size[1] = ((top - bottom) * scale).max(0.0) + 2.0 * margin;
        scale
    }

    /// From the first end to the second; empty if an end has no place.
    pub fn course(&self, edge: EdgeId) -> Vec<Point> {
        let [from, to] = self.network.ends(edge).map(|end| self.places[end]);
        from.zip(to).map(|(from, to)| [&[from], &self.bends[edge][..], &[to]].concat()).unwrap_or_default()
    }

    pub fn radius(&self, node: NodeId) -> f64 {
        let plain = if self.is_map { 0.5 } else { 0.8 + 0.4 * (self.degrees[node] as f64).sqrt() };
        let own = self.unit * self.weights[node].map_or(plain, |weight| f64::max(plain, 0.9 + 1.5 * weight));
        if self.network.is_source(node) { own.max(2.0 * self.unit).max(11.0) } else { own }
    }

    /// Where the rim needs a small font, the nodes inside it have room for a larger one, and hubs get the largest.
    pub fn font_of(&self, node: NodeId) -> f64 {
        let growth = (self.degrees[node].max(1) as f64).powf(0.25);
        (self.font * growth).min(self.font.max(FONTS[1] * self.size[0] / WIDTH))
    }

    /// Whether a node gets a square. Where a map has no prizes, all its customers are required and keep their circles.
    pub fn is_landmark(&self, node: NodeId) -> bool {
        let is_site = self.network.geography().is_some_and(|map| map.origin(node).is_some());
        let is_required = self.network.is_required(node) && !(is_site && self.weights[node] == Some(0.0));
        self.has_landmarks && (self.network.is_root(node) || is_required)
    }
}
