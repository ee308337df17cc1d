/// Stands in for HiGHS's count of the cores, where `build.rs` can arrange that. HiGHS reads two
/// system files for each core before every solve, and with one thread it only logs the result.
///
/// Safety: the name is the linker's own for a replacement, and the signature is the original's.
#[unsafe(export_name = "__wrap__ZN5highs8parallel20available_core_countEv")]
extern "C" fn core_count() -> std::ffi::c_uint {
    1
}
