//! The native module of the Python package. `hedgerow/_native.pyi` has its types.
//!
//! Arrays cross as `bytes` in the machine's order. Nobody can change those while a solve runs, and the module then
//! needs nothing of numpy's C interface, which differs between its versions.

#![forbid(unsafe_code)]

mod arrays;
mod ordinary;
mod solving;
mod waiting;

use pyo3::prelude::*;

#[pymodule(gil_used = false)]
mod _native {
    use std::ffi::OsString;

    use hedgerow::binding;
    use pyo3::exceptions::PyValueError;
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::ordinary::{solve_ordinary, solve_ordinary_many};
    #[pymodule_export]
    use crate::solving::{Answer, run};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_init]
    fn prepare(_module: &Bound<'_, PyModule>) -> PyResult<()> {
        binding::prepare_process();
        Ok(())
    }

    /// Runs the command, and ends the process.
    #[pyfunction]
    fn command(words: Vec<OsString>) {
        hedgerow::cli::run_with(hedgerow::catalog::FAMILIES, words)
    }

    /// The name of each flag, the name of its value, and whether it may be repeated.
    #[pyfunction]
    fn flags(subcommand: &str) -> Vec<(String, String, bool)> {
        binding::flags(subcommand).into_iter().map(|flag| (flag.name, flag.value_name, flag.may_repeat)).collect()
    }

    /// The one name of the role that a word stands for.
    #[pyfunction]
    fn role_name(of_edges: bool, word: &str) -> PyResult<String> {
        binding::role_name(of_edges, word).map_err(|cause| PyValueError::new_err(crate::waiting::in_keywords(&cause)))
    }

    /// The columns of the roles that are not settled.
    #[pyfunction]
    fn roles(
        of_edges: bool,
        headers: Vec<String>,
        settled: Vec<(String, Option<usize>)>,
    ) -> PyResult<Vec<(String, usize)>> {
        binding::roles(of_edges, &headers, &settled)
            .map_err(|cause| PyValueError::new_err(crate::waiting::in_keywords(&cause)))
    }
}
