//! Numbers, special functions and quadrature.

pub(crate) mod complex;
pub(crate) mod fraction;
mod operators;
pub(crate) mod poisson;
pub(crate) mod quadrature;
pub(crate) mod search;
pub(crate) mod tree;
