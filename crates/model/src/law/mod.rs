//! Floating-point representations of probability distributions, shared by all the models.
//!
//! The code calls a representation a `Law`, to tell it from the public `Distribution` that wraps
//! it.

pub(crate) mod blend;
pub(crate) mod distribution;
pub(crate) mod grid;
pub(crate) mod keys;
pub(crate) mod mixture;
pub(crate) mod moments;
pub(crate) mod piecewise;
pub(crate) mod shifted;
mod smooth;
pub(crate) mod stretched;
pub(crate) mod tabulated;
