//! Tests of the binary and the public library. They are one program, as each program is linked with HiGHS anew.

mod bad_input;
mod batches;
mod beside_highs;
mod commands;
mod common;
mod determinism;
mod exports;
mod file_forms;
mod general_search;
mod layers;
mod library;
mod maps;
mod memory;
mod models;
mod odd_graphs;
mod outputs;
mod plans;
mod reading;
mod release;
mod saved_answers;
mod shapes;
mod stopping;
mod stored_files;
mod table_models;
mod toy_family;
mod variants;
