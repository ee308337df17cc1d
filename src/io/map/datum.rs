//! Datums are never shifted. Layers are converted among those that agree with WGS 84, or within one older datum.
//!
//! The shift from an older datum needs a national grid. The published parameters are metres out, which is a good part
//! of every drop.

use proj4rs::Proj;

/// The radius that WGS 84 and GRS 80 share.
const MODERN_RADIUS: f64 = 6_378_137.0;
/// The largest parameter of a shift that counts as none.
const NEGLIGIBLE_SHIFT: f64 = 2.0;
/// Parts of the names of modern datums. ESRI's definitions give no shift, and a few datums on GRS 80 have a large one.
const MODERN_NAMES: &str = "wgs1984 wgs84 worldgeodeticsystem1984 etrs etrf euref europeanterrestrial itrf chtrf \
    northamerican1983 northamericandatum1983 nad1983 nad83 gda1994 gda2020 nzgd2000 sirgas jgd2000 jgd2011 rgf1993 \
    sweref99 irenet95 rdn2008 china2000 korea2000 hartebeesthoek";

/// A PROJ string with only the ellipsoid of its datum.
pub fn without_shift(text: &str) -> String {
    let kept = text.split_whitespace().filter(|word| !word.starts_with("+towgs84=") && !word.contains("grids="));
    let plain = |word| match word {
        "+datum=WGS84" => "+ellps=WGS84",
        "+datum=NAD83" | "+datum=GGRS87" => "+ellps=GRS80",
        "+datum=NAD27" => "+ellps=clrk66",
        "+datum=potsdam" | "+datum=hermannskogel" => "+ellps=bessel",
        "+datum=OSGB36" => "+ellps=airy",
        "+datum=ire65" => "+ellps=mod_airy",
        "+datum=nzgd49" => "+ellps=intl",
        "+datum=carthage" => "+a=6378249.2 +b=6356515",
        other => other,
    };
    kept.map(plain).collect::<Vec<_>>().join(" ")
}

/// `text` is the system's PROJ string, and `definition` its well-known text.
pub fn is_modern(projection: &Proj, text: &str, definition: &str) -> bool {
    let is_small = |parameters: &str| {
        parameters.split(',').all(|one| one.parse().is_ok_and(|one: f64| one.abs() <= NEGLIGIBLE_SHIFT))
    };
    let is_shifted =
        |word: &str| word == "+datum=GGRS87" || word.strip_prefix("+towgs84=").is_some_and(|own| !is_small(own));
    let plain = simplified(definition);
    let is_known =
        definition.contains("TOWGS84") || MODERN_NAMES.split_whitespace().any(|name| datum_name(&plain).contains(name));
    projection.ellipse_parameters().0 == MODERN_RADIUS && !text.split_whitespace().any(is_shifted) && is_known
}

/// What a simplified definition says before its ellipsoid, whose name is often that of WGS 84.
fn datum_name(plain: &str) -> &str {
    &plain[..plain.find("spheroid").or_else(|| plain.find("ellipsoid")).unwrap_or(0)]
}

/// Letters and digits alone, in lower case.
pub fn simplified(name: &str) -> String {
    name.chars().filter(char::is_ascii_alphanumeric).collect::<String>().to_ascii_lowercase()
}
