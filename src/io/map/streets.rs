//! The street layer as straight segments between vertices, each street with its rate.

use rustc_hash::FxHashMap;

use super::Reading;
use super::alignment::{Frame, Location};
use super::amount::Amount;
use super::layer::{Feature, Layer};
use super::restrictions::{RestrictionReader, Restrictions};
use crate::io::ReadError;
use crate::model::Interval;

pub struct Street {
    /// In the layer's features.
    pub feature: usize,
    pub rate: Interval,
    pub restrictions: Restrictions,
}

#[derive(Clone, Copy)]
pub struct Segment {
    /// Vertices, in the order of drawing.
    pub ends: [usize; 2],
    pub street: usize,
    pub metres: f64,
    pub is_directed: bool,
}

pub struct Streets {
    pub frame: Frame,
    pub streets: Vec<Street>,
    /// No two have the same coordinates.
    pub vertices: Vec<Location>,
    pub segments: Vec<Segment>,
}

impl Streets {
    pub fn new(layer: &Layer, reading: &mut Reading) -> Result<Self, ReadError> {
        let streets = priced(layer, reading)?;
        let (mut points, mut known, mut segments) = (Vec::new(), FxHashMap::default(), Vec::new());
        for (street, &Street { feature, restrictions, .. }) in streets.iter().enumerate() {
            for line in layer.features[feature].lines() {
                reading.advance(layer, line.0.len(), 2 * size_of_val(&segments[..]))?;
                let vertex = |at: &geo::Coord| {
                    // Adding zero turns -0 into 0, and whole numbers differ in their high bits alone.
                    *known.entry([at.x, at.y].map(|value| (value + 0.0).to_bits().rotate_left(32))).or_insert_with(
                        || {
                            points.push([at.x, at.y]);
                            points.len() - 1
                        },
                    )
                };
                let vertices: Vec<_> = line.coords().map(vertex).collect();
                let pairs = vertices.windows(2).filter(|pair| pair[0] != pair[1]).map(|pair| [pair[0], pair[1]]);
                let is_directed = restrictions.is_directed;
                segments.extend(pairs.map(|ends| Segment { ends, street, metres: 0.0, is_directed }));
            }
        }
        if segments.iter().all(|segment| streets[segment.street].restrictions.is_forbidden) {
            return Err(layer.fault("no street is left to use: each lacks a rate or a length, or is forbidden"));
        }
        let (frame, vertices) = Frame::new(layer, &points, reading.system.as_ref(), &mut reading.report)?;
        for segment in &mut segments {
            segment.metres =
                frame.plane.metres(vertices[segment.ends[0]].projected, vertices[segment.ends[1]].projected);
        }
        reading.report.used(layer, "streets", streets.len());
        Ok(Self { frame, streets, vertices, segments })
    }

    pub fn is_open(&self, segment: &Segment) -> bool {
        !self.streets[segment.street].restrictions.is_forbidden
    }
}

/// The features that are lines and have a rate. One without a rate is left out, since it must not be free.
fn priced(layer: &Layer, reading: &mut Reading) -> Result<Vec<Street>, ReadError> {
    let lines = reading.usable(layer, "lines", |feature| (!feature.lines().is_empty()).then_some(()))?;
    let features: Vec<&Feature> = lines.iter().map(|line| &layer.features[line.0]).collect();
    let rate = reading.flag("--cost-per-metre", reading.map.cost_per_metre.as_deref().unwrap_or("1"));
    let reader = RestrictionReader::new(layer, reading.options.is_directed);
    let (mut streets, mut unpriced) = (Vec::new(), Vec::new());
    for (feature, amount) in features.iter().zip(rate.amounts(layer, &features, reading.watch)?) {
        let restrictions = reader.of(feature, amount == Amount::Forbidden)?;
        let rate = match amount {
            Amount::Known(rate) => rate,
            _ if restrictions.is_forbidden => Interval::default(),
            _ if restrictions.is_required => return Err(layer.fault_in(feature, "it is required, but has no rate")),
            _ => {
                unpriced.push(feature.number);
                continue;
            }
        };
        streets.push(Street { feature: feature.number - 1, rate, restrictions });
    }
    reading.report.features(layer, "without_value", &unpriced, "left out, with no value for --cost-per-metre");
    Ok(streets)
}
