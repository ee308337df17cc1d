//! The `.sstp` format of the stochastic Vienna benchmarks: the sections `general`, `probabilities`, `node` and `link`.

use std::collections::HashMap;

use super::error::Fault;
use super::fields::{Fields, number, quote};
use super::stp_scenarios::MOST_SCENARIOS;
use super::watch::Watch;
use super::{EDGE_BYTES, Instance, text};
use crate::model::{Interval, Network, NodeId, Scenario, check_probabilities};

const SECTIONS: [&str; 4] = ["general", "probabilities", "node", "link"];
/// The most that the collections grow by at once, for each node.
const NODE_BYTES: usize = 160;

#[derive(Default)]
struct Reader<'a> {
    /// How many sections have begun.
    sections: usize,
    /// The number of scenarios, and the root's name with its line.
    general: Option<(usize, &'a str, usize)>,
    scenarios: Vec<Scenario>,
    network: Network,
    nodes: HashMap<&'a str, NodeId>,
    positions: Vec<[f64; 2]>,
    links: HashMap<&'a str, usize>,
}

pub fn parse(text: &str, watch: &Watch) -> Result<Instance, Fault> {
    let (mut reader, mut line_number) = (Reader::default(), 0);
    for line in text::lines(text) {
        line_number += 1;
        let each = size_of::<f64>() * reader.scenarios.len();
        let growth = || (EDGE_BYTES + each) * reader.network.edge_count() + (NODE_BYTES + each) * reader.nodes.len();
        watch.advance(line.len(), growth).map_err(Fault::whole)?;
        let fields: Vec<_> = Fields::new(line).collect();
        reader.read_line(&fields, line_number).map_err(|cause| Fault::at(line_number, cause))?;
    }
    let Reader { general: Some((_, root, line)), sections: 4, scenarios, mut network, nodes, positions, .. } = reader
    else {
        return Err(Fault::at(line_number, "the file has no link section, so it may have been cut off"));
    };
    let root = nodes.get(root).ok_or_else(|| Fault::at(line, format!("the root {} is not a node", quote(root))))?;
    network.add_root(*root).map_err(Fault::whole)?;
    super::node_link::place(&mut network, positions)?;
    Ok(Instance { scenarios, ..Instance::new(network, false) })
}

impl<'a> Reader<'a> {
    fn read_line(&mut self, fields: &[&'a str], line: usize) -> Result<(), String> {
        let count = self.scenarios.len();
        match (self.sections, fields) {
            (_, []) => Ok(()),
            (begun, [word]) if SECTIONS.get(begun).is_some_and(|next| word.eq_ignore_ascii_case(next)) => self.begin(),
            (1, [count, root]) if self.general.is_none() => {
                let count = count.parse().ok().filter(|&count| (1..=MOST_SCENARIOS).contains(&(count as u64)));
                self.general = Some((
                    count.ok_or(format!("the number of scenarios must be from 1 to {MOST_SCENARIOS}"))?,
                    root,
                    line,
                ));
                Ok(())
            }
            (2, values) if count == 0 => self.read_probabilities(values),
            (3, [name, x, y, flags @ ..]) if flags.len() == count => self.read_node(name, [x, y], flags),
            (4, [name, source, target, cost, late @ ..]) if late.len() == count => {
                if let Some(first) = self.links.insert(name, line) {
                    return Err(format!("link {} is on line {first} already", quote(name)));
                }
                self.read_link([source, target], cost, late)
            }
            (3, _) => Err(format!("expected `name x y` and a 0 or 1 for each of the {count} scenarios")),
            (4, _) => Err(format!("expected `name node node cost` and a late cost for each of the {count} scenarios")),
            (1, _) if self.general.is_none() => Err("expected the number of scenarios and the root".to_owned()),
            (begun, _) => Err(format!("expected the section `{}`", SECTIONS[begun])),
        }
    }

    fn begin(&mut self) -> Result<(), String> {
        self.sections += 1;
        match self.sections {
            2 if self.general.is_none() => Err("the number of scenarios and the root are missing".to_owned()),
            3 if self.scenarios.is_empty() => Err("the probabilities are missing".to_owned()),
            _ => Ok(()),
        }
    }

    fn read_probabilities(&mut self, fields: &[&str]) -> Result<(), String> {
        if let Some((count, ..)) = self.general.filter(|general| general.0 != fields.len()) {
            return Err(format!("these are {} probabilities, but there are {count} scenarios", fields.len()));
        }
        let scenario = |field: &&str| Ok(Scenario::new(number(field, "a probability")?, Vec::new(), Vec::new()));
        self.scenarios = fields.iter().map(scenario).collect::<Result<_, String>>()?;
        check_probabilities(self.scenarios.iter().map(|scenario| scenario.probability))
    }

    fn read_node(&mut self, name: &'a str, [x, y]: [&str; 2], flags: &[&str]) -> Result<(), String> {
        if self.nodes.contains_key(name) {
            return Err(format!("node {} is listed twice", quote(name)));
        }
        let node = self.network.add_node(name, 0.0).map_err(|error| error.to_string())?;
        self.nodes.insert(name, node);
        self.positions.push([number(x, "a coordinate")?, number(y, "a coordinate")?]);
        for (scenario, &flag) in self.scenarios.iter_mut().zip(flags) {
            match flag {
                "0" => {}
                "1" => scenario.terminals.push(node),
                other => return Err(format!("a terminal is marked by 0 or 1, not {}", quote(other))),
            }
        }
        Ok(())
    }

    fn read_link(&mut self, ends: [&str; 2], cost: &str, late: &[&str]) -> Result<(), String> {
        super::node_link::add_link(&mut self.network, &self.nodes, ends, cost)?;
        for (scenario, field) in self.scenarios.iter_mut().zip(late) {
            match number(field, "a late cost")? {
                cost if cost < 0.0 => return Err(format!("the late cost {cost} is negative")),
                cost => scenario.costs.push(Interval::from(cost).checked().map_err(|error| error.to_string())?.low),
            }
        }
        Ok(())
    }
}
