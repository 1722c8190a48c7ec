//! `linprobe file merge`

use std::{
    fs::File,
    io::{self, Read},
    path::{Path, PathBuf},
};

use linprobe_answers::{Failure, show::number::counted};
use linprobe_file::{Builder, Error};

use super::{hash_file::HashFile, out_file::OutFile};
use crate::{
    exit::Answer,
    input::{key_lines::KeyLines, reading},
    output::{self, progress::Progress},
    paths,
};

/// Join hash files into one, to update a file or to build it in parts
#[derive(clap::Args)]
#[command(after_help = "\
OUT is written anew from the inputs alone, and may be one of them. With
--duplicates last, a later input's value replaces an earlier one's. The values
are compressed as in the first input, unless --compress is given.

Examples:
  linprobe file merge shop.lp shop.lp --compress zstd
  linprobe file merge both.lp shop.lp shop.lp --duplicates last
  linprobe file merge fewer.lp shop.lp --remove keys.txt")]
pub struct Args {
    #[command(flatten)]
    out: OutFile,

    /// The hash files to join, of any format and seed
    #[arg(value_name = "IN", required = true)]
    inputs: Vec<PathBuf>,

    /// Leave out the keys in this file, one a line; - is stdin
    #[arg(long, value_name = "KEYS")]
    remove: Option<PathBuf>,

    /// The keys to remove are given in hex, two digits a byte
    #[arg(long, requires = "remove")]
    hex: bool,
}

pub fn run(args: &Args) -> Result<Answer, Failure> {
    let mut builder = args.out.create()?;
    // A mistyped name should not wait for the files before it, and there may be too many to keep open.
    let files: Vec<HashFile> = args.inputs.iter().cloned().map(HashFile::from).collect();
    let records = files.iter().map(|file| Ok(file.open()?.layout().records()));
    let expected = records.sum::<Result<u64, Failure>>()?;
    if let Some(keys) = &args.remove {
        args.remove_keys(keys, &mut builder)?;
    }

    let (progress, mut added) = (Progress::bar("reading"), 0);
    for file in &files {
        let reader = file.open()?;
        let records = reader.layout().records();
        let report =
            |share| progress.set_share((added as f64 + share * records as f64) / expected as f64);
        builder.add_file_with_progress(&reader, report).map_err(|error| match error {
            Error::Input(cause) => file.failure(&cause.into()),
            Error::Damaged { .. } => file.failure(&error),
            _ => args.failure(error),
        })?;
        added += records;
    }
    drop(progress);

    let layout = args.out.finish(builder).map_err(|error| args.failure(error))?;
    if added > layout.records() || args.remove.is_some() {
        let dropped = counted(added.saturating_sub(layout.records()), "record");
        let which = if args.remove.is_some() { "removed or repeated" } else { "repeated" };
        output::note(&format!("left out {dropped} with a {which} key"));
    }
    args.out.report(&layout)
}

impl Args {
    fn failure(&self, error: Error) -> Failure {
        self.out.failure(error, "in the inputs")
    }

    fn remove_keys(&self, path: &Path, builder: &mut Builder) -> Result<(), Failure> {
        let unreadable = |error| reading::failure(&reading::name_of(path), &error);
        let input: Box<dyn Read> = if paths::is_dash(path) {
            reading::note_if_typed();
            Box::new(io::stdin().lock())
        } else {
            Box::new(File::open(path).map_err(|error| unreadable(error.into()))?)
        };
        let (mut lines, mut keys) = (KeyLines::new(input, self.hex), Vec::new());
        loop {
            lines.read_some(&mut keys).map_err(unreadable)?;
            if keys.is_empty() {
                return Ok(());
            }
            keys.drain(..)
                .try_for_each(|key| builder.remove(&key))
                .map_err(|it| self.failure(it))?;
        }
    }
}
