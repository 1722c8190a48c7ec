//! What users type and the files they bring, turned into typed values once.

pub mod bucket_sizes;
pub mod count;
pub mod key_file;
pub mod key_lines;
pub mod names;
pub mod outputs;
pub mod pair_file;
pub mod reading;
pub mod shape;
pub mod size;
mod text_args;
