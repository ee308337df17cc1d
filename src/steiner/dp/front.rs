//! Pareto fronts of partial trees, by objective and load.

use crate::base::tolerances::STEP_ROUNDING;
use crate::model::{EdgeId, NodeId, Tree};

const NOTHING: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct Point {
    pub objective: f64,
    pub load: f64,
    /// What it is made of, as positions in [`Fronts::pieces`].
    pieces: [u32; 2],
}

/// By rising load and falling objective.
pub(super) type Front = Vec<Point>;

#[derive(Clone, Copy)]
pub(super) enum Piece {
    Node(NodeId),
    Edge(EdgeId),
    Pair([u32; 2]),
}

/// Makes fronts, and keeps what their points are made of.
pub(super) struct Fronts {
    /// No point is above these.
    most_objective: f64,
    most_load: f64,
    /// A point's *value* is its objective plus this times its load.
    multiplier: f64,
    pieces: Vec<Piece>,
    /// How many more sums may be formed.
    pub allowance: usize,
}

impl Fronts {
    pub fn new([most_objective, most_load]: [f64; 2], multiplier: f64, allowance: usize) -> Self {
        Self { most_objective, most_load, multiplier, pieces: Vec::new(), allowance }
    }

    /// The front of one point; empty if that is too high.
    pub fn single(&mut self, objective: f64, load: f64, piece: Option<Piece>) -> Front {
        let pieces = [piece.map_or(NOTHING, |piece| self.store(piece)), NOTHING];
        Vec::from_iter(Some(Point { objective, load, pieces }).filter(|point| self.fits(point)))
    }

    /// Appends the sums of a point of each front whose value is within `ceiling`. `None` once the
    /// allowance is spent.
    pub fn add(&mut self, [first, second]: [&[Point]; 2], ceiling: f64, sums: &mut Vec<Point>) -> Option<()> {
        self.allowance = self.allowance.checked_sub(first.len().saturating_mul(second.len()))?;
        // Long sorted runs make the sort nearly linear.
        let (short, long) = if first.len() < second.len() { (first, second) } else { (second, first) };
        for base in short {
            let plus = |point: &Point| Point {
                objective: base.objective + point.objective,
                load: base.load + point.load,
                pieces: [base.pieces[0], point.pieces[0]],
            };
            sums.extend(long.iter().map(plus).filter(|sum| self.value(sum) <= ceiling && self.fits(sum)));
        }
        Some(())
    }

    /// The points that no other beats. Points that differ by rounding alone would crowd a front, so one
    /// stands for them all, with their least sums.
    pub fn front(&mut self, mut points: Vec<Point>) -> Front {
        points.sort_by(|first, second| first.load.total_cmp(&second.load));
        points.dedup_by(|next, kept| {
            if next.objective >= kept.objective - STEP_ROUNDING * self.most_objective {
                kept.objective = kept.objective.min(next.objective);
            } else if next.load <= kept.load + STEP_ROUNDING * self.most_load {
                *kept = Point { load: kept.load, ..*next };
            } else {
                return false;
            }
            true
        });
        for point in &mut points {
            let piece = match point.pieces {
                [only, NOTHING] | [NOTHING, only] => only,
                both => self.store(Piece::Pair(both)),
            };
            point.pieces = [piece, NOTHING];
        }
        points
    }

    pub fn tree(&self, point: &Point) -> Tree {
        let (mut tree, mut waiting) = (Tree::default(), point.pieces.to_vec());
        while let Some(position) = waiting.pop() {
            match self.pieces.get(position as usize) {
                Some(&Piece::Node(node)) => tree.nodes.push(node),
                Some(&Piece::Edge(edge)) => tree.edges.push(edge),
                Some(&Piece::Pair(both)) => waiting.extend(both),
                None => {}
            }
        }
        tree
    }

    pub fn least_value(&self, front: &[Point]) -> f64 {
        front.iter().map(|point| self.value(point)).fold(f64::INFINITY, f64::min)
    }

    fn value(&self, point: &Point) -> f64 {
        point.objective + self.multiplier * point.load
    }

    fn fits(&self, point: &Point) -> bool {
        point.objective <= self.most_objective && point.load <= self.most_load
    }

    fn store(&mut self, piece: Piece) -> u32 {
        self.pieces.push(piece);
        self.pieces.len() as u32 - 1
    }
}
