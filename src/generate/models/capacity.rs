//! Balances for robust capacity design: on a triangulation, random pairs of nodes trade random amounts.

use rand::Rng;
use rand_chacha::ChaCha8Rng;

use super::{Generator, Knob, Table};
use crate::generate::graphs;

pub const GENERATOR: Generator = Generator {
    name: "capacity",
    about: "Tables with scenarios of supplies and demands, for --model capacity",
    knobs: &[
        Knob::count("nodes", "The number of nodes", 30, [2, 100_000]),
        Knob::count("scenarios", "The number of scenarios", 5, [1, 200]),
        Knob::count("amount", "The most that one pair of nodes trades", 10, [1, 10_000]),
    ],
    make,
};

fn make(knobs: &[usize], random: &mut ChaCha8Rng) -> Vec<Table> {
    let (count, scenarios, most) = (knobs[0], knobs[1], knobs[2] as i32);
    let (ends, positions) = graphs::geometric(count, random);
    let mut balances = vec![vec![0; count]; scenarios];
    for own in &mut balances {
        for _ in 0..count.div_ceil(3) {
            let (source, amount) = (random.random_range(0..count as u32), random.random_range(1..=most));
            own[source as usize] += amount;
            own[(source + random.random_range(1..count as u32)) as usize % count] -= amount;
        }
    }
    let cost = |row: usize| graphs::distance(ends[row].map(|end| positions[end as usize])).ceil();
    vec![
        Table::of_edges(&ends).column("cost", cost),
        Table::of_nodes(&positions).by_scenario("balance", scenarios, |one, row| balances[one][row]),
    ]
}
