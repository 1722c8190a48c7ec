#![doc = include_str!("../README.md")]

#[cfg(feature = "arrow")]
pub mod arrow;
mod avro;
mod column;
pub mod json;
mod key;
mod schema;
mod wire;

pub use self::{
    column::{Column, Kind, Unit},
    key::KeyKind,
    schema::Schema,
    wire::{Item, Reader, push_bytes},
};

/// Why a table, a key or a stored row was refused.
pub type Error = String;
