//! Groups links into the runs between junctions, dead ends and drops.
//!
//! Gamma counts edges, so an edge must not depend on how finely a street is drawn, or on where one feature ends and
//! the next begins. Only a change of restrictions or of direction also ends it.

use super::links::Split;

/// A link, and the side by which the chain enters it.
pub type Step = (usize, usize);

/// Calls `found` with each chain. A directed one runs the way its streets do.
pub fn for_each<Failure>(split: &Split, mut found: impl FnMut(&[Step]) -> Result<(), Failure>) -> Result<(), Failure> {
    let links = &split.links;
    let mut incident = vec![(0_usize, [(0, 0); 2]); split.positions.len()];
    for (link, side) in (0..links.len()).flat_map(|link| [(link, 0), (link, 1)]) {
        let (degree, steps) = &mut incident[links[link].ends[side]];
        steps[*degree % 2] = (link, side);
        *degree += 1;
    }
    let is_inner = |&(degree, [first, second]): &(usize, [Step; 2])| {
        let rules = links[first.0].restrictions;
        degree == 2 && rules == links[second.0].restrictions && (!rules.is_directed || first.1 != second.1)
    };
    let mut is_inner: Vec<_> = incident.iter().map(is_inner).collect();
    split.feet.iter().for_each(|&foot| is_inner[foot] = false);
    let (mut is_done, mut chain) = (vec![false; links.len()], Vec::new());
    // What the first two passes leave are rings without a junction, which start anywhere.
    for (side, is_ring) in [(0, false), (1, false), (0, true)] {
        for start in 0..links.len() {
            if is_done[start] || (is_inner[links[start].ends[side]] && !is_ring) {
                continue;
            }
            chain.clear();
            let mut next = Some((start, side));
            while let Some((link, side)) = next.filter(|step| !is_done[step.0]) {
                is_done[link] = true;
                chain.push((link, side));
                let node = links[link].ends[1 - side];
                next = incident[node].1.into_iter().find(|step| step.0 != link && is_inner[node]);
            }
            found(&chain)?;
        }
    }
    Ok(())
}
