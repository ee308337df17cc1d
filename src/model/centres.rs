//! The places where a disaster may strike, and a square grid of them over a network.

use super::{Ground, Network, SolveError};

const MOST_CENTRES: f64 = 1e6;

/// A place where a disk may lie.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Centre {
    /// Its name in answers.
    pub label: String,
    /// In the coordinates of the network's positions.
    pub position: [f64; 2],
    /// What a disk costs here.
    pub cost: f64,
}

impl Centre {
    /// A centre whose disk costs 1.
    pub fn new(label: impl Into<String>, position: [f64; 2]) -> Self {
        Self { label: label.into(), position, cost: 1.0 }
    }

    /// Sets the cost of its disk.
    #[must_use]
    pub fn with_cost(self, cost: f64) -> Self {
        Self { cost, ..self }
    }
}

/// Centres `spacing` apart that cover the rectangle around the network, from its south-western corner.
///
/// The centre in the third column from the west and the second row from the south is labelled `x3y2`.
pub fn grid(network: &Network, spacing: f64) -> Result<Vec<Centre>, SolveError> {
    if !(spacing > 0.0 && spacing.is_finite()) {
        return Err(SolveError::Unsuitable(format!("a grid needs a spacing above 0, not {spacing}")));
    }
    let Some(([low, high], first)) = extent(network) else { return Ok(Vec::new()) };
    let ground = Ground::at(network, first.position(low));
    let far = ground.offset(first.position(high));
    let counts = far.map(|width| (width / spacing).ceil() + 1.0);
    if counts[0] * counts[1] > MOST_CENTRES {
        return Err(SolveError::Unsuitable(format!(
            "a grid with a spacing of {spacing} has {} by {} centres, and a million are the most; give a wider spacing",
            counts[0], counts[1]
        )));
    }
    let centre = |column: usize, row: usize| {
        let position = ground.position([column, row].map(|steps| steps as f64 * spacing));
        Centre::new(format!("x{}y{}", column + 1, row + 1), position)
    };
    Ok((0..counts[1] as usize).flat_map(|row| (0..counts[0] as usize).map(move |column| centre(column, row))).collect())
}

/// Whether all `positions` lie farther from the edges' rectangle than it is long, as they do with their coordinates
/// swapped, or in another system.
pub fn are_far_off(network: &Network, mut positions: impl Iterator<Item = [f64; 2]>) -> bool {
    let Some(([low, high], ground)) = extent(network) else { return false };
    let length = (high[0] - low[0]).max(high[1] - low[1]);
    positions.all(|position| {
        let offset = ground.offset(position);
        (0..2).any(|axis| offset[axis] < low[axis] - length || offset[axis] > high[axis] + length)
    })
}

/// The corners of the edges' rectangle, as offsets on the ground that is returned with them.
fn extent(network: &Network) -> Option<([[f64; 2]; 2], Ground)> {
    let mut points = network.edges().flat_map(|edge| network.polyline(edge));
    let first = Ground::at(network, points.next()?);
    let corners = points.map(|point| first.offset(point)).fold([[0.0; 2]; 2], |[low, high], at| {
        [[0, 1].map(|axis| at[axis].min(low[axis])), [0, 1].map(|axis| at[axis].max(high[axis]))]
    });
    Some((corners, first))
}
