//! What the binary asks of the C library. It is here because all `unsafe` code is.

/// Ends the process without running HiGHS's static destructors. A thread that was left behind in
/// HiGHS may still be using what they free, and they take as long as a small solve.
/// All output must have been flushed.
pub fn exit_now(code: u8) -> ! {
    unsafe extern "C" {
        safe fn _exit(code: std::ffi::c_int) -> !;
    }
    _exit(code.into())
}

/// Runs `install`, which sets signal handlers. If hang-ups were ignored, as under `nohup`, they stay so.
#[cfg(unix)]
pub fn keeping_hang_up_ignored<Output>(install: impl FnOnce() -> Output) -> Output {
    use std::mem::zeroed;
    use std::ptr::{null, null_mut};

    // Safety: zeroes are valid for these C structures, and every pointer is to one of them.
    unsafe {
        let (mut before, mut hang_up, mut mask) = (zeroed::<libc::sigaction>(), zeroed(), zeroed());
        if libc::sigaction(libc::SIGHUP, null(), &raw mut before) != 0 || before.sa_sigaction != libc::SIG_IGN {
            return install();
        }
        // A hang-up in between is held back, and then discarded.
        libc::sigemptyset(&raw mut hang_up);
        libc::sigaddset(&raw mut hang_up, libc::SIGHUP);
        libc::pthread_sigmask(libc::SIG_BLOCK, &raw const hang_up, &raw mut mask);
        let output = install();
        libc::sigaction(libc::SIGHUP, &raw const before, null_mut());
        libc::pthread_sigmask(libc::SIG_SETMASK, &raw const mask, null_mut());
        output
    }
}

/// Runs `install`; this system has no hang-up signal.
#[cfg(not(unix))]
pub fn keeping_hang_up_ignored<Output>(install: impl FnOnce() -> Output) -> Output {
    install()
}
