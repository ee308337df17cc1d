//! Builds a network from a planner's map: a layer of streets, one of customers, and one of sources.
//!
//! `formats` gives each file as a [`Layer`]. `system`, `plane` and `alignment` settle what its coordinates mean, and
//! `amount` what its features cost or bring. `graph` joins them. What cannot be used is counted and reported, and what
//! could be read in two ways is refused.

mod alignment;
mod amount;
mod class_table;
mod datum;
mod extent;
mod formats;
mod graph;
mod layer;
mod options;
mod plane;
mod report;
mod restrictions;
mod sites;
mod streets;
mod system;
mod table_positions;
#[cfg(test)]
mod tests;

use std::path::Path;

pub use options::MapOptions;
pub use table_positions::noting_degrees;

use super::error::Fault;
use super::watch::Watch;
use super::{Instance, ReadError, ReadOptions};
use crate::model::geography::Role;
use amount::AmountFlag;
use layer::{Feature, Layer};
use report::Report;
use sites::Sites;
use streets::Streets;
use system::System;

/// Warnings that matter only where customers are to be served.
pub const NO_CUSTOMERS: &str = "there are no customers; --customers names their layer";
pub const NO_PRIZES: &str = "every customer is required, as there is no --customer-prize";

pub fn read(path: &Path, options: &ReadOptions, map: &MapOptions, watch: &Watch) -> Result<Instance, ReadError> {
    let refuse = |cause: &str| Fault::whole(cause).in_file(path);
    if options.prizes.is_some() || !options.edge_columns.is_empty() || !options.node_columns.is_empty() {
        return Err(refuse("--prizes and the column flags are for tables; a map has --customers and --customer-prize"));
    }
    let system =
        map.crs.as_deref().map(System::parse).transpose().map_err(|cause| refuse(&format!("--crs: {cause}")))?;
    let mut reading = Reading { options, map, watch, system, report: Report::default() };
    let flags = map.flags().into_iter().map(|(flag, value)| (flag.replace('-', "_"), value));
    reading.report.record("flags", flags.collect::<serde_json::Value>());

    let layer = formats::open(path, Role::Street, map, watch)?;
    let (streets, mut sites) = (Streets::new(&layer, &mut reading)?, Vec::new());
    reading.report.record("system", streets.frame.system.reference.name.as_str());
    for (role, path) in [(Role::Source, &map.sources), (Role::Customer, &map.customers)] {
        if let Some(path) = path {
            sites.push(Sites::new(formats::open(path, role, map, watch)?, role, &streets.frame, &mut reading)?);
        }
    }
    match (&map.customers, &map.customer_prize) {
        (None, Some(_)) => return Err(refuse("--customer-prize needs the layer of --customers")),
        (None, None) => reading.report.warn(&layer, NO_CUSTOMERS),
        (_, Some(_)) if map.cost_per_metre.is_none() => {
            reading.report.warn(&layer, "a metre of street costs 1, as there is no --cost-per-metre");
        }
        _ => {}
    }
    let instance = graph::build(layer, streets, sites, &mut reading)?;
    Ok(Instance { warnings: reading.report.warnings, interpretations: reading.report.interpretations, ..instance })
}

/// What all steps share.
struct Reading<'a> {
    options: &'a ReadOptions,
    map: &'a MapOptions,
    watch: &'a Watch,
    /// For the layers that name none.
    system: Option<System>,
    report: Report,
}

impl Reading<'_> {
    fn flag<'a>(&self, name: &'static str, text: &'a str) -> AmountFlag<'a> {
        AmountFlag { name, text, may_be_negative: false, decimal: self.options.decimal }
    }

    /// Fails when the time is up. `points` were worked on, and `growth` bytes may be needed next.
    fn advance(&self, layer: &Layer, points: usize, growth: usize) -> Result<(), ReadError> {
        self.watch.advance(64 * points, || growth).map_err(|cause| layer.fault(cause))
    }

    /// The index and shape of each feature that has the right `kind` of geometry. The others are reported.
    fn usable<Shape>(
        &mut self,
        layer: &Layer,
        kind: &str,
        shape: impl Fn(&Feature) -> Option<Shape>,
    ) -> Result<Vec<(usize, Shape)>, ReadError> {
        let (mut usable, mut empty, mut other) = (Vec::new(), Vec::new(), Vec::new());
        for (index, feature) in layer.features.iter().enumerate() {
            match shape(feature) {
                Some(shape) => usable.push((index, shape)),
                None if feature.is_empty() => empty.push(feature.number),
                None => other.push(feature.number),
            }
        }
        if usable.is_empty() {
            let hint =
                if other.is_empty() { "" } else { "; the streets come first, and the customers after --customers" };
            return Err(layer.fault(format!("this layer has no {kind}{hint}")));
        }
        if layer.has_guessed_encoding {
            self.report.warn(
                layer,
                "its text is not UTF-8, and is read as Windows-1252; if names look wrong, save it in UTF-8",
            );
        }
        self.report.features(layer, "without_geometry", &empty, "left out, with no geometry");
        self.report.features(layer, "other_geometry", &other, &format!("left out, as only {kind} count here"));
        Ok(usable)
    }
}

/// The properties of the lines and the points in the GeoPackage of an answer.
#[cfg(feature = "cli")]
pub(super) fn properties_of_plan(
    path: &Path,
    watch: &Watch,
) -> Result<Vec<crate::model::geography::Properties>, ReadError> {
    let mut properties = Vec::new();
    for role in [Role::Street, Role::Customer] {
        let layer = formats::open(path, role, &MapOptions::default(), watch)?;
        properties.extend(layer.features.into_iter().map(|feature| feature.properties));
    }
    Ok(properties)
}
