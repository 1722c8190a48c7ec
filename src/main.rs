//! The `linprobe` command.

use std::{env, process::ExitCode};

fn main() -> ExitCode {
    linprobe::run(env::args_os().skip(1).collect()).into()
}
