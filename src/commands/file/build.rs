//! `linprobe file build`

use linprobe_reports::Failure;
use linprobe_store::{Draft, Input};

use super::out_file::OutFile;
use crate::{exit::Answer, input::pair_file::PairFile, output::Terminal, paths};

/// Write a hash file from cdb text, TSV, CSV or JSON Lines
#[derive(clap::Args)]
#[command(after_help = "\
In a table with two columns, the first is the key and the second is the value.
Otherwise, choose them with --key-column and --value-column. An existing OUT is
replaced only after the new file is complete and synced to disk.

Sizes may be written 4096, 16K, 64MB or 1GiB; every unit is a power of 1024.

Examples:
  linprobe file build shop.lp orders.csv --key-column 1 --value-column item
  linprobe file build hits.lp sessions.jsonl --column session.id \\
      --value-column hits --page-size 512 --hit 'p99.9<=2'
  linprobe file dump shop.lp | linprobe file build new.lp --compress zstd")]
pub struct Args {
    #[command(flatten)]
    out: OutFile,

    /// Replace an existing OUT even if the input has no records
    #[arg(long)]
    allow_empty: bool,

    #[command(flatten)]
    input: PairFile,
}

pub fn run(Args { out, allow_empty, input }: &Args) -> Result<Answer, Failure> {
    let location = out.location()?;
    if location.path().is_some_and(|path| paths::is_input(path, input.path())) {
        return Err(
            location.refusal("is also the input, which it would replace; choose another name")
        );
    }
    let source = Input { name: input.name(), skip_switch: Some("skip_missing") };
    let mut draft = Draft::start(location, &out.settings()?, source)?;
    let added = input.add_to(&mut draft.builder)?.map_err(|error| draft.failure(error))?;
    out.report(&draft.finish(added, *allow_empty, &Terminal)?)
}
