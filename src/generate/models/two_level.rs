//! Two-level networks on a triangulation. Upgrading costs as much again as building, and more if it is late.

use rand::Rng;
use rand_chacha::ChaCha8Rng;

use super::{Generator, Knob, Table};
use crate::generate::{CUSTOMER_SHARE, graphs};

pub const GENERATOR: Generator = Generator {
    name: "two-level",
    about: "Tables with early and late upgrade costs, for --model two-level",
    knobs: &[
        Knob::count("nodes", "The number of nodes", 30, [2, 10_000]),
        Knob::count("scenarios", "The number of scenarios", 5, [1, 200]),
        Knob::count("primary", "The percentage of nodes that are primary in a scenario", 10, [1, 100]),
        Knob::choice("tree", "What the tree must reach", &["spanning", "steiner"]),
    ],
    make,
};

fn make(knobs: &[usize], random: &mut ChaCha8Rng) -> Vec<Table> {
    let (count, scenarios, share, is_spanning) = (knobs[0], knobs[1], knobs[2] as f64 / 100.0, knobs[3] == 0);
    let (ends, positions) = graphs::geometric(count, random);
    let length = |row: usize| graphs::distance(ends[row].map(|end| positions[end as usize])).round();
    let edges = Table::of_edges(&ends)
        .column("secondary", length)
        .column("primary", |row| 2.0 * length(row))
        .by_scenario("late", scenarios, |_, row| (length(row) * random.random_range(1.5..2.5)).round());
    let root = random.random_range(0..count as u32) as usize;
    let required: Vec<_> =
        (0..count).map(|row| is_spanning || row == root || random.random_bool(CUSTOMER_SHARE)).collect();
    let nodes = Table::of_nodes(&positions)
        .column("root", |row| u8::from(row == root))
        .column("required", |row| u8::from(required[row]))
        .by_scenario("primary", scenarios, |_, row| u8::from(required[row] && random.random_bool(share)));
    vec![edges, nodes]
}
