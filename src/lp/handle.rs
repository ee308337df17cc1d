//! The calls that the `highs` crate lacks: re-solving, deleting rows, bases, rays and interruption.
//!
//! Safety, for every block here: the pointer comes from a live `highs::Model` that this handle owns,
//! and each array has the length that the C function reads or writes, as counted by HiGHS itself.

use std::ffi::{c_char, c_int, c_void};
use std::ptr::{null, null_mut};

use highs::{ColProblem, HighsOptionValue, Model};
use highs_sys as sys;
use sys::HighsInt;

use super::{Column, Row};
use crate::base::Clock;

/// How a run of HiGHS ended, by its own account.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Claim {
    Optimal,
    Infeasible,
    AboveObjectiveBound,
    IterationLimit,
    Interrupted,
    Failed,
}

/// Where a column, or the value of a row, stands in a basis.
#[derive(Clone, Copy, Eq, PartialEq)]
pub enum Standing {
    AtLower,
    Basic,
    AtUpper,
}

pub struct Basis {
    pub columns: Vec<Standing>,
    pub rows: Vec<Standing>,
}

pub struct Handle {
    // Declared first so that HiGHS is gone before the clock that it points to.
    model: Model,
    _clock: Box<Clock>,
}

// Safety: `&mut` keeps calls apart, and an instance keeps nothing of the thread that made it. HiGHS's
// scheduler is local to a thread, but each run sets it up anew and no other call here uses it.
unsafe impl Send for Handle {}

impl Handle {
    pub fn new(columns: &[Column], clock: &Clock) -> Self {
        let mut handle = Self::adopt(Model::new(ColProblem::default()), clock, &[sys::kHighsCallbackSimplexInterrupt]);
        let field = |get: fn(&Column) -> f64| columns.iter().map(get).collect::<Vec<_>>();
        let (costs, lower, upper) =
            (field(|column| column.cost), field(|column| column.lower), field(|column| column.upper));
        let status = unsafe {
            sys::Highs_addCols(
                handle.raw(),
                count(columns.len()),
                costs.as_ptr(),
                lower.as_ptr(),
                upper.as_ptr(),
                0,
                null(),
                null(),
                null(),
            )
        };
        assert_ne!(status, sys::STATUS_ERROR, "HiGHS refused the columns");
        handle
    }

    fn adopt(mut model: Model, clock: &Clock, callbacks: &[HighsInt]) -> Self {
        model.make_quiet();
        // Parallelism is the pool's business.
        model.set_option("threads", 1);
        let clock = Box::new(clock.clone());
        unsafe {
            sys::Highs_setCallback(model.as_mut_ptr(), Some(interrupt), (&raw const *clock).cast_mut().cast());
            for &callback in callbacks {
                sys::Highs_startCallback(model.as_mut_ptr(), callback);
            }
        }
        Self { model, _clock: clock }
    }

    pub fn set_option(&mut self, name: &str, value: impl HighsOptionValue) {
        self.model.set_option(name, value);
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
        let status = unsafe {
            sys::Highs_addRows(
                self.raw(),
                count(starts.len()),
                lower.as_ptr(),
                upper.as_ptr(),
                count(values.len()),
                starts.as_ptr(),
                columns.as_ptr(),
                values.as_ptr(),
            )
        };
        assert_ne!(status, sys::STATUS_ERROR, "HiGHS refused a row");
    }

    pub fn delete_rows(&mut self, doomed: &[bool]) {
        assert_eq!(doomed.len(), self.model.num_rows());
        let mut mask: Vec<_> = doomed.iter().map(|&doomed| HighsInt::from(doomed)).collect();
        unsafe { sys::Highs_deleteRowsByMask(self.raw(), mask.as_mut_ptr()) };
    }

    /// Takes `(column, lower, upper)`, ascending by column.
    pub fn set_bounds(&mut self, bounds: &[(usize, f64, f64)]) {
        let columns: Vec<_> = bounds.iter().map(|bound| count(bound.0)).collect();
        let (lower, upper): (Vec<_>, Vec<_>) = bounds.iter().map(|bound| (bound.1, bound.2)).unzip();
        unsafe {
            sys::Highs_changeColsBoundsBySet(
                self.raw(),
                count(bounds.len()),
                columns.as_ptr(),
                lower.as_ptr(),
                upper.as_ptr(),
            )
        };
    }

