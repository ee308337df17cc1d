//! States that no best tree passes through.
//!
//! Take any tree that holds the forest of one state, and put that of another state in its place. The
//! pieces can be joined again along bottleneck Steiner distances, and where the new forest joins more,
//! an edge outside can go. If that is always cheaper, the first state is dominated.

use super::bottlenecks::close_bottlenecks;
use super::distances::Matrix;
use super::partition::{PLACES, Partition, Places, places};
use super::table::{State, Table};
use crate::base::Clock;

/// What is known about the graph around a bag.
pub struct Surroundings {
    pub distance: Matrix,
    /// No path between two places by edges outside the table has its dearest edge below this.
    pub outer_bottleneck: Matrix,
    /// What touching a place can cost.
    pub toll: [f64; PLACES],
    pub required: Places,
    /// Differences below this may be rounding.
    pub margin: f64,
}

impl Surroundings {
    /// `None` if the clock stops it.
    pub fn undominated(&self, table: Table, clock: &Clock) -> Option<Vec<State>> {
        let mut is_dominated = vec![false; table.states.len()];
        for (position, state) in table.states.iter().enumerate() {
            if clock.expired_at(position) {
                return None;
            }
            if state.partition != Partition::FINISHED {
                self.compare_with_neighbours(&table, position, &mut is_dominated);
            }
        }
        Some(table.states.into_iter().zip(is_dominated).filter(|pair| !pair.1).map(|pair| pair.0).collect())
    }

    /// The neighbours of a state touch one place less, or have two of its blocks merged.
    fn compare_with_neighbours(&self, table: &Table, position: usize, is_dominated: &mut [bool]) {
        let State { partition, cost, .. } = table.states[position];
        let (touched, blocks) = (partition.touched(), partition.blocks());
        for place in places(touched & !self.required) {
            let block = blocks[partition.leader(place)];
            let Some(other) = table.find(partition.without(place, block)) else { continue };
            let (mates, other_cost) = (block & !(1 << place), table.states[other].cost);
            if mates == 0 {
                is_dominated[position] |= other_cost + self.margin < cost;
                continue;
            }
            let patch = places(mates).map(|mate| self.distance[place][mate]).fold(f64::INFINITY, f64::min);
            is_dominated[position] |= other_cost + patch + self.margin < cost;
            is_dominated[other] |= cost + self.toll[place] + self.margin < other_cost;
        }
        let leaders: Places =
            places(touched).filter(|&place| blocks[place] != 0).fold(0, |set, place| set | 1 << place);
        let mut credits = None;
        for second in places(leaders) {
            for first in places(leaders & ((1 << second) - 1)) {
                let mut merged = partition;
                merged.unite(first, second);
                let Some(other) = table.find(merged) else { continue };
                let (price, ends) = (table.states[other].cost - cost, [blocks[first], blocks[second]]);
                is_dominated[other] = is_dominated[other] || least(&self.distance, ends) + self.margin < price;
                // The path between the two blocks may also lead through others.
                is_dominated[position] = is_dominated[position]
                    || price + self.margin < 0.0
                    || (price + self.margin < least(&self.outer_bottleneck, ends)
                        && price + self.margin
                            < credits.get_or_insert_with(|| self.credits(&blocks, leaders))[first][second]);
            }
        }
    }

    /// By the leaders of two blocks: what the dearest outer edge on a path between them costs at least.
    fn credits(&self, blocks: &[Places; PLACES], leaders: Places) -> Matrix {
        let mut credits = [[0.0; PLACES]; PLACES];
        for second in places(leaders) {
            for first in places(leaders & ((1 << second) - 1)) {
                credits[first][second] = least(&self.outer_bottleneck, [blocks[first], blocks[second]]);
                credits[second][first] = credits[first][second];
            }
        }
        close_bottlenecks(&mut credits, leaders);
        credits
    }
}

#[inline]
fn least(matrix: &Matrix, [rows, columns]: [Places; 2]) -> f64 {
    let smaller = |first: f64, second: f64| if second < first { second } else { first };
    places(rows).flat_map(|row| places(columns).map(move |column| matrix[row][column])).fold(f64::INFINITY, smaller)
}
