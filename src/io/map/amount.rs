//! A rate or prize for each feature: a number, a property, `LOW..HIGH` of those, or a table by class.

use std::path::Path;

use super::class_table::ClassTable;
use super::layer::{Feature, Layer};
use crate::io::table::{Evidence, is_missing, parse_number};
use crate::io::watch::Watch;
use crate::io::{Decimal, ReadError};
use crate::model::Interval;

const LISTED_PROPERTIES: usize = 20;

/// What a feature is worth, or costs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Amount {
    Known(Interval),
    Missing,
    /// A table says that its class may not be used.
    Forbidden,
}

/// A flag that takes an amount.
#[derive(Clone, Copy)]
pub struct AmountFlag<'a> {
    pub name: &'static str,
    pub text: &'a str,
    pub may_be_negative: bool,
    pub decimal: Option<Decimal>,
}

pub fn is_table(text: &str) -> bool {
    Path::new(text)
        .extension()
        .is_some_and(|own| ["csv", "tsv", "txt"].iter().any(|known| own.eq_ignore_ascii_case(known)))
}

impl AmountFlag<'_> {
    /// The amounts of some features of a layer.
    pub fn amounts(&self, layer: &Layer, features: &[&Feature], watch: &Watch) -> Result<Vec<Amount>, ReadError> {
        let amounts: Vec<_> = if is_table(self.text) {
            let table = ClassTable::read(Path::new(self.text), self.decimal, watch)?;
            table.amounts(layer, &self.property(layer, &table.property)?, features)?
        } else {
            let is_range = |_: &(&str, &str)| layer.property(self.text).is_none();
            let (low, high) = self.text.split_once("..").filter(is_range).unwrap_or((self.text, self.text));
            let [lows, highs] = [low, high].map(|part| self.numbers(part.trim(), layer, features));
            let pairs = lows?.into_iter().zip(highs?);
            pairs.map(|(low, high)| low.zip(high).map_or(Amount::Missing, |pair| Amount::Known(pair.into()))).collect()
        };
        for (feature, amount) in features.iter().zip(&amounts) {
            let Amount::Known(interval) = amount else { continue };
            let fault = |cause: String| layer.fault_in(feature, format!("{} {}: {cause}", self.name, self.text));
            interval.checked().map_err(|error| fault(error.to_string()))?;
            if interval.low < 0.0 && !self.may_be_negative {
                return Err(fault(format!("{} is negative", interval.low)));
            }
        }
        Ok(amounts)
    }

    /// False if the layer lacks a property that the amount needs.
    pub fn applies_to(&self, layer: &Layer, watch: &Watch) -> bool {
        let is_known = |part: &str| part.trim().parse::<f64>().is_ok() || layer.property(part.trim()).is_some();
        if is_table(self.text) {
            return ClassTable::read(Path::new(self.text), self.decimal, watch)
                .map_or(true, |table| is_known(&table.property));
        }
        is_known(self.text) || self.text.split("..").all(is_known)
    }

    /// `part` is a number or a property.
    fn numbers(&self, part: &str, layer: &Layer, features: &[&Feature]) -> Result<Vec<Option<f64>>, ReadError> {
        if let Ok(number) = part.parse() {
            return Ok(vec![Some(number); features.len()]);
        }
        let (name, mut evidence) = (self.property(layer, part)?, Evidence::default());
        let is_text = |feature: &Feature| feature.properties.get(&name).is_some_and(|value| value.is_string());
        for feature in features.iter().filter(|feature| is_text(feature)) {
            evidence.observe(feature.number, &feature.text(&name).unwrap_or_default());
        }
        let decimal = self.decimal.map_or_else(|| evidence.verdict(b','), Ok).map_err(|(number, cause)| {
            layer.fault_in(&layer.features[number - 1], format!("{name}: {}", cause.replace(" line ", " feature ")))
        })?;
        let number = |feature: &&Feature| {
            if let Some(number) = feature.properties.get(&name).and_then(|value| value.as_f64()) {
                return Ok(Some(number));
            }
            let Some(text) = feature.text(&name).filter(|text| !is_missing(text)) else { return Ok(None) };
            let fault = || layer.fault_in(feature, format!("{name} is {text:?}, which is not a number"));
            parse_number(&text, decimal).map(Some).ok_or_else(fault)
        };
        features.iter().map(number).collect()
    }

    fn property(&self, layer: &Layer, name: &str) -> Result<String, ReadError> {
        layer.property(name).ok_or_else(|| {
            let names = layer.property_names().into_iter().take(LISTED_PROPERTIES).map(|own| format!("{own:?}"));
            let names = Some(names.collect::<Vec<_>>().join(", ")).filter(|names| !names.is_empty());
            let names = names.unwrap_or_else(|| "none".to_owned());
            layer.fault(format!(
                "{} {}: {name:?} is no number, and no property; the layer has {names}",
                self.name, self.text
            ))
        })
    }
}
