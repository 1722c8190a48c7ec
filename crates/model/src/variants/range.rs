//! The range checks that the models of variants share.

use std::fmt::Debug;

use crate::Error;

/// Below this load, a probability per key of 10⁻¹⁰⁰ would be lost among the neglected terms.
const LOWEST_LOAD: f64 = 1e-30;

/// Fails if `value`, whose meaning is `name`, is above `most`.
pub(super) fn check_at_most<T: PartialOrd + Debug>(
    model: &'static str,
    name: &str,
    value: T,
    most: T,
) -> Result<(), Error> {
    if value <= most {
        return Ok(());
    }
    let (value, limit) = (format!("{name} {value:?}"), format!("up to {most:?}"));
    Err(Error::TableOutOfReach { model, value, limit })
}

pub(super) fn check_load(model: &'static str, load: f64, highest: f64) -> Result<(), Error> {
    if (LOWEST_LOAD..=highest).contains(&load) {
        return Ok(());
    }
    let limit = format!("loads from {LOWEST_LOAD:e} to {highest}");
    Err(Error::TableOutOfReach { model, value: format!("load {load:?}"), limit })
}
