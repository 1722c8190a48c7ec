//! The audit: compares real keys under a real hash function with as many keys under a random one.

mod auditor;
mod costs;
mod fx;
mod hash;
mod hasher;
mod key_builder;
mod keys;
mod p_value;
mod reduction;
mod survey;
mod texts;

pub use self::{
    auditor::{Audit, Auditor, Verdict},
    costs::Costs,
    hash::HashFunction,
    hasher::{HasherAudit, audit_hasher},
    key_builder::KeySetBuilder,
    keys::KeySet,
    reduction::Reduction,
    survey::Survey,
};
