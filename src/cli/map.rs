//! The options that build a network from map layers.

use std::path::PathBuf;

use clap::Args;

use super::values::non_negative;
use crate::MapOptions;

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Maps (the instance is a layer of streets: GeoJSON, a shapefile, or FILE.gpkg[:LAYER])")]
pub struct MapArguments {
    /// The layer of customers, as points or outlines
    #[arg(long, value_name = "LAYER", hide_short_help = true)]
    customers: Option<PathBuf>,
    /// The layer of sources; each tree grows from one
    #[arg(long = "sources", value_name = "LAYER", hide_short_help = true)]
    source_layer: Option<PathBuf>,
    /// A number, a property, LOW..HIGH of those, or a .csv table by class [default: 1]
    #[arg(
        long,
        alias = "cost-per-meter",
        value_name = "AMOUNT",
        allow_negative_numbers = true,
        hide_short_help = true
    )]
    cost_per_metre: Option<String>,
    /// The same for the drop from a street to a customer or source [default: the street's rate]
    #[arg(
        long,
        alias = "drop-per-meter",
        value_name = "AMOUNT",
        allow_negative_numbers = true,
        hide_short_help = true
    )]
    drop_per_metre: Option<String>,
    /// The same for what a customer brings [default: every customer is required]
    #[arg(long, value_name = "AMOUNT", allow_negative_numbers = true, hide_short_help = true)]
    customer_prize: Option<String>,
    /// Join streets whose vertices are this close [default: 0.01]
    #[arg(long, value_name = "METRES", value_parser = non_negative, allow_negative_numbers = true, hide_short_help = true)]
    snap: Option<f64>,
    /// The coordinate system of layers that name none: EPSG:CODE, metres or feet
    #[arg(long, value_name = "SYSTEM", hide_short_help = true)]
    crs: Option<String>,
}

impl MapArguments {
    /// `None` if no flag is given, and the instance is no map.
    pub fn options(&self) -> Option<MapOptions> {
        let Self { customers, source_layer: sources, cost_per_metre, drop_per_metre, customer_prize, snap, crs } =
            self.clone();
        let in_memory = Vec::new();
        Some(MapOptions { customers, sources, cost_per_metre, drop_per_metre, customer_prize, snap, crs, in_memory })
            .filter(|options| *options != MapOptions::default())
    }
}
