//! The calls that the `highs` crate lacks: re-solving, deleting rows, bases, rays and interruption.
//!
//! Once HiGHS has reported an error, its program may differ from ours. The handle is then *broken*:
//! it passes nothing on and gives no results, and its owner makes a new one.
//!
//! Safety, for every block here: the pointer comes from a live `highs::Model` that this handle owns,
//! and each array has the length that the C function reads or writes, as counted by HiGHS itself.

use std::ffi::{c_char, c_int, c_void};
use std::ptr::{null, null_mut};

use highs::{ColProblem, HighsOptionValue, Model};
use highs_sys as sys;
use sys::HighsInt;

use super::scheduler::with_own_scheduler;
use super::{Column, Row};
use crate::base::Clock;

/// How a run of HiGHS ended, by its own account.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum ModelStatus {
    Optimal,
    Infeasible,
    AboveObjectiveBound,
    IterationLimit,
    Interrupted,
    Failed,
}

/// Where a column, or the value of a row, stands in a basis.
#[derive(Clone, Copy, Eq, PartialEq)]
pub enum BasisStatus {
    AtLower,
    Basic,
    AtUpper,
}

pub struct Basis {
    pub columns: Vec<BasisStatus>,
    pub rows: Vec<BasisStatus>,
}

pub struct Handle {
    // Declared first so that HiGHS is gone before the clock that it points to.
    model: Model,
    _clock: Box<Clock>,
    is_broken: bool,
}

// Safety: `&mut` keeps calls apart, and an instance keeps nothing of the thread that made it. HiGHS's
// scheduler is local to a thread, but each run sets it up anew and no other call here uses it.
unsafe impl Send for Handle {}

impl Handle {
    pub fn new(columns: &[Column], clock: &Clock) -> Self {
        let clock = Box::new(clock.with_work_per_look(columns.len()));
        let callback_data = (&raw const *clock).cast_mut().cast();
        let mut handle = Self { model: Model::new(ColProblem::default()), _clock: clock, is_broken: false };
        // Our own threads solve several programs side by side.
        handle.set_option("threads", 1);
        handle.call(|raw| unsafe { sys::Highs_setCallback(raw, Some(interrupt), callback_data) });
        handle.call(|raw| unsafe { sys::Highs_startCallback(raw, sys::kHighsCallbackSimplexInterrupt) });
        let field = |get: fn(&Column) -> f64| columns.iter().map(get).collect::<Vec<_>>();
        let (costs, lower, upper) =
            (field(|column| column.cost), field(|column| column.lower), field(|column| column.upper));
        let (number, costs, lower, upper) = (count(columns.len()), costs.as_ptr(), lower.as_ptr(), upper.as_ptr());
        handle.call(|raw| unsafe { sys::Highs_addCols(raw, number, costs, lower, upper, 0, null(), null(), null()) });
        handle
    }

    pub fn is_broken(&self) -> bool {
        self.is_broken
    }

    pub fn set_option(&mut self, name: &str, value: impl HighsOptionValue) {
        self.is_broken |= self.model.try_set_option(name, value).is_err();
    }

