//! The `linprobe` command. It is a library only so that the Python package can install it too, and
//! that use is outside the compatibility promise.

// Each module uses only those after it in this list: `cli`, `commands`, `input`, `output`, and then
// `exit` and `paths`.
mod cli;
mod commands;
mod exit;
mod input;
mod output;
mod paths;

use std::ffi::OsString;

/// Runs the command with the `arguments` that follow its name, and gives its exit code.
#[doc(hidden)]
pub fn run(arguments: Vec<OsString>) -> u8 {
    output::command_line::remember(&arguments);
    let outcome = cli::run(arguments);
    if let Err(failure) = &outcome {
        output::error(&failure.to_string());
    }
    exit::code(&outcome)
}
