//! The files that users bring, and the flags that say how to read and write them.

pub mod choices;
pub mod key_file;
pub mod key_lines;
pub mod outputs;
pub mod pair_file;
pub mod reading;
pub mod table;
mod text_args;
