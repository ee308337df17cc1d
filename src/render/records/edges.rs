//! The rows of a solution's edges. A plan in stages has a row for each edge of each stage.

use std::collections::HashSet;

use serde_json::Value;

use super::{Record, Records, value_of};
use crate::families::description::{Attributes, Description, Stage};
use crate::model::geography::{Role, Stretch};
use crate::model::{EdgeId, Network};

/// The names that no property may take, in the layer of nodes either, since GeoJSON has both in one.
pub const COLUMNS: [&str; 10] =
    ["source", "target", "kind", "edge", "feature", "length_m", "cost", "cost_high", "deviates", "directed"];

/// What a row stands for.
#[derive(Clone, Copy, Eq, PartialEq)]
pub enum Grain {
    /// A whole edge, with the properties of the street that has most of it. This is for tables.
    Edge,
    /// The part of an edge that lies on one street, with its shape and its share of the cost. This is for maps.
    Stretch,
}

impl<'a> Records<'a> {
    pub fn of_edges(description: &Description<'a>, grain: Grain) -> Self {
        let (network, attributes, mut stages) = (description.network, description.attributes(), description.stages());
        if stages.is_empty() {
            let cost = Box::new(|edge| network.cost(edge).low);
            stages.push(Stage { columns: Vec::new(), edges: &[], nodes: &[], cost });
        }
        let map = network.geography().filter(|geography| !geography.courses.is_empty());
        let can_deviate = attributes.of_edges.iter().any(|attribute| attribute.0 == "worst_case_deviation");
        let is_located = map.is_some() || grain == Grain::Stretch;
        let columns = (["source", "target"].into_iter())
            .chain(stages[0].columns.iter().map(|column| column.0))
            .chain(attributes.of_edges.iter().map(|attribute| attribute.0))
            .chain((is_located && can_deviate).then_some("deviates"))
            .chain(["kind", "edge"].into_iter().filter(|_| is_located))
            .chain(["feature", "length_m"].into_iter().filter(|_| map.is_some()));
        let (marked, mut rows): (HashSet<_>, _) = (attributes.marked_edges.iter().collect(), Vec::new());
        for stage in &stages {
            for &edge in if stage.columns.is_empty() { &description.edges } else { stage.edges } {
                let course = map.map_or(&[][..], |map| map.course(edge));
                let size = if grain == Grain::Stretch { 1 } else { course.len().max(1) };
                for part in course.chunks(size).chain(course.is_empty().then_some(course)) {
                    let longest = part.iter().max_by(|first, second| first.metres.total_cmp(&second.metres));
                    let origin = map.zip(longest).map(|(map, longest)| &map.origins[longest.origin]);
                    let mut values: Vec<Value> = network.ends(edge).map(|end| network.label(end).into()).into();
                    values.extend(stage.columns.iter().map(|column| column.1.clone()));
                    values.extend(amounts(network, &attributes, stage, edge, shares(part, course)));
                    values.extend((is_located && can_deviate).then(|| marked.contains(&edge).into()));
                    let kind =
                        origin.map_or("edge", |origin| if origin.role == Role::Street { "street" } else { "drop" });
                    values.extend([kind.into(), (edge.index() + 1).into()].into_iter().filter(|_| is_located));
                    let metres: f64 = part.iter().map(|stretch| stretch.metres).sum();
                    values.extend(origin.into_iter().flat_map(|origin| [origin.number.into(), metres.into()]));
                    let shape = match map.zip(longest) {
                        _ if grain == Grain::Edge => Vec::new(),
                        Some((map, stretch)) => map.shape(stretch).to_vec(),
                        None => straight(network, edge),
                    };
                    let properties =
                        origin.filter(|origin| origin.role == Role::Street).map(|origin| &origin.properties);
                    rows.push(Record { values, properties, shape });
                }
            }
        }
        Self::new(columns.collect(), rows)
    }
}

fn straight(network: &Network, edge: EdgeId) -> Vec<[f64; 2]> {
    network.ends(edge).map(|end| network.position(end)).into_iter().collect::<Option<_>>().unwrap_or_default()
}

/// A part's shares of its edge's low cost and of its deviation. `--alpha` gives a deviation in proportion to the cost.
fn shares(part: &[Stretch], course: &[Stretch]) -> Option<[f64; 2]> {
    let share = |amount: fn(&Stretch) -> f64| {
        let [own, whole] = [part, course].map(|stretches| stretches.iter().map(amount).sum::<f64>());
        (whole > 0.0).then(|| own / whole)
    };
    let low = share(|stretch| stretch.cost.low).unwrap_or(0.0);
    (part.len() < course.len()).then(|| [low, share(|stretch| stretch.cost.deviation()).unwrap_or(low)])
}

/// The attributes of an edge, with those that are amounts of money cut down to a part's shares.
fn amounts(
    network: &Network,
    attributes: &Attributes,
    stage: &Stage,
    edge: EdgeId,
    shares: Option<[f64; 2]>,
) -> Vec<Value> {
    let cost = network.cost(edge);
    let values = attributes.of_edges.iter().map(|attribute| match (attribute.0, shares) {
        ("cost", _) if !stage.columns.is_empty() => {
            (shares.map_or(1.0, |shares| shares[0]) * (stage.cost)(edge)).into()
        }
        ("cost", Some([low, _])) => (low * attribute.1(edge)).into(),
        ("cost_high", Some([low, deviation])) => (low * cost.low + deviation * cost.deviation()).into(),
        ("worst_case_deviation", Some([_, deviation])) => (deviation * attribute.1(edge)).into(),
        _ => value_of(attribute, edge),
    });
    values.collect()
}
