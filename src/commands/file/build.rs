//! `linprobe file build`

use linprobe_answers::{Failure, show::number::counted};
use linprobe_file::Error;

use super::out_file::OutFile;
use crate::{exit::Answer, input::pair_file::PairFile, output, paths};

/// Write a hash file from cdb text, TSV, CSV or JSON Lines
#[derive(clap::Args)]
#[command(after_help = "\
A table of two columns needs no flags: the first is the key. An old OUT is
replaced only once the new one is whole and on the disk.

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

impl Args {
    /// A command that fails upstream in a pipe looks just like empty input.
    fn check_may_be_empty(&self) -> Result<(), Failure> {
        let (input, out) = (self.input.name(), self.out.path().display());
        if self.allow_empty {
            return Ok(());
        }
        if self.out.path().exists() {
            return Err(Failure::input(format!(
                "{input} has no records, so '{out}' is left as it is; to replace it with an empty \
                 file, give --allow-empty"
            )));
        }
        output::note(&format!("{input} has no records, so '{out}' will be empty"));
        Ok(())
    }

    fn failure(&self, error: Error) -> Failure {
        match error {
            Error::DuplicateKey { key, .. } if key.is_empty() => Failure::input(format!(
                "{}: the empty key is repeated; leave a table's rows without a key out with \
                 --skip-missing, or say which values to keep with --duplicates first, last or all",
                self.input.name()
            )),
            _ => self.out.failure(error, &self.input.name()),
        }
    }
}

pub fn run(args: &Args) -> Result<Answer, Failure> {
    let (out, failure) = (&args.out, |error| args.failure(error));
    if paths::is_input(out.path(), args.input.path()) && !paths::is_stdout(out.path()) {
        return Err(out.refusal("is also the input, which it would replace; choose another name"));
    }
    let mut builder = out.create()?;
    let added = args.input.add_to(&mut builder)?.map_err(failure)?;
    if added == 0 {
        args.check_may_be_empty()?;
    }
    let layout = out.finish(builder).map_err(failure)?;
    if added > layout.records() {
        let dropped = counted(added - layout.records(), "record");
        output::note(&format!("left out {dropped} with a repeated key"));
    }
    out.report(&layout)
}
