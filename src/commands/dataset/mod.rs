//! `linprobe dataset`

mod dump;
mod get;
mod inspect;
mod location;
mod maintain;
#[cfg_attr(not(feature = "parquet"), path = "no_parquet.rs")]
mod parquet;
mod write;

use linprobe_reports::Failure;

use crate::exit::Answer;

/// Keep key-value data current: update it, roll it back, and read it in one request
#[derive(clap::Args)]
#[command(after_help = "\
A data set is a folder or an S3 prefix of hash files. Each change to it is
atomic, and makes a new numbered version. It can be read from a disk, from S3 or
from any web server. It holds plain keys and values from text files, or typed
rows from Parquet.

A version is made of layers: a base, which holds all the records as of some
time, and deltas, which hold the later changes.

Examples:
  linprobe dataset build shop orders.csv --key-column 1 --value-column item
  linprobe dataset get shop eu-0001
  linprobe dataset log shop")]
pub struct Args {
    #[command(subcommand)]
    verb: Verb,
}

#[derive(clap::Subcommand)]
enum Verb {
    Build(Box<write::Build>),
    Update(Box<write::Update>),
    Get(get::Args),
    Dump(dump::Args),
    Log(inspect::Log),
    Rollback(maintain::Rollback),
    Compact(maintain::Compact),
    Vacuum(maintain::Vacuum),
    Verify(inspect::Verify),
    Stats(inspect::Stats),
}

pub fn run(args: &Args) -> Result<Answer, Failure> {
    let done = match &args.verb {
        Verb::Get(args) => return args.run(),
        Verb::Build(args) => args.run(),
        Verb::Update(args) => args.run(),
        Verb::Dump(args) => args.run(),
        Verb::Log(args) => args.run(),
        Verb::Rollback(args) => args.run(),
        Verb::Compact(args) => args.run(),
        Verb::Vacuum(args) => args.run(),
        Verb::Verify(args) => args.run(),
        Verb::Stats(args) => args.run(),
    };
    done.map(|()| Answer::Done)
}
