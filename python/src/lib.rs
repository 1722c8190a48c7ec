//! `linprobe._native`: turns Python's arguments into requests, and the results into Python objects.
//! The Python half of the package holds the signatures and the documentation.

mod arrow;
mod build;
mod bytes;
mod dataset;
mod distribution;
mod errors;
mod hash_file;
mod keys;
mod keywords;
mod model;
mod open_file;
mod rational;
mod records;
mod reply;
mod rows;
mod verbs;
mod work;

#[pyo3::pymodule(gil_used = true)]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        build::{build, merge},
        dataset::{Batches, Data, Write, inspect, maintain},
        distribution::Distribution,
        hash_file::File,
        model::Model,
        rational::RationalDistribution,
        records::Records,
        reply::Reply,
        verbs::{analyze, audit, compare, peterson, plan, series, simulate, trace},
        work::Cancellation,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| linprobe::run(arguments))
    }
}
