//! Tests of power series and generating functions, through the public API.

mod algebra;
mod common;
mod enumeration;
mod formulas;
mod fractions;
mod identities;
mod poisson;
mod refusals;
mod traits;
