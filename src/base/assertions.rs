//! Assertions that cost too much for users. Tests are built with optimisation, so `debug_assert!` would never run.

/// An `assert!` in the library's tests and in debug builds, and nothing otherwise.
macro_rules! costly_assert {
    ($($arguments:tt)+) => {
        if cfg!(any(test, debug_assertions)) {
            assert!($($arguments)+);
        }
    };
}

pub(crate) use costly_assert;
