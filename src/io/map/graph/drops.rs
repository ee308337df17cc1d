//! Finds the point of a street at which each source and customer joins.
//!
//! A source takes its nearest street. A customer takes the nearest one in a piece that holds a source or, with no
//! source, in the piece with most vertices. Forbidden streets do not count, neither as streets nor as connections.

use rstar::RTree;
use rstar::primitives::{GeomWithData, Line};

use crate::graph::DisjointSets;
use crate::io::ReadError;
use crate::io::map::Reading;
use crate::io::map::extent::distance;
use crate::io::map::layer::{Layer, Point};
use crate::io::map::report::{Report, counted};
use crate::io::map::sites::Sites;
use crate::io::map::streets::Streets;
use crate::model::geography::Role;

/// A drop of more metres than this is reported.
const FAR: f64 = 200.0;

pub struct Drop {
    pub segment: usize,
    /// How far along the segment it joins, from 0 to 1.
    pub share: f64,
    pub metres: f64,
}

/// The drops of all sites, in their order.
pub fn attach(
    layer: &Layer,
    streets: &Streets,
    junctions: &[usize],
    all_sites: &[Sites],
    reading: &mut Reading,
) -> Result<Vec<Drop>, ReadError> {
    let pieces = Pieces::new(streets, junctions);
    let (mut is_served, mut drops) = (vec![false; junctions.len()], Vec::new());
    for sites in all_sites {
        if sites.role == Role::Customer && !is_served.contains(&true) {
            is_served[pieces.largest] = true;
        }
        let is_allowed = |segment: usize| sites.role == Role::Source || is_served[pieces.of_segment[segment]];
        let allowed = Index::new(streets, is_allowed);
        let others = Index::new(streets, |segment| !is_allowed(segment));
        let (mut detours, mut far) = (Vec::new(), Vec::new());
        for site in &sites.sites {
            reading.advance(layer, 1, 0)?;
            let point = site.location.projected;
            let drop = allowed.nearest(point).ok_or_else(|| layer.fault("no street is left after snapping"))?;
            detours.extend(others.metres_within(point, drop.metres).map(|metres| drop.metres - metres));
            far.extend((drop.metres > FAR).then(|| sites.feature(site).number));
            drops.push(drop);
        }
        reading.report.features(&sites.layer, "far", &far, &format!("more than {FAR} m from the street to join"));
        if sites.role == Role::Customer {
            report_moves(&sites.layer, &detours, &mut reading.report);
        } else {
            let open = sites.sites.iter().zip(&drops).filter(|(site, _)| !site.restrictions.is_forbidden);
            open.for_each(|(_, drop)| is_served[pieces.of_segment[drop.segment]] = true);
        }
    }
    pieces.report(layer, streets, &is_served, &mut reading.report);
    Ok(drops)
}

fn report_moves(layer: &Layer, detours: &[f64], report: &mut Report) {
    let (mean, most) =
        (detours.iter().sum::<f64>() / detours.len().max(1) as f64, detours.iter().copied().fold(0.0, f64::max));
    report.record("moved", detours.len());
    report.record("moved_mean_metres", mean);
    report.record("moved_most_metres", most);
    if !detours.is_empty() {
        let customers = counted(detours.len(), "customer");
        let further = format!("{mean:.0} m further on average and {most:.0} m at most");
        report.warn(layer, format!("{customers} moved from a street that is cut off to a connected one, {further}"));
    }
}

/// The connected pieces of the open streets, each known by one of its vertices.
struct Pieces {
    of_segment: Vec<usize>,
    count: usize,
    largest: usize,
}

impl Pieces {
    fn new(streets: &Streets, junctions: &[usize]) -> Self {
        let (mut sets, mut sizes) = (DisjointSets::new(junctions.len()), vec![0_usize; junctions.len()]);
        for segment in streets.segments.iter().filter(|segment| streets.is_open(segment)) {
            sets.merge(junctions[segment.ends[1]], junctions[segment.ends[0]]);
        }
        (0..junctions.len()).filter(|&at| junctions[at] == at).for_each(|vertex| sizes[sets.find(vertex)] += 1);
        let of_segment: Vec<_> = streets.segments.iter().map(|segment| sets.find(junctions[segment.ends[0]])).collect();
        // Of equal pieces the one that is drawn first counts.
        let largest = of_segment.iter().copied().rev().max_by_key(|&piece| sizes[piece]).unwrap_or(0);
        Self { of_segment, count: sizes.iter().filter(|&&size| size > 1).count(), largest }
    }

    fn report(&self, layer: &Layer, streets: &Streets, is_served: &[bool], report: &mut Report) {
        let open = streets.segments.iter().zip(&self.of_segment).filter(|(segment, _)| streets.is_open(segment));
        let total: f64 = open.clone().map(|(segment, _)| segment.metres).sum();
        let served: f64 = open.filter(|(_, piece)| is_served[**piece]).map(|(segment, _)| segment.metres).sum();
        let used = is_served.iter().filter(|&&is_served| is_served).count();
        report.record("pieces", self.count);
        report.record("pieces_used", used);
        report.record("street_metres", total);
        if (1..self.count).contains(&used) {
            let (count, share) = (self.count, (100.0 * served / total).floor());
            report.warn(
                layer,
                format!("the streets fall into {count} pieces; customers join {used}, with {share}% of the length"),
            );
        }
    }
}

/// Some of the open segments.
struct Index<'a> {
    streets: &'a Streets,
    tree: RTree<GeomWithData<Line<Point>, usize>>,
}

impl<'a> Index<'a> {
    fn new(streets: &'a Streets, is_wanted: impl Fn(usize) -> bool) -> Self {
        let wanted = streets.segments.iter().enumerate();
        let wanted = wanted.filter(|(at, segment)| segment.metres > 0.0 && streets.is_open(segment) && is_wanted(*at));
        let lines = wanted.map(|(at, segment)| {
            let [from, to] = segment.ends.map(|end| streets.vertices[end].projected);
            GeomWithData::new(Line::new(from, to), at)
        });
        Self { streets, tree: RTree::bulk_load(lines.collect()) }
    }

    /// Of streets that are equally near, the first in the layer.
    fn nearest(&self, point: Point) -> Option<Drop> {
        let (any, squared) = self.tree.nearest_neighbor_with_distance_2(point)?;
        let tied = self.tree.locate_within_distance(point, (squared.sqrt() + 1e-7).powi(2));
        let entry = tied.min_by_key(|entry| entry.data).unwrap_or(any);
        let (line, foot) = (entry.geom(), entry.geom().nearest_point(&point));
        let share = distance(line.from, foot) / distance(line.from, line.to);
        Some(Drop { segment: entry.data, share, metres: self.streets.frame.plane.metres(point, foot) })
    }

    /// The metres to the nearest segment, if they are clearly less than `limit`.
    fn metres_within(&self, point: Point, limit: f64) -> Option<f64> {
        let close = self.tree.locate_within_distance(point, limit * limit);
        let metres = close.map(|entry| self.streets.frame.plane.metres(point, entry.geom().nearest_point(&point)));
        metres.filter(|&metres| metres < limit - 1e-6).min_by(f64::total_cmp)
    }
}
