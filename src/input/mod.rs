//! What users type and the files they bring, turned into typed values once.

pub mod bucket_sizes;
mod cdb_text;
pub mod count;
pub mod key_file;
pub mod key_lines;
pub mod names;
mod odd_keys;
pub mod outputs;
pub mod pair_file;
pub mod reading;
pub mod records;
pub mod shape;
pub mod size;
