//! STP files, with scenarios, periods, labels and a fixed cost.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    hedgerow_fuzz::read("instance.stp", data, &hedgerow::ReadOptions::default());
});
