//! What users type and the files they bring, turned into typed values once.

pub mod count;
pub mod key_file;
mod lines;
pub mod shape;
