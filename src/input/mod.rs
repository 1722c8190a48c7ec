//! Reads users' files, and parses the flags that several verbs share.

pub mod choices;
pub mod file_settings;
pub mod header_file;
pub mod key_file;
pub mod key_lines;
pub mod network;
pub mod outputs;
pub mod pair_file;
pub mod reading;
pub mod table;
mod text_args;