    pub fn run(&mut self) -> Claim {
        unsafe { sys::Highs_run(self.raw()) };
        match unsafe { sys::Highs_getModelStatus(self.raw()) } {
            sys::MODEL_STATUS_OPTIMAL => Claim::Optimal,
            sys::MODEL_STATUS_INFEASIBLE | sys::MODEL_STATUS_UNBOUNDED_OR_INFEASIBLE => Claim::Infeasible,
            sys::MODEL_STATUS_OBJECTIVE_BOUND => Claim::AboveObjectiveBound,
            sys::MODEL_STATUS_REACHED_ITERATION_LIMIT => Claim::IterationLimit,
            sys::MODEL_STATUS_REACHED_INTERRUPT | sys::MODEL_STATUS_REACHED_TIME_LIMIT => Claim::Interrupted,
            _ => Claim::Failed,
        }
    }

    /// That of the last run; all rows are basic if it left none.
    pub fn basis(&mut self) -> Basis {
        let mut columns = vec![sys::kHighsBasisStatusLower; self.model.num_cols()];
        let mut rows = vec![sys::kHighsBasisStatusBasic; self.model.num_rows()];
        let mut validity = sys::kHighsBasisValidityInvalid;
        unsafe {
            // Without a valid basis, HiGHS's arrays may have other lengths than the program.
            sys::Highs_getIntInfoValue(self.raw(), c"basis_validity".as_ptr(), &raw mut validity);
            if validity == sys::kHighsBasisValidityValid {
                sys::Highs_getBasis(self.raw(), columns.as_mut_ptr(), rows.as_mut_ptr());
            }
        }
        let standing = |status: HighsInt| match status {
            sys::kHighsBasisStatusBasic => Standing::Basic,
            sys::kHighsBasisStatusUpper => Standing::AtUpper,
            _ => Standing::AtLower,
        };
        let [columns, rows] = [columns, rows].map(|statuses| statuses.into_iter().map(standing).collect());
        Basis { columns, rows }
    }

    /// HiGHS repairs or ignores a basis that does not suit the program.
    pub fn set_basis(&mut self, basis: &Basis) {
        assert_eq!((basis.columns.len(), basis.rows.len()), (self.model.num_cols(), self.model.num_rows()));
        let status = |standing: &Standing| match standing {
            Standing::AtLower => sys::kHighsBasisStatusLower,
            Standing::Basic => sys::kHighsBasisStatusBasic,
            Standing::AtUpper => sys::kHighsBasisStatusUpper,
        };
        let [columns, rows] =
            [&basis.columns, &basis.rows].map(|standings| standings.iter().map(status).collect::<Vec<_>>());
        unsafe { sys::Highs_setBasis(self.raw(), columns.as_ptr(), rows.as_ptr()) };
    }

    /// Drops the basis, so that the next run starts afresh.
    pub fn forget_basis(&mut self) {
        unsafe { sys::Highs_clearSolver(self.raw()) };
    }

    /// The column values and row duals of the last run.
    pub fn solution(&mut self) -> (Vec<f64>, Vec<f64>) {
        let (mut point, mut duals) = (vec![0.0; self.model.num_cols()], vec![0.0; self.model.num_rows()]);
        unsafe { sys::Highs_getSolution(self.raw(), point.as_mut_ptr(), null_mut(), null_mut(), duals.as_mut_ptr()) };
        (point, duals)
    }

    pub fn dual_ray(&mut self) -> Option<Vec<f64>> {
        let (mut exists, mut ray) = (0, vec![0.0; self.model.num_rows()]);
        unsafe { sys::Highs_getDualRay(self.raw(), &raw mut exists, ray.as_mut_ptr()) };
        (exists != 0).then_some(ray)
    }

    pub fn iterations(&mut self) -> usize {
        unsafe { sys::Highs_getSimplexIterationCount(self.raw()) }.max(0) as usize
    }

    fn raw(&mut self) -> *mut c_void {
        self.model.as_mut_ptr()
    }
}

fn count(value: usize) -> HighsInt {
    HighsInt::try_from(value).expect("a program has fewer than 2^31 entries")
}

/// HiGHS calls this during a run, with the clock that `adopt` registered.
unsafe extern "C" fn interrupt(
    _: c_int,
    _: *const c_char,
    _: *const sys::HighsCallbackDataOut,
    reply: *mut sys::HighsCallbackDataIn,
    clock: *mut c_void,
) {
    if let Some((reply, clock)) = unsafe { reply.as_mut().zip(clock.cast::<Clock>().as_ref()) } {
        reply.user_interrupt = c_int::from(clock.expired());
    }
}
