//! Builds the derivations by bucket elimination: join all tables that concern a node, then forget it.
//!
//! A plan is one in which every connected node has one parent that comes no later, and no parents form a cycle.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::super::choices::Choices;
use super::super::expansion::Expansion;
use super::factors::{Factors, Link, Priced};
use super::order::{WIDEST, elimination_order};
use super::{Derivation, Tables};
use crate::base::Clock;
use crate::families::multi_period::flat_problem::FlatProblem;
use crate::model::NodeId;
use crate::steiner::Dual;

/// The node has no parent yet.
const ORPHAN: u8 = 0xfe;
/// The node's chain of parents can close no cycle, or it needs none.
const ANCHORED: u8 = 0xff;
const NOTHING: Priced = Priced { state: 0, reduced_cost: 0.0 };
/// Reduced costs keep the tables about this much smaller than they look.
const PRUNING: f64 = 4.0;

#[derive(Clone, Copy, Eq, Hash, PartialEq)]
struct State {
    /// By position in the scope: an index into the node's times.
    times: [u8; WIDEST],
    /// The position of the orphan that the node's chain of parents leads to, or one of the two marks.
    tops: [u8; WIDEST],
}

const BLANK: State = State { times: [0; WIDEST], tops: [ORPHAN; WIDEST] };

struct Table {
    /// The nodes' places in the order of elimination, descending.
    scope: Vec<usize>,
    rows: Vec<(State, Priced)>,
}

/// Why there are no tables.
pub enum Failure {
    NoPlan,
    TooLarge,
}

struct Builder<'a> {
    derivations: Vec<Derivation>,
    state_count: u32,
    /// Partial plans whose reduced costs reach this are dropped.
    gap: f64,
    work_left: usize,
    known: FxHashMap<State, usize>,
    clock: &'a Clock,
}

impl Tables {
    /// The tables of all plans below `cutoff` of rooted, settled choices. `dual` is one of their expansion.
    pub fn build(
        problem: &FlatProblem,
        choices: &Choices,
        expansion: &Expansion,
        dual: &Dual,
        cutoff: f64,
        most_work: usize,
        clock: &Clock,
    ) -> Result<Self, Failure> {
        let factors = Factors::new(problem, choices, expansion, dual);
        let order = elimination_order(&factors, PRUNING * most_work as f64)
            .filter(|_| problem.periods < usize::from(u8::MAX))
            .ok_or(Failure::TooLarge)?;
        let mut places = vec![0; factors.times.len()];
        order.iter().enumerate().for_each(|(place, &node)| places[node] = place);
        let (state_count, gap) = (factors.items.len() as u32, cutoff - dual.bound);
        let mut builder = Builder {
            derivations: Vec::new(),
            state_count,
            gap,
            work_left: most_work,
            known: FxHashMap::default(),
            clock,
        };
        let mut buckets: Vec<_> =
            order.iter().map(|&node| vec![builder.of_node(&factors, node, places[node])]).collect();
        let ends = |link: &Link| {
            let [node, parent] = [link.connection.node, link.connection.parent].map(|end| places[end]);
            [node.max(parent), node.min(parent)]
        };
        let mut paired = factors.paired.clone();
        paired.sort_by_key(ends);
        for links in paired.chunk_by(|first, second| ends(first) == ends(second)) {
            let scope = ends(&links[0]);
            buckets[scope[1]].push(builder.of_pair(&factors, scope, scope.map(|place| order[place]), links));
        }
        let mut finished: VecDeque<_> = factors
            .absent
            .iter()
            .chain([&NOTHING; 2])
            .map(|&item| Table { scope: Vec::new(), rows: vec![(BLANK, item)] })
            .collect();
        for place in 0..order.len() {
            let table = builder.eliminate(std::mem::take(&mut buckets[place]))?;
            match table.scope.last() {
                Some(&next) => buckets[next].push(table),
                None => finished.push_back(table),
            }
        }
        while let (Some(first), Some(second)) = (finished.pop_front(), finished.pop_front()) {
            finished.push_back(builder.join(&first, &second, false)?);
        }
        builder.derivations.sort_by_key(|derivation| derivation.state);
        Ok(Self { items: factors.items, derivations: builder.derivations })
    }
}

