//! What users type, turned into typed values once. Python's keywords become flags too, so that both
//! fronts take the same values and refuse others in the same words.

pub mod bucket_sizes;
pub mod complaint;
pub mod count;
pub mod names;
pub mod shape;
pub mod size;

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
