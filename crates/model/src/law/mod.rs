//! Probability laws in doubles, as both the limit model and the exact one hold them.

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
