//! OR-Library, node/link and SSTP files.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    hedgerow_fuzz::read("instance.txt", data, &hedgerow::ReadOptions::default());
});