impl Builder<'_> {
    fn start(&mut self, scope: Vec<usize>) -> Table {
        // Clearing takes as long as the map has ever been.
        self.known.clear();
        self.known.shrink_to(64);
        Table { scope, rows: Vec::new() }
    }

    fn derive(&mut self, table: &mut Table, state: State, parts: [Priced; 2]) {
        let reduced_cost = parts[0].reduced_cost + parts[1].reduced_cost;
        if reduced_cost >= self.gap {
            return;
        }
        let row = *self.known.entry(state).or_insert_with(|| {
            table.rows.push((state, Priced { state: self.state_count, reduced_cost }));
            self.state_count += 1;
            table.rows.len() - 1
        });
        let own = &mut table.rows[row].1;
        own.reduced_cost = own.reduced_cost.min(reduced_cost);
        self.derivations.push(Derivation { state: own.state, parts: parts.map(|part| part.state) });
    }

    fn of_node(&mut self, factors: &Factors, node: NodeId, place: usize) -> Table {
        let mut table = self.start(vec![place]);
        for (index, &(time, item)) in factors.times[node].iter().enumerate() {
            let mut state = BLANK;
            (state.times[0], state.tops[0]) = (index as u8, if time == factors.never { ANCHORED } else { ORPHAN });
            self.derive(&mut table, state, [item, NOTHING]);
            state.tops[0] = ANCHORED;
            for link in factors.single[node].iter().filter(|link| link.connection.period() == time) {
                self.derive(&mut table, state, [item, link.item]);
            }
        }
        table
    }

    /// At most one of the `links` between two nodes is used.
    fn of_pair(&mut self, factors: &Factors, scope: [usize; 2], nodes: [NodeId; 2], links: &[Link]) -> Table {
        let (mut table, [first, second]) = (self.start(scope.to_vec()), nodes.map(|node| &factors.times[node]));
        for indices in (0..first.len()).flat_map(|one| (0..second.len()).map(move |other| [one, other])) {
            let (mut state, times) = (BLANK, [first[indices[0]].0, second[indices[1]].0]);
            state.times[..2].copy_from_slice(&indices.map(|index| index as u8));
            table.rows.push((state, NOTHING));
            for link in links {
                let (child, mut linked) = (usize::from(link.connection.node == nodes[1]), state);
                if times[child] == link.connection.period() && times[1 - child] <= times[child] {
                    linked.tops[child] =
                        if link.may_close_cycle && times[0] == times[1] { 1 - child as u8 } else { ANCHORED };
                    table.rows.push((linked, link.item));
                }
            }
        }
        table
    }

    /// Each table's scope ends with the node to forget.
    fn eliminate(&mut self, mut tables: Vec<Table>) -> Result<Table, Failure> {
        tables.sort_by_key(|table| std::cmp::Reverse((table.scope.len(), table.rows.len())));
        let blank = || Table { scope: Vec::new(), rows: vec![(BLANK, NOTHING)] };
        let mut joined = tables.pop().unwrap_or_else(blank);
        loop {
            joined = self.join(&joined, &tables.pop().unwrap_or_else(blank), tables.is_empty())?;
            if tables.is_empty() {
                return Ok(joined);
            }
        }
    }

    fn join(&mut self, first: &Table, second: &Table, forgets: bool) -> Result<Table, Failure> {
        let mut scope = [&first.scope[..], &second.scope].concat();
        scope.sort_unstable_by(|one, other| other.cmp(one));
        scope.dedup();
        let (own, mut others) = (first.widened(&scope, &second.scope), second.widened(&scope, &first.scope));
        others.sort_by_key(|row| row.0);
        let (width, mut table) = (scope.len(), self.start(scope));
        for (step, &(shared, state, item)) in own.iter().enumerate() {
            let matching =
                others[others.partition_point(|row| row.0 < shared)..].iter().take_while(|row| row.0 == shared);
            for &(_, other, other_item) in matching {
                self.work_left = self.work_left.checked_sub(1).ok_or(Failure::TooLarge)?;
                let Some(mut united) = state.united(&other, width) else { continue };
                if forgets {
                    united.times[width - 1] = 0;
                    if std::mem::replace(&mut united.tops[width - 1], ORPHAN) == ORPHAN {
                        continue;
                    }
                }
                self.derive(&mut table, united, [item, other_item]);
            }
            if self.clock.expired_at(step) {
                return Err(Failure::TooLarge);
            }
        }
        table.scope.truncate(width - usize::from(forgets));
        if table.rows.is_empty() { Err(Failure::NoPlan) } else { Ok(table) }
    }
}

impl Table {
    /// The rows in a wider `scope`, each with a key for its times on the nodes that it shares with `other`.
    fn widened(&self, scope: &[usize], other: &[usize]) -> Vec<(u128, State, Priced)> {
        let mut positions = [(0, false); WIDEST];
        for (position, place) in positions.iter_mut().zip(&self.scope) {
            *position = (scope.partition_point(|wider| wider > place), other.contains(place));
        }
        let widen = |&(state, item): &(State, Priced)| {
            let (mut shared, mut wide) = (0, BLANK);
            for (own, &(position, is_shared)) in positions[..self.scope.len()].iter().enumerate() {
                wide.times[position] = state.times[own];
                wide.tops[position] =
                    positions.get(usize::from(state.tops[own])).map_or(state.tops[own], |top| top.0 as u8);
                shared = if is_shared { shared << 8 | u128::from(state.times[own]) } else { shared };
            }
            (shared, wide, item)
        };
        self.rows.iter().map(widen).collect()
    }
}

impl State {
    /// Both partial plans together, unless a node gets two parents or a cycle closes.
    fn united(&self, other: &Self, width: usize) -> Option<Self> {
        let mut united = *self;
        for position in 0..width {
            united.times[position] |= other.times[position];
            match (self.tops[position], other.tops[position]) {
                (_, ORPHAN) => {}
                (ORPHAN, top) => united.tops[position] = top,
                _ => return None,
            }
        }
        for position in 0..width {
            let mut steps = 0..width;
            while let Some(&next) = united.tops.get(usize::from(united.tops[position])).filter(|&&next| next != ORPHAN)
            {
                steps.next()?;
                united.tops[position] = next;
            }
        }
        Some(united)
    }
}
