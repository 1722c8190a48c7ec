//! Limit models of tables that differ from the paper's: tables with a probe limit, with repeated
//! keys, or with double hashing. docs/theory/variants.md derives the methods.

pub(crate) mod double_hashing;
pub(crate) mod probe_limit;
mod range;
pub(crate) mod repeated;
