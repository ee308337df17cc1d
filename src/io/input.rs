//! The files of one instance, with the flags that say how to read them and how to change their network.
//!
//! The files are read when they are first needed, and only once: standard input cannot be read again, and the
//! choice of a family may depend on what they hold.

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::interpretation::Interpretation;
use super::scenario_tables;
use super::shape_flags::ShapeFlags;
use super::table::named::{Form, NamedTable, Reading};
use super::watch::Watch;
use super::workbook::Sheet;
use super::{Instance, ReadError, ReadOptions, dispatch, folder};
use crate::base::Clock;

/// How a network was made from its files. An answer stores it, so that it can be checked without flags.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Source {
    /// The path of the file or folder.
    pub instance: String,
    /// The path of the node table.
    pub prizes: Option<String>,
    /// Each cost may rise by this share of itself.
    pub alpha: Option<f64>,
    /// Each prize may rise by this share of itself.
    pub beta: Option<f64>,
    /// The factor on all prizes.
    pub prize_scale: Option<f64>,
    /// The labels of roots beside those in the file.
    pub roots: Vec<String>,
    /// Arcs, sources, node costs, and required or forbidden items beside those in the file.
    #[serde(flatten)]
    pub shape: ShapeFlags,
}

impl Source {
    fn adjust(&self, instance: &mut Instance) -> Result<(), Box<dyn std::error::Error>> {
        let network = &mut instance.network;
        if let Some(factor) = self.prize_scale {
            network.scale_prizes(factor)?;
            instance.period_data.prizes.iter_mut().flatten().for_each(|prize| *prize *= factor);
        }
        if self.alpha.is_some() || self.beta.is_some() {
            network.widen(self.alpha.unwrap_or(0.0), self.beta.unwrap_or(0.0))?;
        }
        for label in &self.roots {
            network.add_root(network.find(label).ok_or_else(|| format!("the root {label:?} is not a node"))?)?;
        }
        self.shape.apply(network)
    }
}

/// What a family or a checker reads.
pub struct Input {
    path: PathBuf,
    options: ReadOptions,
    source: Source,
    /// Stops the reading.
    pub(crate) clock: Clock,
    /// Stands in for the files.
    pub(crate) in_memory: Option<Instance>,
    /// Tables in memory, which stand in for a workbook.
    sheets: Option<Vec<Sheet>>,
    instance: Option<Instance>,
    /// What the readers passed over or decided, one sentence each. They are kept even if the reading fails later.
    pub warnings: Vec<String>,
    pub(crate) interpretations: Vec<Interpretation>,
}

impl Input {
    /// Reads nothing yet.
    pub fn new(path: impl Into<PathBuf>, options: ReadOptions, source: Source) -> Self {
        let options = if source.shape.directed { options.with_directed() } else { options };
        let (clock, in_memory, sheets, instance, warnings, interpretations) = Default::default();
        Self { path: path.into(), options, source, clock, in_memory, sheets, instance, warnings, interpretations }
    }

    /// Takes these tables for the files: each a name, and comma-separated text.
    #[cfg(feature = "cli")]
    pub(crate) fn set_tables(&mut self, tables: Vec<(String, String)>) {
        let sheet = |(name, text)| Sheet { name, is_hidden: false, text, uncomputed: Vec::new() };
        self.sheets = Some(tables.into_iter().map(sheet).collect());
    }

    /// The file or folder.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The files as a family's own tables, one for each form.
    pub fn tables<const COUNT: usize>(&mut self, forms: [Form; COUNT]) -> Result<[NamedTable; COUNT], ReadError> {
        if self.in_memory.is_some() {
            return Err(self.fault(None, "this model reads tables of its own; pass a dict of frames, or a path"));
        }
        let Self { path, options, warnings, interpretations, .. } = self;
        let reading = Reading { path, options, watch: Watch::new(self.clock.clone()), warnings, interpretations };
        let mut tables = reading.tables(&forms, self.sheets.clone())?.into_iter();
        Ok(forms.map(|_| tables.next().expect("each form gives a table")))
    }

    /// The table of `--centres`, if that is given. Other readers refuse the flag until it is taken.
    pub(super) fn take_centres(&mut self, form: Form) -> Result<Option<NamedTable>, ReadError> {
        let Some(path) = &self.options.centres.take() else { return Ok(None) };
        let Self { options, warnings, interpretations, .. } = self;
        Reading { path, options, watch: Watch::new(self.clock.clone()), warnings, interpretations }
            .single(form)
            .map(Some)
    }

