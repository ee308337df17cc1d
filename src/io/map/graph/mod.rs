//! From streets and sites to a network. `docs/maps.md` has the rules.
//!
//! Vertices that lie close together are joined (`joining`). Each site gets a drop to its nearest street (`drops`), which
//! is split there (`links`). Runs of links between junctions and drops become edges (`chains`, `assembly`).

mod assembly;
mod chains;
mod drops;
mod joining;
mod labels;
mod links;

use super::Reading;
use super::layer::Layer;
use super::sites::Sites;
use super::streets::Streets;
use crate::io::{Instance, ReadError};

/// `sites` has the sources before the customers.
pub fn build(
    layer: Layer,
    mut streets: Streets,
    sites: Vec<Sites>,
    reading: &mut Reading,
) -> Result<Instance, ReadError> {
    let junctions = joining::join(&layer, &mut streets, reading)?;
    let drops = drops::attach(&layer, &streets, &junctions, &sites, reading)?;
    let split = links::split(&streets, &junctions, &drops);
    reading.advance(&layer, split.links.len(), 4 * size_of_val(&split.links[..]))?;
    assembly::assemble(layer, &streets, sites, &drops, &split, reading)
}
