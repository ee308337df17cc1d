//! The best plan within the limits, by Pareto fronts of objective and loads along the derivations.
//!
//! A label is a partial plan. It stays only if, by each of several measures, the best rest of a plan leaves it below the
//! target. Multipliers a little off the best catch the labels that overrun a limit, or can no longer fill it.

use super::super::nominal::Nominal;
use super::{Derivation, Measure, Tables};
use crate::base::Clock;
use crate::families::multi_period::schedule::Schedule;

/// Each multiplier is also tried at these factors.
const FACTORS: [f64; 2] = [0.9, 1.1];
/// A label is tested for dominance against this many of the best, and this many of the latest.
const BEST_RIVALS: usize = 24;
const LATEST_RIVALS: usize = 8;
/// About 100 MB of labels.
const MOST_VALUES: usize = 8_000_000;

pub enum Fronts {
    /// No plan is better than this one.
    Best(Schedule),
    /// No plan is below the target.
    Empty,
    TooLong,
}

/// Labels ascend by their first value.
#[derive(Clone, Default)]
struct Front {
    /// One value for each measure and label.
    values: Vec<f64>,
    /// The number of the first label.
    first: u32,
}

struct Labelling<'a> {
    width: usize,
    /// The measures after the first, up to this one, are the objective and the loads.
    compared: usize,
    fronts: Vec<Front>,
    /// For each label that is no item, those that it was made of.
    parts: Vec<[u32; 2]>,
    stored: usize,
    work_left: &'a mut usize,
}

impl Tables {
    /// Takes what it does off `work_left`, in pairs of labels.
    pub fn search(
        &self,
        nominal: &Nominal,
        multipliers: &[f64],
        target: f64,
        work_left: &mut usize,
        clock: &Clock,
    ) -> Fronts {
        let measures = measures(multipliers);
        let narrow = |tables: Self, measure| tables.within(nominal, measure, target);
        let Some(tables) =
            self.below(nominal, multipliers, target).and_then(|own| measures[1..].iter().try_fold(own, narrow))
        else {
            return Fronts::Empty;
        };
        let (width, count) = (measures.len(), tables.state_count());
        if count * width > MOST_VALUES {
            return Fronts::TooLong;
        }
        let mut rooms = vec![0.0; count * width];
        for (index, measure) in measures.iter().enumerate() {
            let (most, rests) = (measure.most(nominal, target), tables.outward(&tables.inward(nominal, measure)));
            rooms.iter_mut().skip(index).step_by(width).zip(rests).for_each(|(room, rest)| *room = most - rest);
        }
        let front =
            |(&item, first)| Front { values: measures.iter().map(|own| own.of(item, nominal)).collect(), first };
        let (fronts, parts) = (tables.items.iter().zip(0..).map(front).collect(), vec![[0; 2]; tables.items.len()]);
        let mut labelling = Labelling { width, compared: 1 + multipliers.len(), fronts, parts, stored: 0, work_left };
        let mut uses = vec![0; count];
        tables.derivations.iter().flat_map(|own| own.parts).for_each(|part| uses[part as usize] += 1);
        for own in tables.derivations.chunk_by(|first, second| first.state == second.state) {
            if labelling.add_front(own, &rooms[own[0].state as usize * width..][..width], clock).is_none() {
                return Fronts::TooLong;
            }
            for part in own.iter().flat_map(|derivation| derivation.parts).map(|part| part as usize) {
                uses[part] -= 1;
                if uses[part] == 0 {
                    labelling.stored =
                        labelling.stored.saturating_sub(std::mem::take(&mut labelling.fronts[part]).values.len());
                }
            }
        }
        let items = labelling.items_of_best(tables.items.len());
        tables.schedule(nominal, items.into_iter()).map_or(Fronts::Empty, Fronts::Best)
    }
}

/// The best multipliers, the objective alone, each load alone, and then the multipliers around the best.
fn measures(multipliers: &[f64]) -> Vec<Measure> {
    let zeros = vec![0.0; multipliers.len()];
    let mut measures = vec![Measure::lagrangian(multipliers), Measure::lagrangian(&zeros)];
    for limit in 0..multipliers.len() {
        measures.push(Measure { has_objective: false, multipliers: zeros.clone() });
        measures[2 + limit].multipliers[limit] = 1.0;
    }
    for (limit, factor) in (0..multipliers.len())
        .filter(|&limit| multipliers[limit] > 0.0)
        .flat_map(|limit| FACTORS.map(|factor| (limit, factor)))
    {
        let mut measure = Measure::lagrangian(multipliers);
        measure.multipliers[limit] *= factor;
        measures.push(measure);
    }
    measures
}

impl Labelling<'_> {
    /// The front of the next state. `None` if work, memory or time has run out.
    fn add_front(&mut self, derivations: &[Derivation], room: &[f64], clock: &Clock) -> Option<()> {
        let (width, mut values, mut candidates) = (self.width, Vec::new(), Vec::new());
        for derivation in derivations {
            let [first, second] = derivation.parts.map(|part| &self.fronts[part as usize]);
            for (own, label) in first.values.chunks_exact(width).zip(first.first..) {
                let mut pairs = 1;
                for (other, other_label) in second.values.chunks_exact(width).zip(second.first..) {
                    if own[0] + other[0] > room[0] {
                        break;
                    }
                    pairs += 1;
                    if own.iter().zip(other).zip(room).all(|((own, other), room)| own + other <= *room) {
                        candidates.push((own[0] + other[0], values.len(), [label, other_label]));
                        values.extend(own.iter().zip(other).map(|(own, other)| own + other));
                    }
                }
                *self.work_left = self.work_left.checked_sub(pairs)?;
                if self.stored + values.len() + self.parts.len() > MOST_VALUES || clock.expired_at(label as usize) {
                    return None;
                }
            }
        }
        *self.work_left = self.work_left.checked_sub(BEST_RIVALS * candidates.len())?;
        candidates.sort_unstable_by(|first, second| first.0.total_cmp(&second.0).then(first.1.cmp(&second.1)));
        let mut front = Front { values: Vec::new(), first: self.parts.len() as u32 };
        for (_, start, parts) in candidates {
            let (own, kept) = (&values[start..][..width], front.values.chunks_exact(width));
            let mut rivals = kept.clone().rev().take(LATEST_RIVALS).chain(kept.take(BEST_RIVALS));
            if !rivals.any(|rival| (1..=self.compared).all(|index| rival[index] <= own[index])) {
                front.values.extend_from_slice(own);
                self.parts.push(parts);
            }
        }
        self.stored += front.values.len();
        self.fronts.push(front);
        Some(())
    }

    /// None if the last front is empty.
    fn items_of_best(&self, item_count: usize) -> Vec<usize> {
        let labels =
            self.fronts.last().into_iter().flat_map(|front| front.values.chunks_exact(self.width).zip(front.first..));
        let best = labels.min_by(|first, second| first.0[1].total_cmp(&second.0[1]));
        let (mut waiting, mut items) = (Vec::from_iter(best.map(|best| best.1)), Vec::new());
        while let Some(label) = waiting.pop().map(|label| label as usize) {
            if label < item_count { items.push(label) } else { waiting.extend(self.parts[label]) }
        }
        items
    }
}
