//! The layers and rates that turn a map into a network.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{amount, formats};

/// How to build a network from a layer of streets, for [`ReadOptions::with_map`](crate::ReadOptions::with_map).
///
/// A layer is a GeoJSON file, a shapefile or a GeoPackage; `town.gpkg:streets` names one layer of several. An *amount*
/// is a number, the name of a property, `LOW..HIGH` of either, or the path of a `.csv` table of amounts by class.
///
/// ```
/// use hedgerow::{MapOptions, ReadOptions};
///
/// let map = MapOptions::default()
///     .with_customers("data/village/buildings.geojson")
///     .with_cost_per_metre("40..65")
///     .with_customer_prize("revenue");
/// let instance = ReadOptions::default().with_map(map).read("data/village/streets.geojson")?;
/// assert!(instance.network.find("School").is_some());
/// # Ok::<(), hedgerow::ReadError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct MapOptions {
    pub(crate) customers: Option<PathBuf>,
    pub(crate) sources: Option<PathBuf>,
    pub(crate) cost_per_metre: Option<String>,
    pub(crate) drop_per_metre: Option<String>,
    pub(crate) customer_prize: Option<String>,
    pub(crate) snap: Option<f64>,
    pub(crate) crs: Option<String>,
    pub(crate) in_memory: Vec<(PathBuf, Arc<str>)>,
}

impl MapOptions {
    /// Takes the customers from this layer of points or outlines.
    #[must_use]
    pub fn with_customers(self, layer: impl Into<PathBuf>) -> Self {
        Self { customers: Some(layer.into()), ..self }
    }

    /// Takes the sources, from which the trees grow, from this layer of points or outlines.
    #[must_use]
    pub fn with_sources(self, layer: impl Into<PathBuf>) -> Self {
        Self { sources: Some(layer.into()), ..self }
    }

    /// The amount that a metre of street costs. The default is 1.
    #[must_use]
    pub fn with_cost_per_metre(self, amount: &str) -> Self {
        Self { cost_per_metre: Some(amount.to_owned()), ..self }
    }

    /// The amount that a metre of drop costs. The default is the rate of the street that the drop joins.
    #[must_use]
    pub fn with_drop_per_metre(self, amount: &str) -> Self {
        Self { drop_per_metre: Some(amount.to_owned()), ..self }
    }

    /// The amount that a customer brings. Without it, every customer is required.
    #[must_use]
    pub fn with_customer_prize(self, amount: &str) -> Self {
        Self { customer_prize: Some(amount.to_owned()), ..self }
    }

    /// Joins streets whose vertices are at most this many metres apart. The default is 0.01.
    #[must_use]
    pub fn with_snap(self, metres: f64) -> Self {
        Self { snap: Some(metres), ..self }
    }

    /// The coordinate system of the layers that name none: `EPSG:25832`, well-known text, `metres` or `feet`.
    #[must_use]
    pub fn with_crs(self, system: &str) -> Self {
        Self { crs: Some(system.to_owned()), ..self }
    }

    /// Lets the layer of this name be a GeoJSON text, in place of a file.
    #[must_use]
    pub fn with_geojson(mut self, name: impl Into<PathBuf>, text: impl Into<Arc<str>>) -> Self {
        self.in_memory.push((name.into(), text.into()));
        self
    }

    /// Each flag that is given, with its value as it is typed.
    pub(crate) fn flags(&self) -> Vec<(&'static str, String)> {
        let shown = |path: &Option<PathBuf>| path.as_ref().map(|path| path.display().to_string());
        let flags = [
            ("customers", shown(&self.customers)),
            ("sources", shown(&self.sources)),
            ("cost-per-metre", self.cost_per_metre.clone()),
            ("drop-per-metre", self.drop_per_metre.clone()),
            ("customer-prize", self.customer_prize.clone()),
            ("snap", self.snap.map(|metres| metres.to_string())),
            ("crs", self.crs.clone()),
        ];
        flags.into_iter().filter_map(|(flag, value)| Some((flag, value?))).collect()
    }

    /// Every file that is read with these streets.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command line writes files"))]
    pub(crate) fn files(&self, streets: &Path) -> Vec<PathBuf> {
        let layers = [Some(streets), self.customers.as_deref(), self.sources.as_deref()].into_iter().flatten();
        let amounts = [&self.cost_per_metre, &self.drop_per_metre, &self.customer_prize].into_iter().flatten();
        layers
            .flat_map(formats::files)
            .chain(amounts.filter(|text| amount::is_table(text)).map(PathBuf::from))
            .collect()
    }
}
