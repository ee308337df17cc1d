//! The properties that restrict a plan: `required`, `forbidden` and `directed`, named as the columns of tables are.

use super::layer::{Feature, Layer};
use crate::io::ReadError;
use crate::io::table::{direction, flag, is_missing};

#[derive(Clone, Copy, Debug, Default, Eq, Hash, PartialEq)]
pub struct Restrictions {
    pub is_required: bool,
    pub is_forbidden: bool,
    /// A street may only be used the way it is drawn.
    pub is_directed: bool,
}

/// Reads the restrictions of a layer's features.
pub struct RestrictionReader<'a> {
    layer: &'a Layer,
    names: [Option<String>; 3],
    /// For a feature that does not say.
    is_directed: bool,
}

impl<'a> RestrictionReader<'a> {
    pub fn new(layer: &'a Layer, is_directed: bool) -> Self {
        Self { layer, names: ["required", "forbidden", "directed"].map(|name| layer.property(name)), is_directed }
    }

    /// `is_closed` says that a table of classes forbids the feature.
    pub fn of(&self, feature: &Feature, is_closed: bool) -> Result<Restrictions, ReadError> {
        let read = |index: usize| {
            let Some(name) = &self.names[index] else { return Ok(None) };
            let Some(text) = feature.text(name).filter(|text| !is_missing(text)) else { return Ok(None) };
            let digit = ["0", "1"].iter().position(|digit| *digit == text).map(|digit| digit == 1);
            let value = digit.or_else(|| flag(&text)).or_else(|| direction(&text).filter(|_| index == 2));
            value.map(Some).ok_or_else(|| self.layer.fault_in(feature, format!("{name} is {text:?}, not yes or no")))
        };
        let (is_required, is_forbidden) = (read(0)?.unwrap_or(false), is_closed || read(1)?.unwrap_or(false));
        if is_required && is_forbidden {
            return Err(self.layer.fault_in(feature, "it is both required and forbidden"));
        }
        Ok(Restrictions { is_required, is_forbidden, is_directed: read(2)?.unwrap_or(self.is_directed) })
    }
}
