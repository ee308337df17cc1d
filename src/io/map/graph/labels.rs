//! Labels for the nodes of a map. No two are the same, since answers and flags name nodes by them.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::io::map::sites::Sites;
use crate::model::geography::Role;

/// The first of these properties that a feature has is its label.
const NAMES: [&str; 3] = ["name", "label", "address"];

#[derive(Default)]
pub struct Labels {
    taken: FxHashSet<String>,
}

impl Labels {
    /// `School`, or `School (12)` where features share the name, or `customer 12` where it has none.
    pub fn of_sites(&mut self, sites: &Sites) -> Vec<String> {
        let properties: Vec<_> = NAMES.iter().filter_map(|name| sites.layer.property(name)).collect();
        let features = || sites.sites.iter().map(|site| sites.feature(site));
        let names: Vec<_> = features().map(|feature| properties.iter().find_map(|name| feature.text(name))).collect();
        let mut uses = FxHashMap::<&str, usize>::default();
        names.iter().flatten().for_each(|name| *uses.entry(name).or_default() += 1);
        let noun = if sites.role == Role::Source { "source" } else { "customer" };
        let labels = features().zip(&names).map(|(feature, name)| match name {
            Some(name) if uses[name.as_str()] == 1 => name.clone(),
            Some(name) => format!("{name} ({})", feature.number),
            None => format!("{noun} {}", feature.number),
        });
        let keep = |label| {
            let label = self.unused(label);
            self.taken.insert(label.clone());
            label
        };
        labels.map(keep).collect()
    }

    /// Junctions count from 1.
    pub fn of_junction(&self, number: usize) -> String {
        self.unused(format!("j{number}"))
    }

    fn unused(&self, mut label: String) -> String {
        while self.taken.contains(&label) {
            label.push('+');
        }
        label
    }
}
