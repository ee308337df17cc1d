//! Distances near one point of a network: in metres on a map, and otherwise in the units of its positions.

use super::{EdgeId, Network};

/// The equatorial radius of WGS 84 in metres, and the square of its eccentricity.
const EQUATORIAL_RADIUS: f64 = 6_378_137.0;
const ECCENTRICITY_SQUARED: f64 = 0.006_694_379_990_14;

/// The plane that touches the ground at a point.
#[derive(Clone, Copy)]
pub struct Ground {
    origin: [f64; 2],
    /// The distance that one unit of each coordinate covers.
    pub scale: [f64; 2],
    is_in_degrees: bool,
}

impl Ground {
    pub fn at(network: &Network, origin: [f64; 2]) -> Self {
        let reference = network.geography().map(|geography| &geography.reference);
        let is_in_degrees = reference.is_some_and(|reference| reference.is_in_degrees);
        let scale = if is_in_degrees {
            let (sine, cosine) = origin[1].to_radians().sin_cos();
            let flattening = 1.0 - ECCENTRICITY_SQUARED * sine * sine;
            let across = EQUATORIAL_RADIUS.to_radians() / flattening.sqrt();
            [across * cosine, across * (1.0 - ECCENTRICITY_SQUARED) / flattening]
        } else {
            [reference.map_or(1.0, |reference| reference.metres_per_unit); 2]
        };
        Self { origin, scale, is_in_degrees }
    }

    /// How far a position lies east and north of the origin.
    pub fn offset(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let east = x - self.origin[0];
        let east = if self.is_in_degrees { east - 360.0 * (east / 360.0).round() } else { east };
        [east * self.scale[0], (y - self.origin[1]) * self.scale[1]]
    }

    /// The position with this offset.
    pub fn position(&self, offset: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| self.origin[axis] + offset[axis] / self.scale[axis])
    }

    /// The greatest computed distance that may stand for `radius`, as decimal coordinates are rounded.
    pub fn reach(&self, radius: f64) -> f64 {
        let magnitude = (self.origin[0] * self.scale[0]).abs().max((self.origin[1] * self.scale[1]).abs());
        super::within_limit(radius) + crate::base::tolerances::STEP_ROUNDING * magnitude
    }
}

impl Network {
    /// The points of an edge, from end to end, with its bends if it follows a street. An end with no position is left out.
    pub(crate) fn polyline(&self, edge: EdgeId) -> Vec<[f64; 2]> {
        let [from, to] = self.ends(edge).map(|end| self.position(end));
        let bends =
            self.geography().into_iter().flat_map(|map| map.course(edge).iter().flat_map(|part| map.shape(part)));
        from.into_iter().chain(bends.copied()).chain(to).collect()
    }
}
