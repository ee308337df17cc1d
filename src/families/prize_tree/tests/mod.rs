//! The whole solver on random networks, with its parts switched on and off.

mod agreement;
mod branching;
mod brute_force;
mod failures;
mod magnitudes;
mod sparse;
mod stopping;

use super::*;
use crate::base::Settings;
use crate::families::prize_tree::lemma::Formulation;
use crate::gamma::Scenario;
use crate::model::Limit;
use crate::steiner::Kernel;
use crate::steiner::heuristics::joining;
use crate::testing::{Shape, assert_close, optimum, random_gamma, random_network, seeds};

const NO_DP: Settings = Settings { dp_finish: false, few_terminals: false, ..Settings::MINIATURE };
const CUTS_ONLY: Settings = Settings { enumeration: false, ..NO_DP };
/// Every scenario with a limit goes to the race of enumeration and branch-and-cut.
const RACE: Settings = Settings { large_graph: 0, weak_dual: f64::NEG_INFINITY, ..NO_DP };
const BARE: Settings = Settings { reductions: false, ..CUTS_ONLY };

fn solved(network: &Network, problem: &Problem, method: Method, settings: Settings) -> Solution {
    solve(network, problem, &Options { settings, ..Options::default().with_threads(1).with_method(method) }).unwrap()
}

#[track_caller]
fn assert_proves(solution: &Solution, expected: Option<f64>, seed: u64) {
    assert_eq!(solution.status, if expected.is_some() { Status::Optimal } else { Status::Infeasible }, "seed {seed}");
    assert_close(solution.objective().unwrap_or(0.0), expected.unwrap_or(0.0), format!("seed {seed}"));
}

/// A budget or quota that some tree meets exactly, or just misses, or a share.
fn random_limit(random: &mut fastrand::Rng, network: &Network, problem: &Problem) -> Problem {
    let kind = if random.bool() { Variant::Budget } else { Variant::Quota };
    let mut terminals: Vec<_> = network.required_nodes().collect();
    let component = feasibility::richest_components(network, 0.0).swap_remove(0);
    let share = random.f64();
    terminals.extend(component.into_iter().filter(|_| random.f64() < share));
    let load = price(network, problem, &joining(network, &terminals)).load(kind(Limit::Share(0.0)));
    Problem { variant: kind(Limit::Absolute(load * [1.0, 1.0, 0.999, 0.7, 1.2][random.usize(..5)])), ..*problem }
}

#[derive(Clone, Copy)]
enum Kind {
    Plain,
    NetWorth,
    Limited,
}

fn random_case(random: &mut fastrand::Rng, shape: Shape, kind: Kind) -> (Network, Problem) {
    let network = random_network(random, Shape { signed: matches!(kind, Kind::NetWorth), ..shape });
    let problem = Problem::default().with_gamma(random_gamma(random), random_gamma(random));
    let problem = match kind {
        Kind::Plain => problem,
        Kind::NetWorth => Problem { variant: Variant::NetWorth, ..problem },
        Kind::Limited => random_limit(random, &network, &problem),
    };
    (network, problem)
}
