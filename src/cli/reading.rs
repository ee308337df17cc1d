//! The options that say how files become a network.

use std::path::{Path, PathBuf};

use clap::Args;

use super::map::MapArguments;
use super::model::families;
use super::shape::NetworkShapeArguments;
use super::values::non_negative;
use super::{Failure, warn};
use crate::io::folder;
use crate::io::input::{Input, Source};
use crate::{Decimal, Instance, ReadOptions};

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Tables")]
pub struct FileArguments {
    /// The node table that goes with an edge table, or a list of terminals
    #[arg(long, value_name = "FILE")]
    prizes: Option<PathBuf>,
    /// The table of centres for --model vulnerability, where no folder or workbook holds it
    #[arg(long, value_name = "FILE", hide_short_help = true)]
    centres: Option<PathBuf>,
    /// Edge columns by header or number, as source=from,cost=3, confidence=score or cost=none
    #[arg(long, value_name = "ROLE=COLUMN", value_delimiter = ',', value_parser = assignment, hide_short_help = true)]
    edge_columns: Vec<(String, String)>,
    /// Node columns by header or number, as node=gene,prize=log2FC
    #[arg(long, value_name = "ROLE=COLUMN", value_delimiter = ',', value_parser = assignment, hide_short_help = true)]
    node_columns: Vec<(String, String)>,
    /// The decimal mark, where the numbers leave it open
    #[arg(long, value_enum, hide_short_help = true)]
    decimal: Option<Decimal>,
    #[command(flatten)]
    map: MapArguments,
}

impl FileArguments {
    pub fn options(&self) -> ReadOptions {
        ReadOptions {
            prizes: self.prizes.clone(),
            centres: self.centres.clone(),
            edge_columns: self.edge_columns.clone(),
            node_columns: self.node_columns.clone(),
            decimal: self.decimal,
            map: self.map.options(),
            ..ReadOptions::default()
        }
    }

    pub fn read(&self, path: &Path) -> Result<Instance, Failure> {
        let instance = self.options().read(path)?;
        instance.warnings.iter().for_each(warn);
        Ok(instance)
    }

    /// Refuses an instance with scenarios, which writing it again would lose.
    pub fn check_is_plain(instance: &Instance) -> Result<(), Failure> {
        if instance.scenarios.is_empty() {
            return Ok(());
        }
        Err(Failure::Input("this instance has scenarios, which the output could not hold".to_owned()))
    }

    /// The files that any model may read for the instance at `path`.
    pub fn inputs(&self, path: &Path) -> Vec<PathBuf> {
        let named = families().iter().flat_map(|family| folder::files(path, family.tables));
        self.files(path, &[]).into_iter().chain(named).collect()
    }

    /// The files that make the instance at `path`, for a model with these `tables` of its own.
    pub fn files(&self, path: &Path, tables: &[&str]) -> Vec<PathBuf> {
        self.network_files(path, tables).into_iter().chain(self.centres.clone()).collect()
    }

    fn network_files(&self, path: &Path, tables: &[&str]) -> Vec<PathBuf> {
        if let Some(map) = self.map.options() {
            return map.files(path);
        }
        if !tables.is_empty() && path.is_dir() {
            return folder::files(path, tables).into_iter().chain(self.prizes.clone()).collect();
        }
        folder::tables(path)
            .map_or_else(|| vec![path.to_owned()], Vec::from)
            .into_iter()
            .chain(self.prizes.clone())
            .collect()
    }

    pub fn has_prizes(&self) -> bool {
        self.prizes.is_some()
    }
}

/// The flag `--prize-scale`, which is a list in a sweep.
pub trait PrizeScale: Args {
    /// The factor that applies as the instance is read.
    fn factor(&self) -> Option<f64>;
}

#[derive(Args, Clone, Default)]
pub struct OneScale {
    /// Multiply all prizes by this; larger values give larger trees
    #[arg(long, value_name = "FACTOR", value_parser = non_negative, allow_negative_numbers = true, hide_short_help = true)]
    pub prize_scale: Option<f64>,
}

impl PrizeScale for OneScale {
    fn factor(&self) -> Option<f64> {
        self.prize_scale
    }
}

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Instance")]
pub struct InstanceArguments<Scale: PrizeScale = OneScale> {
    /// Let each cost rise by this share of itself (for files without intervals)
    #[arg(long, value_name = "A", value_parser = non_negative, allow_negative_numbers = true)]
    pub alpha: Option<f64>,
    /// Let each prize rise by this share of itself (for files without intervals)
    #[arg(long, value_name = "B", value_parser = non_negative, allow_negative_numbers = true)]
    pub beta: Option<f64>,
    #[command(flatten)]
    pub scale: Scale,
    /// A node that the tree must hold, beside those in the file; may be repeated
    #[arg(long = "root", value_name = "NODE")]
    pub roots: Vec<String>,
    #[command(flatten)]
    pub file: FileArguments,
    #[command(flatten)]
    pub shape: NetworkShapeArguments,
}

impl<Scale: PrizeScale> InstanceArguments<Scale> {
    pub fn input(&self, path: &Path) -> Input {
        Input::new(path, self.file.options(), self.source(path))
    }

    /// The instance, for the subcommands that know no family.
    pub fn load(&self, path: &Path) -> Result<(Instance, Source), Failure> {
        let mut input = self.input(path);
        let instance = input.take_instance();
        show_warnings(&input);
        Ok((instance?, self.source(path)))
    }

    pub fn source(&self, path: &Path) -> Source {
        let prizes = self.file.prizes.as_ref().map(|path| path.display().to_string());
        Source {
            instance: path.display().to_string(),
            prizes,
            alpha: self.alpha,
            beta: self.beta,
            prize_scale: self.scale.factor(),
            roots: self.roots.clone(),
            shape: self.shape.flags(),
        }
    }
}

pub fn show_warnings(input: &Input) {
    input.warnings.iter().for_each(warn);
}

fn assignment(text: &str) -> Result<(String, String), String> {
    text.split_once('=')
        .map(|(role, column)| (role.trim().to_owned(), column.trim().to_owned()))
        .ok_or_else(|| "expected ROLE=COLUMN, as cost=3".to_owned())
}
