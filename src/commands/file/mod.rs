//! `linprobe file`

mod build;
mod bytes;
mod dump;
mod get;
mod hash_file;
mod json;
mod profile;
mod shape;
mod stats;
mod verify;

use crate::{
    failure::{Answer, Failure},
    output::Format,
};

/// Build and read a hash file, which answers in about one page read
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  linprobe file build orders.lp orders.csv --key-column 1 --value-column item
  linprobe file get orders.lp eu-0001
  linprobe file stats orders.lp")]
pub struct Args {
    #[command(subcommand)]
    verb: Verb,
}

#[derive(clap::Subcommand)]
enum Verb {
    Build(Box<build::Args>),
    Get(get::Args),
    Dump(dump::Args),
    Verify(verify::Args),
    Stats(stats::Args),
}

pub fn run(args: &Args, format: Format) -> Result<Answer, Failure> {
    match &args.verb {
        Verb::Build(args) => build::run(args, format),
        Verb::Get(args) => get::run(args, format),
        Verb::Dump(args) => dump::run(args, format),
        Verb::Verify(args) => verify::run(args, format),
        Verb::Stats(args) => stats::run(args, format),
    }
}
