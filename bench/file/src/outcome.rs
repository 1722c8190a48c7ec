//! Any failure ends the benchmark, so one error type serves.

use std::error::Error;

pub type Outcome<T> = Result<T, Box<dyn Error>>;
