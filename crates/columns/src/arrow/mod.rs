//! Converts between Arrow's record batches and stored rows.

pub mod cells;
mod decode;
mod encode;
mod keys;
pub mod parquet;
mod types;

pub use arrow_array::RecordBatch;
pub use arrow_schema::SchemaRef;

pub use self::{
    decode::{Decoder, Output},
    encode::{Fault, encode},
    keys::encode_keys,
    types::columns_of,
};
