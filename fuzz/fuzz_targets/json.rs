//! Node-link JSON.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    hedgerow_fuzz::read("instance.json", data, &hedgerow::ReadOptions::default());
});