    /// Whether the input is a folder, a workbook, or an edge table with its node table. A layer of streets is not, and
    /// is from now on read as one even without a flag for maps.
    pub(super) fn settle_on_tables(&mut self) -> bool {
        let is_layer = self.path.to_string_lossy().to_lowercase().contains(".gpkg:");
        if is_layer || self.ends_in(&[".geojson", ".gpkg", ".shp", ".zip"]) {
            self.options.map.get_or_insert_default();
        }
        self.in_memory.is_none()
            && self.options.map.is_none()
            && (self.has_named_tables() || self.options.prizes.is_some())
    }

    /// Whether the input is a folder or a workbook.
    fn has_named_tables(&self) -> bool {
        self.path.is_dir() || self.sheets.is_some() || self.ends_in(&[".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"])
    }

    fn ends_in(&self, endings: &[&str]) -> bool {
        let name = self.path.to_string_lossy().to_lowercase();
        endings.iter().any(|ending| name.trim_end_matches(".gz").ends_with(ending))
    }

    /// Lets the usual readers take a folder as a family's tables are taken, with the nodes as an optional one.
    pub fn allow_edges_alone(&mut self) -> Result<(), ReadError> {
        if folder::tables(&self.path).is_none()
            && let Some(edges) = folder::table(&self.path, "edges")?
        {
            self.options.prizes = self.options.prizes.take().or(folder::table(&self.path, "nodes")?);
            self.path = edges;
        }
        Ok(())
    }

    /// The files as a network, changed as the source says.
    pub fn instance(&mut self) -> Result<&Instance, ReadError> {
        let instance = self.take_instance()?;
        Ok(self.instance.insert(instance))
    }

    /// As [`instance`](Self::instance), but gives it away.
    pub fn take_instance(&mut self) -> Result<Instance, ReadError> {
        if let Some(instance) = self.instance.take() {
            return Ok(instance);
        }
        let mut instance = self.read()?;
        self.source.adjust(&mut instance).map_err(|cause| self.fault(None, cause))?;
        Ok(instance)
    }

    /// The instance with each of these factors on its prizes in place of the source's own, from one reading.
    #[cfg(feature = "cli")]
    pub(crate) fn take_at_scales(&mut self, scales: &[Option<f64>]) -> Result<Vec<(Source, Instance)>, ReadError> {
        let copies = std::iter::repeat_n(self.read()?, scales.len());
        let scaled = |(mut instance, &prize_scale)| {
            let source = Source { prize_scale, ..self.source.clone() };
            source.adjust(&mut instance).map_err(|cause| self.fault(None, cause))?;
            Ok((source, instance))
        };
        copies.zip(scales).map(scaled).collect()
    }

    fn read(&mut self) -> Result<Instance, ReadError> {
        let mut instance = match self.in_memory.take() {
            Some(mut instance) => {
                self.options.check_has_no_centres(&self.path)?;
                self.options.direct(&mut instance.network).map_err(|cause| self.fault(None, cause))?;
                instance
            }
            None => match self.sheets.clone() {
                Some(sheets) => {
                    let main = (self.path.as_path(), dispatch::Content::Workbook(sheets));
                    dispatch::parse(main, None, &self.options, &Watch::new(self.clock.clone()))?
                }
                None => self.options.read_within(&self.path, self.clock.clone())?,
            },
        };
        self.warnings.append(&mut instance.warnings);
        self.interpretations.append(&mut instance.interpretations);
        Ok(instance)
    }

    /// The same, where a folder or a workbook holds the tables of a problem with scenarios.
    pub(crate) fn take_instance_with_scenario_tables(&mut self) -> Result<Instance, ReadError> {
        if self.in_memory.is_none() && self.has_named_tables() {
            self.in_memory = Some(scenario_tables::instance(&self.tables(scenario_tables::FORMS)?)?);
        }
        self.take_instance()
    }

    /// Refuses scenarios, which the model of this name would ignore.
    pub fn take_instance_without_scenarios(&mut self, model: &str) -> Result<Instance, ReadError> {
        Some(self.take_instance()?)
            .filter(|instance| instance.scenarios.is_empty())
            .ok_or_else(|| self.fault(None, format!("the file has scenarios, which --model {model} cannot use")))
    }

    /// Withdraws the warning that no node has a prize, for a model that then spans the network.
    pub fn accept_no_prizes(&mut self) {
        self.warnings.retain(|warning| !super::table::NO_PRIZES.iter().any(|own| warning.ends_with(own)));
    }

    /// An error in the file, at a line from 1 if it has one.
    pub fn fault(&self, line: Option<usize>, cause: impl ToString) -> ReadError {
        ReadError { path: self.path.clone(), line, cause: cause.to_string() }
    }
}
