//! `linprobe file get`

use linprobe_reports::Failure;

use super::hash_file::FileArg;
use crate::{
    commands::lookups::{Lookups, Reply},
    exit::Answer,
};

/// Look up a key, or each key on stdin
#[derive(clap::Args)]
#[command(after_help = "\
For one key, the value is written exactly as stored, with a newline added only
on a terminal. Keys on stdin get one line each: the key, a tab, and the value,
or \\N if the key is absent. In those lines, and with --all, backslashes and
unprintable bytes are escaped as \\\\, \\t, \\n, \\r or \\xHH.

The exit code is 1 if any key is absent.

Examples:
  linprobe file get shop.lp eu-0001
  linprobe file get shop.lp --hex 65752d30303031 --format json
  linprobe file get shop.lp < keys.txt")]
pub struct Args {
    #[command(flatten)]
    file: FileArg,

    #[command(flatten)]
    lookups: Lookups,

    /// Write all the values of a key, one per line, instead of only the first
    #[arg(long)]
    all: bool,
}

pub fn run(Args { file, lookups, all }: &Args) -> Result<Answer, Failure> {
    lookups.key()?;
    let reader = file.open_with_cache(lookups.cache_size)?;
    lookups.run(|keys, take| {
        let answer = |key: &[u8], found| take(key, Reply::Bytes(found, *all));
        reader.look_up(keys.iter().copied(), *all, answer).map_err(|error| file.stop(error))
    })
}
