//! Splits segments where drops join them.

use super::drops::Drop;
use crate::io::map::layer::Point;
use crate::io::map::restrictions::Restrictions;
use crate::io::map::streets::Streets;

/// Drops that join within this many metres of a vertex, or of each other, share the point.
const SAME_POINT: f64 = 1e-3;

/// A segment, or a part of one.
pub struct Link {
    /// In [`Split::positions`].
    pub ends: [usize; 2],
    /// As drawn, which differs from the ends' positions where vertices were joined.
    pub shape: [Point; 2],
    pub street: usize,
    pub metres: f64,
    pub restrictions: Restrictions,
}

pub struct Split {
    /// The vertices, and then the points that drops add, in the streets' own system.
    pub positions: Vec<Point>,
    pub links: Vec<Link>,
    /// The point at which each drop joins.
    pub feet: Vec<usize>,
}

pub fn split(streets: &Streets, junctions: &[usize], drops: &[Drop]) -> Split {
    let positions = streets.vertices.iter().map(|vertex| vertex.own).collect();
    let mut split = Split { positions, links: Vec::new(), feet: vec![0; drops.len()] };
    let mut order: Vec<_> = (0..drops.len()).collect();
    order.sort_unstable_by_key(|&index| (drops[index].segment, drops[index].share.to_bits()));
    let mut order = order.into_iter().peekable();
    for (position, segment) in streets.segments.iter().enumerate() {
        let ([first, last], [from, to]) =
            (segment.ends.map(|end| junctions[end]), segment.ends.map(|end| split.positions[end]));
        let restrictions =
            Restrictions { is_directed: segment.is_directed, ..streets.streets[segment.street].restrictions };
        let link = |ends, shape, share: f64| Link {
            ends,
            shape,
            street: segment.street,
            metres: share * segment.metres,
            restrictions,
        };
        let (mut node, mut point, mut done) = (first, from, 0.0);
        while let Some(index) = order.next_if(|&index| drops[index].segment == position) {
            let share = drops[index].share;
            let is_at_end = (1.0 - share) * segment.metres < SAME_POINT;
            if !is_at_end && (share - done) * segment.metres >= SAME_POINT {
                let foot = between(from, to, share, streets.frame.system.reference.is_in_degrees);
                split.links.push(link([node, split.positions.len()], [point, foot], share - done));
                (node, point, done) = (split.positions.len(), foot, share);
                split.positions.push(foot);
            }
            split.feet[index] = if is_at_end { last } else { node };
        }
        split.links.push(link([node, last], [point, to], 1.0 - done));
    }
    split
}

/// In degrees a segment may cross the 180th meridian.
fn between(from: Point, to: Point, share: f64, is_in_degrees: bool) -> Point {
    let turns = if is_in_degrees { ((to[0] - from[0]) / 360.0).round() } else { 0.0 };
    [from[0] + share * (to[0] - 360.0 * turns - from[0]), from[1] + share * (to[1] - from[1])]
}
