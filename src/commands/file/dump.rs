//! `linprobe file dump`

use std::{
    fs::File,
    io::{self, Write},
};

use linprobe_file::{Error, Reader};

use super::{
    bytes::{self, Out, RecordFormat},
    hash_file::HashFile,
    json::{self, Array},
};
use crate::{
    failure::{Answer, Failure},
    output::progress::Progress,
    paths,
};

/// Write every record as cdb text, which `file build` and `cdb -c` read
#[derive(clap::Args)]
#[command(after_help = "\
Records come in the order of their keys' hashes.

Examples:
  linprobe file dump shop.lp
  linprobe file dump shop.lp --format json")]
pub struct Args {
    #[command(flatten)]
    file: HashFile,

    /// How to print the records; table is cdb text
    #[arg(long, value_enum, default_value_t)]
    format: RecordFormat,
}

pub fn run(Args { file, format }: &Args) -> Result<Answer, Failure> {
    let is_json = *format == RecordFormat::Json;
    let (reader, out) = (file.open()?, bytes::stdout());
    // A pager, or a build that reads the dump, needs the terminal itself.
    let _progress = paths::is_stdout_saved().then(|| Progress::spinner("writing"));
    file.finish(if is_json { write_json(&reader, out) } else { reader.write_cdb_text(out) })?;
    Ok(Answer::Done)
}

fn write_json(reader: &Reader<File>, mut out: Out) -> Result<(), Error> {
    let mut array = Array::default();
    for record in reader {
        let (key, value) = record?;
        let written =
            array.start_item(&mut out).and_then(|()| write_record(&mut out, &key, &value));
        written.map_err(Error::Output)?;
    }
    array.close(&mut out).and_then(|()| out.flush()).map_err(Error::Output)
}

fn write_record(out: &mut Out, key: &[u8], value: &[u8]) -> io::Result<()> {
    out.write_all(b"{")?;
    json::write_field(out, "key", key)?;
    out.write_all(b",")?;
    json::write_field(out, "value", value)?;
    out.write_all(b"}")
}
