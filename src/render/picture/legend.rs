//! The nodes that get each mark, and the legend of a frame, without the marks that do not occur.

use serde::Serialize;

use super::frame::Frame;
use super::scene::Scene;
use super::shapes::{FAINT, GREY, Mark, SHADE};
use crate::model::NodeId;
use crate::render::colours::hex;

#[derive(Serialize)]
#[serde(untagged)]
pub enum Symbol {
    Line { colour: String, weight: f64, dashed: bool },
    Mark { mark: Mark },
}

#[derive(Serialize)]
pub struct Entry {
    pub name: String,
    #[serde(flatten)]
    pub symbol: Symbol,
}

/// The placed nodes of each mark, in the order of drawing.
pub fn marks(scene: &Scene, frame: &Frame) -> [(Mark, Vec<NodeId>); 6] {
    let (network, mut is_served) = (scene.network, vec![false; scene.network.node_count()]);
    frame.served.nodes.iter().for_each(|&node| is_served[node] = true);
    let mark = |node: NodeId| match (scene.weights[node], is_served[node]) {
        _ if network.is_source(node) => Some(Mark::Source),
        _ if scene.is_landmark(node) => Some(Mark::Required),
        (Some(_), true) => Some(Mark::Served),
        (Some(_), false) => Some(Mark::LeftOut),
        (None, is_served) => (is_served && !scene.is_map).then_some(Mark::Connector),
    };
    let placed: Vec<_> =
        network.nodes().filter(|&node| scene.places[node].is_some()).map(|node| (node, mark(node))).collect();
    let with =
        |wanted: Mark| (wanted, placed.iter().filter(|entry| entry.1 == Some(wanted)).map(|entry| entry.0).collect());
    let marked = frame.marked.nodes.iter().copied().filter(|&node| scene.places[node].is_some()).collect();
    [
        with(Mark::LeftOut),
        with(Mark::Connector),
        with(Mark::Served),
        (Mark::Marked, marked),
        with(Mark::Required),
        with(Mark::Source),
    ]
}

/// Layers that share a name have one entry.
pub fn entries(scene: &Scene, frame: &Frame, marks: &[(Mark, Vec<NodeId>)]) -> Vec<Entry> {
    let line = |name: &str, colour: String, weight, dashed| Entry {
        name: name.to_owned(),
        symbol: Symbol::Line { colour, weight, dashed },
    };
    let mut entries: Vec<_> =
        frame.layers.iter().map(|layer| line(&layer.name, hex(layer.colour), layer.weight, false)).collect();
    entries.dedup_by(|next, first| next.name == first.name);
    entries.extend(scene.disks.first().map(|_| line("disk", SHADE.to_owned(), 4.0, false)));
    let noun = if scene.network.geography().is_some_and(|map| !map.courses.is_empty()) { "street" } else { "edge" };
    let [unbuilt, forbidden] = scene.background.each_ref().map(|edges| !edges.is_empty());
    entries.extend(unbuilt.then(|| line(&format!("{noun} not used"), FAINT.to_owned(), 0.5, false)));
    entries.extend(forbidden.then(|| line(&format!("forbidden {noun}"), GREY.to_owned(), 0.5, true)));
    let name = |mark: Mark| match mark {
        Mark::LeftOut => frame.left_out_name,
        Mark::Connector => "connecting node",
        Mark::Served => frame.served.name,
        Mark::Marked => frame.marked.name,
        Mark::Required => "root or required node",
        Mark::Source => "source",
    };
    let present = marks.iter().filter(|(_, nodes)| !nodes.is_empty());
    entries.extend(present.map(|&(mark, _)| Entry { name: name(mark).to_owned(), symbol: Symbol::Mark { mark } }));
    entries
}
