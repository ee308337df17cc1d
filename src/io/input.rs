//! The files of one instance, with the flags that say how to read them and how to change their network.
//!
//! The files are read when they are first needed, and only once: standard input cannot be read again, and the
//! choice of a family may depend on what they hold.

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::interpretation::Interpretation;
use super::shape_flags::ShapeFlags;
use super::{Instance, ReadError, ReadOptions};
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
    instance: Option<Instance>,
    /// What the readers passed over or decided, one sentence each. They are kept even if the reading fails later.
    pub warnings: Vec<String>,
    pub(crate) interpretations: Vec<Interpretation>,
}

impl Input {
    /// Reads nothing yet.
    pub fn new(path: impl Into<PathBuf>, options: ReadOptions, source: Source) -> Self {
        let options = if source.shape.directed { options.with_directed() } else { options };
        let (clock, in_memory, instance, warnings, interpretations) = Default::default();
        Self { path: path.into(), options, source, clock, in_memory, instance, warnings, interpretations }
    }

    /// The file or folder, for a family with tables of its own.
    pub fn path(&self) -> &Path {
        &self.path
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
        let mut instance = match self.in_memory.take() {
            Some(mut instance) => {
                self.options.direct(&mut instance.network).map_err(|cause| self.fault(None, cause))?;
                instance
            }
            None => self.options.read_within(&self.path, self.clock.clone())?,
        };
        self.warnings.append(&mut instance.warnings);
        self.interpretations.append(&mut instance.interpretations);
        self.source.adjust(&mut instance).map_err(|cause| self.fault(None, cause))?;
        Ok(instance)
    }

    /// Refuses scenarios, which the model of this name would ignore.
    pub fn take_instance_without_scenarios(&mut self, model: &str) -> Result<Instance, ReadError> {
        Some(self.take_instance()?)
            .filter(|instance| instance.scenarios.is_empty())
            .ok_or_else(|| self.fault(None, format!("the file has scenarios, which --model {model} cannot use")))
    }

    /// An error in the file, at a line from 1 if it has one.
    pub fn fault(&self, line: Option<usize>, cause: impl ToString) -> ReadError {
        ReadError { path: self.path.clone(), line, cause: cause.to_string() }
    }
}
