//! What each kind of answer looks like.

use plotters::style::RGBColor;

use super::charts::PALETTE;
use super::drawing::{Drawing, Layer};
use super::figures::{counted, number, short_name};
use crate::{Instance, Network, Outcome, Problem, Solution, multi_period, stochastic};

const BY_PRIZE: &str = "customer, sized by prize";
/// Samples of the viridis scale, from the first period to the last.
const SEQUENCE: [[f64; 3]; 5] =
    [[68.0, 1.0, 84.0], [59.0, 82.0, 139.0], [33.0, 145.0, 140.0], [94.0, 201.0, 98.0], [235.0, 205.0, 20.0]];

impl<'a> Drawing<'a> {
    pub fn robust(instance: &str, network: &'a Network, problem: &Problem, solution: &Solution) -> Self {
        let tree = solution.tree.clone().unwrap_or_default();
        let valuations = || solution.valuation.iter();
        let deviating = valuations().flat_map(|valuation| &valuation.deviating_edges).map(|entry| entry.0).collect();
        let limit =
            solution.limit.map(|limit| format!(", {} {}", problem.variant.name(), number(limit))).unwrap_or_default();
        let objective = solution
            .objective()
            .map(|objective| format!("worst-case objective {}, ", number(objective)))
            .unwrap_or_default();
        Self {
            network,
            title: short_name(instance),
            subtitle: format!(
                "\u{393} = {} for edges and {} for prizes{limit}: {objective}{}",
                problem.gamma_edges, problem.gamma_nodes, solution.status
            ),
            layers: vec![
                Layer { name: "edge of the tree".to_owned(), colour: PALETTE[0], weight: 1.0, edges: tree.edges },
                Layer {
                    name: "cost deviates in the worst case".to_owned(),
                    colour: PALETTE[1],
                    weight: 1.7,
                    edges: deviating,
                },
            ],
            nodes: tree.nodes,
            sizes: (network.nodes().map(|node| network.prize(node).high.max(0.0)).collect(), BY_PRIZE),
            deviating_nodes: valuations()
                .flat_map(|valuation| &valuation.deviating_nodes)
                .map(|entry| entry.0)
                .collect(),
        }
    }

    pub fn stochastic(name: &str, instance: &'a Instance, outcome: &Outcome<stochastic::Plan>) -> Self {
        let network = &instance.network;
        let (mut late, mut demand) = (vec![0.0; network.edge_count()], vec![0.0; network.node_count()]);
        for (scenario, recourse) in instance.scenarios.iter().zip(outcome.plan.iter().flat_map(|plan| &plan.recourse)) {
            recourse.edges.iter().for_each(|&edge| late[edge] += scenario.probability.max(f64::MIN_POSITIVE));
            scenario.terminals.iter().for_each(|&node| demand[node] += scenario.probability);
        }
        let bought_late = |name: &str, weight: f64, range: std::ops::Range<f64>| Layer {
            name: name.to_owned(),
            colour: PALETTE[4],
            weight,
            edges: network.edges().filter(|&edge| range.contains(&late[edge])).collect(),
        };
        let first_stage = outcome.plan.iter().flat_map(|plan| plan.first_stage.clone()).collect();
        let layers = vec![
            bought_late("bought late, under 25% likely", 0.4, f64::MIN_POSITIVE..0.25),
            bought_late("bought late, at least 25% likely", 1.0, 0.25..2.0),
            Layer { name: "bought now".to_owned(), colour: PALETTE[0], weight: 1.7, edges: first_stage },
        ];
        let mut nodes: Vec<_> = layers
            .iter()
            .flat_map(|layer| &layer.edges)
            .flat_map(|&edge| network.ends(edge))
            .chain(network.required_nodes())
            .collect();
        nodes.sort_unstable();
        nodes.dedup();
        let subtitle = caption(&counted(instance.scenarios.len(), "scenario"), "expected cost", outcome);
        Self {
            network,
            title: short_name(name),
            subtitle,
            layers,
            nodes,
            sizes: (demand, "terminal, sized by probability"),
            deviating_nodes: Vec::new(),
        }
    }

    pub fn multi_period(name: &str, network: &'a Network, outcome: &Outcome<multi_period::Plan>) -> Self {
        let periods = outcome.plan.as_ref().map_or(&[][..], |plan| &plan.periods);
        let colour = |index: usize| {
            let place = 4.0 * index as f64 / (periods.len() - 1).max(1) as f64;
            let [red, green, blue] = [0, 1, 2].map(|part| {
                SEQUENCE[place as usize][part]
                    + place.fract() * (SEQUENCE[place.ceil() as usize][part] - SEQUENCE[place as usize][part])
            });
            RGBColor(red as u8, green as u8, blue as u8)
        };
        let layer = |(index, period): (usize, &multi_period::Period)| Layer {
            name: format!("built in period {}", index + 1),
            colour: colour(index),
            weight: 1.5,
            edges: period.edges.clone(),
        };
        Self {
            network,
            title: short_name(name),
            subtitle: caption(&counted(periods.len(), "period"), "objective", outcome),
            layers: periods.iter().enumerate().map(layer).collect(),
            nodes: periods.iter().flat_map(|period| period.nodes.clone()).collect(),
            sizes: (network.nodes().map(|node| network.prize(node).low).collect(), BY_PRIZE),
            deviating_nodes: Vec::new(),
        }
    }
}

fn caption<Plan>(size: &str, objective: &str, outcome: &Outcome<Plan>) -> String {
    format!(
        "{size}: {}{}",
        outcome.objective.map(|value| format!("{objective} {}, ", number(value))).unwrap_or_default(),
        outcome.status
    )
}
