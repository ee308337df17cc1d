//! The rectangle that a layer covers.

use super::layer::Point;

#[derive(Clone, Copy)]
pub struct Extent {
    pub low: Point,
    pub high: Point,
}

impl Extent {
    pub fn of(points: impl IntoIterator<Item = Point>) -> Self {
        let empty = Self { low: [f64::INFINITY; 2], high: [f64::NEG_INFINITY; 2] };
        points.into_iter().fold(empty, |Self { low, high }, [x, y]| Self {
            low: [low[0].min(x), low[1].min(y)],
            high: [high[0].max(x), high[1].max(y)],
        })
    }

    pub fn centre(self) -> Point {
        [0, 1].map(|axis| self.low[axis].midpoint(self.high[axis]))
    }

    pub fn corners(self) -> [Point; 4] {
        [self.low, self.high, [self.low[0], self.high[1]], [self.high[0], self.low[1]]]
    }

    pub fn swapped(self) -> Self {
        Self { low: swapped(self.low), high: swapped(self.high) }
    }

    pub fn diagonal(self) -> f64 {
        distance(self.low, self.high)
    }

    /// 0 inside.
    pub fn distance_to(self, point: Point) -> f64 {
        distance(point, [0, 1].map(|axis| point[axis].max(self.low[axis]).min(self.high[axis])))
    }

    /// Whether these could be longitudes, also those counted from 0 to 360, and latitudes.
    pub fn fits_degrees(self) -> bool {
        self.low[0] >= -180.0 && self.high[0] <= 360.0 && self.low[1] >= -90.0 && self.high[1] <= 90.0
    }
}

pub fn swapped([x, y]: Point) -> Point {
    [y, x]
}

pub fn distance(from: Point, to: Point) -> f64 {
    ((from[0] - to[0]).powi(2) + (from[1] - to[1]).powi(2)).sqrt()
}
