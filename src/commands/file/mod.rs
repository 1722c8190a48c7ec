//! `linprobe file`

mod build;
mod dump;
mod get;
mod hash_file;
mod merge;
mod out_file;
mod stats;
mod verify;

use linprobe_reports::Failure;

use crate::exit::Answer;

/// Build and read a hash file: a key-value store with about one read per lookup
#[derive(clap::Args)]
#[command(after_help = "\
A hash file maps keys to values. It is built once, from CSV, TSV, JSON Lines or
cdb text, and needs no index in memory. Its values may be compressed. It can be
read from an http://, https:// or s3:// URL, with one request per lookup.

Examples:
  linprobe file build shop.lp orders.csv --key-column 1 --value-column item
  linprobe file get shop.lp eu-0001
  linprobe file stats shop.lp")]
pub struct Args {
    #[command(subcommand)]
    verb: Verb,
}

#[derive(clap::Subcommand)]
enum Verb {
    Build(Box<build::Args>),
    Merge(Box<merge::Args>),
    Get(get::Args),
    Dump(dump::Args),
    Verify(verify::Args),
    Stats(stats::Args),
}

pub fn run(args: &Args) -> Result<Answer, Failure> {
    match &args.verb {
        Verb::Build(args) => build::run(args),
        Verb::Merge(args) => merge::run(args),
        Verb::Get(args) => get::run(args),
        Verb::Dump(args) => dump::run(args),
        Verb::Verify(args) => verify::run(args),
        Verb::Stats(args) => stats::run(args),
    }
}
