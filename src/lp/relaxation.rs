//! The LP relaxation of a search node, re-solved by the dual simplex method from the last basis.
//!
//! We keep the program ourselves, and HiGHS holds a copy. So bounds can be recomputed from our data, fixed
//! columns can be left out of the copy, and a copy that HiGHS has failed on can be replaced.

use std::sync::Arc;

use super::handle::{Basis, BasisStatus, Handle, ModelStatus};
use super::objective::Objective;
use super::safe_bound::{is_unsatisfiable, lagrangian};
use super::{Column, LinearProgram, Row};
use crate::base::Clock;

/// A program is worth building again once this share of its columns has been fixed.
const REBUILD_SHARE: f64 = 0.25;

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum LpStatus {
    /// There is a point, and a bound.
    Solved,
    /// Proved: nothing is below the cutoff.
    CutOff,
    /// HiGHS gave no usable answer. The bound is still true, and the point is only within the columns' bounds.
    Unknown,
    Stopped,
}

/// A linear program that keeps its basis while rows and bounds change.
pub struct Relaxation {
    handle: Handle,
    clock: Clock,
    objective: Arc<Objective>,
    /// The columns as they were first given.
    original: Arc<[Column]>,
    columns: Vec<Column>,
    /// Each column's number in HiGHS; `None` for a fixed column that was left out.
    places: Vec<Option<u32>>,
    /// How many columns have been fixed since HiGHS was given them.
    newly_fixed: usize,
    rows: Vec<Arc<Row>>,
    pub point: Vec<f64>,
    /// A true lower bound after any solve.
    pub bound: f64,
    /// Moving a column by 1 from the bound that its sign points to raises `bound` by this much.
    pub reduced_costs: Vec<f64>,
    /// The reduced costs without the infinite ones that mark fixed columns:
    /// how `bound` moves with the value that they have.
    pub slopes: Vec<f64>,
    pub iterations: usize,
}

/// The rows and the basis of a solved program, from which any thread can go on.
pub struct Checkpoint {
    objective: Arc<Objective>,
    original: Arc<[Column]>,
    rows: Vec<Arc<Row>>,
    basis: Basis,
}

impl Checkpoint {
    /// About how many bytes it takes beside the rows' terms.
    pub fn size(&self) -> usize {
        self.original.len() + self.rows.len() * (2 + size_of::<usize>())
    }
}

impl Relaxation {
    /// See [`Objective::new`] for `magnitude` and `step`.
    pub fn new(program: LinearProgram, magnitude: f64, step: Option<f64>, clock: &Clock) -> Self {
        let LinearProgram { columns, rows, offset } = program;
        let objective = Arc::new(Objective::new(&columns, offset, magnitude, step));
        let mut relaxation = Self::without_rows(objective, columns.as_slice().into(), columns, |_, _| true, clock);
        relaxation.add_rows(rows);
        relaxation
    }

    /// Goes on from `checkpoint` with other `[lower, upper]` bounds. What they fix stays fixed.
    pub fn resume(checkpoint: &Checkpoint, bounds: &[[f64; 2]], clock: &Clock) -> Self {
        let Checkpoint { objective, original, rows, basis } = checkpoint;
        let columns = original.iter().zip(bounds).map(|(&column, &[lower, upper])| Column { lower, upper, ..column });
        // Most of a re-solve is HiGHS's passes over the program, so fixed columns are worth leaving out.
        let is_loaded =
            |index: usize, column: &Column| column.lower < column.upper || basis.columns[index] == BasisStatus::Basic;
        let mut relaxation =
            Self::without_rows(objective.clone(), original.clone(), columns.collect(), is_loaded, clock);
        relaxation.load_rows(rows.clone());
        let loaded = basis
            .columns
            .iter()
            .zip(&relaxation.places)
            .filter_map(|(&basis_status, place)| place.map(|_| basis_status));
        relaxation.handle.set_basis(&Basis { columns: loaded.collect(), rows: basis.rows.clone() });
        relaxation
    }

