//! Settles each layer's coordinate system, and brings customers and sources into that of the streets.
//!
//! A wrong system gives wrong lengths and no other sign. So coordinates that do not fit their system, swapped axes and
//! layers that lie apart are refused.

use super::extent::{Extent, swapped};
use super::layer::{Declared, Layer, Point};
use super::plane::Plane;
use super::report::Report;
use super::system::{System, WGS_84, transform};
use crate::io::ReadError;

/// Layers overlap if a point of one lies within this many metres of the other's rectangle, or within its diagonal.
const LEAST_MARGIN: f64 = 2000.0;
/// Streets that span fewer metres or feet than this are really in degrees.
const WIDEST_IN_DEGREES: f64 = 5.0;
const ADVICE: &str = "give --crs, as --crs EPSG:25832, or --crs metres for a local plane";

/// The streets' system and plane, and the rectangle that they cover in that plane.
pub struct Frame {
    pub system: System,
    pub plane: Plane,
    pub extent: Extent,
}

/// A point in the streets' system, and in their plane.
#[derive(Clone, Copy)]
pub struct Location {
    pub own: Point,
    pub projected: Point,
}

impl Frame {
    /// The frame of the streets, and their vertices in it.
    pub fn new(
        layer: &Layer,
        vertices: &[Point],
        given: Option<&System>,
        report: &mut Report,
    ) -> Result<(Self, Vec<Location>), ReadError> {
        let mut system = system_of(layer, vertices, given, report)?;
        let own = Extent::of(vertices.iter().copied());
        if !system.reference.is_in_degrees
            && own.diagonal() < WIDEST_IN_DEGREES
            && (own.fits_degrees() || own.swapped().fits_degrees())
        {
            let name = &system.reference.name;
            return Err(layer.fault(format!("it is said to be in {name}, but its coordinates look like degrees")));
        }
        let (plane, scale) = Plane::choose(&system, vertices).map_err(|cause| layer.fault(cause))?;
        if let Some(scale) = scale {
            system.reference.metres_per_unit /= scale;
            let name = &system.reference.name;
            report.warn(layer, format!("{name} has a scale of {scale:.3} here, so lengths are measured on the ground"));
        }
        let locations = vertices.iter().map(|&own| Some(Location { own, projected: plane.project(own)? }));
        let locations: Vec<_> = locations
            .collect::<Option<_>>()
            .ok_or_else(|| layer.fault("a street lies outside its coordinate system"))?;
        let extent = Extent::of(locations.iter().map(|location| location.projected));
        Ok((Self { system, plane, extent }, locations))
    }

    /// The points of another layer, of which there is at least one, each with its feature's index.
    pub fn locate(
        &self,
        layer: &Layer,
        points: &[(usize, Point)],
        given: Option<&System>,
        report: &mut Report,
    ) -> Result<Vec<Location>, ReadError> {
        let plain: Vec<_> = points.iter().map(|point| point.1).collect();
        let system = system_of(layer, &plain, given, report)?;
        let conversion = system.conversion_to(&self.system, plain[0]).map_err(|cause| layer.fault(cause))?;
        let locate = |point: Point| {
            let own = conversion.map_or(Some(point), |[from, to]| transform(from, to, point))?;
            Some(Location { own, projected: self.plane.project(own)? })
        };
        let margin = self.extent.diagonal().max(LEAST_MARGIN);
        let gap = |point: Point| locate(point).map_or(f64::INFINITY, |at| self.extent.distance_to(at.projected));
        if !plain.iter().any(|&point| gap(point) <= margin) {
            let nearest = plain.iter().map(|&point| gap(point)).fold(f64::INFINITY, f64::min);
            let apart = if nearest < 2e7 { format!("{:.0} km", nearest / 1000.0) } else { "very far".to_owned() };
            return Err(layer.fault(if plain.iter().any(|&point| gap(swapped(point)) <= margin) {
                "the axes are swapped here or in the streets: the layers overlap only with x and y exchanged".to_owned()
            } else {
                format!(
                    "this layer and the streets do not overlap, but lie {apart} apart; check their coordinate systems"
                )
            }));
        }
        if conversion.is_some() {
            let (from, to) = (&system.reference.name, &self.system.reference.name);
            report.warn(layer, format!("converted from {from} to the streets' {to}"));
        }
        let stray =
            |index: usize| layer.fault_in(&layer.features[index], "it lies outside the streets' coordinate system");
        points.iter().map(|&(index, point)| locate(point).ok_or_else(|| stray(index))).collect()
    }
}

/// A layer's own word counts before `given`.
fn system_of(
    layer: &Layer,
    points: &[Point],
    given: Option<&System>,
    report: &mut Report,
) -> Result<System, ReadError> {
    let extent = Extent::of(points.iter().copied());
    let or_given = |cause: &str| given.cloned().ok_or_else(|| layer.fault(format!("{cause}; {ADVICE}")));
    let is_projected = |system: &System| system.projection().is_some() && !system.reference.is_in_degrees;
    let could_be_degrees = extent.fits_degrees() || extent.swapped().fits_degrees();
    let system = match &layer.system {
        Declared::Missing(cause) => or_given(cause)?,
        Declared::Implied if !could_be_degrees => or_given("its coordinates are not degrees, and it names no system")?,
        Declared::Implied => match given.filter(|given| !is_projected(given)) {
            Some(given) => given.clone(),
            None => System::of_code(WGS_84).map_err(|cause| layer.fault(cause))?,
        },
        Declared::Named(names) => match names.iter().map(|name| System::parse(name)).reduce(Result::or) {
            Some(Ok(system)) => system,
            Some(Err(cause)) => or_given(&cause)?,
            None => or_given("it names no coordinate system")?,
        },
    };
    let name = &system.reference.name;
    if given.is_some_and(|given| given.reference.name != *name) {
        report.warn(layer, format!("this layer is in {name}; --crs is only for layers that name no system"));
    }
    let fault = match system.reference.is_in_degrees {
        true if extent.fits_degrees() => return Ok(system),
        true if could_be_degrees => "the axes are swapped: longitude must come before latitude".to_owned(),
        true => format!("it says that it is in {name}, but its coordinates are not degrees"),
        false => return Ok(system),
    };
    Err(layer.fault(fault))
}
