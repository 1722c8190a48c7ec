//! What users type and the files they bring, turned into typed values once.

pub mod bucket_sizes;
pub mod count;
pub mod key_file;
pub mod records;
pub mod shape;
