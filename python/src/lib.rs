//! `linprobe._native`: carries questions from Python to `linprobe-reports`, and the answers back.
//! The Python half turns keywords into flags, and holds the documentation.

mod arrow;
mod build;
mod bytes;
mod errors;
mod hash_file;
mod law;
mod model;
mod rational;
mod records;
mod reply;
mod verbs;
mod work;

#[pyo3::pymodule(gil_used = true)]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        build::{build, merge},
        hash_file::File,
        law::Law,
        model::Model,
        rational::RationalLaw,
        records::Records,
        reply::Reply,
        verbs::{analyze, audit, plan, series, simulate},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| linprobe::run(arguments))
    }
}
