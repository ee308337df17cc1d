//! The plane in which a map is measured, in metres.
//!
//! A projected layer is taken as it is, in its own unit, as long as its scale is true. Degrees, and projections that
//! distort as Web Mercator does, go to a transverse Mercator projection through the middle of the streets.

use proj4rs::Proj;

use super::extent::{Extent, distance};
use super::layer::Point;
use super::system::{System, transform};

/// National grids stay within this share of the true scale.
const TOLERATED_DISTORTION: f64 = 0.005;
/// Beyond this, a projection that is not meant for the whole world is being misread.
const ABSURD_DISTORTION: f64 = 0.1;
const WORLD_PROJECTIONS: [&str; 9] = ["merc", "webmerc", "eqc", "cea", "mill", "moll", "robin", "sinu", "eqearth"];
/// The furthest that a street may lie from the middle of the others, in metres.
const WIDEST: f64 = 2.5e6;
const EARTH_RADIUS: f64 = 6.371e6;

pub enum Plane {
    /// With the metres in a unit.
    Given(f64),
    /// From the layer's projection to the local one.
    Local(Box<[Proj; 2]>),
}

impl Plane {
    /// The plane for streets with these vertices, and the scale of their own projection if that was set aside.
    pub fn choose(system: &System, vertices: &[Point]) -> Result<(Self, Option<f64>), String> {
        let (reference, extent) = (&system.reference, Extent::of(vertices.iter().copied()));
        let Some(own) = system.projection() else { return Ok((Self::Given(reference.metres_per_unit), None)) };
        if reference.is_in_degrees {
            return Self::around(own, middle(vertices), extent).map(|plane| (plane, None));
        }
        let is_for_the_world = WORLD_PROJECTIONS.contains(&own.projname());
        let error = |extent: Extent| {
            let scales = extent.corners().map(|corner| scales(own, corner).unwrap_or([f64::INFINITY; 2]));
            scales.as_flattened().iter().map(|scale| (scale - 1.0).abs()).fold(0.0, f64::max)
        };
        let (distortion, name) = (error(extent), &reference.name);
        if distortion <= TOLERATED_DISTORTION && !is_for_the_world {
            return Ok((Self::Given(reference.metres_per_unit), None));
        }
        let outside = || format!("the streets lie far outside the area of {name}, so that is not their system");
        if !is_for_the_world && error(extent.swapped()) <= TOLERATED_DISTORTION {
            return Err(format!(
                "the axes seem swapped: the streets lie in the area of {name} only with x and y exchanged"
            ));
        }
        if !is_for_the_world && distortion > ABSURD_DISTORTION {
            return Err(outside());
        }
        let (centre, scale) = degrees(own, extent.centre()).zip(scales(own, extent.centre())).ok_or_else(outside)?;
        Ok((Self::around(own, centre, extent)?, Some(scale[1])))
    }

    fn around(own: &Proj, centre: Point, extent: Extent) -> Result<Self, String> {
        let plane = local(own, centre).map(|local| Self::Local(Box::new([own.clone(), local])));
        let is_near = |plane: &Self| {
            extent
                .corners()
                .iter()
                .all(|&corner| plane.project(corner).is_some_and(|at| distance(at, [0.0; 2]) < WIDEST))
        };
        plane.filter(is_near).ok_or_else(|| {
            "the streets span more than 5,000 km; if their coordinates are not what the layer says, give --crs"
                .to_owned()
        })
    }

    pub fn project(&self, point: Point) -> Option<Point> {
        match self {
            Self::Given(unit) => Some(point.map(|coordinate| unit * coordinate)),
            Self::Local(projections) => transform(&projections[0], &projections[1], point),
        }
    }

    /// Between two projected points. The local projection's scale grows away from its meridian, which is undone here.
    pub fn metres(&self, from: Point, to: Point) -> f64 {
        match self {
            Self::Given(_) => distance(from, to),
            Self::Local(_) => distance(from, to) / (from[0].midpoint(to[0]) / EARTH_RADIUS).cosh(),
        }
    }
}

/// The middle of points in degrees, also where they lie on both sides of the 180th meridian.
fn middle(vertices: &[Point]) -> Point {
    let first = vertices[0][0];
    Extent::of(vertices.iter().map(|&[x, y]| [x - 360.0 * ((x - first) / 360.0).round(), y])).centre()
}

/// A sphere only ever stands in for WGS 84.
fn ellipsoid(own: &Proj) -> String {
    let (major, minor) = own.ellipse_parameters();
    if major == minor { "+ellps=WGS84".to_owned() } else { format!("+a={major} +b={minor}") }
}

fn degrees(own: &Proj, point: Point) -> Option<Point> {
    transform(own, &Proj::from_proj_string(&format!("+proj=longlat {}", ellipsoid(own))).ok()?, point)
}

fn local(own: &Proj, [longitude, latitude]: Point) -> Option<Proj> {
    let longitude = longitude + if own.is_latlong() { own.from_greenwich().to_degrees() } else { 0.0 };
    Proj::from_proj_string(&format!("+proj=tmerc +lon_0={longitude} +lat_0={latitude} +k=1 {}", ellipsoid(own))).ok()
}

/// The length on the map of a metre on the ground, along each axis.
fn scales(own: &Proj, [x, y]: Point) -> Option<[f64; 2]> {
    const STEP: f64 = 100.0;
    let local = local(own, degrees(own, [x, y])?)?;
    let start = transform(own, &local, [x, y])?;
    let scale = |to: Point| Some(STEP * own.to_meter() / distance(start, transform(own, &local, to)?));
    Some([scale([x + STEP, y])?, scale([x, y + STEP])?]).filter(|scales| scales.iter().all(|scale| scale.is_finite()))
}
