//! Lets our runs of HiGHS share a thread with those of the calling program.
//!
//! The first run on a thread leaves a task scheduler there, and HiGHS refuses every later run whose
//! `threads` option differs from that scheduler's. Without one, any run makes its own.

/// Calls `run` on a thread that has no scheduler, and leaves none behind.
pub(super) fn with_own_scheduler<Output>(run: impl FnOnce() -> Output) -> Output {
    // Safety: in spite of its name this ends only the calling thread's scheduler, which is idle
    // unless the caller is within a callback of HiGHS. The library's manual rules that out.
    let reset = || unsafe { highs_sys::Highs_resetGlobalScheduler(1) };
    reset();
    let output = run();
    reset();
    output
}