    /// The same program within tighter bounds, unless they fix so much that it should be resumed.
    pub fn narrowed(mut self, bounds: &[[f64; 2]]) -> Option<Self> {
        let is_newly_fixed =
            |(column, [lower, upper]): &(&Column, &[f64; 2])| column.lower < column.upper && lower == upper;
        self.newly_fixed += self.columns.iter().zip(bounds).filter(is_newly_fixed).count();
        ((self.newly_fixed as f64) < REBUILD_SHARE * self.places.iter().flatten().count() as f64).then(|| {
            self.set_bounds(bounds);
            self
        })
    }

    fn without_rows(
        objective: Arc<Objective>,
        original: Arc<[Column]>,
        columns: Vec<Column>,
        is_loaded: impl Fn(usize, &Column) -> bool,
        clock: &Clock,
    ) -> Self {
        let (mut loaded, mut places) = (Vec::new(), vec![None; columns.len()]);
        // HiGHS would not solve a program without columns.
        for (index, column) in
            columns.iter().enumerate().filter(|&(index, column)| index == 0 || is_loaded(index, column))
        {
            places[index] = Some(loaded.len() as u32);
            loaded.push(Column { cost: objective.costs[index], ..*column });
        }
        let zeros = vec![0.0; columns.len()];
        Self {
            handle: objective.handle(&loaded, clock),
            clock: clock.clone(),
            objective,
            original,
            columns,
            places,
            newly_fixed: 0,
            rows: Vec::new(),
            point: zeros.clone(),
            bound: f64::NEG_INFINITY,
            reduced_costs: zeros.clone(),
            slopes: zeros,
            iterations: 0,
        }
    }

    pub fn checkpoint(&mut self) -> Checkpoint {
        let Basis { columns, rows } = self.basis();
        let columns =
            self.places.iter().map(|place| place.map_or(BasisStatus::AtLower, |place| columns[place as usize]));
        Checkpoint {
            objective: self.objective.clone(),
            original: self.original.clone(),
            rows: self.rows.clone(),
            basis: Basis { columns: columns.collect(), rows },
        }
    }

    /// That of the last solve, or else the one in which all rows are basic.
    fn basis(&mut self) -> Basis {
        self.handle.basis().unwrap_or_else(|| Basis {
            columns: vec![BasisStatus::AtLower; self.places.iter().flatten().count()],
            rows: vec![BasisStatus::Basic; self.rows.len()],
        })
    }

    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    pub fn rows(&self) -> &[Arc<Row>] {
        &self.rows
    }

    /// For each row, whether the last solve would have ended where it did without it.
    pub fn inactive_rows(&mut self) -> impl Iterator<Item = bool> + use<> {
        self.basis().rows.into_iter().map(|basis_status| basis_status == BasisStatus::Basic)
    }

    pub fn add_rows(&mut self, rows: Vec<Row>) {
        self.load_rows(rows.into_iter().map(Arc::new).collect());
    }

    fn load_rows(&mut self, rows: Vec<Arc<Row>>) {
        self.handle
            .add_rows(rows.iter().map(AsRef::as_ref), |column| self.places[column].ok_or(self.columns[column].lower));
        self.rows.extend(rows);
    }

    /// Removes and returns the marked rows. The basis survives if all of them are inactive.
    pub fn remove_rows(&mut self, is_removed: &[bool]) -> Vec<Arc<Row>> {
        self.handle.delete_rows(is_removed);
        let mut marks = is_removed.iter();
        self.rows.extract_if(.., |_| marks.next() == Some(&true)).collect()
    }

    /// Sets the `[lower, upper]` of every column that [`resume`](Self::resume) has not fixed.
    pub fn set_bounds(&mut self, bounds: &[[f64; 2]]) {
        let mut changes = Vec::new();
        for ((column, place), &[lower, upper]) in self.columns.iter_mut().zip(&self.places).zip(bounds) {
            if let Some(place) = place.filter(|_| (column.lower, column.upper) != (lower, upper)) {
                (column.lower, column.upper) = (lower, upper);
                changes.push((place as usize, lower, upper));
            }
        }
        if !changes.is_empty() {
            self.handle.set_bounds(&changes);
        }
    }

