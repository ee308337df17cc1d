//! Pareto fronts of partial trees by objective and load, and their sums.

use std::array::from_fn;

use crate::base::Clock;

/// An objective and a load.
pub type Sums = [f64; 2];

pub const LANES: usize = 8;
/// The lane that holds the load alone, and the one with the objective alone.
const LOAD: usize = LANES - 1;
const OBJECTIVE: usize = LANES - 2;
/// The multiples of the best multiplier in the lanes before those.
const MULTIPLES: [f64; LANES - 2] = [1.0, 0.985, 1.015, 0.88, 1.13, 2.0];
/// With their fronts, these take some 100 MB.
const MOST_RECIPES: usize = 3_000_000;
/// Between two looks at the clock.
const SUMS_PER_LOOK: usize = 4096;
/// Searching a sorted copy of a front pays once it is added to this many points.
const WORTH_SORTING: usize = 12;

pub const NO_RECIPE: u32 = u32::MAX;

/// Lagrangian relaxations side by side. Each multiplier bounds a partial tree, and those beside the best one tell
/// what it costs to make up for a load that is far off.
pub struct Lanes([[f64; LANES]; 2]);

impl Lanes {
    pub fn around(multiplier: f64) -> Self {
        let load = |lane: usize| MULTIPLES.get(lane).map_or(f64::from(lane == LOAD), |multiple| multiple * multiplier);
        Self([from_fn(|lane| f64::from(lane != LOAD)), from_fn(load)])
    }

    #[inline]
    pub fn values(&self, [objective, load]: Sums) -> [f64; LANES] {
        from_fn(|lane| self.0[0][lane] * objective + self.0[1][lane] * load)
    }

    #[inline]
    fn slack(&self, point: &Point) -> f64 {
        point.sums[0] + self.0[1][0] * point.sums[1]
    }

    #[inline]
    pub fn fits(&self, sums: Sums, room: &[f64; LANES]) -> bool {
        self.values(sums).iter().zip(room).fold(true, |fits, (value, room)| fits & (value <= room))
    }

    pub fn least(&self, front: &[Point]) -> [f64; LANES] {
        front.iter().map(|point| self.values(point.sums)).fold([f64::INFINITY; LANES], |least, values| {
            from_fn(|lane| if values[lane] < least[lane] { values[lane] } else { least[lane] })
        })
    }

    /// The slack of the second best point: what any change costs.
    pub fn least_change(&self, front: &[Point]) -> f64 {
        let changes = front.iter().filter(|point| point.recipes != [NO_RECIPE; 2]);
        changes.map(|point| self.slack(point)).fold(f64::INFINITY, f64::min)
    }
}

/// A partial tree, by how it differs from the one with the best combined value.
#[derive(Clone, Copy)]
pub struct Point {
    pub sums: Sums,
    /// Positions in [`Adder::recipes`]. In a front the second is unused.
    pub recipes: [u32; 2],
}

impl Point {
    pub const UNCHANGED: Self = Self { sums: [0.0; 2], recipes: [NO_RECIPE; 2] };

    #[inline]
    pub fn plus(&self, other: &Self) -> Self {
        Self { sums: from_fn(|part| self.sums[part] + other.sums[part]), recipes: [self.recipes[0], other.recipes[0]] }
    }
}

/// By rising load and falling objective.
pub type Front = Vec<Point>;

#[derive(Clone, Copy)]
pub enum Recipe {
    /// The position of a way that is taken in place of its state's best.
    Way(u32),
    Both([u32; 2]),
}

/// Adds fronts, and keeps what their points are made of.
pub struct Adder<'a> {
    pub lanes: &'a Lanes,
    /// Sums that differ by less are the same.
    pub noise: Sums,
    pub recipes: Vec<Recipe>,
    /// A longer front is thinned out, after which it can find trees but proves nothing.
    pub most_points: usize,
    /// How many more sums may be formed.
    pub allowance: usize,
    pub is_exact: bool,
    pub clock: &'a Clock,
}

