//! Probability laws in doubles, as both the limit model and the exact one hold them.

pub(crate) mod distribution;
pub(crate) mod keys;
pub(crate) mod moments;
pub(crate) mod shifted;
pub(crate) mod tabulated;
