//! Places labels so that none covers another, or a node.
//!
//! Labels come in order of importance. Each takes the free place beside its node that crosses the least of the
//! solution, and is left out if there is none.

use std::f64::consts::TAU;

use geo::{BoundingRect, Intersects, LineString, Polygon};
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};
use rustc_hash::FxHashSet;

use super::Point;
use crate::render::wording::printable;

const LONGEST_LABEL: usize = 28;
/// The side of the squares in which lines are noted, in pixels.
const CELL: f64 = 6.0;
const DIRECTIONS: usize = 12;

/// A text around its centre, turned by an angle that keeps it upright.
#[derive(Clone, Copy)]
pub struct Placement {
    pub centre: Point,
    pub angle: f64,
    pub half: Point,
}

impl Placement {
    /// `along` and `across` run from -1 to 1.
    fn point(&self, along: f64, across: f64) -> Point {
        let ((sine, cosine), x, y) = (self.angle.sin_cos(), along * self.half[0], across * self.half[1]);
        [self.centre[0] + cosine * x - sine * y, self.centre[1] + sine * x + cosine * y]
    }

    pub fn outline(&self) -> Polygon {
        let corners =
            [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)].map(|(along, across)| self.point(along, across));
        Polygon::new(LineString::from(corners.to_vec()), Vec::new())
    }
}

pub struct Placer {
    size: Point,
    outlines: Vec<Polygon>,
    index: RTree<GeomWithData<Rectangle<Point>, usize>>,
    crossed: FxHashSet<[i32; 2]>,
}

impl Placer {
    pub fn new(size: Point) -> Self {
        Self { size, outlines: Vec::new(), index: RTree::new(), crossed: FxHashSet::default() }
    }

    /// No label may cover this mark.
    pub fn block(&mut self, centre: Point, radius: f64) {
        self.take(Placement { centre, angle: 0.0, half: [0.72 * radius; 2] }.outline());
    }

    /// Labels keep off this line if they can.
    pub fn avoid(&mut self, line: &[Point]) {
        for pair in line.windows(2) {
            let steps = ((pair[1][0] - pair[0][0]).hypot(pair[1][1] - pair[0][1]) / CELL).ceil().max(1.0);
            let at =
                |step: usize| [0, 1].map(|axis| pair[0][axis] + (pair[1][axis] - pair[0][axis]) * step as f64 / steps);
            self.crossed.extend((0..=steps as usize).map(at).map(cell));
        }
    }

    /// A level place beside a node, `reach` from its centre. `first` is the direction that wins a tie.
    pub fn level(node: Point, reach: f64, half: Point, first: f64) -> impl Iterator<Item = Placement> {
        (0..DIRECTIONS).map(move |index| {
            let turns = index.div_ceil(2) as f64 * if index % 2 == 0 { 1.0 } else { -1.0 } / DIRECTIONS as f64;
            let (down, right) = (first + TAU * turns).sin_cos();
            let offset = |part: f64, half: f64| reach * part + (2.0 * part).clamp(-1.0, 1.0) * half;
            Placement { centre: [node[0] + offset(right, half[0]), node[1] + offset(down, half[1])], angle: 0.0, half }
        })
    }

    /// The place that runs away from a node in a direction.
    pub fn along(node: Point, reach: f64, half: Point, direction: f64) -> Placement {
        let ((down, right), distance) = (direction.sin_cos(), reach + half[0]);
        let angle = if right < 0.0 { direction + TAU / 2.0 } else { direction };
        Placement { centre: [node[0] + distance * right, node[1] + distance * down], angle, half }
    }

    pub fn place(&mut self, candidates: impl Iterator<Item = Placement>) -> Option<Placement> {
        let best =
            candidates.filter(|place| self.is_free(&place.outline())).min_by_key(|place| self.crossings(place))?;
        self.take(best.outline());
        Some(best)
    }

    fn is_free(&self, outline: &Polygon) -> bool {
        let bounds = bounds(outline);
        let is_inside = (0..2).all(|axis| bounds.lower()[axis] >= 0.0 && bounds.upper()[axis] <= self.size[axis]);
        let mut near = self.index.locate_in_envelope_intersecting(rstar::RTreeObject::envelope(&bounds));
        is_inside && !near.any(|other| self.outlines[other.data].intersects(outline))
    }

    fn crossings(&self, place: &Placement) -> usize {
        let steps = (place.half[0] / CELL).ceil() as i32;
        let samples = (-steps..=steps)
            .flat_map(|step| [-0.6, 0.0, 0.6].map(|across| (f64::from(step) / f64::from(steps), across)));
        samples.filter(|&(along, across)| self.crossed.contains(&cell(place.point(along, across)))).count()
    }

    fn take(&mut self, outline: Polygon) {
        self.index.insert(GeomWithData::new(bounds(&outline), self.outlines.len()));
        self.outlines.push(outline);
    }
}

fn bounds(outline: &Polygon) -> Rectangle<Point> {
    let corners = outline.bounding_rect().map_or([[0.0; 2]; 2], |bounds| [bounds.min().into(), bounds.max().into()]);
    Rectangle::from_corners(corners[0], corners[1])
}

fn cell(point: Point) -> [i32; 2] {
    point.map(|coordinate| (coordinate / CELL) as i32)
}

/// A label as it is drawn.
pub fn shortened(label: &str) -> String {
    let is_long = label.chars().count() > LONGEST_LABEL;
    printable(label).chars().take(LONGEST_LABEL - usize::from(is_long)).chain(is_long.then_some('\u{2026}')).collect()
}

/// The width of a label.
pub fn text_width(label: &str, font: f64) -> f64 {
    full_width(&shortened(label), font)
}

/// An estimate for DejaVu Sans, which is wider than the other fonts that a reader may have.
pub fn full_width(text: &str, font: f64) -> f64 {
    let width = |character: char| match character {
        'i' | 'j' | 'l' | 'I' | 'J' | ' ' | '.' | ',' | ':' | ';' | '\'' | '!' | '|' => 0.31,
        'f' | 'r' | 't' | '-' | '(' | ')' | '/' => 0.4,
        'm' | 'w' | 'M' | 'W' | '%' | '@' | '\u{2026}' | '\u{2e80}'.. => 0.97,
        _ if character.is_uppercase() => 0.71,
        _ => 0.63,
    };
    font * text.chars().map(width).sum::<f64>()
}
