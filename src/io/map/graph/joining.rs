//! Joins streets whose vertices lie within the snapping distance, and drops segments that are drawn twice.
//!
//! Joining every close pair would shrink a finely drawn street to a point, and make it free. So the closest pairs come
//! first, and a pair is joined only if the streets do not already lead from one to the other by a short way.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rstar::RTree;
use rstar::primitives::GeomWithData;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::graph::DisjointSets;
use crate::io::ReadError;
use crate::io::map::Reading;
use crate::io::map::extent::distance;
use crate::io::map::layer::{Layer, Point};
use crate::io::map::streets::{Segment, Streets};

const DEFAULT_SNAP: f64 = 0.01;
const WIDEST_SNAP: f64 = 100.0;
/// A way is short up to this multiple of the snapping distance.
const SHORT_WAY: f64 = 3.0;
/// Coordinates in the millions are rounded by about this many metres.
const ROUNDING: f64 = 1e-8;

/// For each vertex, the one that stands for all that are joined to it.
pub fn join(layer: &Layer, streets: &mut Streets, reading: &mut Reading) -> Result<Vec<usize>, ReadError> {
    let snap = reading.map.snap.unwrap_or(DEFAULT_SNAP);
    if !(0.0..=WIDEST_SNAP).contains(&snap) {
        return Err(layer.fault(format!("--snap must be between 0 and {WIDEST_SNAP} metres")));
    }
    let mut neighbourhood = Neighbourhood::new(streets, snap + ROUNDING);
    let (mut sets, mut pairs, mut joins) = (DisjointSets::new(streets.vertices.len()), BinaryHeap::new(), 0);
    for vertex in 0..streets.vertices.len() {
        reading.advance(layer, 1 + snap as usize, 0)?;
        pairs.extend(neighbourhood.nearest_apart(vertex).map(Reverse));
    }
    while let Some(Reverse(pair @ (_, vertex, other))) = pairs.pop() {
        reading.advance(layer, 1 + snap as usize, 0)?;
        let mut next = neighbourhood.nearest_apart(vertex);
        if next == Some(pair) {
            joins += usize::from(sets.merge(vertex.max(other), vertex.min(other)));
            neighbourhood.connect([vertex, other], 0.0);
            next = neighbourhood.nearest_apart(vertex);
        }
        pairs.extend(next.map(Reverse));
    }
    reading.report.record("snapped", joins);
    let junctions: Vec<_> = (0..streets.vertices.len()).map(|vertex| sets.find(vertex)).collect();
    streets.segments = without_repeats(streets, &junctions);
    Ok(junctions)
}

struct Neighbourhood {
    points: Vec<Point>,
    index: RTree<GeomWithData<Point, usize>>,
    /// Each vertex's neighbours, with the metres to them. Only short segments are listed.
    short: FxHashMap<usize, Vec<(usize, f64)>>,
    snap: f64,
}

impl Neighbourhood {
    fn new(streets: &Streets, snap: f64) -> Self {
        let points: Vec<_> = streets.vertices.iter().map(|vertex| vertex.projected).collect();
        let index =
            RTree::bulk_load(points.iter().enumerate().map(|(at, &point)| GeomWithData::new(point, at)).collect());
        let mut neighbourhood = Self { points, index, short: FxHashMap::default(), snap };
        for segment in streets.segments.iter().filter(|segment| segment.metres <= SHORT_WAY * snap) {
            neighbourhood.connect(segment.ends, segment.metres);
        }
        neighbourhood
    }

    fn connect(&mut self, [first, second]: [usize; 2], metres: f64) {
        self.short.entry(first).or_default().push((second, metres));
        self.short.entry(second).or_default().push((first, metres));
    }

    /// The closest vertex within the snapping distance to which no short way leads: its distance's bits, and the pair.
    fn nearest_apart(&self, vertex: usize) -> Option<(u64, usize, usize)> {
        let point = self.points[vertex];
        let close = self.index.locate_within_distance(point, self.snap * self.snap).map(|entry| entry.data);
        let mut close = close.filter(|&other| other != vertex).peekable();
        close.peek()?;
        let reached = self.within_short_way(vertex);
        let apart = close.filter(|other| !reached.contains(other));
        apart.map(|other| (distance(point, self.points[other]).to_bits(), vertex, other)).min()
    }

    fn within_short_way(&self, start: usize) -> FxHashSet<usize> {
        let (mut reached, mut queue) = (FxHashSet::default(), BinaryHeap::from([Reverse((0, start))]));
        while let Some(Reverse((bits, vertex))) = queue.pop() {
            if reached.insert(vertex) {
                let onward = self.short.get(&vertex).into_iter().flatten();
                let onward = onward.map(|&(next, metres)| (f64::from_bits(bits) + metres, next));
                let onward = onward.filter(|way| way.0 <= SHORT_WAY * self.snap && !reached.contains(&way.1));
                queue.extend(onward.map(|(metres, next)| Reverse((metres.to_bits(), next))));
            }
        }
        reached
    }
}

/// A street that is drawn twice would have a junction at every vertex. Of two segments between the same vertices the
/// dearer goes, and two opposite ones of the same rate become one that runs both ways.
fn without_repeats(streets: &Streets, junctions: &[usize]) -> Vec<Segment> {
    let (mut kept, mut seen) = (Vec::<Segment>::new(), FxHashMap::default());
    let rate = |segment: &Segment| streets.streets[segment.street].rate;
    let covers = |better: &Segment, worse: &Segment| {
        let is_same_way = worse.is_directed && junctions[better.ends[0]] == junctions[worse.ends[0]];
        rate(better).low <= rate(worse).low
            && rate(better).high <= rate(worse).high
            && (!better.is_directed || is_same_way)
    };
    for segment in &streets.segments {
        let ([first, second], rules) =
            (segment.ends.map(|end| junctions[end]), streets.streets[segment.street].restrictions);
        if first == second {
            continue;
        }
        let key = (first.min(second), first.max(second), rules.is_required, rules.is_forbidden);
        let position = *seen.entry(key).or_insert(kept.len());
        match kept.get_mut(position) {
            Some(earlier) if covers(earlier, segment) => {}
            Some(earlier) if covers(segment, earlier) => *earlier = *segment,
            Some(earlier) if rate(earlier) == rate(segment) && !rules.is_required => earlier.is_directed = false,
            _ => kept.push(*segment),
        }
    }
    kept
}
