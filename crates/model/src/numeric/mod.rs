//! Numbers, special functions and quadrature.

pub(crate) mod complex;
pub(crate) mod dot;
pub(crate) mod fraction;
pub(crate) mod near_zero;
mod operators;
pub(crate) mod poisson;
pub(crate) mod quadrature;
pub(crate) mod runge_kutta;
pub(crate) mod search;
pub(crate) mod sums;
pub(crate) mod tree;
