//! Writes a dump of records, in each format that `file build` can read back and in JSON.

use std::io::{self, Write};

use super::{
    bytes::{self, Out},
    json::{self, Array},
};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum RecordFormat {
    Table,
    Json,
    Tsv,
    Jsonl,
}

pub struct Dump {
    out: Out,
    format: RecordFormat,
    array: Array,
}

impl Dump {
    pub fn new(format: RecordFormat) -> Self {
        Self { out: bytes::stdout(), format, array: Array::default() }
    }

    pub fn record(&mut self, key: &[u8], value: &[u8]) -> io::Result<()> {
        match self.format {
            RecordFormat::Table => {
                self.item(|out| linprobe_file::write_cdb_record(out, key, value))
            }
            RecordFormat::Tsv => self.item(|out| write_row(out, key, value)),
            RecordFormat::Json | RecordFormat::Jsonl => {
                self.item(|out| write_object(out, key, value))
            }
        }
    }

    /// Has `write` write one line, or one item of the JSON array.
    pub fn item(&mut self, write: impl FnOnce(&mut Out) -> io::Result<()>) -> io::Result<()> {
        match self.format {
            RecordFormat::Json => {
                self.array.start_item(&mut self.out).and_then(|()| write(&mut self.out))
            }
            _ => write(&mut self.out).and_then(|()| writeln!(self.out)),
        }
    }

    pub fn finish(mut self) -> io::Result<()> {
        match self.format {
            RecordFormat::Table => writeln!(self.out)?,
            RecordFormat::Json => self.array.close(&mut self.out)?,
            RecordFormat::Tsv | RecordFormat::Jsonl => {}
        }
        self.out.flush()
    }

    /// Makes sure that the output cannot be mistaken for a complete dump, with the invalid start of a
    /// line if the format has no end of its own.
    pub fn abandon(mut self) {
        // The damage is the error to report, even if this cannot be written.
        drop(self.out.write_all(match self.format {
            RecordFormat::Tsv => b"\\",
            RecordFormat::Jsonl => b"{",
            RecordFormat::Table | RecordFormat::Json => b"",
        }));
    }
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
