//! `linprobe file dump`

use linprobe_file::Error;
use linprobe_reports::{Failure, Stage};

use super::hash_file::FileArg;
use crate::{
    exit::Answer,
    output::{
        Stop,
        progress::Progress,
        records::{Dump, RecordFormat},
    },
    paths,
};

/// Write every record, as cdb text, TSV or JSON
#[derive(clap::Args)]
#[command(after_help = "\
Records come in the order of their keys' hashes, and every byte is kept.
`file build` can read every format except json. For tsv, give it --escapes
and --no-header.

Examples:
  linprobe file dump shop.lp
  linprobe file dump shop.lp --format jsonl
  linprobe file dump shop.lp --format tsv | \
      linprobe file build new.lp --escapes --no-header")]
pub struct Args {
    #[command(flatten)]
    file: FileArg,

    /// How to print the records; table is cdb text
    #[arg(long, default_value = "table")]
    format: RecordFormat,
}

pub fn run(Args { file, format }: &Args) -> Result<Answer, Failure> {
    let opened = file.open()?;
    // A pager, or a build that reads the dump, needs the terminal itself.
    let progress = paths::is_stdout_saved().then(|| Progress::bar("writing"));
    let reporter = progress.as_ref().map(Stage::reporter);
    let reader = reporter.map_or_else(|| opened.walker(), |it| opened.walker_with_progress(it))?;
    let mut dump = Dump::new(*format);
    let written = reader.iter().try_for_each(|record| {
        record.and_then(|(key, value)| dump.record(&key, &value).map_err(Error::Output))
    });
    Stop::finish(match written {
        Ok(()) => dump.finish().map_err(Stop::Output),
        Err(error) => {
            dump.abandon();
            Err(file.stop(error))
        }
    })?;
    Ok(Answer::Done)
}
