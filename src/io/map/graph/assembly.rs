//! Writes sites, chains and drops into a network, with the geography that leads back to their features.

use std::sync::Arc;

use super::chains::{self, Step};
use super::drops::Drop;
use super::labels::Labels;
use super::links::Split;
use crate::io::map::Reading;
use crate::io::map::amount::Amount;
use crate::io::map::layer::{Feature, Layer, Point};
use crate::io::map::restrictions::Restrictions;
use crate::io::map::sites::{Site, Sites};
use crate::io::map::streets::Streets;
use crate::io::{Instance, ReadError};
use crate::model::geography::{Geography, Origin, Role, Stretch};
use crate::model::{Interval, ModelError, Network, NodeId};

/// A site within this many metres of a street lies on it, and needs no rate for its drop.
const ON_THE_STREET: f64 = 0.01;

pub fn assemble(
    mut layer: Layer,
    streets: &Streets,
    all_sites: Vec<Sites>,
    drops: &[Drop],
    split: &Split,
    reading: &mut Reading,
) -> Result<Instance, ReadError> {
    let mut assembly = Assembly {
        streets,
        split,
        site_count: drops.len(),
        network: Network::new(),
        geography: Geography { reference: streets.frame.system.reference.clone(), ..Geography::default() },
        labels: Labels::default(),
        nodes: vec![NodeId::NONE; split.positions.len()],
    };
    for sites in &all_sites {
        for (site, label) in sites.sites.iter().zip(assembly.labels.of_sites(sites)) {
            assembly
                .add_site(site, label, sites.role)
                .map_err(|error| sites.layer.fault_in(sites.feature(site), error))?;
        }
    }
    chains::for_each(split, |chain| assembly.add_chain(chain)).map_err(|error| layer.fault(error))?;
    for (index, (sites, site)) in
        all_sites.iter().flat_map(|own| own.sites.iter().map(move |site| (own, site))).enumerate()
    {
        let fault = |cause: &dyn std::fmt::Display| sites.layer.fault_in(sites.feature(site), cause);
        let drop = &drops[index];
        let rate = match site.drop_rate {
            Some(Amount::Known(rate)) => rate,
            Some(_) if drop.metres > ON_THE_STREET => return Err(fault(&"it has no value for --drop-per-metre")),
            _ => streets.streets[streets.segments[drop.segment].street].rate,
        };
        let is_directed = reading.options.is_directed;
        assembly.add_drop(index, sites.role, rate, drop.metres, is_directed).map_err(|error| fault(&error))?;
    }

    let Assembly { mut network, mut geography, .. } = assembly;
    for Sites { role, mut layer, sites } in all_sites {
        geography.origins.extend(sites.iter().map(|site| origin(role, &mut layer.features[site.feature])));
    }
    geography
        .origins
        .extend(streets.streets.iter().map(|street| origin(Role::Street, &mut layer.features[street.feature])));
    (geography.summary, geography.report) =
        (Some(reading.report.summary()), std::mem::take(&mut reading.report.figures));
    let lengths = network.edges().map(|edge| geography.course(edge).iter().map(|part| part.metres).sum()).collect();
    network.set_geography(Arc::new(geography));
    let mut instance = Instance::new(network, false);
    instance.period_data.lengths = lengths;
    Ok(instance)
}

fn origin(role: Role, feature: &mut Feature) -> Origin {
    Origin { role, number: feature.number, properties: std::mem::take(&mut feature.properties) }
}

fn times(rate: Interval, metres: f64) -> Interval {
    Interval { low: rate.low * metres, high: rate.high * metres }
}

/// The sites are the first nodes.
struct Assembly<'a> {
    streets: &'a Streets,
    split: &'a Split,
    site_count: usize,
    network: Network,
    geography: Geography,
    labels: Labels,
    /// For each point of the split streets that has become one.
    nodes: Vec<NodeId>,
}

impl Assembly<'_> {
    fn add_site(&mut self, site: &Site, label: String, role: Role) -> Result<(), ModelError> {
        let network = &mut self.network;
        let node = network.add_node(label, site.prize)?;
        network.set_position(node, site.location.own)?;
        if site.node_cost != 0.0 {
            network.set_node_cost(node, site.node_cost)?;
        }
        if role == Role::Source {
            network.add_source(node)?;
        }
        match site.restrictions {
            Restrictions { is_required: true, .. } => network.require(node),
            Restrictions { is_forbidden: true, .. } => network.forbid(node),
            _ => Ok(()),
        }
    }

    fn junction(&mut self, point: usize) -> Result<NodeId, ModelError> {
        if self.nodes[point] == NodeId::NONE {
            let label = self.labels.of_junction(self.network.node_count() - self.site_count + 1);
            self.nodes[point] = self.network.add_node(label, 0.0)?;
            self.network.set_position(self.nodes[point], self.split.positions[point])?;
        }
        Ok(self.nodes[point])
    }

    fn add_chain(&mut self, chain: &[Step]) -> Result<(), ModelError> {
        let (links, first_stretch) = (&self.split.links, self.geography.stretches.len());
        for run in chain.chunk_by(|step, next| links[step.0].street == links[next.0].street) {
            let (street, metres) = (links[run[0].0].street, run.iter().map(|step| links[step.0].metres).sum());
            let mut shape: Vec<_> =
                run.iter().flat_map(|&(link, side)| [side, 1 - side].map(|end| links[link].shape[end])).collect();
            shape.dedup();
            self.add_stretch(self.site_count + street, &shape, self.streets.streets[street].rate, metres);
        }
        let ((first, entry), (last, last_entry)) = (chain[0], chain[chain.len() - 1]);
        let ends = [self.junction(links[first].ends[entry])?, self.junction(links[last].ends[1 - last_entry])?];
        self.add_edge(ends, first_stretch, links[first].restrictions)
    }

    /// A drop runs from a source to its street, and from a street to its customer.
    fn add_drop(
        &mut self,
        site: usize,
        role: Role,
        rate: Interval,
        metres: f64,
        is_directed: bool,
    ) -> Result<(), ModelError> {
        let (mut ends, first_stretch) =
            ([self.junction(self.split.feet[site])?, NodeId::new(site)], self.geography.stretches.len());
        if role == Role::Source {
            ends.reverse();
        }
        self.add_stretch(site, &ends.map(|end| self.network.position(end).unwrap_or_default()), rate, metres);
        self.add_edge(ends, first_stretch, Restrictions { is_directed, ..Restrictions::default() })
    }

    fn add_stretch(&mut self, origin: usize, shape: &[Point], rate: Interval, metres: f64) {
        let Geography { points, stretches, .. } = &mut self.geography;
        stretches.push(Stretch {
            origin,
            points: points.len()..points.len() + shape.len(),
            metres,
            cost: times(rate, metres),
        });
        points.extend(shape);
    }

    /// Of the stretches from `first_stretch` on.
    fn add_edge(
        &mut self,
        [from, to]: [NodeId; 2],
        first_stretch: usize,
        rules: Restrictions,
    ) -> Result<(), ModelError> {
        let stretches = &self.geography.stretches;
        let cost = stretches[first_stretch..].iter().map(|part| part.cost).fold(Interval::default(), Interval::plus);
        self.geography.courses.push(first_stretch..stretches.len());
        let edge = self.network.add_edge(from, to, cost)?;
        if rules.is_directed {
            self.network.direct(edge)?;
        }
        match rules {
            Restrictions { is_required: true, .. } => self.network.require_edge(edge),
            Restrictions { is_forbidden: true, .. } => self.network.forbid_edge(edge),
            _ => Ok(()),
        }
    }
}
