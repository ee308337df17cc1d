//! Intervals for minmax regret trees: on a triangulation, or on a complete graph as in the literature's type Ya.

use rand::Rng;
use rand_chacha::ChaCha8Rng;

use super::{Generator, Knob, Table};
use crate::generate::{CUSTOMER_SHARE, LARGEST_COST, graphs};

pub const GENERATOR: Generator = Generator {
    name: "regret",
    about: "Tables with wide intervals, for --model regret",
    knobs: &[
        Knob::count("nodes", "The number of nodes", 30, [2, 2000]),
        Knob::choice("tree", "What the tree must reach", &["spanning", "steiner", "prize"]),
        Knob::choice("graph", "A triangulation of random points, or all pairs", &["geometric", "complete"]),
    ],
    make,
};

fn make(knobs: &[usize], random: &mut ChaCha8Rng) -> Vec<Table> {
    let (count, tree, is_complete) = (knobs[0], knobs[1], knobs[2] == 1);
    let (mut ends, positions) = graphs::geometric(count, random);
    if is_complete {
        ends = (0..count as u32).flat_map(|last| (0..last).map(move |first| [first, last])).collect();
    }
    let cost = |pair: &[u32; 2]| {
        if is_complete {
            let low = random.random_range(0..LARGEST_COST);
            return [low, random.random_range(low + 1..=LARGEST_COST)];
        }
        around(graphs::distance(pair.map(|end| positions[end as usize])) as u32, random)
    };
    let costs: Vec<_> = ends.iter().map(cost).collect();
    let edges = Table::of_edges(&ends).column("cost_low", |row| costs[row][0]).column("cost_high", |row| costs[row][1]);
    let (nodes, mut is_customer) = (Table::of_nodes(&positions), || random.random_bool(CUSTOMER_SHARE));
    let customers: Vec<_> = (0..count).map(|node| node == 0 || is_customer()).collect();
    let nodes = match tree {
        0 => nodes.column("required", |_| 1),
        1 => nodes.column("required", |row| u8::from(customers[row])),
        _ => {
            let prizes: Vec<_> = customers.iter().map(|&is| around(u32::from(is) * LARGEST_COST, random)).collect();
            nodes.column("prize_low", |row| prizes[row][0]).column("prize_high", |row| prizes[row][1])
        }
    };
    vec![edges, nodes]
}

/// An interval that reaches up to half of the value to either side.
fn around(value: u32, random: &mut ChaCha8Rng) -> [u32; 2] {
    [value - random.random_range(0..=value / 2), value + random.random_range(0..=value / 2)]
}
