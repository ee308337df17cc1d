//! Random deviations that depend on the seed, the item and the sample alone.
//!
//! Each is a hash of those three, by the mixing function of SplitMix64. So every tree meets the same values, no thread
//! shares a generator, and only the items that a tree exposes are drawn.

use crate::base::{Options, Workers};
use crate::model::{Draw, Network, Problem, Sampling, Tree, Variant};

/// The samples of one job, whose sums stay in the cache.
const BLOCK: usize = 512;
/// An interruption is noticed after this many jobs.
const WAVE: usize = 64;
const INCREMENT: u64 = 0x9e37_79b9_7f4a_7c15;

/// The number of an item's stream of random values, and its deviation.
type Exposed = (u64, f64);

/// The edges, and the nodes, that can make a tree worse.
pub fn exposed(network: &Network, problem: &Problem, tree: &Tree) -> [Vec<Exposed>; 2] {
    let (variant, inside) = (problem.variant, tree.membership(network.node_count()));
    let edges = tree.edges.iter().filter(|_| variant != Variant::Prize(None));
    let edges = edges.map(|&edge| (2 * edge.index() as u64, network.cost(edge).deviation()));
    let nodes = network.nodes().filter(|&node| inside[node] == variant.is_maximised());
    let nodes = nodes.map(|node| (2 * node.index() as u64 + 1, variant.node_terms(network, node).1.deviation()));
    [edges.filter(|item| item.1 > 0.0).collect(), nodes.filter(|item| item.1 > 0.0).collect()]
}

/// For each sample, how much goes wrong with the edges and with the nodes. An interruption leaves the first samples.
pub fn draw(exposed: &[Vec<Exposed>; 2], sampling: &Sampling, options: &Options) -> Vec<[f64; 2]> {
    let (workers, was_cancelled) = (Workers::new(options.threads.map(usize::from)), options.cancel.is_cancelled());
    let mut totals = Vec::with_capacity(sampling.samples + BLOCK);
    let starts: Vec<_> = (0..sampling.samples as u64).step_by(BLOCK).collect();
    for wave in starts.chunks(WAVE) {
        let block = |start: u64| exposed.each_ref().map(|items| sums(items, sampling, start));
        for [edges, nodes] in workers.map(wave.to_vec(), block) {
            totals.extend(edges.into_iter().zip(nodes).map(<[f64; 2]>::from));
        }
        // An interruption that has stopped the solve still gets its tree's samples.
        if options.cancel.is_cancelled() && !was_cancelled {
            break;
        }
    }
    totals.truncate(sampling.samples);
    totals
}

fn sums(items: &[Exposed], sampling: &Sampling, start: u64) -> Vec<f64> {
    let uniform = |bits: u64| (bits >> 11) as i64 as f64 / (1_u64 << 53) as f64;
    let triangular = |bits: u64| ((bits >> 32) + (bits & 0xffff_ffff)) as i64 as f64 / (1_u64 << 33) as f64;
    match sampling.draw {
        Draw::Uniform => sums_by(items, sampling.seed, start, uniform),
        Draw::Triangular => sums_by(items, sampling.seed, start, triangular),
        Draw::Chance(chance) => sums_by(items, sampling.seed, start, |bits| f64::from(uniform(bits) < chance)),
    }
}

/// `share` turns random bits into the share of a deviation that comes true.
fn sums_by(items: &[Exposed], seed: u64, start: u64, share: impl Fn(u64) -> f64) -> Vec<f64> {
    let (mut sums, origin) = (vec![0.0; BLOCK], mix(seed.wrapping_add(INCREMENT)));
    for &(stream, deviation) in items {
        let first = mix(origin.wrapping_add(stream.wrapping_mul(INCREMENT)));
        let mut state = first.wrapping_add(start.wrapping_mul(INCREMENT));
        for sum in &mut sums {
            state = state.wrapping_add(INCREMENT);
            *sum += deviation * share(mix(state));
        }
    }
    sums
}

#[inline]
fn mix(state: u64) -> u64 {
    let bits = (state ^ state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ bits >> 31
}
