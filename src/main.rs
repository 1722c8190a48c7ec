//! The `linprobe` command. Each module uses only those after it in this list: `cli`, `commands`,
//! `input`, `output`, and then `failure` and `paths`.

mod cli;
mod commands;
mod failure;
mod input;
mod output;
mod paths;

use std::process::ExitCode;

fn main() -> ExitCode {
    match cli::run() {
        Ok(answer) => answer.exit_code(),
        Err(failure) => {
            output::error(failure.message());
            failure.exit_code()
        }
    }
}