impl Adder<'_> {
    /// The front of the sums of a point of each that fit the `room`. `None` once the allowance is spent, or the clock stops it.
    pub fn add(&mut self, first: &[Point], second: &[Point], room: &[f64; LANES]) -> Option<Front> {
        let (lanes, mut sums) = (self.lanes, Vec::new());
        let (short, long) = if first.len() < second.len() { (first, second) } else { (second, first) };
        let mut by_slack = if short.len() >= WORTH_SORTING { long.to_vec() } else { Vec::new() };
        by_slack.sort_unstable_by(|first, second| lanes.slack(first).total_cmp(&lanes.slack(second)));
        for base in short {
            let mut others = window(long, base, room);
            let cheap = by_slack.partition_point(|point| lanes.slack(&base.plus(point)) <= room[0]);
            // The window is sorted already, which is worth a few more points.
            if !by_slack.is_empty() && 4 * cheap < others.len() {
                others = &by_slack[..cheap];
            }
            self.spend(1 + others.len())?;
            sums.extend(others.iter().map(|point| base.plus(point)).filter(|sum| lanes.fits(sum.sums, room)));
            if sums.len() > 4 * self.most_points {
                self.keep_best(&mut sums);
            }
        }
        Some(self.front(sums))
    }

    /// The sum with the least objective that fits the `room`.
    pub fn best_sum(&self, first: &[Point], second: &[Point], room: &[f64; LANES]) -> Option<Point> {
        let sums = first.iter().filter_map(|base| window(second, base, room).last().map(|point| base.plus(point)));
        sums.min_by(|first, second| first.sums[0].total_cmp(&second.sums[0]))
    }

    pub fn front(&mut self, mut points: Vec<Point>) -> Front {
        self.keep_best(&mut points);
        for point in &mut points {
            let recipe = match point.recipes {
                [only, NO_RECIPE] | [NO_RECIPE, only] => only,
                both => self.store(Recipe::Both(both)),
            };
            point.recipes = [recipe, NO_RECIPE];
        }
        points
    }

    pub fn store(&mut self, recipe: Recipe) -> u32 {
        self.recipes.push(recipe);
        self.recipes.len() as u32 - 1
    }

    pub fn spend(&mut self, sums: usize) -> Option<()> {
        let left = self.allowance.checked_sub(sums).filter(|left| {
            let is_due = left / SUMS_PER_LOOK != self.allowance / SUMS_PER_LOOK;
            self.recipes.len() <= MOST_RECIPES && !(is_due && self.clock.expired())
        });
        (self.allowance, self.is_exact) = (left.unwrap_or(0), self.is_exact && left.is_some());
        left.map(|_| ())
    }

    /// Keeps the points that no other beats. Those that differ by rounding alone would crowd a front, so one stands
    /// for them all, with their least sums.
    fn keep_best(&mut self, points: &mut Vec<Point>) {
        points.sort_by(|first, second| first.sums[1].total_cmp(&second.sums[1]));
        points.dedup_by(|next, kept| {
            if next.sums[0] >= kept.sums[0] - self.noise[0] {
                kept.sums[0] = kept.sums[0].min(next.sums[0]);
            } else if next.sums[1] <= kept.sums[1] + self.noise[1] {
                *kept = Point { sums: [next.sums[0], kept.sums[1]], ..*next };
            } else {
                return false;
            }
            true
        });
        if points.len() > self.most_points {
            let by_slack =
                |first: &&Point, second: &&Point| self.lanes.slack(first).total_cmp(&self.lanes.slack(second));
            let runs = points.chunks(points.len().div_ceil(self.most_points / 2));
            (*points, self.is_exact) = (runs.filter_map(|run| run.iter().min_by(by_slack)).copied().collect(), false);
        }
    }
}

/// The points of a front whose sums with `base` have room for their objective and their load.
fn window<'a>(front: &'a [Point], base: &Point, room: &[f64; LANES]) -> &'a [Point] {
    let light = &front[..front.partition_point(|point| base.sums[1] + point.sums[1] <= room[LOAD])];
    &light[light.partition_point(|point| base.sums[0] + point.sums[0] > room[OBJECTIVE])..]
}
