//! The random walk of keys minus slots at load 1, with its steps marked by a complex z =
//! e^(−decay).
//!
//! Every distribution of a large table is a coefficient of z^m in an expression built from this
//! walk's two Wiener–Hopf factors (`factor`). `records` expands their reciprocals, and `path` gives
//! the paths along which Cauchy's integral for that coefficient is taken.

pub(super) mod factor;
pub(super) mod path;
pub(super) mod records;
