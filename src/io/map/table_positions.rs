//! Notes that the positions of a table are longitude and latitude, so that pictures and maps can treat them so.

use std::sync::Arc;

use super::extent::Extent;
use super::system::{System, WGS_84};
use crate::io::Instance;
use crate::model::geography::Geography;

/// Columns called `x` and `y`, as OSMnx writes them, are taken for degrees up to this extent.
const WIDEST_UNNAMED: f64 = 3.0;

/// Positions are in degrees if they fit, and their header says so or they cover a small area away from the origin.
pub fn noting_degrees(mut instance: Instance) -> Instance {
    let network = &instance.network;
    let extent = Extent::of(network.nodes().filter_map(|node| network.position(node)));
    if !extent.diagonal().is_finite() || !extent.fits_degrees() {
        return instance;
    }
    let mut columns = instance.interpretations.iter().flat_map(|file| &file.columns);
    let is_named = columns.any(|column| {
        !column.roles.is_empty()
            && column.header.as_ref().is_some_and(|name| ["lat", "latitude"].contains(&&*name.to_lowercase()))
    });
    let is_local = extent.diagonal() < WIDEST_UNNAMED && extent.distance_to([0.0; 2]) > 2.0 * WIDEST_UNNAMED;
    if (is_named || is_local)
        && let Ok(System { reference, .. }) = System::of_code(WGS_84)
    {
        instance.network.set_geography(Arc::new(Geography { reference, ..Geography::default() }));
    }
    instance
}
