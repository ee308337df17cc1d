//! HiGHS's own MIP solver, for a model built elsewhere. If it fails, it reports no further point or bound.
//!
//! Safety: as in `handle`. The callback's data outlives the run that it is registered for.

use std::ffi::{c_char, c_int, c_void};
use std::time::{Duration, Instant};

use crossbeam::channel::{RecvTimeoutError, Sender, bounded};
use highs::{HighsModelStatus, HighsSolutionStatus, Model};
use highs_sys as sys;

use crate::base::{Clock, tolerances};

const POLL: Duration = Duration::from_millis(20);
/// How long HiGHS gets to notice that it must stop, before the answer is given without it.
const GRACE: Duration = Duration::from_millis(400);

/// An update from a running solve. The bound is HiGHS's own, in the model's sense.
pub struct IntegerReport {
    pub point: Option<Vec<f64>>,
    pub bound: Option<f64>,
    pub nodes: usize,
}

struct CallbackState {
    clock: Clock,
    sender: Sender<IntegerReport>,
    column_count: usize,
}

/// Builds and solves a model on a thread of its own, since HiGHS can go a long while without
/// asking whether to stop. A thread that is left behind ends at its next callback. The new thread
/// also has no scheduler of the caller's, and takes its own with it.
pub fn solve_integer(
    build: impl FnOnce(&Clock) -> Option<Model> + Send + 'static,
    gap: f64,
    clock: &Clock,
    report: &mut dyn FnMut(IntegerReport),
) {
    let (sender, receiver) = bounded(64);
    let own_clock = clock.clone();
    let solver = std::thread::Builder::new().spawn(move || {
        if let Some(model) = build(&own_clock) {
            run(CallbackState { clock: own_clock, sender, column_count: model.num_cols() }, model, gap);
        }
    });
    if solver.is_err() {
        return;
    }
    let mut expired_at = None;
    while expired_at.is_none_or(|instant: Instant| instant.elapsed() < GRACE) {
        match receiver.recv_timeout(POLL) {
            Ok(update) => report(update),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return,
        }
        expired_at = expired_at.or_else(|| clock.expired().then(Instant::now));
    }
}

fn configure(state: &CallbackState, model: &mut Model, gap: f64) -> Option<()> {
    model.try_set_option("threads", 1).ok()?;
    model.try_set_option("mip_rel_gap", gap).ok()?;
    model.try_set_option("mip_abs_gap", 0.0).ok()?;
    model.try_set_option("mip_feasibility_tolerance", tolerances::MIP_FEASIBILITY).ok()?;
    // HiGHS calls back only while it has an output channel, so it gets one that leads nowhere.
    model.try_set_option("output_flag", true).ok()?;
    model.try_set_option("log_to_console", false).ok()?;
    if let Some(remaining) = state.clock.remaining() {
        model.try_set_option("time_limit", remaining.as_secs_f64()).ok()?;
    }
    let statuses = unsafe {
        [
            sys::Highs_setCallback(model.as_mut_ptr(), Some(on_callback), std::ptr::from_ref(state).cast_mut().cast()),
            sys::Highs_startCallback(model.as_mut_ptr(), sys::kHighsCallbackMipInterrupt),
            sys::Highs_startCallback(model.as_mut_ptr(), sys::kHighsCallbackMipImprovingSolution),
        ]
    };
    (!statuses.contains(&sys::STATUS_ERROR)).then_some(())
}

fn run(state: CallbackState, mut model: Model, gap: f64) {
    if configure(&state, &mut model, gap).is_none() {
        return;
    }
    let Ok(solved) = model.try_solve() else { return };
    let point = (solved.primal_solution_status() == HighsSolutionStatus::Feasible)
        .then(|| solved.get_solution().columns().to_vec());
    let has_bound = matches!(
        solved.status(),
        HighsModelStatus::Optimal | HighsModelStatus::ReachedTimeLimit | HighsModelStatus::ReachedInterrupt
    );
    let bound = solved.double_info_value(c"mip_dual_bound").ok().filter(|bound| has_bound && bound.is_finite());
    let mut nodes = 0;
    let status = unsafe { sys::Highs_getInt64InfoValue(solved.as_ptr(), c"mip_node_count".as_ptr(), &raw mut nodes) };
    let nodes = if status == sys::STATUS_OK { nodes.max(0) as usize } else { 0 };
    // The receiver is gone only if the answer was given without us.
    let _ = state.sender.send(IntegerReport { point, bound, nodes });
}

unsafe extern "C" fn on_callback(
    kind: c_int,
    _: *const c_char,
    update: *const sys::HighsCallbackDataOut,
    reply: *mut sys::HighsCallbackDataIn,
    state: *mut c_void,
) {
    let Some((state, update)) = (unsafe { state.cast::<CallbackState>().as_ref().zip(update.as_ref()) }) else {
        return;
    };
    let nodes = update.mip_node_count.max(0) as usize;
    if kind == sys::kHighsCallbackMipImprovingSolution {
        if !update.mip_solution.is_null() && update.mip_solution_size as usize == state.column_count {
            let point = unsafe { std::slice::from_raw_parts(update.mip_solution, state.column_count) };
            let _ = state.sender.send(IntegerReport { point: Some(point.to_vec()), bound: None, nodes });
        }
    } else if let Some(reply) = unsafe { reply.as_mut() } {
        reply.user_interrupt = c_int::from(state.clock.expired());
        let _ = state.sender.try_send(IntegerReport {
            point: None,
            bound: Some(update.mip_dual_bound).filter(|bound| bound.is_finite()),
            nodes,
        });
    }
}