    /// Solves by the dual simplex method, which may stop as soon as it passes `cutoff`.
    pub fn solve(&mut self, cutoff: f64) -> LpStatus {
        for (stop_at, is_afresh) in [(cutoff, false), (f64::INFINITY, false), (f64::INFINITY, true)] {
            if is_afresh {
                self.handle.forget_basis();
            }
            if self.handle.is_broken() {
                self.replace_handle();
            }
            match self.attempt(cutoff, stop_at) {
                LpStatus::Unknown => {}
                result => return result,
            }
        }
        self.solve_without_highs()
    }

    /// Gives the program as it stands to a new instance of HiGHS.
    fn replace_handle(&mut self) {
        let columns = self.columns.iter().zip(&self.objective.costs).zip(&self.places);
        let loaded = columns.filter_map(|((&column, &cost), place)| place.map(|_| Column { cost, ..column }));
        self.handle = self.objective.handle(&loaded.collect::<Vec<_>>(), &self.clock);
        let rows = std::mem::take(&mut self.rows);
        self.load_rows(rows);
    }

    /// Decides the programs in which one row cannot be met, or no column can move.
    fn solve_without_highs(&mut self) -> LpStatus {
        for (value, column) in self.point.iter_mut().zip(&self.columns) {
            *value = value.max(column.lower).min(column.upper);
        }
        if self.rows.iter().any(|row| is_unsatisfiable(row, &self.columns)) {
            self.bound = f64::INFINITY;
            return LpStatus::CutOff;
        }
        if self.columns.iter().all(|column| column.lower == column.upper) {
            LpStatus::Solved
        } else {
            LpStatus::Unknown
        }
    }

    fn attempt(&mut self, cutoff: f64, stop_at: f64) -> LpStatus {
        let omitted = (0..self.columns.len()).filter(|&index| self.places[index].is_none());
        let omitted_cost: f64 = omitted.map(|index| self.objective.costs[index] * self.columns[index].lower).sum();
        self.handle.set_option("objective_bound", self.objective.objective_bound(stop_at) - omitted_cost);
        let status = self.handle.run();
        self.iterations += self.handle.iterations();
        self.clock.spend(5 * self.rows.len() * self.handle.iterations() + 50 * (self.rows.len() + self.columns.len()));
        if status == ModelStatus::Infeasible && self.is_proved_infeasible() {
            self.bound = f64::INFINITY;
            return LpStatus::CutOff;
        }
        let solution = self.handle.solution().filter(|(point, _)| point.iter().all(|value| value.is_finite()));
        let has_point = solution.is_some();
        // Multipliers of 0 give a true bound too.
        let (point, mut duals) = solution.unwrap_or_else(|| (vec![0.0; self.columns.len()], Vec::new()));
        let value =
            |(place, column): (&Option<u32>, &Column)| place.map_or(column.lower, |place| point[place as usize]);
        self.point = self.places.iter().zip(&self.columns).map(value).collect();
        duals.iter_mut().for_each(|dual| *dual /= self.objective.scale);
        self.reduced_costs = self.columns.iter().map(|column| column.cost).collect();
        self.bound = lagrangian(&self.columns, &self.rows, &duals, self.objective.offset, &mut self.reduced_costs);
        self.slopes.clone_from(&self.reduced_costs);
        // A fixed column cannot move, which an infinite reduced cost expresses.
        for (cost, column) in
            self.reduced_costs.iter_mut().zip(&self.columns).filter(|(_, column)| column.lower == column.upper)
        {
            *cost = if column.lower > 0.0 { f64::NEG_INFINITY } else { f64::INFINITY };
        }
        match status {
            _ if self.bound >= cutoff => LpStatus::CutOff,
            ModelStatus::Optimal if has_point => LpStatus::Solved,
            ModelStatus::Interrupted => LpStatus::Stopped,
            _ => LpStatus::Unknown,
        }
    }

    /// With no objective every point is worth 0, so a positive bound means that there is no point.
    fn is_proved_infeasible(&mut self) -> bool {
        let Some(ray) = self.handle.dual_ray() else { return false };
        lagrangian(&self.columns, &self.rows, &ray, 0.0, &mut vec![0.0; self.columns.len()]) > 0.0
    }
}
