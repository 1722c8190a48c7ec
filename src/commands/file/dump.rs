//! `linprobe file dump`

use std::io::{self, Write};

use linprobe_file::Error;
use linprobe_reports::{Failure, Stage};
use linprobe_store::Walker;

use super::{
    bytes::{self, Out},
    hash_file::FileArg,
    json::{self, Array},
};
use crate::{exit::Answer, output::progress::Progress, paths};

#[derive(Clone, Copy, clap::ValueEnum)]
enum DumpFormat {
    Table,
    Json,
    Tsv,
    Jsonl,
}

type WriteRecord = fn(&mut Out, &[u8], &[u8]) -> io::Result<()>;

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
    format: DumpFormat,
}

pub fn run(Args { file, format }: &Args) -> Result<Answer, Failure> {
    let opened = file.open()?;
    // A pager, or a build that reads the dump, needs the terminal itself.
    let progress = paths::is_stdout_saved().then(|| Progress::bar("writing"));
    let reporter = progress.as_ref().map(Stage::reporter);
    let reader = reporter.map_or_else(|| opened.walker(), |it| opened.walker_with_progress(it))?;
    let out = bytes::stdout();
    file.finish(match format {
        DumpFormat::Table => reader.write_cdb_text(out),
        DumpFormat::Json => write_json(&reader, out),
        DumpFormat::Tsv => write_lines(&reader, out, write_row, b"\\"),
        DumpFormat::Jsonl => write_lines(&reader, out, write_object, b"{"),
    })?;
    Ok(Answer::Done)
}

fn write_json(reader: &Walker, mut out: Out) -> Result<(), Error> {
    let mut array = Array::default();
    for record in reader {
        let (key, value) = record?;
        let written =
            array.start_item(&mut out).and_then(|()| write_object(&mut out, &key, &value));
        written.map_err(Error::Output)?;
    }
    array.close(&mut out).and_then(|()| out.flush()).map_err(Error::Output)
}

/// If the file is damaged, the output ends with `stump`, an invalid start of a line, so that it cannot
/// be mistaken for a complete dump.
fn write_lines(
    reader: &Walker,
    mut out: Out,
    write: WriteRecord,
    stump: &[u8],
) -> Result<(), Error> {
    for record in reader {
        // The damage is the error to report, even if the stump cannot be written.
        let (key, value) = record.inspect_err(|_| drop(out.write_all(stump)))?;
        write(&mut out, &key, &value).and_then(|()| writeln!(out)).map_err(Error::Output)?;
    }
    out.flush().map_err(Error::Output)
}

fn write_row(out: &mut Out, key: &[u8], value: &[u8]) -> io::Result<()> {
    // At the start of a file, a reader would drop a byte-order mark.
    let (mark, rest) = key.split_at(if key.starts_with(b"\xef\xbb\xbf") { 3 } else { 0 });
    write!(out, "{}", mark.escape_ascii())?;
    bytes::write_escaped(out, rest)?;
    out.write_all(b"\t")?;
    bytes::write_escaped(out, value)
}

fn write_object(out: &mut Out, key: &[u8], value: &[u8]) -> io::Result<()> {
    out.write_all(b"{")?;
    json::write_field(out, "key", key)?;
    out.write_all(b",")?;
    json::write_field(out, "value", value)?;
    out.write_all(b"}")
}
