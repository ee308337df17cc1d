//! Keeps the start of a run of HiGHS equally cheap on any number of cores.
//!
//! On Linux, HiGHS begins every run by reading two system files for each core that the thread may use,
//! and with one thread it only logs the count. No option turns that off, and on many cores it takes longer
//! than a re-solve. So the thread is held to the core that it is on, until HiGHS's first callback.
//!
//! Safety: zeroes are an empty set of cores, and each call is given a set together with its size.

use std::cell::RefCell;
use std::mem::zeroed;

use libc::cpu_set_t;

thread_local! {
    /// The cores that the thread may use, while it is held to one.
    static ALLOWED: RefCell<Option<cpu_set_t>> = const { RefCell::new(None) };
}

/// Does nothing if the system refuses.
pub(super) fn hold_to_current_core() {
    let Some(allowed) = allowed_cores().filter(|cores| unsafe { libc::CPU_COUNT(cores) } > 1) else { return };
    let core = unsafe { libc::sched_getcpu() };
    if (0..8 * size_of::<cpu_set_t>()).contains(&(core as usize)) {
        let mut one = unsafe { zeroed() };
        unsafe { libc::CPU_SET(core as usize, &mut one) };
        ALLOWED.set(allow(&one).then_some(allowed));
    }
}

pub(super) fn release() {
    // If the system refuses, the next call tries again.
    ALLOWED.with_borrow_mut(|allowed| _ = allowed.take_if(|cores| allow(cores)));
}

fn allowed_cores() -> Option<cpu_set_t> {
    let mut cores = unsafe { zeroed() };
    (unsafe { libc::sched_getaffinity(0, size_of::<cpu_set_t>(), &raw mut cores) } == 0).then_some(cores)
}

fn allow(cores: &cpu_set_t) -> bool {
    unsafe { libc::sched_setaffinity(0, size_of::<cpu_set_t>(), cores) == 0 }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Clock;
    use crate::lp::{Column, LinearProgram, Relaxation, Row};

    #[test]
    fn a_solve_leaves_the_thread_all_its_cores() {
        let count = || unsafe { libc::CPU_COUNT(&allowed_cores().unwrap()) };
        let before = count();
        hold_to_current_core();
        assert_eq!(count(), 1);
        release();
        // Without rows, HiGHS never calls back.
        for rows in [Vec::new(), vec![Row::at_least(vec![(0, 1.0), (1, 1.0)], 1.0)]] {
            let program = LinearProgram { columns: vec![Column::binary(1.0, 0); 2], rows, offset: 0.0 };
            Relaxation::new(program, 1.0, None, &Clock::default()).solve(f64::INFINITY);
            assert_eq!(count(), before);
        }
    }
}
