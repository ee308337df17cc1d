/// Ends the process without running HiGHS's static destructors. A thread that was left behind in
/// HiGHS may still be using what they free, and they take as long as a small solve.
/// All output must have been flushed.
pub fn exit_now(code: u8) -> ! {
    unsafe extern "C" {
        safe fn _exit(code: std::ffi::c_int) -> !;
    }
    _exit(code.into())
}
