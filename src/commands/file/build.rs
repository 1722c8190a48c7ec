//! `linprobe file build`

use std::path::PathBuf;

use linprobe_file::{BuildOptions, Cap, Duplicates, Error, Layout, MAX_PAGE_SIZE, Reader};
use linprobe_records::Format;

use super::profile::Profile;
use crate::{
    failure::{Answer, Failure},
    input::{count, outputs::FormatArg, pair_file::PairFile, size},
    output::{
        self,
        number::{counted, grouped},
        progress::Progress,
    },
    paths,
};

/// From here on, spills cost a hit more than the default budget allows for overflow.
const NOTABLE_SHARE_SPILLED: f64 = 0.05;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Keep {
    Error,
    First,
    Last,
    All,
}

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
  linprobe file dump shop.lp | linprobe file build new.lp")]
pub struct Args {
    /// The hash file to write
    out: PathBuf,

    #[command(flatten)]
    input: PairFile,

    /// Which values of a repeated key to keep
    #[arg(long, value_name = "WHICH", default_value = "error", ignore_case = true)]
    duplicates: Keep,

    /// The most memory to sort in; the rest waits on disk beside OUT [default: 256MiB]
    #[arg(long, value_name = "BYTES", value_parser = size::parse, allow_hyphen_values = true)]
    memory: Option<u64>,

    /// Bytes in a page, which is one bucket: a power of two from 512 to 64KiB [default: 4096]
    #[arg(long, value_name = "BYTES", value_parser = size::parse, allow_hyphen_values = true)]
    page_size: Option<u64>,

    /// A budget for the bucket pages a hit reads; may be repeated [default: 'mean<=1.03']
    #[arg(long, value_name = "BUDGET", value_delimiter = ',')]
    hit: Vec<Cap>,

    /// The first seed to try for the keys' hash
    #[arg(long, default_value = "0", value_parser = count::parse, allow_hyphen_values = true)]
    seed: u64,

    /// Replace an existing OUT even if the input has no records
    #[arg(long)]
    allow_empty: bool,

    #[command(flatten)]
    output: FormatArg,
}

impl Args {
    fn options(&self) -> BuildOptions {
        let options = BuildOptions::new().seed(self.seed).duplicates(match self.duplicates {
            Keep::Error => Duplicates::Error,
            Keep::First => Duplicates::First,
            Keep::Last => Duplicates::Last,
            Keep::All => Duplicates::All,
        });
        let options = self.memory.into_iter().fold(options, BuildOptions::memory);
        let options = self.page_size.into_iter().fold(options, BuildOptions::page_size);
        self.hit.iter().copied().fold(options, BuildOptions::hit)
    }

    fn check_out(&self) -> Result<(), Failure> {
        let cause = if paths::is_stdout(&self.out) {
            "is stdout, but a hash file needs a file of its own"
        } else if paths::is_input(&self.out, self.input.path()) {
            "is also the input, which it would replace; choose another name"
        } else if self.is_out_data() {
            "looks like input, which the hash file would replace; name OUT first, and then IN"
        } else {
            return Ok(());
        };
        Err(Failure::input(format!("'{}' {cause}", self.out.display())))
    }

    /// As when OUT was left out, or the two names were swapped.
    fn is_out_data(&self) -> bool {
        Format::of_extension(&self.out).is_some()
            && self.out.is_file()
            && self.out.metadata().is_ok_and(|it| it.len() > 0)
            && Reader::open(&self.out).is_err()
    }

    /// A command that fails upstream in a pipe looks just like empty input.
    fn check_may_be_empty(&self) -> Result<(), Failure> {
        let (input, out) = (self.input.name(), self.out.display());
        if self.allow_empty {
            return Ok(());
        }
        if self.out.exists() {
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
            Error::Model(error) => error.into(),
            Error::OutOfDomain { .. } => Failure::input(error),
            Error::TooLong { .. } => Failure::input(format!("{}: {error}", self.input.name())),
            Error::DuplicateKey { key, .. } if key.is_empty() => Failure::input(format!(
                "{}: the empty key is repeated; leave a table's rows without a key out with \
                 --skip-missing, or say which values to keep with --duplicates first, last or all",
                self.input.name()
            )),
            Error::DuplicateKey { .. } => Failure::input(format!(
                "{}: {error}; say which values to keep with --duplicates first, last or all",
                self.input.name()
            )),
            _ => Failure::unwritable(&self.out, error),
        }
    }
}

pub fn run(args: &Args) -> Result<Answer, Failure> {
    let failure = |error| args.failure(error);
    args.check_out()?;
    let mut builder = args.options().create(&args.out).map_err(failure)?;
    let added = args.input.add_to(&mut builder)?.map_err(failure)?;
    if added == 0 {
        args.check_may_be_empty()?;
    }
    let progress = Progress::bar("writing");
    let layout = builder.finish_with_progress(progress.reporter()).map_err(failure)?;
    let profile = Profile::new(&layout, None);
    drop(progress);

    if added > layout.records() {
        let dropped = counted(added - layout.records(), "record");
        output::note(&format!("left out {dropped} with a repeated key"));
    }
    spill_advice(&layout).iter().for_each(|advice| output::note(advice));
    output::print(&profile, args.output.format).map(|()| Answer::Done)
}

fn spill_advice(layout: &Layout) -> Option<String> {
    let (spilled, keys) = (layout.spilled_keys(), layout.keys());
    let are_many = spilled as f64 > NOTABLE_SHARE_SPILLED * keys as f64;
    (are_many && layout.page_size() < MAX_PAGE_SIZE).then(|| {
        format!(
            "the records of {} of {} spilled from their pages, so each takes another read; a \
             larger --page-size, such as {}KiB, may hold them",
            grouped(spilled),
            counted(keys, "key"),
            (4 * layout.page_size()).min(MAX_PAGE_SIZE) >> 10
        )
    })
}
