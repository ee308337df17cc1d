//! Improves an order of joins by simulated annealing. A move turns `(a + b) + c` into `(a + c) + b`.

use super::boundary::pairs;
use super::join_tree::{Part, Piece};
use crate::base::Clock;

const SWEEPS: usize = 500;
/// At first, a move that makes its two joins dearer by the factor `exp(this)` is taken once in `e` times.
const FIRST_TEMPERATURE: f64 = 0.7;
/// Joins with fewer pairs are left alone. The others are listed anew after so many sweeps.
const FEW_PAIRS: f64 = 300.0;
const SWEEPS_PER_LIST: usize = 10;

/// Rearranges the pieces from `start` on. One that is no part of another keeps its position.
pub fn anneal(pieces: &mut [Piece], start: usize, seed: u64, clock: &Clock) {
    let (mut random, mut costly) = (fastrand::Rng::with_seed(seed), Vec::new());
    for sweep in 0..SWEEPS {
        if sweep % SWEEPS_PER_LIST == 0 {
            costly = (start..pieces.len()).filter(|&piece| pieces[piece].pairs >= FEW_PAIRS).collect();
            if costly.is_empty() || clock.expired() {
                break;
            }
        }
        let temperature = FIRST_TEMPERATURE * (1.0 - sweep as f64 / SWEEPS as f64);
        // Drawing one for each move would take as long as the move.
        let factors = [(); 8].map(|()| random.f64().powf(-temperature));
        for &outer in &costly {
            let bits = random.usize(..4 * factors.len());
            let Some([inner, third]) = parts(&pieces[outer], bits & 1 == 1).filter(|parts| parts[0] >= start) else {
                continue;
            };
            let Some([first, second]) = parts(&pieces[inner], bits & 2 == 2) else { continue };
            let allowed = (pieces[inner].pairs + pieces[outer].pairs) * factors[bits / 4];
            let Some([inner_pairs, outer_pairs]) = pairs_after(pieces, [first, second, third, outer], allowed) else {
                continue;
            };
            let stays = |node| pieces[second].boundary.contains(node) || pieces[outer].boundary.contains(node);
            let boundary = pieces[first].boundary.joined(&pieces[third].boundary, stays);
            pieces[inner] = Piece { part: Part::Join([first, third]), boundary, pairs: inner_pairs };
            (pieces[outer].part, pieces[outer].pairs) = (Part::Join([inner, second]), outer_pairs);
        }
    }
}

/// Those of the inner and the outer join after the move, if they are below `allowed` together.
fn pairs_after(pieces: &[Piece], positions: [usize; 4], allowed: f64) -> Option<[f64; 2]> {
    let [first, second, third, whole] = positions.map(|position| &pieces[position].boundary);
    let (sizes, with_third) = ([first.nodes().len(), third.nodes().len()], first.shared_with(third));
    let inner = Some(pairs(sizes, with_third.count_ones())).filter(|&inner| inner < allowed)?;
    let with_second = first.shared_with(second);
    let leaving = with_third & !with_second & !first.shared_with(whole);
    let size = sizes[0] + sizes[1] - (with_third.count_ones() + leaving.count_ones()) as usize;
    let shared = (with_second & !with_third).count_ones() + third.shared_with(second).count_ones();
    let outer = pairs([size, second.nodes().len()], shared);
    (inner + outer < allowed).then_some([inner, outer])
}

fn parts(piece: &Piece, is_swapped: bool) -> Option<[usize; 2]> {
    let Part::Join([first, second]) = piece.part else { return None };
    Some(if is_swapped { [second, first] } else { [first, second] })
}
