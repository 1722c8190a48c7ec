//! The `linprobe` command.

mod cli;
mod commands;
mod failure;
mod input;
mod output;

use std::process::ExitCode;

fn main() -> ExitCode {
    match cli::run() {
        Ok(answer) => answer.exit_code(),
        Err(failure) => failure.report(),
    }
}