    /// `place` gives a column's number here, or else the value that it is fixed at.
    pub fn add_rows<'a>(&mut self, rows: impl Iterator<Item = &'a Row>, place: impl Fn(usize) -> Result<u32, f64>) {
        let (mut starts, mut columns, mut values) = (Vec::new(), Vec::new(), Vec::new());
        let (mut lower, mut upper) = (Vec::new(), Vec::new());
        for row in rows {
            starts.push(count(columns.len()));
            let mut fixed = 0.0;
            for &(column, coefficient) in &row.terms {
                match place(column) {
                    Ok(place) => {
                        columns.push(count(place as usize));
                        values.push(coefficient);
                    }
                    Err(value) => fixed += coefficient * value,
                }
            }
            lower.push(row.lower - fixed);
            upper.push(row.upper - fixed);
        }
        self.call(|raw| unsafe {
            sys::Highs_addRows(
                raw,
                count(starts.len()),
                lower.as_ptr(),
                upper.as_ptr(),
                count(values.len()),
                starts.as_ptr(),
                columns.as_ptr(),
                values.as_ptr(),
            )
        });
    }

    pub fn delete_rows(&mut self, is_removed: &[bool]) {
        assert!(self.is_broken || is_removed.len() == self.model.num_rows());
        let mut mask: Vec<_> = is_removed.iter().map(|&is_removed| HighsInt::from(is_removed)).collect();
        self.call(|raw| unsafe { sys::Highs_deleteRowsByMask(raw, mask.as_mut_ptr()) });
    }

    /// Takes `(column, lower, upper)`, ascending by column.
    pub fn set_bounds(&mut self, bounds: &[(usize, f64, f64)]) {
        let columns: Vec<_> = bounds.iter().map(|bound| count(bound.0)).collect();
        let (lower, upper): (Vec<_>, Vec<_>) = bounds.iter().map(|bound| (bound.1, bound.2)).unzip();
        self.call(|raw| unsafe {
            sys::Highs_changeColsBoundsBySet(raw, count(bounds.len()), columns.as_ptr(), lower.as_ptr(), upper.as_ptr())
        });
    }

    pub fn run(&mut self) -> ModelStatus {
        #[cfg(test)]
        if let Some(status) = super::failures::false_status() {
            return status;
        }
        #[cfg(target_os = "linux")]
        super::affinity::hold_to_current_core();
        let has_run = self.call(|raw| with_own_scheduler(|| unsafe { sys::Highs_run(raw) }));
        #[cfg(target_os = "linux")]
        super::affinity::release();
        if !has_run {
            return ModelStatus::Failed;
        }
        match unsafe { sys::Highs_getModelStatus(self.model.as_ptr()) } {
            sys::MODEL_STATUS_OPTIMAL => ModelStatus::Optimal,
            sys::MODEL_STATUS_INFEASIBLE | sys::MODEL_STATUS_UNBOUNDED_OR_INFEASIBLE => ModelStatus::Infeasible,
            sys::MODEL_STATUS_OBJECTIVE_BOUND => ModelStatus::AboveObjectiveBound,
            sys::MODEL_STATUS_REACHED_ITERATION_LIMIT => ModelStatus::IterationLimit,
            sys::MODEL_STATUS_REACHED_INTERRUPT | sys::MODEL_STATUS_REACHED_TIME_LIMIT => ModelStatus::Interrupted,
            _ => ModelStatus::Failed,
        }
    }

    /// The basis of the last run, if it left one.
    pub fn basis(&mut self) -> Option<Basis> {
        let mut columns = vec![sys::kHighsBasisStatusLower; self.model.num_cols()];
        let mut rows = vec![sys::kHighsBasisStatusBasic; self.model.num_rows()];
        let mut validity = sys::kHighsBasisValidityInvalid;
        // Without a valid basis, HiGHS's arrays may have other lengths than the program.
        let has_basis = self
            .query(|raw| unsafe { sys::Highs_getIntInfoValue(raw, c"basis_validity".as_ptr(), &raw mut validity) })
            && validity == sys::kHighsBasisValidityValid
            && self.query(|raw| unsafe { sys::Highs_getBasis(raw, columns.as_mut_ptr(), rows.as_mut_ptr()) });
        if !has_basis {
            return None;
        }
        let basis_status = |status: HighsInt| match status {
            sys::kHighsBasisStatusBasic => BasisStatus::Basic,
            sys::kHighsBasisStatusUpper => BasisStatus::AtUpper,
            _ => BasisStatus::AtLower,
        };
        let [columns, rows] = [columns, rows].map(|statuses| statuses.into_iter().map(basis_status).collect());
        Some(Basis { columns, rows })
    }

    /// HiGHS repairs a basis that does not suit the program.
    pub fn set_basis(&mut self, basis: &Basis) {
        assert!(
            self.is_broken || (basis.columns.len(), basis.rows.len()) == (self.model.num_cols(), self.model.num_rows())
        );
        let status = |basis_status: &BasisStatus| match basis_status {
            BasisStatus::AtLower => sys::kHighsBasisStatusLower,
            BasisStatus::Basic => sys::kHighsBasisStatusBasic,
            BasisStatus::AtUpper => sys::kHighsBasisStatusUpper,
        };
        let [columns, rows] =
            [&basis.columns, &basis.rows].map(|statuses| statuses.iter().map(status).collect::<Vec<_>>());
        self.call(|raw| unsafe { sys::Highs_setBasis(raw, columns.as_ptr(), rows.as_ptr()) });
    }

    /// Drops the basis, so that the next run starts afresh.
    pub fn forget_basis(&mut self) {
        self.call(|raw| unsafe { sys::Highs_clearSolver(raw) });
    }

    /// The column values and row duals of the last run, if it left any.
    pub fn solution(&mut self) -> Option<(Vec<f64>, Vec<f64>)> {
        let (mut point, mut duals) = (vec![0.0; self.model.num_cols()], vec![0.0; self.model.num_rows()]);
        self.query(|raw| unsafe {
            sys::Highs_getSolution(raw, point.as_mut_ptr(), null_mut(), null_mut(), duals.as_mut_ptr())
        })
        .then_some((point, duals))
    }

    pub fn dual_ray(&mut self) -> Option<Vec<f64>> {
        let (mut exists, mut ray) = (0, vec![0.0; self.model.num_rows()]);
        // HiGHS solves the program again if it has no ray at hand.
        let is_answered = self.call(|raw| {
            with_own_scheduler(|| unsafe { sys::Highs_getDualRay(raw, &raw mut exists, ray.as_mut_ptr()) })
        });
        (is_answered && exists != 0).then_some(ray)
    }

    pub fn iterations(&self) -> usize {
        unsafe { sys::Highs_getSimplexIterationCount(self.model.as_ptr()) }.max(0) as usize
    }

    /// Makes a call that may change the instance, so that an error breaks the handle. True if it succeeded.
    fn call(&mut self, function: impl FnOnce(*mut c_void) -> HighsInt) -> bool {
        self.is_broken = !self.query(function);
        !self.is_broken
    }

    /// Makes a call that only reads. True if it succeeded.
    fn query(&mut self, function: impl FnOnce(*mut c_void) -> HighsInt) -> bool {
        #[cfg(test)]
        if super::failures::is_due() {
            return false;
        }
        !self.is_broken && function(self.model.as_mut_ptr()) != sys::STATUS_ERROR
    }
}

fn count(value: usize) -> HighsInt {
    HighsInt::try_from(value).expect("a program has fewer than 2^31 entries")
}

/// HiGHS calls this during a run, with the clock that [`Handle::new`] registered.
unsafe extern "C" fn interrupt(
    _: c_int,
    _: *const c_char,
    _: *const sys::HighsCallbackDataOut,
    reply: *mut sys::HighsCallbackDataIn,
    clock: *mut c_void,
) {
    #[cfg(target_os = "linux")]
    super::affinity::release();
    if let Some((reply, clock)) = unsafe { reply.as_mut().zip(clock.cast::<Clock>().as_ref()) } {
        reply.user_interrupt = c_int::from(clock.expired());
    }
}
