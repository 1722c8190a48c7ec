//! The `linprobe` command. It is a library only so that the Python package can install it too, and
//! that use is outside the compatibility promise.

// Each module uses only those after it in this list: `cli`, `commands`, `input`, `output`, and then
// the rest.
mod cli;
mod commands;
mod complaint;
mod exit;
mod input;
mod output;
mod paths;

use std::ffi::OsString;

use linprobe_reports::Spelling;
use linprobe_store::url::without_secrets;

/// Runs the command with the `arguments` that follow its name, and gives its exit code.
#[doc(hidden)]
pub fn run(arguments: Vec<OsString>) -> u8 {
    output::command_line::remember(&arguments);
    let outcome = cli::run(&arguments);
    if let Err(failure) = &outcome {
        // A URL in the wrong place is quoted too.
        let words = arguments.iter().filter_map(|word| word.to_str());
        let words = words.flat_map(|word| [word, word.split_once('=').unwrap_or_default().1]);
        let hide = |message: String, word| message.replace(word, &without_secrets(word));
        output::error(&words.fold(failure.spelled(Spelling::Command), hide));
    }
    exit::code(&outcome)
}
