//! `linprobe dataset log`, `verify` and `stats`

use linprobe_reports::Failure;

use super::location::Source;
use crate::{
    input::outputs::FormatArg,
    output::{self, Terminal},
};

/// List the versions that are kept, newest first
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  linprobe dataset log shop
  linprobe dataset log shop --format json")]
pub struct Log {
    #[command(flatten)]
    source: Source,

    #[command(flatten)]
    output: FormatArg,
}

impl Log {
    pub fn run(&self) -> Result<(), Failure> {
        output::print(&self.source.open()?.log()?, self.output.format)
    }
}

/// Check every byte of a version, and that every key can be found
#[derive(clap::Args)]
#[command(after_help = "\
The exit code is 3 if a file is damaged or missing, and the error names it.

Examples:
  linprobe dataset verify shop")]
pub struct Verify {
    #[command(flatten)]
    source: Source,

    #[command(flatten)]
    output: FormatArg,
}

impl Verify {
    pub fn run(&self) -> Result<(), Failure> {
        output::print(&self.source.open()?.verify(&Terminal)?, self.output.format)
    }
}

/// Show a version's keys, layers and columns
#[derive(clap::Args)]
#[command(after_help = "\
To count the keys, this reads the deltas and looks up their keys in the base.

Examples:
  linprobe dataset stats shop")]
pub struct Stats {
    #[command(flatten)]
    source: Source,

    #[command(flatten)]
    output: FormatArg,
}

impl Stats {
    pub fn run(&self) -> Result<(), Failure> {
        output::print(&self.source.open()?.stats(&Terminal)?, self.output.format)
    }
}
