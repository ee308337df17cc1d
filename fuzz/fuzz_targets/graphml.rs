//! GraphML.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    hedgerow_fuzz::read("instance.graphml", data, &hedgerow::ReadOptions::default());
});
