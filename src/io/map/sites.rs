//! Customers and sources: each is one point, with its prize and the rate of its drop.

use super::Reading;
use super::alignment::{Frame, Location};
use super::amount::{Amount, AmountFlag};
use super::layer::{Feature, Layer};
use super::restrictions::{RestrictionReader, Restrictions};
use crate::io::ReadError;
use crate::model::Interval;
use crate::model::geography::Role;

pub struct Site {
    /// In the layer's features.
    pub feature: usize,
    pub location: Location,
    pub prize: Interval,
    pub node_cost: f64,
    pub restrictions: Restrictions,
    /// Never [`Amount::Forbidden`]; `None` for the rate of the street that the drop joins.
    pub drop_rate: Option<Amount>,
}

pub struct Sites {
    pub role: Role,
    pub layer: Layer,
    pub sites: Vec<Site>,
}

impl Sites {
    pub fn new(layer: Layer, role: Role, frame: &Frame, reading: &mut Reading) -> Result<Self, ReadError> {
        let points = reading.usable(&layer, "points or outlines", Feature::centre)?;
        let locations = frame.locate(&layer, &points, reading.system.as_ref(), &mut reading.report)?;
        let features: Vec<_> = points.iter().map(|point| &layer.features[point.0]).collect();
        let (map, is_customer) = (reading.map, role == Role::Customer);
        let amounts =
            |flag: Option<AmountFlag>| flag.map(|flag| flag.amounts(&layer, &features, reading.watch)).transpose();
        let prize =
            map.customer_prize.as_deref().filter(|_| is_customer).map(|text| reading.flag("--customer-prize", text));
        let prizes = amounts(prize.map(|flag| AmountFlag { may_be_negative: true, ..flag }))?;
        let drop = map.drop_per_metre.as_deref().map(|text| reading.flag("--drop-per-metre", text));
        // A source that lies on a street needs no rate, so its layer may lack the property.
        let drop_rates = match drop.filter(|flag| !is_customer && !flag.applies_to(&layer, reading.watch)) {
            Some(_) => Some(vec![Amount::Missing; features.len()]),
            None => amounts(drop)?,
        };
        let node_costs =
            amounts(layer.property("node_cost").as_deref().map(|name| reading.flag("the property", name)))?;

        let reader = RestrictionReader::new(&layer, false);
        let (mut sites, mut unpriced) = (Vec::new(), Vec::new());
        for (index, (feature, location)) in features.iter().zip(locations).enumerate() {
            let [prize, drop_rate, node_cost] =
                [&prizes, &drop_rates, &node_costs].map(|amounts| amounts.as_ref().map(|amounts| amounts[index]));
            let mut restrictions = reader.of(feature, [prize, drop_rate].contains(&Some(Amount::Forbidden)))?;
            restrictions.is_required |= is_customer && prize.is_none() && !restrictions.is_forbidden;
            if is_customer && !restrictions.is_required && [prize, drop_rate].contains(&Some(Amount::Missing)) {
                unpriced.push(feature.number);
                continue;
            }
            let known = |amount| if let Some(Amount::Known(value)) = amount { value } else { Interval::default() };
            let drop_rate =
                drop_rate.map(|rate| if restrictions.is_forbidden { Amount::Known(known(drop_rate)) } else { rate });
            let (prize, node_cost) = (known(prize), known(node_cost).low);
            sites.push(Site { feature: feature.number - 1, location, prize, node_cost, restrictions, drop_rate });
        }
        if sites.is_empty() {
            return Err(layer.fault("no customer has a value for --customer-prize and --drop-per-metre"));
        }
        if is_customer && prizes.is_none() {
            reading.report.warn(&layer, super::NO_PRIZES);
        }
        reading.report.features(
            &layer,
            "without_value",
            &unpriced,
            "left out, with no value for the prize or the drop",
        );
        reading.report.used(&layer, if is_customer { "customers" } else { "sources" }, sites.len());
        Ok(Self { role, layer, sites })
    }

    pub fn feature(&self, site: &Site) -> &Feature {
        &self.layer.features[site.feature]
    }
}
