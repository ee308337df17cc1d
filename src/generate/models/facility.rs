//! Sites and customers at random points, with random failures and absences, and prices that are higher late.

use rand::Rng;
use rand_chacha::ChaCha8Rng;

use super::{Generator, Knob, Table};
use crate::generate::graphs;

const SIDE: u32 = 1000;
/// The chances that in a scenario a site is available, a link to such a site usable, and a customer present.
const CHANCES: [f64; 3] = [0.85, 0.9, 0.8];

pub const GENERATOR: Generator = Generator {
    name: "facility",
    about: "Tables of sites, customers and links with scenarios of failures, for --model facility",
    knobs: &[
        Knob::count("customers", "The number of customers", 30, [1, 1000]),
        Knob::count("sites", "The number of sites", 10, [1, 200]),
        Knob::count("scenarios", "The number of scenarios", 5, [1, 100]),
    ],
    make,
};

/// One site in each scenario keeps all its links, so every instance is feasible.
fn make(knobs: &[usize], random: &mut ChaCha8Rng) -> Vec<Table> {
    let (customer_count, site_count, count) = (knobs[0], knobs[1], knobs[2]);
    let mut points =
        |count: usize| Vec::from_iter((0..count).map(|_| [(); 2].map(|()| f64::from(random.random_range(0..=SIDE)))));
    let (customers, sites) = (points(customer_count), points(site_count));
    let open: Vec<_> = sites.iter().map(|_| f64::from(random.random_range(SIDE / 4..=SIDE))).collect();
    let assign: Vec<_> =
        customers.iter().flat_map(|&from| sites.iter().map(move |&to| graphs::distance([from, to]).ceil())).collect();
    let (mut is_available, mut is_usable) = (Vec::<Vec<_>>::new(), Vec::<Vec<_>>::new());
    for one in 0..count {
        let safe = random.random_range(0..site_count as u32) as usize;
        is_available.push((0..site_count).map(|site| site == safe || random.random_bool(CHANCES[0])).collect());
        let mut works = |site: usize| site == safe || (is_available[one][site] && random.random_bool(CHANCES[1]));
        is_usable.push((0..assign.len()).map(|row| works(row % site_count)).collect());
    }
    let placed = |name, column, prefix: &str, points: &[[f64; 2]]| {
        let table = Table::new(name, points.len()).column(column, |row| format!("{prefix}{row}"));
        table.column("x", |row| points[row][0]).column("y", |row| points[row][1])
    };
    let customers = placed("customers", "customer", "c", &customers)
        .by_scenario("present", count, |_, _| u8::from(random.random_bool(CHANCES[2])));
    // A cell that is empty, or has between `factor` and 1.25 times as many times the price.
    let mut late = |is_given: bool, price: f64, factor: f64| {
        if is_given { (price * factor * random.random_range(1.0..1.25)).round().to_string() } else { String::new() }
    };
    let sites = placed("sites", "site", "s", &sites)
        .column("open", |row| open[row])
        .by_scenario("open", count, |one, row| late(is_available[one][row], open[row], 2.0))
        .by_scenario("penalty", count, |_, row| late(true, open[row], 0.5));
    let links = Table::new("links", assign.len())
        .column("customer", |row| format!("c{}", row / site_count))
        .column("site", |row| format!("s{}", row % site_count))
        .column("assign", |row| assign[row])
        .by_scenario("assign", count, |one, row| late(is_usable[one][row], assign[row], 1.5))
        .by_scenario("reassign", count, |one, row| late(is_usable[one][row], assign[row], 2.0));
    vec![sites, customers, links]
}
