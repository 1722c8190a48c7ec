//! Parses a list of flags, for the hash file verbs.

pub mod complaint;

pub mod count {
    pub fn parse(text: &str) -> Result<u64, &'static str> {
        crate::request::count::parse(text)
    }
}

pub mod size {
    pub fn parse(text: &str) -> Result<u64, &'static str> {
        crate::request::byte_size::parse(text)
    }
}

use std::ffi::OsString;

use clap::{Args, Command};

use crate::Failure;

/// The question that these `flags` ask.
pub fn parse<Question: Args>(
    flags: impl IntoIterator<Item: Into<OsString> + Clone>,
) -> Result<Question, Failure> {
    let command = Command::new("linprobe").no_binary_name(true).disable_help_flag(true);
    let mut command = Question::augment_args(command);
    let matches = command.try_get_matches_from_mut(flags);
    matches
        .and_then(|matches| Question::from_arg_matches(&matches))
        .map_err(|error| Failure::input(complaint::of(&error, &command)))
}
