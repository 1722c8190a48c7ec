//! The walk of keys less slots at load 1, with its steps counted by a complex z = e^(−decay).
//!
//! Every law of a large table is a coefficient of z^m in something made of this walk's two
//! Wiener–Hopf factors (`factor`). `records` expands their reciprocals, and `path` has the paths
//! along which Cauchy's integral for that coefficient is taken.

pub(super) mod factor;
pub(super) mod path;
pub(super) mod records;
